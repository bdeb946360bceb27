"""Solve a day: pick the method, check its plan, and price it independently."""

from typing import Any

from orasp.day import Day
from orasp.evaluation.objective import price
from orasp.instance import Instance
from orasp.plan import plan_problems
from orasp.progress import OnProgress, Progress, ShouldStop, Watch
from orasp.result import Result
from orasp.search.warm_up import warm_up

__all__ = ["solve", "warm_up"]


def solve(
    day: Day, *, progress: OnProgress | None = None, stop: ShouldStop | None = None, **options: Any
) -> Result:
    """Plan a day. Keyword arguments, such as `model="dro-e"`, override the day's options.

    `progress` is called as the run goes on, perhaps from another thread. Once `stop` returns
    true, or the time limit passes, the best plan so far is returned. The one-time compilation of
    the search does not count against the limit.
    """
    day = day.with_options(**options)
    warm_up(progress)
    from orasp.search.day_search import search

    watch = Watch(day.options.time_limit, progress, stop)
    instance = Instance.of(day)
    plan = search(instance, watch)
    if broken := list(plan_problems(day, plan)):
        raise RuntimeError(f"The solver made a plan that breaks {len(broken)} rule(s).")
    watch.report(Progress(0.97, "Pricing the plan"))
    layout = instance.layout(plan)
    value = price(instance, layout, watch.over)
    return Result(
        day=day,
        plan=plan,
        objective=value.objective,
        objective_kind=value.kind,
        fixed_cost=instance.fixed_cost(layout),
        seconds=watch.seconds,
        stop_reason=watch.stop_reason,
    )
