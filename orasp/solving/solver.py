"""Solve a day: pick the method, check its plan, and price it independently."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from orasp.evaluation.shortfalls import staffing_notes
from orasp.model.arrays.instance import Instance
from orasp.model.checks.plan_check import duty_problems, plan_problems
from orasp.model.day import Day
from orasp.model.editing.changes import changes
from orasp.model.errors import InputError, Origin, Problem, refuse
from orasp.model.holds import completed
from orasp.model.options import MODELS
from orasp.model.plan import Plan
from orasp.model.replanning.booked import pinned_plan
from orasp.model.replanning.continuing import continued_day
from orasp.model.replanning.identity import described
from orasp.model.replanning.may_change import within_booking
from orasp.model.replanning.underway import day_at, past_first
from orasp.model.result import Result
from orasp.model.words import counted
from orasp.runtime.highs import SolverFailure
from orasp.runtime.progress import OnProgress, Progress, ShouldStop, Watch
from orasp.solving.bounds.proof import Proof
from orasp.solving.holding import search_with_holds, what_is_left_out, without_bound
from orasp.solving.models import model_of
from orasp.solving.post_assignment import with_posts_given
from orasp.solving.search.construct.greedy import greedy_plan
from orasp.solving.search.search import Scope, WarmStart, suits_a_warm_start
from orasp.solving.search.warm_up import warm_up
from orasp.solving.simplifying import simplified

__all__ = [
    "assess",
    "prove",
    "replan",
    "rough_plan",
    "shortlist",
    "solve",
    "solve_after",
    "solve_unbounded",
    "takes_a_start",
    "warm_up",
]

DEFAULT_SECONDS = {"prove": 60.0, "milp": 300.0}
SEED_STRIDE = 1_000_003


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
    day = asked if keep is None else continued_day(asked, keep)
    day = day if now is None else day_at(day, keep, now)
    if keep is not None and day.options.method != "auto":
        raise InputError([Problem("Only the search can keep to a plan.", "Use the method auto.")])
    if (pinned := pinned_plan(day)) is not None:
        result = assess(day, pinned)
    else:
        result = replace(_by_method(day, keep, progress, stop), day=day)
    notes = (
        *day.warnings[len(asked.warnings) :],
        *result.notes,
        *what_is_left_out(day),
        *staffing_notes(day, result.plan),
    )
    return replace(result, notes=notes, changes=changes(day, keep, result.plan) if keep else None)


def _by_method(
    day: Day, keep: Plan | None, progress: OnProgress | None, stop: ShouldStop | None
) -> Result:
    watch, instance = _begin(day, progress, stop)
    if day.options.method == "milp":
        return _by_milp(instance, watch)
    if keep is None or day.options.change_cost == 0:
        return _bounded(_by_search(instance, watch), instance, watch)
    return _bounded(_improved(instance, keep, watch, "few changes"), instance, watch)


def solve_unbounded(
    day: Day, *, progress: OnProgress | None = None, stop: ShouldStop | None = None
) -> Result:
    """The search alone, for studies that make many plans and need no bounds."""
    watch, instance = _begin(day, progress, stop)
    return replace(_by_search(instance, watch), day=day)


def rough_plan(day: Day) -> Plan:
    """A plan to look at until the search has one: the booking, if it can be kept, filled in."""
    with suppress(InputError):
        day = within_booking(day.with_options(may_change="staff"))
    beside, posts = with_posts_given(day, None)
    return completed(day, replace(greedy_plan(Instance.of(beside)), posts=posts))


def takes_a_start(day: Day) -> bool:
    """Whether `replan` from a like day's plan will do in place of `solve`."""
    options, model = day.options, model_of(day)
    return (
        options.model in MODELS
        and (options.method, options.effort) == ("auto", 1)
        and pinned_plan(day) is None
        and all(map(suits_a_warm_start, model.groups(model.instance(within_booking(day)))))
    )


def solve_after(
    day: Day, other: Plan, *, progress: OnProgress | None = None, stop: ShouldStop | None = None
) -> Result:
    """Plan and bound a day that `takes_a_start`, from its plan under another model."""
    watch, instance = _begin(day, progress, stop)
    return replace(
        _bounded(_improved(instance, other, watch, "anything"), instance, watch), day=day
    )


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
    return replace(
        _improved(instance, plan, watch, "starts" if starts_only else "anything"), day=day
    )


def assess(day: Day, plan: Plan) -> Result:
    """A given plan's value under the day's model."""
    return replace(_priced(model_of(day).instance(day), plan, Watch()), day=day)


def shortlist(day: Day, plans: list[Plan]) -> list[Plan]:
    """Those of the plans that could be the best under the day's model, and are worth assessing."""
    model = model_of(day)
    instance = model.instance(day)
    layouts = [instance.layout(past_first(day, plan)) for plan in plans]
    return [plans[k] for k in model.shortlist(instance, layouts)]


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


def _begin(
    day: Day, progress: OnProgress | None, stop: ShouldStop | None
) -> tuple[Watch, Instance]:
    warm_up(progress)
    seconds = day.options.time_limit or DEFAULT_SECONDS.get(day.options.method)
    return Watch(seconds, progress, stop), model_of(day).instance(within_booking(day))


def _by_search(instance: Instance, watch: Watch) -> Result:
    """The best of `effort` searches. The first is the same whatever the effort."""
    options, results = instance.day.options, []
    for number in range(options.effort):
        day = instance.day.with_options(seed=(options.seed + SEED_STRIDE * number) % 2**32)
        own = watch if options.effort == 1 else watch.part(number, options.effort)
        plan, reserves = search_with_holds(replace(instance, day=day) if number else instance, own)
        results.append(replace(_priced(instance, plan, watch), reserves=reserves))
        if number + 1 < options.effort and watch.over():
            break
    best = min(results, key=lambda result: result.objective)
    return replace(best, seconds=watch.seconds, stop_reason=watch.stop_reason)


def _improved(instance: Instance, plan: Plan, watch: Watch, scope: Scope) -> Result:
    improved, reserves = search_with_holds(instance, watch, WarmStart(plan, scope))
    return replace(_priced(instance, improved, watch), reserves=reserves)


def _priced(instance: Instance, plan: Plan, watch: Watch) -> Result:
    plan = completed(instance.day, past_first(instance.day, plan))
    refuse(
        replace(
            p,
            message=f"No plan was found that lets everyone leave in time. {p.message}",
            remedy="Let someone stay longer, or add a person.",
            origin=Origin("anesthesiologists"),
            column="must_leave",
        )
        for p in duty_problems(instance.day, plan)
    )
    if broken := list(plan_problems(instance.day, plan)):
        raise RuntimeError(f"The solver made a plan that breaks {counted(len(broken), 'rule')}.")
    layout = instance.layout(plan)
    value = model_of(instance.day).price(instance, layout, watch.over)
    return Result(
        day=instance.day,
        plan=described(instance.day, plan),
        objective=value.objective,
        objective_kind=value.kind,
        fixed_cost=instance.fixed_cost(layout),
        seconds=watch.seconds,
        stop_reason=watch.stop_reason,
    )


def _bounded(result: Result, instance: Instance, watch: Watch) -> Result:
    if without_bound(instance.day):
        return result
    watch.report(Progress(0.97, "Checking how good the plan is", result.objective))
    try:
        proof = Proof(model_of(instance.day), instance, result.plan, result.objective, watch)
        if instance.day.options.method == "prove":
            proof.raise_fully()
        else:
            proof.raise_quickly()
    except SolverFailure:
        return replace(result, notes=(*result.notes, "No lower bound could be worked out."))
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
    simple = simplified(instance.day)
    model = model_of(simple.day)
    stated = instance if simple.day is instance.day else model.instance(simple.day)
    outcome = model.solve_exactly(stated, watch)
    plan, notes = simple.restored(outcome.plan or greedy_plan(stated)), outcome.notes
    if outcome.plan is None:
        notes += ("The MILP found no plan in time, so this is a greedy one. Try the method auto.",)
    result = replace(_priced(instance, plan, watch), notes=notes)
    if outcome.lower_bound is None or without_bound(instance.day):
        return result
    bound = min(outcome.lower_bound, result.objective)
    return replace(result, lower_bound=bound, bound_statistical=outcome.statistical)
