"""The subproblem of the robust models: the durations at which a plan's cost less rho . d peaks.

It is the dual of the second stage, with a binary for each case that says whether it is high. The
plan is known, so only constraints that can bind get a dual variable, and no big M remains.
"""

from typing import NamedTuple

import numpy as np
import pyomo.environ as pyo

from orasp.evaluation.network import Network, plan_network, standing_idle_cost
from orasp.model.arrays import Floats
from orasp.model.arrays.instance import Instance, Layout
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
    lanes = instance.lanes
    rates = lanes.overtime_rate + lanes.idle_rate + lanes.gap_rate
    return float(instance.waiting_rate.sum() + rates.sum())


def worst_durations(instance: Instance, layout: Layout, rho: Floats) -> tuple[Floats, float]:
    """The worst corner of the support, and the paper's H: its operating cost less rho . d."""
    network = plan_network(instance, layout)
    arcs, span = _arcs(network, steepest_rate(instance)), instance.high - instance.low
    model = pyo.ConcreteModel()
    model.high = pyo.Var(range(instance.num_cases), domain=pyo.Binary, initialize=0)
    model.dual = pyo.Var(range(len(arcs)), bounds=lambda _, k: (0, arcs[k].limit))
    model.dual_if_high = pyo.Var(range(len(arcs)), domain=pyo.NonNegativeReals)
    balance_duals(model, arcs, network)
    mccormick(model, arcs)
    price = rho + network.idle_rate[np.argsort(network.cases)]
    gain = standing_idle_cost(instance, network) - price @ instance.low
    gain -= sum(price[case] * span[case] * high for case, high in model.high.items())
    for k, arc in enumerate(arcs):
        gain += (arc.delay + instance.low[arc.case]) * model.dual[k]
        gain += span[arc.case] * model.dual_if_high[k]
    model.objective = pyo.Objective(expr=-gain)
    bound = Compiled(model).solve(gap=0)
    assert bound is not None  # there is no time limit
    return instance.low + span * np.round([high.value for high in model.high.values()]), -bound


def _arcs(network: Network, steepest: float) -> list[Arc]:
    cases, start = network.cases.tolist(), network.start
    delays = [
        Arc(cases[k], start[k] + lag - start[later], steepest, later=cases[later])
        for later, link in enumerate(network.links())
        for k, lag in link.items()
    ]
    return delays + [Arc(cases[k], start[k] - time, rate) for k, time, rate in network.dues()]


def balance_duals(model: Model, arcs: list[Arc], network: Network) -> None:
    """Delaying a case costs at most its waiting, any list that it ends, and what it passes on."""
    model.balance_duals = rows = pyo.ConstraintList()
    for case, rate in zip(network.cases.tolist(), network.waiting_rate.tolist(), strict=True):
        received = sum(model.dual[k] for k, arc in enumerate(arcs) if arc.later == case)
        passed_on = sum(model.dual[k] for k, arc in enumerate(arcs) if arc.case == case)
        rows.add(received <= rate + passed_on)


def mccormick(model: Model, arcs: list[Arc]) -> None:
    """`dual_if_high` (zeta) is `dual` times `high`. It is maximised, so two rows suffice."""
    model.mccormick = rows = pyo.ConstraintList()
    for k, arc in enumerate(arcs):
        rows.add(model.dual_if_high[k] <= model.dual[k])
        rows.add(model.dual_if_high[k] <= arc.limit * model.high[arc.case])
