"""The paper's method for a whole day: split it, solve the groups, and add up what they find.

Pyomo is imported only by the child processes.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

from orasp.model.arrays.instance import Instance
from orasp.model.errors import InputError, Problem, refuse
from orasp.model.plan import Plan
from orasp.model.words import counted
from orasp.runtime.progress import Progress, Watch
from orasp.solving.groups import join_plans, split_day, unusable_cost
from orasp.solving.milp.job import Formulation, Job, Switches
from orasp.solving.milp.processes import Task, run_tasks
from orasp.solving.milp.scope import beyond_the_milp
from orasp.solving.milp.structure import MAX_ROWS, estimated_rows
from orasp.solving.search.construct.greedy import greedy_plan

__all__ = ["MilpOutcome", "Switches", "solve_milp"]

DEFAULT_SWITCHES = Switches()
REPORT_SECONDS = 0.5


class MilpOutcome(NamedTuple):
    """`value` is the plan's objective in the MILP: on its scenarios, before starts are rounded.

    In an update, `plan` is None until every group has one; at the end, only if no group has.
    A `statistical` bound rests on sampled scenarios.
    """

    plan: Plan | None
    value: float | None
    lower_bound: float | None
    statistical: bool
    notes: tuple[str, ...]


def solve_milp(
    instance: Instance,
    watch: Watch,
    formulation: Formulation,
    *,
    switches: Switches = DEFAULT_SWITCHES,
    start: Plan | None = None,
    on_update: Callable[[MilpOutcome], None] | None = None,
) -> MilpOutcome:
    """Solve the day's model to its gap, or return the best plan and bound once `watch` is over.

    `start` is a plan to begin from.
    """
    refuse(beyond_the_milp(instance.day))
    groups = _groups(instance, switches, formulation)
    tasks = [Task(_job(instance, group, switches, formulation, start)) for group in groups]
    outcome, reported = _outcome(instance, tasks), -math.inf

    def on_poll(changed: bool) -> None:
        nonlocal outcome, reported
        if changed:
            outcome = _outcome(instance, tasks)
            if on_update is not None:
                on_update(outcome)
        if changed or watch.seconds > reported + REPORT_SECONDS:
            reported, fraction = watch.seconds, min(watch.seconds / watch.time_limit, 1)
            message = "Solving the exact model"
            watch.report(Progress(fraction, message, outcome.value, outcome.lower_bound))

    run_tasks(tasks, watch, on_poll)
    return _completed(_outcome(instance, tasks), tasks)


def _completed(outcome: MilpOutcome, tasks: list[Task]) -> MilpOutcome:
    """Keep the groups' plans where only some have one, by planning the others greedily."""
    plans = [_plan(task) for task in tasks]
    if all(plans) or not any(plans):
        return outcome
    missing = sum(t.job.instance.num_cases for t, p in zip(tasks, plans, strict=True) if not p)
    note = (
        f"The MILP found no plan in time for {counted(missing, 'case')}, planned greedily instead."
    )
    whole = join_plans(p or greedy_plan(t.job.instance) for t, p in zip(tasks, plans, strict=True))
    return outcome._replace(plan=whole, notes=(*outcome.notes, note))


def _groups(instance: Instance, switches: Switches, formulation: Formulation) -> list[Instance]:
    """The models to solve. A sampled CVaR is that of the whole day, unless that is too large."""
    num_scenarios = None if formulation.scenarios is None else formulation.scenarios.shape[1]

    def rows(group: Instance) -> int:
        return estimated_rows(group, num_scenarios or group.num_cases + 1)

    may_split = switches.split and formulation.may_split
    whole = not may_split or (not formulation.adds_up and rows(instance) <= MAX_ROWS)
    groups = [instance] if whole else split_day(instance)
    if (size := max(map(rows, groups))) > MAX_ROWS:
        message = (
            f"This day is too large for the method milp: its model would have about {size:,} "
            f"constraints, and the limit is {MAX_ROWS:,}."
        )
        fewer = ", or fewer scenarios" if num_scenarios else ""
        raise InputError([Problem(message, f"Use the method auto or prove{fewer}.")])
    return groups


def _job(
    instance: Instance,
    group: Instance,
    switches: Switches,
    formulation: Formulation,
    start: Plan | None,
) -> Job:
    if formulation.scenarios is not None:
        own = [name in group.day.case_by_id for name in instance.day.case_by_id]
        formulation = formulation._replace(scenarios=formulation.scenarios[own])
    return Job(group, switches, formulation, None if start is None else group.layout(start))


def _outcome(instance: Instance, tasks: list[Task]) -> MilpOutcome:
    formulation = tasks[0].job.formulation
    outside = unusable_cost(instance, [task.job.instance for task in tasks])
    bounds = [min(task.incumbent.bound, task.incumbent.value) for task in tasks]
    value, bound = sum(task.incumbent.value for task in tasks), sum(bounds)
    plans, notes = [plan for task in tasks if (plan := _plan(task))], []
    if len(tasks) > 1 and not formulation.adds_up:
        bound = max(bounds)  # the groups' CVaRs add up to more than the day's
        notes.append("The day was too large for one model, so each group's risk was weighed apart.")
    if any(task.failed for task in tasks):
        notes.append("The MILP solver ended unexpectedly, perhaps for lack of memory.")
    return MilpOutcome(
        plan=join_plans(plans) if len(plans) == len(tasks) else None,
        value=outside + value if math.isfinite(value) else None,
        lower_bound=outside + bound if bound > 0 or math.isfinite(value) else None,
        statistical=formulation.statistical,
        notes=tuple(notes),
    )


def _plan(task: Task) -> Plan | None:
    group, layout = task.job.instance, task.layout
    return None if layout is None else group.plan(group.on_step(layout))
