"""Offer a day the plans of its neighbours in a study, so that search noise is no effect."""

from collections.abc import Iterable

from orasp.model.checks.plan_check import plan_problems
from orasp.model.day import Day
from orasp.model.plan import Plan
from orasp.model.postings import vacancies
from orasp.model.result import Result
from orasp.solving.solver import assess, shortlist


def best_offer(own: Result, offers: Iterable[Plan]) -> Result:
    """The cheapest of a day's own plan and the offers, less the cases that the day lacks."""
    day = own.day
    fitted = (
        plan.with_bookings(b for b in plan.bookings if b.case_id in day.case_by_id)
        for plan in offers
    )
    rivals = [plan for plan in dict.fromkeys(fitted) if plan != own.plan and can_replace(own, plan)]
    if len(rivals) > 1:
        rivals = [plan for plan in shortlist(day, [own.plan, *rivals]) if plan != own.plan]
    return min([own, *(assess(day, plan) for plan in rivals)], key=lambda result: result.objective)


def can_replace(own: Result, plan: Plan) -> bool:
    """A plan that leaves more posts unfilled is no rival, however cheap."""
    return fits(own.day, plan) and not fills_fewer(own.day, plan, own)


def fills_fewer(day: Day, plan: Plan, than: Result) -> bool:
    return len(vacancies(day, plan)) > len(vacancies(than.day, than.plan))


def fits(day: Day, plan: Plan) -> bool:
    return next(plan_problems(day, plan), None) is None
