"""What a plan's expected cost is made of."""

import pandas as pd

from orasp.dashboard.text import COST_PARTS
from orasp.model.plan import called_in, open_rooms
from orasp.model.words import counted, money
from orasp.studies.solved import Simulated


def breakdown(shown: Simulated, sign: str) -> pd.DataFrame:
    """A row for each part that costs anything, and for surgeons' time even where it is free."""
    day, plan, days = shown.day, shown.plan, shown.evaluation()
    has_surgeons = bool(day.surgeon_by_id)
    moves = days.surgeon_moves * day.options.surgeon_move_cost
    rooms, calls = len(open_rooms(day, plan)), len(called_in(day, plan))
    fixed = f"{counted(rooms, 'room')}, {counted(calls, 'call-in')}"
    rows = [("Opening rooms and calling people in", fixed, days.fixed_cost - moves)]
    for part, name in COST_PARTS.items():
        cost = float(days.costs[part].mean()) if part in days.costs else 0
        if cost or (part == "surgeon_idle" and has_surgeons):
            rows.append((name, f"{days.minutes[part].mean():,.0f} min", cost))
    if has_surgeons:
        rows.append(("Surgeons changing rooms", counted(days.surgeon_moves, "time"), moves))
    rows.append(("Expected cost", "", days.mean_cost))
    table = pd.DataFrame(rows, columns=["Part", "On an average day", "Cost"])
    return table.assign(Cost=table["Cost"].map(lambda cost: money(cost, sign)))
