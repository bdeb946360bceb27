"""The list of commands. Each is loaded only when it is called, since solvers are slow to load."""

from collections import UserDict
from importlib import import_module

import click

# Each command's module in this package, and its line in `orasp --help`.
COMMANDS = {
    "dashboard": ("dashboard", "Serve the dashboard."),
    "check": ("check", "Read a day, or a case list alone, and list its problems."),
    "solve": ("solve", "Plan a day."),
    "evaluate": ("evaluate", "Simulate a plan on 10,000 fresh days."),
    "brief": ("plans", "Say a plan in words, with each room's measures."),
    "outlook": ("outlook", "Forecast rooms running, relief and who goes home when."),
    "place": ("place", "Find the best places for one more case."),
    "fill": ("fill", "Fill sessions from a waiting list."),
    "export": ("export", "Write a plan as a day sheet, calendars, a workbook or a saved plan."),
    "review": ("plans", "Score the booked plan against an optimised one."),
    "department": ("department", "Keep, update, show, back up, restore or forget a department."),
    "fit": ("history", "Estimate durations from a case log."),
    "backtest": ("history", "Replay past days, and set our plans against the booking."),
    "compare": ("studies", "Compare models on the same simulated days."),
    "sweep": ("studies", "Plan at several rates of one cost."),
    "volume": ("studies", "Find how many cases of a specialty gain most."),
    "worth": ("studies", "Price one more, and one fewer, of each room and person."),
    "ratios": ("studies", "Staff the day at one to four rooms a physician."),
    "scenarios": ("studies", "Check whether the scenarios are enough."),
}


class Commands(UserDict):
    def __init__(self) -> None:
        super().__init__(COMMANDS)

    def __getitem__(self, name: str) -> click.Command:
        return getattr(import_module(f"orasp.cli.{self.data[name][0]}"), name)
