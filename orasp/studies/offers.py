"""Offer a day the plans of its neighbours in a study, so that search noise is no effect."""

from collections.abc import Iterable

from orasp.model.plan import Plan, plan_problems
from orasp.model.result import Result
from orasp.solving.solver import assess


def best_offer(own: Result, offers: Iterable[Plan]) -> Result:
    """The cheapest of a day's own plan and the offers, less the cases that the day lacks."""
    day, best = own.day, own
    fitted = (
        Plan(tuple(b for b in plan.bookings if b.case_id in day.case_by_id)) for plan in offers
    )
    for plan in dict.fromkeys(fitted):
        if plan != own.plan and next(plan_problems(day, plan), None) is None:
            best = min(best, assess(day, plan), key=lambda result: result.objective)
    return best
