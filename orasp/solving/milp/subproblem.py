"""The subproblem of the robust models: the durations at which a plan's cost less rho . d peaks.

It is the dual of the second stage, with a binary for each case that says whether it is high. The
plan is known, so only constraints that can bind get a dual variable, and no big M remains.
"""

from typing import NamedTuple

import numpy as np
import pyomo.environ as pyo

from orasp.evaluation.network import standing_idle_cost
from orasp.model.instance import Floats, Instance, Layout
from orasp.solving.milp.backend import Compiled
from orasp.solving.milp.first_stage import Model


class Arc(NamedTuple):
    """A second-stage constraint on a case's end, with a dual variable of at most `limit`.

    It holds up a later case (lambda) or causes overtime (theta and mu). `delay` is the
    waiting or overtime that it would force if the case began as planned and took no time.
    """

    case: int
    delay: float
    limit: float
    later: int | None = None


def steepest_rate(instance: Instance) -> float:
    """The most that a minute's delay can cost: the paper's bound on lambda."""
    lanes = sum((r.overtime_rate + r.idle_rate).sum() for r in (instance.rooms, instance.staff))
    return float(instance.waiting_rate.sum() + lanes)


def worst_durations(instance: Instance, layout: Layout, rho: Floats) -> tuple[Floats, float]:
    """The worst corner of the support, and the paper's H: its operating cost less rho . d."""
    arcs, span = _arcs(instance, layout), instance.high - instance.low
    model = pyo.ConcreteModel()
    model.high = pyo.Var(range(instance.num_cases), domain=pyo.Binary, initialize=0)
    model.dual = pyo.Var(range(len(arcs)), bounds=lambda _, k: (0, arcs[k].limit))
    model.dual_if_high = pyo.Var(range(len(arcs)), domain=pyo.NonNegativeReals)
    balance_duals(model, arcs, instance)
    mccormick(model, arcs)
    price = rho + instance.rooms.idle_rate[layout.room] + instance.staff.idle_rate[layout.person]
    gain = standing_idle_cost(instance, layout) - price @ instance.low
    gain -= sum(price[case] * span[case] * high for case, high in model.high.items())
    for k, arc in enumerate(arcs):
        gain += (arc.delay + instance.low[arc.case]) * model.dual[k]
        gain += span[arc.case] * model.dual_if_high[k]
    model.objective = pyo.Objective(expr=-gain)
    bound = Compiled(model).solve(gap=0)
    assert bound is not None  # there is no time limit
    return instance.low + span * np.round([high.value for high in model.high.values()]), -bound


def _arcs(instance: Instance, layout: Layout) -> list[Arc]:
    arcs, start, steepest = [], layout.start, steepest_rate(instance)
    for later, before in enumerate(instance.predecessors(layout).tolist()):
        for case in sorted(set(before) - {-1}):
            turnover = instance.rooms.turnover[layout.room[case]] * (case == before[0])
            arcs.append(Arc(case, start[case] + turnover - start[later], steepest, later=later))
    for resources, taken in ((instance.rooms, layout.room), (instance.staff, layout.person)):
        for k, case in {taken[case]: int(case) for case in layout.order}.items():  # last cases
            rate = float(resources.overtime_rate[k] + resources.idle_rate[k])
            arcs.append(Arc(case, start[case] - resources.end[k], rate))
    return arcs


def balance_duals(model: Model, arcs: list[Arc], instance: Instance) -> None:
    """Delaying a case costs at most its own waiting plus what it passes on."""
    model.balance_duals = rows = pyo.ConstraintList()
    for case, rate in enumerate(instance.waiting_rate.tolist()):
        received = sum(model.dual[k] for k, arc in enumerate(arcs) if arc.later == case)
        passed_on = sum(model.dual[k] for k, arc in enumerate(arcs) if arc.case == case)
        rows.add(received <= rate + passed_on)


def mccormick(model: Model, arcs: list[Arc]) -> None:
    """`dual_if_high` (zeta) is `dual` times `high`. It is maximised, so two rows suffice."""
    model.mccormick = rows = pyo.ConstraintList()
    for k, arc in enumerate(arcs):
        rows.add(model.dual_if_high[k] <= model.dual[k])
        rows.add(model.dual_if_high[k] <= arc.limit * model.high[arc.case])
