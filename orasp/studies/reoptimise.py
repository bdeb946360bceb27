"""A plan under new costs: as it stands, and after searching on from it."""

from orasp.model.day import Day
from orasp.model.plan import Plan
from orasp.runtime.progress import OnProgress, ShouldStop
from orasp.solving.solver import assess, replan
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
