"""The paper's linear decision rules: real starts and overtime as affine functions of durations.

For fixed rooms, people and order, the best rules and planned starts are one LP. A rule needs to
depend only on the cases that come before it.
"""

from collections import defaultdict

import numpy as np

from orasp.evaluation.convex import convex_network
from orasp.evaluation.network import standing_idle_cost
from orasp.evaluation.worst_case import chance_range
from orasp.model.arrays.instance import Instance, Layout
from orasp.runtime.highs import INFINITY, Program

ONE = -1  # the constant term of a rule, and the constant in a sum of variables

# For the constant term and for each case's share of its range: a sum of variables.
Rule = dict[int, dict[int, float]]


def best_rules(
    instance: Instance, layout: Layout, move_starts: bool = False
) -> tuple[float, Layout]:
    """The operating cost under the best rules, and the plan, with its best starts if asked."""
    network = convex_network(instance, layout)
    first, last = (window[network.cases] for window in instance.start_window(layout))
    if not move_starts or instance.teams:  # staggered starts depend on each other
        first = last = network.start
    model = Program()
    for window in zip(first, last, strict=True):
        model.variable(0, *window)
    ends: list[Rule] = []
    costs: list[tuple[float, Rule]] = []
    for k, link in enumerate(network.links()):
        planned: Rule = {ONE: {k: 1}}
        duration: Rule = {ONE: {ONE: network.low[k]}, k: {ONE: network.high[k] - network.low[k]}}
        begin = _above(model, [planned, *(_shifted(ends[j], lag) for j, lag in link.items())])
        ends.append(_sum([(1, begin), (1, duration)]))
        rate = network.waiting_rate[k]
        costs += [(rate, begin), (network.start_rate[k] - rate, planned)]
        costs.append((-network.idle_rate[k], duration))
    for k, deadline, rate in network.dues():
        costs.append((rate, _above(model, [{}, _shifted(ends[k], -deadline)])))
    least, most = chance_range(instance, instance.day.options.tail_level)
    _minimise_worst_mean(model, _sum(costs), least[network.cases], most[network.cases])
    answer, start = model.solve(), layout.start.copy()
    start[network.cases] = answer.values[: len(start)] - network.held_back
    cost = standing_idle_cost(instance, network._replace(start=0 * start)) + answer.bound
    return cost, layout._replace(start=start)


def _sum(parts: list[tuple[float, Rule]]) -> Rule:
    total: Rule = defaultdict(lambda: defaultdict(float))
    for factor, rule in parts:
        for term, variables in rule.items():
            for variable, value in variables.items():
                total[term][variable] += factor * value
    return total


def _shifted(rule: Rule, minutes: float) -> Rule:
    return _sum([(1, rule), (minutes, {ONE: {ONE: 1}})])


def _require(model: Program, terms: dict[int, float]) -> None:
    """That a sum of variables and a constant is at least 0."""
    model.row({k: v for k, v in terms.items() if k != ONE}, low=-terms.get(ONE, 0))


def _above(model: Program, floors: list[Rule]) -> Rule:
    """A new rule that is at least each floor, for all durations in their ranges."""
    terms = sorted({ONE}.union(*floors))
    rule: Rule = {term: {model.variable(0, -INFINITY, INFINITY): 1} for term in terms}
    for floor in floors:
        margin = _sum([(1, rule), (-1, floor)])
        for term in terms[1:]:
            shortfall = model.variable(0, 0, INFINITY)
            _require(model, {**margin[term], shortfall: 1})
            margin[ONE][shortfall] = -1
        _require(model, margin[ONE])
    return rule


def _minimise_worst_mean(model: Program, cost: Rule, least: np.ndarray, most: np.ndarray) -> None:
    for term, variables in cost.items():
        worst = model.variable(1, -INFINITY, INFINITY)
        for chance in {1} if term == ONE else {least[term], most[term]}:
            _require(model, {worst: 1, **{k: -chance * v for k, v in variables.items()}})
