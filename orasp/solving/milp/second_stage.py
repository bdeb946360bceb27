"""The second stage: real starts, waiting, overtime and idle time in one scenario."""

from itertools import permutations
from typing import Any

import numpy as np
import pyomo.environ as pyo

from orasp.model.arrays import Floats
from orasp.model.arrays.instance import Instance
from orasp.model.arrays.lanes import Resources
from orasp.solving.milp.first_stage import Model, paid, sides, users
from orasp.solving.milp.structure import linked_cases, may_meet, needers


def second_stage(
    block: Model, model: Model, instance: Instance, durations: Floats, idle_inequality: bool
) -> Any:
    """Fill the block with a scenario of the first-stage model, and return its operating cost."""
    block.real_start = pyo.Var(range(instance.num_cases))
    block.rooms, block.staff = pyo.Block(), pyo.Block()
    horizon = latest_ends(model, instance, durations)
    wait_for_planned_start(block, model)
    wait_for_earlier_cases(block, model, instance, durations, horizon)
    wait_for_equipment(block, model, instance, durations, horizon)
    cost = sum(
        rate * (block.real_start[case] - model.start[case])
        for case, rate in enumerate(instance.waiting_rate.tolist())
    )
    ends = [block.real_start[case] + minutes for case, minutes in enumerate(durations.tolist())]
    for usage, (side, resources) in zip(
        (block.rooms, block.staff), sides(model, instance), strict=True
    ):
        cost += count_overtime(usage, side, resources, ends, horizon)
        cost += count_idle_time(usage, side, resources, durations)
        if idle_inequality:
            idle_time_not_negative(usage, side, resources, durations)
    cost += count_surgeon_overtime(block, instance, ends)
    return cost + count_surgeon_idle_time(block, model, instance, durations, ends)


def latest_ends(model: Model, instance: Instance, durations: Floats) -> list[float]:
    """The source of every big M: all linked cases in a row, from the last start allowed."""
    rooms, needs = instance.rooms, instance.needs
    turnover = np.hstack([rooms.allowed * rooms.turnover, needs.needed * needs.turnover]).max(
        axis=1
    )
    horizon = np.empty(instance.num_cases)
    for cases in linked_cases(instance):
        last_start = max(model.start[case].ub for case in cases)
        horizon[cases] = last_start + (durations + turnover)[cases].sum()
    return horizon.tolist()


def wait_for_planned_start(block: Model, model: Model) -> None:
    block.wait_for_planned_start = rows = pyo.ConstraintList()
    for case, start in model.start.items():
        rows.add(block.real_start[case] >= start)


def wait_for_earlier_cases(
    block: Model, model: Model, instance: Instance, durations: Floats, horizon: list[float]
) -> None:
    """A case waits for those before it, and for the turnover after one in its own room."""
    block.wait_for_earlier_cases = rows = pyo.ConstraintList()
    rooms, real = instance.rooms, block.real_start
    cleaned = rooms.allowed & (rooms.turnover > 0)
    for i, j in np.argwhere(may_meet(instance)).tolist():
        turnover = sum(
            float(rooms.turnover[room]) * model.rooms.follows[i, j, room]
            for room in np.flatnonzero(cleaned[i] & cleaned[j]).tolist()
        )
        big = horizon[i] - model.start[j].lb
        gap = real[j] - real[i] - turnover - big * model.precedes[i, j]
        rows.add(gap >= float(durations[i]) - big)


def wait_for_equipment(
    block: Model, model: Model, instance: Instance, durations: Floats, horizon: list[float]
) -> None:
    """A case also waits for the turnover of the one unit that an earlier case held."""
    block.wait_for_equipment = rows = pyo.ConstraintList()
    turnover, real = instance.needs.turnover, block.real_start
    for lane in np.flatnonzero(turnover).tolist():
        for i, j in permutations(needers(instance, lane), 2):
            big = horizon[i] - model.start[j].lb
            gap = real[j] - real[i] - big * model.precedes[i, j]
            rows.add(gap >= float(durations[i] + turnover[lane]) - big)


def count_surgeon_overtime(block: Model, instance: Instance, ends: list[Any]) -> Any:
    """Work past the end of a surgeon's hours. Return its cost."""
    needs = instance.needs
    counted = np.flatnonzero(needs.overtime_rate).tolist()
    block.surgeon_overtime = overtime = pyo.Var(counted, domain=pyo.NonNegativeReals)
    block.count_surgeon_overtime = rows = pyo.ConstraintList()
    for lane in counted:
        for case in needers(instance, lane):
            rows.add(overtime[lane] >= ends[case] - float(needs.end[lane]))
    return sum(float(needs.overtime_rate[lane]) * overtime[lane] for lane in counted)


def count_surgeon_idle_time(
    block: Model, model: Model, instance: Instance, durations: Floats, ends: list[Any]
) -> Any:
    """What the cases leave of the time from a list's start to its last end. Return its cost."""
    block.surgeon_idle = idle = pyo.Var(list(model.list_start), domain=pyo.NonNegativeReals)
    block.count_surgeon_idle_time = rows = pyo.ConstraintList()
    for lane, start in model.list_start.items():
        cases = needers(instance, lane)
        for case in cases:
            rows.add(idle[lane] >= ends[case] - start - float(durations[cases].sum()))
    return sum(float(instance.needs.gap_rate[lane]) * idle[lane] for lane in idle)


def count_overtime(
    usage: Model, side: Model, resources: Resources, ends: list[Any], horizon: list[float]
) -> Any:
    """Overtime runs to the end of the last case. Return its cost."""
    counted = np.flatnonzero(resources.overtime_rate + resources.idle_rate).tolist()
    usage.overtime = pyo.Var(counted, domain=pyo.NonNegativeReals)
    usage.count_overtime = rows = pyo.ConstraintList()
    for k in counted:
        closes = float(resources.end[k])
        for case in users(resources, k):
            big = max(horizon[case] - closes, 0)
            rows.add(ends[case] - usage.overtime[k] + big * side.takes[case, k] <= closes + big)
    return sum(float(resources.overtime_rate[k]) * usage.overtime[k] for k in counted)


def count_idle_time(usage: Model, side: Model, resources: Resources, durations: Floats) -> Any:
    """Idle time is what cases and turnovers leave of the hours and overtime. Return its cost."""
    counted = np.flatnonzero(resources.idle_rate).tolist()
    usage.idle = pyo.Var(counted, domain=pyo.NonNegativeReals)
    usage.count_idle_time = rows = pyo.ConstraintList()
    for k in counted:
        rows.add(usage.idle[k] >= _time_left(usage, side, resources, durations, k))
    return sum(float(resources.idle_rate[k]) * usage.idle[k] for k in counted)


def idle_time_not_negative(
    usage: Model, side: Model, resources: Resources, durations: Floats
) -> None:
    """Valid inequality: work beyond the hours is overtime. It needs no big M."""
    usage.idle_time_not_negative = rows = pyo.ConstraintList()
    for k in usage.overtime:
        rows.add(_time_left(usage, side, resources, durations, k) >= 0)


def _time_left(usage: Model, side: Model, resources: Resources, durations: Floats, k: int) -> Any:
    turnover, hours = float(resources.turnover[k]), float(resources.end[k] - resources.start[k])
    work = sum((float(durations[i]) + turnover) * side.takes[i, k] for i in users(resources, k))
    return hours * paid(side, resources, k) + usage.overtime[k] - work + turnover * side.used[k]
