"""`python -m benchmarks.staff [DAY...]`: what the staff's preferences change and cost."""

import time
from itertools import pairwise

import click
import pandas as pd

import orasp
from benchmarks.days import find
from orasp.evaluation.shortfalls import tasks

DAYS = ("lists-40-3", "lists-80-3", "teams-40-3", "teams-80-3")


def new_teams(day: orasp.Day, plan: orasp.Plan) -> int:
    """How often a room gets another person although the last one's shift would have lasted."""
    staffed = sorted((b for b in plan.bookings if b.anesthesiologist), key=lambda b: b.room)
    return sum(
        one.room == other.room
        and one.anesthesiologist != other.anesthesiologist
        and day.anesthesiologist_by_id[one.anesthesiologist].shift_end
        >= other.start + day.case_by_id[other.case_id].mean_min
        for one, other in pairwise(staffed)
    )


@click.command()
@click.argument("days", nargs=-1)
def main(days: tuple[str, ...]) -> None:
    orasp.solve(find("lists-20"))  # compiles
    rows = {}
    for name in days or DAYS:
        for choice in ("off", "on"):
            day, began = find(name), time.process_time()
            result = orasp.solve(day, preferences=choice)
            rows[name, choice] = {
                "cpu": time.process_time() - began,
                "objective": result.objective,
                "new teams": new_teams(day, result.plan),
                "after a shift": sum(t.is_after_shift for t in tasks(day, result.plan)),
            }
    print(pd.DataFrame(rows).T.round(1).to_string())


if __name__ == "__main__":
    main()
