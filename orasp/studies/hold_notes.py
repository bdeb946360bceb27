"""What a plan holds for urgent cases, why, and what the other choices would mean."""

import pandas as pd

from orasp.evaluation.simulation import Evaluation
from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.held_time import Stretch, stretches
from orasp.model.holds import held_rooms
from orasp.model.plan import Plan
from orasp.model.result import Reserve, Result
from orasp.model.words import counted, listed, money, shown_excess

CHOICES = {"none": "Nothing", "time": "Time at the ends of lists", "rooms": "Whole rooms"}
NO_BOUND = (
    "How close this is to the best possible is not known: "
    "there is no bound for a day with urgent cases, held rooms or cancellations."
)


def held(day: Day, plan: Plan) -> str:
    """The held rooms and times. Blank if the day expects no urgent case and holds nothing."""
    rooms = list(day.room_by_id)
    found = sorted(stretches(day, plan).values(), key=lambda held: rooms.index(held.hold.room))
    return "; ".join(map(_stretch, found)) or "nothing" * bool(day.expected_urgent)


def _stretch(stretch: Stretch) -> str:
    hold, start = stretch.hold, clock(stretch.start)
    when = f"from {start}{' to closing' * stretch.is_whole}"
    return f"{hold.room} {when} ({hold.anesthesiologist})"


def expected(day: Day) -> list[str]:
    """What the simulated days hold beyond the list."""
    parts = []
    if urgent := sum(kind.per_day for kind in day.expected_urgent):
        parts.append(_about(urgent, "urgent case"))
    if cancelled := sum(day.cancel_chances):
        parts.append(_about(cancelled, "cancellation"))
    return [f"The forecasts include {listed(parts)} on an average day."] if parts else []


def _about(number: float, noun: str) -> str:
    shown = round(number, 1) or round(number, 3)
    return f"{shown:g} {noun}{'s' * (shown != 1)}"


def urgent_waiting(days: Evaluation) -> list[str]:
    if not days.mean_urgent_cases:
        return []
    wait = days.minutes["urgent_waiting"].mean() / days.mean_urgent_cases
    return [f"An urgent patient waits {counted(wait, 'minute')} on average, from call to start."]


def reason(result: Result) -> str:
    """Why the plan holds what it does. Blank unless several choices were compared."""
    options, chosen = result.day.options, next((r for r in result.reserves if r.is_chosen), None)
    others = [reserve for reserve in result.reserves if not reserve.is_chosen]
    if chosen is None:
        return ""
    if options.hold not in ("auto", chosen.hold):
        return f"No plan was found that holds {CHOICES[options.hold].lower()}, as you asked."
    if not others:
        return ""
    rival = min(others, key=lambda reserve: reserve.mean_cost)
    saving = shown_excess(rival.mean_cost, chosen.mean_cost)
    amount = f"{money(abs(saving), options.currency)} {'less' if saving > 0 else 'more'} than"
    why = "This was best by the model's measure"
    if options.hold == chosen.hold:
        why = "You chose this"
    elif saving > 0:
        why = "This was the cheapest choice"
    other = _name(result.day, rival).lower()
    return f"{why}: on average it costs {amount if saving else 'the same as'} holding {other}."


def choices(result: Result) -> pd.DataFrame:
    """A row for each of the result's `reserves`, as text."""
    day = result.day
    cases = sum(kind.per_day for kind in day.expected_urgent)
    return pd.DataFrame(
        {
            "Hold": _name(day, reserve) + " (this plan)" * reserve.is_chosen,
            "In": ", ".join(name for name in day.room_by_id if name in reserve.held) or "-",
            "Rooms open": str(reserve.rooms),
            "An urgent patient waits": f"{reserve.urgent_waiting_min / cases:,.0f} min",
            "Past due, a day": f"{reserve.late_min:,.0f} min",
            "Room overtime, a day": f"{reserve.room_overtime_min:,.0f} min",
            "Average cost": money(reserve.mean_cost, day.options.currency),
        }
        for reserve in result.reserves
    )


def _name(day: Day, reserve: Reserve) -> str:
    is_extra = reserve.hold == "none" and held_rooms(day)
    return "Only the department's rooms" if is_extra else CHOICES[reserve.hold]
