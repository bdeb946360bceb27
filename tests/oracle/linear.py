"""A plan's cost and risk as a linear program.

It leaves out equipment of several units and limits of several rooms, so it can be a floor.
"""

from collections import defaultdict
from itertools import combinations, product

from scipy.optimize import linprog
from scipy.sparse import coo_array

from tests.oracle.simulation import (
    either,
    fixed_cost,
    hours_of,
    lanes_of,
    lists_of,
    pause_between,
    released_early,
    simulate,
    teams_in,
)


class LinearProgram:
    """Variables are any hashable names, at least 0 unless given other bounds."""

    def __init__(self):
        self.index = defaultdict(lambda: len(self.index))
        self.bounds, self.entries, self.floors = {}, [], []

    def at_least(self, terms, floor):
        self.entries += [(-v, len(self.floors), self.index[name]) for name, v in terms.items()]
        self.floors.append(-floor)

    def minimise(self, terms):
        for name in [*terms, *self.bounds]:
            self.index[name]
        values, rows, columns = zip(*self.entries, strict=True)
        matrix = coo_array((values, (rows, columns)), (len(self.floors), len(self.index)))
        bounds = [self.bounds.get(name, (0, None)) for name in self.index]
        found = linprog([terms.get(n, 0) for n in self.index], matrix, self.floors, bounds=bounds)
        assert found.success, found.message
        return found.fun, dict(zip(self.index, found.x, strict=True))


def second_stage(lp, day, bookings, durations, k):
    """Add scenario k's constraints, and return its cost as terms."""
    d, cost = dict(zip(day.case_by_id, durations, strict=True)), {}
    for first, second in combinations(bookings, 2):
        if (pause := pause_between(day, first, second)) is not None:
            gap = d[first.case_id] + pause
            lp.at_least({("q", k, second.case_id): 1, ("q", k, first.case_id): -1}, gap)
    for team in teams_in(bookings).values():
        for (i, first), (j, second) in combinations(enumerate(team), 2):
            stagger = (j - i) * day.options.induction_min
            lp.at_least({("q", k, second.case_id): 1, ("s", first.case_id): -1}, stagger)
    for name, case in day.case_by_id.items():
        lp.at_least({("q", k, name): 1, ("s", name): -1}, 0)
        lp.at_least({("w", k, name): 1, ("q", k, name): -1, ("s", name): 1}, 0)
        cost["w", k, name] = either(case.waiting_cost, day.options.waiting_cost) / 60
    for lane, cases, start, end, turnover, overtime, idle in lanes_of(day, bookings):
        for name in cases:
            lp.at_least({("o", k, lane): 1, ("q", k, name): -1}, d[name] - end)
        busy = sum(d[name] for name in cases) + turnover * max(len(cases) - 1, 0)
        lp.at_least({("g", k, lane): 1, ("o", k, lane): -1}, end - start - busy)
        cost |= {("o", k, lane): overtime / 60, ("g", k, lane): idle / 60}
    for surgeon, own in lists_of(day, bookings).items():
        last, end = own[-1].case_id, hours_of(day, surgeon)[1]
        early = released_early(day, surgeon, own)
        span = {("q", k, last): -1, ("s", own[0].case_id): 1}
        lp.at_least({("gap", k, surgeon): 1, **span}, early - sum(d[b.case_id] for b in own[:-1]))
        cost["gap", k, surgeon] = day.options.surgeon_idle_cost / 60
        if end is not None:
            lp.at_least({("late", k, surgeon): 1, ("q", k, last): -1}, d[last] - end)
            cost["late", k, surgeon] = day.options.surgeon_overtime_cost / 60
    return cost


def operating_cost(day, plan, durations):
    lp = LinearProgram()
    lp.bounds = {("s", b.case_id): (b.start, b.start) for b in plan.bookings}
    return lp.minimise(second_stage(lp, day, plan.bookings, durations, 0))[0]


def _minus(terms):
    return {name: -value for name, value in terms.items()}


def sampled_risk(scenarios, gamma):
    """The CVaR over equally likely scenarios (columns); the mean at gamma 0."""

    def risk(lp, day, bookings):
        lp.bounds["tau"] = (None, None) if gamma else (0, 0)
        for k, durations in enumerate(scenarios.T):
            cost = second_stage(lp, day, bookings, durations, k)
            lp.at_least({("excess", k): 1, "tau": 1, **_minus(cost)}, 0)
        count = scenarios.shape[1]
        return {"tau": 1} | {("excess", k): 1 / count / (1 - gamma) for k in range(count)}

    return risk


def robust_risk(gamma):
    """The worst CVaR over all distributions with the cases' means and ranges, by duality."""

    def risk(lp, day, bookings):
        prices = [("rho", name) for name in day.case_by_id]
        lp.bounds |= dict.fromkeys(["tau", "rho0", *prices], (None, None))
        ranges = [case.support(day.options.support_percentile) for case in day.cases]
        for k, corner in enumerate(product(*ranges)):
            affine = {"rho0": 1, **dict(zip(prices, corner, strict=True))}
            lp.at_least(affine | {"tau": 1} | _minus(second_stage(lp, day, bookings, corner, k)), 0)
            lp.at_least(affine, 0)
        means = {
            price: c.mean_min / (1 - gamma) for price, c in zip(prices, day.cases, strict=True)
        }
        return {"tau": 1, "rho0": 1 / (1 - gamma), **means}

    return risk


def value_of(day, plan, risk):
    lp = LinearProgram()
    lp.bounds = {("s", b.case_id): (b.start, b.start) for b in plan.bookings}
    return fixed_cost(day, plan.bookings) + lp.minimise(risk(lp, day, plan.bookings))[0]


def worst_on_grid(day, plan, gamma):
    """The worst CVaR of the total cost if each case takes its low, its mean or its high."""
    lp, prices = LinearProgram(), [("rho", name) for name in day.case_by_id]
    lp.bounds |= dict.fromkeys(["tau", "rho0", *prices], (None, None))
    for point in product(*((c.low_min, c.mean_min, c.high_min) for c in day.cases)):
        affine = {"rho0": 1, **dict(zip(prices, point, strict=True))}
        lp.at_least(affine | {"tau": 1}, sum(simulate(day, plan, point).values()))
        lp.at_least(affine, 0)
    means = {price: c.mean_min / (1 - gamma) for price, c in zip(prices, day.cases, strict=True)}
    worst = lp.minimise({"tau": 1, "rho0": 1 / (1 - gamma), **means})[0]
    return fixed_cost(day, plan.bookings) + worst
