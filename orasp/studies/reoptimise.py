"""A plan under new costs: as it stands, and after searching on from it."""

from orasp.model.day import Day
from orasp.model.plan import Plan
from orasp.runtime.progress import OnProgress, ShouldStop
from orasp.solving.solver import assess, replan
from orasp.studies.solved import Solved, is_allowed
from orasp.studies.worth import NEGLIGIBLE


def reoptimise(
    day: Day, plan: Plan, *, progress: OnProgress | None = None, stop: ShouldStop | None = None
) -> tuple[Solved, Solved]:
    """The plan as it is, and the best that the day allows from there, if clearly better."""
    kept = assess(day, plan)
    found = replan(day, plan, progress=progress, stop=stop)
    stays = is_allowed(day, plan) and found.objective >= (1 - NEGLIGIBLE) * kept.objective
    pair = Solved(kept), Solved(kept if stays else found)
    for solved in pair:
        solved.evaluation()
    return pair
