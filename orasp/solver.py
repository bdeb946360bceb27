"""Solve a day: pick the method, check its plan, and price it independently."""

from dataclasses import replace
from typing import Any

from orasp.day import Day
from orasp.evaluation.objective import price
from orasp.instance import Instance
from orasp.plan import Plan, plan_problems
from orasp.progress import OnProgress, Progress, ShouldStop, Watch
from orasp.result import Result
from orasp.search.warm_up import warm_up

__all__ = ["prove", "solve", "warm_up"]

DEFAULT_SECONDS = {"prove": 60.0, "milp": 300.0}


def solve(
    day: Day, *, progress: OnProgress | None = None, stop: ShouldStop | None = None, **options: Any
) -> Result:
    """Plan a day. Keyword arguments, such as `model="dro-e"`, override the day's options.

    `progress` is called as the run goes on, perhaps from another thread. Once `stop` returns
    true, or the time limit passes, the best plan so far is returned. The one-time compilation of
    the search does not count against the limit.
    """
    day = day.with_options(**options)
    watch, instance = _begin(day, progress, stop)
    if day.options.method == "milp":
        return _by_milp(instance, watch)
    from orasp.search.day_search import search

    return _bounded(_priced(instance, search(instance, watch), watch), instance, watch)


def prove(
    result: Result, *, progress: OnProgress | None = None, stop: ShouldStop | None = None
) -> Result:
    """Raise the bound on a plan that has been made, and take any better plan found on the way."""
    watch, instance = _begin(result.day.with_options(method="prove"), progress, stop)
    proved = _bounded(replace(result, day=instance.day), instance, watch)
    if (result.lower_bound or 0) <= (proved.lower_bound or 0):
        return proved
    bound = min(result.lower_bound or 0, proved.objective)  # it was stopped before it caught up
    return replace(proved, lower_bound=bound, bound_statistical=result.bound_statistical)


def _begin(
    day: Day, progress: OnProgress | None, stop: ShouldStop | None
) -> tuple[Watch, Instance]:
    warm_up(progress)
    seconds = day.options.time_limit or DEFAULT_SECONDS.get(day.options.method)
    return Watch(seconds, progress, stop), Instance.of(day)


def _priced(instance: Instance, plan: Plan, watch: Watch) -> Result:
    if broken := list(plan_problems(instance.day, plan)):
        raise RuntimeError(f"The solver made a plan that breaks {len(broken)} rule(s).")
    layout = instance.layout(plan)
    value = price(instance, layout, watch.over)
    return Result(
        day=instance.day,
        plan=plan,
        objective=value.objective,
        objective_kind=value.kind,
        fixed_cost=instance.fixed_cost(layout),
        seconds=watch.seconds,
        stop_reason=watch.stop_reason,
    )


def _bounded(result: Result, instance: Instance, watch: Watch) -> Result:
    from orasp.bounds.proof import Proof

    watch.report(Progress(0.97, "Checking how good the plan is", result.objective))
    proof = Proof(instance, result.plan, result.objective, watch)
    if instance.day.options.method == "prove":
        proof.raise_fully()
    else:
        proof.raise_quickly()
    if proof.plan != result.plan:
        result = _priced(instance, proof.plan, watch)
    return replace(
        result,
        lower_bound=min(proof.lower_bound, result.objective),
        bound_statistical=proof.statistical,
        seconds=watch.seconds,
        stop_reason=watch.stop_reason,
    )


def _by_milp(instance: Instance, watch: Watch) -> Result:
    from orasp.milp.method import solve_milp
    from orasp.search.greedy import greedy_plan

    outcome = solve_milp(instance, watch)
    result, notes = _priced(instance, outcome.plan or greedy_plan(instance), watch), outcome.notes
    if outcome.plan is None:
        notes += ("The MILP found no plan in time, so this is a greedy one. Try the method auto.",)
    bound = None if outcome.lower_bound is None else min(outcome.lower_bound, result.objective)
    return replace(result, lower_bound=bound, bound_statistical=outcome.statistical, notes=notes)
