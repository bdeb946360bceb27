"""Independent answers: the paper's second stage as an LP, and brute force over all plans.

Nothing here uses the package's arrays, simulator or solvers.
"""

from collections import defaultdict
from itertools import combinations, permutations, product

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import coo_array

from orasp import Booking, Plan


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


def _either(value, default):
    return default if value is None else value


def fixed_cost(day, bookings):
    options = day.options
    rooms = [r for r in day.rooms if r.must_open or any(b.room == r.room_id for b in bookings)]
    used = {b.anesthesiologist for b in bookings}
    called = [
        p for p in day.anesthesiologists
        if p.duty == "on-call" and (p.must_call or p.anesthesiologist_id in used)
    ]  # fmt: skip
    return sum(_either(r.fixed_cost, options.room_fixed_cost) for r in rooms) + sum(
        _either(p.call_cost, options.call_cost) for p in called
    )


def _lanes(day, bookings):
    """Name, cases, hours, turnover, overtime and idle cost of each open room and regular person."""
    o = day.options
    for r in day.rooms:
        cases = [b.case_id for b in bookings if b.room == r.room_id]
        if cases or r.must_open:
            rates = (
                _either(r.overtime_cost, o.room_overtime_cost),
                _either(r.idle_cost, o.room_idle_cost),
            )
            yield r.room_id, cases, r.opens, r.closes, r.turnover_min, *rates
    for p in day.anesthesiologists:
        if p.duty == "regular":
            cases = [b.case_id for b in bookings if b.anesthesiologist == p.anesthesiologist_id]
            overtime = _either(p.overtime_cost, o.anesthesiologist_overtime_cost)
            idle = _either(p.idle_cost, o.anesthesiologist_idle_cost)
            yield p.anesthesiologist_id, cases, p.shift_start, p.shift_end, 0, overtime, idle


def second_stage(lp, day, bookings, durations, k):
    """Add scenario k's constraints, and return its cost as terms."""
    d, cost = dict(zip(day.case_by_id, durations, strict=True)), {}
    for first, second in combinations(bookings, 2):
        surgeons = [day.case_by_id[b.case_id].surgeon for b in (first, second)]
        same_room = first.room == second.room
        same_surgeon = surgeons[0] and surgeons[0] == surgeons[1]
        if same_room or same_surgeon or first.anesthesiologist == second.anesthesiologist:
            gap = d[first.case_id] + same_room * day.room_by_id[first.room].turnover_min
            lp.at_least({("q", k, second.case_id): 1, ("q", k, first.case_id): -1}, gap)
    for name, case in day.case_by_id.items():
        lp.at_least({("q", k, name): 1, ("s", name): -1}, 0)
        lp.at_least({("w", k, name): 1, ("q", k, name): -1, ("s", name): 1}, 0)
        cost["w", k, name] = _either(case.waiting_cost, day.options.waiting_cost) / 60
    for lane, cases, start, end, turnover, overtime, idle in _lanes(day, bookings):
        for name in cases:
            lp.at_least({("o", k, lane): 1, ("q", k, name): -1}, d[name] - end)
        busy = sum(d[name] for name in cases) + turnover * max(len(cases) - 1, 0)
        lp.at_least({("g", k, lane): 1, ("o", k, lane): -1}, end - start - busy)
        cost |= {("o", k, lane): overtime / 60, ("g", k, lane): idle / 60}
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


def _placements(day, case):
    """Each room and person that the case may take, with its window of starts."""
    for room, person in product(day.rooms, day.anesthesiologists):
        names = room.room_id, person.anesthesiologist_id
        pins = case.pin_room in ("", names[0]) and case.pin_anesthesiologist in ("", names[1])
        first = max(room.opens, person.shift_start, case.earliest_start or 0)
        last = min(room.closes, _either(case.latest_start, room.closes))
        if pins and room.covers(case.specialty) and person.covers(case.specialty) and first <= last:
            yield Booking(case.case_id, *names, first), last


def _structures(day):
    """Every distinct choice of rooms, people and order."""
    for placed in product(*(list(_placements(day, case)) for case in day.cases)):
        seen = set()
        for order in permutations(placed):
            shape = frozenset(
                (a.case_id, b.case_id)
                for (a, _), (b, _) in combinations(order, 2)
                if a.room == b.room
                or a.anesthesiologist == b.anesthesiologist
                or "" != day.case_by_id[a.case_id].surgeon == day.case_by_id[b.case_id].surgeon
            )
            if shape not in seen:
                seen.add(shape)
                yield order


def brute_force(day, risk):
    """The optimum with starts on no step, and its plan with starts rounded to minutes."""
    best, best_plan = np.inf, None
    for order in _structures(day):
        bookings = [booking for booking, _ in order]
        if (fixed := fixed_cost(day, bookings)) >= best:
            continue
        lp = LinearProgram()
        lp.bounds = {("s", b.case_id): (b.start, last) for b, last in order}
        value, x = lp.minimise(risk(lp, day, bookings))
        if fixed + value < best:
            best = fixed + value
            timed = [
                Booking(b.case_id, b.room, b.anesthesiologist, round(x["s", b.case_id]))
                for b in bookings
            ]
            best_plan = Plan(tuple(timed))
    return best, best_plan
