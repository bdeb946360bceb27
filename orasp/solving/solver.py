"""Solve a day: pick the method, check its plan, and price it independently."""

from dataclasses import replace
from typing import Any

from orasp.evaluation.linear_rules import best_rules
from orasp.evaluation.objective import price
from orasp.model.changes import changes
from orasp.model.day import Day
from orasp.model.errors import InputError, Problem
from orasp.model.instance import Instance
from orasp.model.plan import Plan, pinned_plan, plan_problems
from orasp.model.result import Result
from orasp.model.underway import day_at, past_first
from orasp.model.words import counted
from orasp.runtime.progress import OnProgress, Progress, ShouldStop, Watch
from orasp.solving import baselines
from orasp.solving.bounds.proof import Proof
from orasp.solving.milp.method import solve_milp
from orasp.solving.search.greedy import greedy_plan
from orasp.solving.search.naming import busiest_first
from orasp.solving.search.warm_up import warm_up

__all__ = ["assess", "prove", "replan", "solve", "solve_unbounded", "warm_up"]

DEFAULT_SECONDS = {"prove": 60.0, "milp": 300.0}
MAX_LINEAR_RULE_CASES = 120


def solve(
    day: Day,
    *,
    keep: Plan | None = None,
    now: int | None = None,
    progress: OnProgress | None = None,
    stop: ShouldStop | None = None,
    **options: Any,
) -> Result:
    """Plan a day. Keyword arguments, such as `model="dro-e"`, override the day's options.

    `keep` is an earlier plan to change as little as is worth it. With `now`, in minutes after
    midnight, the cases that have begun stay, and the result's `day` is the day as it then stands.
    `progress` is called as the run goes on, perhaps from another thread. Once `stop` returns
    true, or the time limit passes, the best plan so far is returned. The one-time compilation of
    the search does not count against the limit.
    """
    asked = day.with_options(**options)
    day = asked if now is None else day_at(asked, keep, now)
    if keep is not None and day.options.method != "auto":
        raise InputError([Problem("Only the search can keep to a plan.", "Use the method auto.")])
    if (pinned := pinned_plan(day)) is not None:
        result = assess(day, pinned)
    else:
        result = replace(_by_method(day, keep, progress, stop), day=day)
    notes = (*day.warnings[len(asked.warnings) :], *result.notes)
    return replace(result, notes=notes, changes=changes(day, keep, result.plan) if keep else None)


def _by_method(
    day: Day, keep: Plan | None, progress: OnProgress | None, stop: ShouldStop | None
) -> Result:
    watch, instance = _begin(day, progress, stop)
    if day.options.method == "milp":
        return _by_milp(instance, watch)
    if keep is None or day.options.change_cost == 0:
        return _bounded(_by_search(instance, watch), instance, watch)
    from orasp.solving.search.rework import rework

    return _bounded(
        _priced(instance, rework(instance, keep, watch, "few changes"), watch), instance, watch
    )


def solve_unbounded(
    day: Day, *, progress: OnProgress | None = None, stop: ShouldStop | None = None
) -> Result:
    """The search alone, for studies that make many plans and need no bounds."""
    watch, instance = _begin(day, progress, stop)
    return replace(_by_search(instance, watch), day=day)


def replan(
    day: Day,
    plan: Plan,
    starts_only: bool = False,
    *,
    progress: OnProgress | None = None,
    stop: ShouldStop | None = None,
) -> Result:
    """Search on from a plan, which may be for another version of the day."""
    watch, instance = _begin(day, progress, stop)
    from orasp.solving.search.rework import rework

    better = rework(instance, plan, watch, "starts" if starts_only else "anything")
    return replace(_priced(instance, better, watch), day=day)


def assess(day: Day, plan: Plan) -> Result:
    """A given plan's value under the day's model."""
    return replace(_priced(_instance(day), plan, Watch()), day=day)


def prove(
    result: Result, *, progress: OnProgress | None = None, stop: ShouldStop | None = None
) -> Result:
    """Raise the bound on a plan that has been made, and take any better plan found on the way."""
    watch, instance = _begin(result.day.with_options(method="prove"), progress, stop)
    proved = replace(_bounded(result, instance, watch), day=result.day)
    if (result.lower_bound or 0) <= (proved.lower_bound or 0):
        return proved
    bound = min(result.lower_bound or 0, proved.objective)  # it was stopped before it caught up
    return replace(proved, lower_bound=bound, bound_statistical=result.bound_statistical)


def _instance(day: Day) -> Instance:
    """The day as its model sees it."""
    if day.options.family == "ldr" and len(day.cases) > MAX_LINEAR_RULE_CASES:
        message = f"Linear decision rules are too slow beyond {MAX_LINEAR_RULE_CASES} cases."
        raise InputError([Problem(message, "Use dro-e or dro-cvar, which they approximate.")])
    return Instance.of(baselines.overtime_only(day) if day.options.model == "ro-rath" else day)


def _begin(
    day: Day, progress: OnProgress | None, stop: ShouldStop | None
) -> tuple[Watch, Instance]:
    warm_up(progress)
    seconds = day.options.time_limit or DEFAULT_SECONDS.get(day.options.method)
    return Watch(seconds, progress, stop), _instance(day)


def _by_search(instance: Instance, watch: Watch) -> Result:
    from orasp.solving.search.day_search import search

    plan = busiest_first(instance.day, search(_rooms_decided(instance, watch), watch))
    if instance.day.options.family == "ldr" and not watch.over():
        layout = best_rules(instance, instance.layout(plan), move_starts=True)[1]
        plan = instance.plan(instance.on_step(layout))
    return _priced(instance, plan, watch)


def _rooms_decided(instance: Instance, watch: Watch) -> Instance:
    """For the sequential method, the day with its rooms chosen first; else the day as it is."""
    from orasp.solving.search.day_search import search

    if instance.day.options.model != "sequential":
        return instance
    watch.report(Progress(0, "Choosing the rooms first"))
    first = search(Instance.of(baselines.rooms_only(instance)), Watch(stop=watch.over))
    return Instance.of(baselines.in_rooms_of(instance.day, first).with_options(model="sp-e"))


def _priced(instance: Instance, plan: Plan, watch: Watch) -> Result:
    plan = past_first(instance.day, plan)
    if broken := list(plan_problems(instance.day, plan)):
        raise RuntimeError(f"The solver made a plan that breaks {counted(len(broken), 'rule')}.")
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
    outcome = solve_milp(_rooms_decided(instance, watch), watch)
    result, notes = _priced(instance, outcome.plan or greedy_plan(instance), watch), outcome.notes
    if outcome.plan is None:
        notes += ("The MILP found no plan in time, so this is a greedy one. Try the method auto.",)
    if instance.day.options.model == "sequential":
        notes += ("The bound holds for plans with these rooms.",)
    bound = None if outcome.lower_bound is None else min(outcome.lower_bound, result.objective)
    return replace(result, lower_bound=bound, bound_statistical=outcome.statistical, notes=notes)
