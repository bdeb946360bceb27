"""What a plan's expected cost is made of."""

import pandas as pd

from orasp.dashboard.text import COST_PARTS
from orasp.model.words import counted, money
from orasp.studies.solved import Solved


def breakdown(solved: Solved, sign: str) -> pd.DataFrame:
    """A row for each part that costs anything, and for surgeons' time even where it is free."""
    result, days = solved.result, solved.evaluation()
    has_surgeons = bool(result.day.surgeon_by_id)
    moves = days.surgeon_moves * result.day.options.surgeon_move_cost
    fixed = (
        f"{counted(len(result.open_rooms), 'room')}, {counted(len(result.called_in), 'call-in')}"
    )
    rows = [("Opening rooms and calling people in", fixed, days.fixed_cost - moves)]
    for part, name in COST_PARTS.items():
        cost = float(days.costs[part].mean())
        if cost or (part == "surgeon_idle" and has_surgeons):
            rows.append((name, f"{days.minutes[part].mean():,.0f} min", cost))
    if has_surgeons:
        rows.append(("Surgeons changing rooms", counted(days.surgeon_moves, "time"), moves))
    rows.append(("Expected cost", "", days.mean_cost))
    table = pd.DataFrame(rows, columns=["Part", "On an average day", "Cost"])
    return table.assign(Cost=table["Cost"].map(lambda cost: money(cost, sign)))
