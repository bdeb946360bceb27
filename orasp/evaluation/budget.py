"""The worst cost of a plan when only so many cases may leave their mean (the RO model)."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from orasp.evaluation.convex import convex_network
from orasp.evaluation.corners import adversary, run_adversary
from orasp.evaluation.network import standing_idle_cost
from orasp.evaluation.pruning import pruned
from orasp.model.arrays import Floats
from orasp.model.arrays.instance import Instance, Layout


class BudgetCase(NamedTuple):
    """The worst durations found, their operating cost, and a proven ceiling on any cost."""

    durations: Floats
    low: float
    high: float


def budget_size(instance: Instance) -> int:
    """How many cases may deviate: the budget's share of them, rounded up."""
    return math.ceil(round(instance.day.options.budget * instance.num_cases, 9))


def budget_case(
    instance: Instance, layout: Layout, hurry: Callable[[], bool] = lambda: False
) -> BudgetCase:
    """Each deviating case is at its high, or as far below its mean where that can cost more."""
    mean, high = instance.mean, instance.high
    low = np.maximum(2 * mean - high, 0) if instance.has_idle_costs else mean
    whole = convex_network(instance, layout)
    network = pruned(whole, low, high)
    span = network.high - network.low
    middle = np.divide(mean[network.cases] - network.low, span, out=0 * span, where=span > 0)
    model, flags = adversary(network, np.zeros(len(span)), corners_only=False), []
    for case, share in enumerate(middle):
        up, down = (model.variable(0, 0, 1, whole=True) for _ in range(2))
        model.row({case: 1, up: share - 1, down: share}, share, share)
        model.row({up: 1, down: 1}, high=1)
        flags += [up, down]
    model.row(dict.fromkeys(flags, 1), high=budget_size(instance))
    values, ceiling = run_adversary(model, hurry)
    ups, downs = np.round(values[flags]).reshape(-1, 2).T
    shares = middle + ups * (1 - middle) - downs * middle
    durations = np.empty(len(span))
    durations[network.cases] = network.low + span * shares
    cost, standing = network.cost_at(shares[:, None])[0], standing_idle_cost(instance, whole)
    ceiling = min(ceiling, network.cost_at(np.ones((len(span), 1)))[0] + network.idle_rate @ span)
    return BudgetCase(durations, float(standing + cost), float(standing + max(cost, ceiling)))
