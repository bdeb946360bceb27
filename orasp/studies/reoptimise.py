"""A plan under new costs: as it stands, and after searching on from it."""

from orasp.day import Day
from orasp.plan import Plan
from orasp.progress import OnProgress, ShouldStop
from orasp.solver import assess, replan
from orasp.studies.solved import Solved


def reoptimise(
    day: Day, plan: Plan, *, progress: OnProgress | None = None, stop: ShouldStop | None = None
) -> tuple[Solved, Solved]:
    kept = assess(day, plan)
    found = replan(day, plan, progress=progress, stop=stop)
    pair = Solved(day, kept), Solved(day, found if found.objective < kept.objective else kept)
    for solved in pair:
        solved.evaluation()
    return pair
