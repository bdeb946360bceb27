"""Rooms and people that a plan does not use, whose coming or going needs no search."""

from dataclasses import replace

from orasp.evaluation.replay import total_costs
from orasp.model.day import Day
from orasp.model.plan import Plan
from orasp.model.result import Result
from orasp.solving.models import model_of


def carried_over(result: Result, day: Day) -> Result:
    """The same plan on a day with other spares. They cost the same however long cases take."""
    extra = _usual_cost(day, result.plan) - _usual_cost(result.day, result.plan)
    return replace(result, day=day, objective=result.objective + extra)


def _usual_cost(day: Day, plan: Plan) -> float:
    instance = model_of(day).instance(day)
    return float(total_costs(instance, instance.layout(plan), instance.mean[:, None])[0])
