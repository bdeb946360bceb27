"""Independent answers: the rules played case by case, the same as an LP, and brute force.

Nothing here uses the package's arrays, checks, simulator or solvers. The LP leaves out equipment
of several units and limits of several rooms, so it can be a floor. Only `simulate` gives the cost.
"""

from collections import defaultdict
from dataclasses import replace
from itertools import combinations, pairwise, permutations, product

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


def surgeons_of(case):
    return {name.strip() for name in case.surgeon.split("|")} - {""}


def _lists(day, bookings):
    """Each surgeon's bookings, in sequence."""
    lists = defaultdict(list)
    for b in (b for b in bookings if b.case_id in day.case_by_id):  # a hold has no surgeon
        for name in sorted(surgeons_of(day.case_by_id[b.case_id])):
            lists[name].append(b)
    return lists


def moves(day, bookings):
    lists = (own for name, own in _lists(day, bookings).items() if not overlap_of(day, name))
    return sum(a.room != b.room for own in lists for a, b in pairwise(own))


def overlap_of(day, surgeon):
    return next((s.overlap_min or 0 for s in day.surgeons if s.surgeon == surgeon), 0)


def released_early(day, surgeon, own):
    """The minutes by which a surgeon is free before the ends of their cases."""
    return overlap_of(day, surgeon) * sum(a.room != b.room for a, b in pairwise(own))


def _pause(day, first, second):
    """The least minutes from the end of one booking to a later one, or None if they are apart."""
    a, b = day.case_by_id[first.case_id], day.case_by_id[second.case_id]
    shared = set(a.equipment) & set(b.equipment)
    pauses = [k.turnover_min for k in day.equipment if k.units == 1 and k.equipment_id in shared]
    if first.room == second.room:
        pauses.append(day.room_by_id[first.room].turnover_min)
    pauses += [-overlap_of(day, name) for name in surgeons_of(a) & surgeons_of(b)]
    if "" != first.anesthesiologist == second.anesthesiologist:
        pauses.append(0)
    for one, other in ((first, second), (second, first)):
        if one.supervisor and one.supervisor == other.anesthesiologist:
            pauses.append(0)
    if "" != first.supervisor == second.supervisor:
        pauses += [0] * (day.anesthesiologist_by_id[first.supervisor].max_rooms == 1)
    return max(pauses, default=None)


def teams_in(bookings):
    """The bookings that each physician directs, in sequence."""
    names = {b.supervisor for b in bookings} - {""}
    return {name: [b for b in bookings if b.supervisor == name] for name in sorted(names)}


def limit_of(day, team):
    people = day.anesthesiologist_by_id
    teaches = any(people[b.anesthesiologist].role == "resident" for b in team)
    limit = day.options.resident_limit if teaches else np.inf
    return min(people[team[0].supervisor].max_rooms, limit)


def fixed_cost(day, bookings):
    options = day.options
    rooms = [r for r in day.rooms if r.must_open or any(b.room == r.room_id for b in bookings)]
    used = {name for b in bookings for name in (b.anesthesiologist, b.supervisor)}
    called = [
        p for p in day.anesthesiologists
        if p.duty == "on-call" and (p.must_call or p.anesthesiologist_id in used)
    ]  # fmt: skip
    return (
        sum(_either(r.fixed_cost, options.room_fixed_cost) for r in rooms)
        + sum(_either(p.call_cost, options.call_cost) for p in called)
        + options.surgeon_move_cost * moves(day, bookings)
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
            yield ("room", r.room_id), cases, r.opens, r.closes, r.turnover_min, *rates
    for p in day.anesthesiologists:
        if p.duty == "regular":
            name = p.anesthesiologist_id
            cases = [b.case_id for b in bookings if name in (b.anesthesiologist, b.supervisor)]
            overtime = _either(p.overtime_cost, o.anesthesiologist_overtime_cost)
            idle = _either(p.idle_cost, o.anesthesiologist_idle_cost) * (
                name not in teams_in(bookings)
            )
            yield ("anesthesiologist", name), cases, p.shift_start, p.shift_end, 0, overtime, idle


def real_starts(day, bookings, d):
    """When each case begins, given its duration `d[case_id]`."""
    begins, ends, releases, teams = {}, {}, {}, teams_in(bookings)
    for k, booking in enumerate(bookings):
        times = [booking.start]
        for earlier in bookings[:k]:
            if (pause := _pause(day, earlier, booking)) is not None:
                times.append(ends[earlier.case_id] + pause)
        for kind in day.equipment:
            holders = [n for n, c in day.case_by_id.items() if kind.equipment_id in c.equipment]
            if booking.case_id in holders:
                returns = [ends[name] + kind.turnover_min for name in holders if name in ends]
                times.append(_when_fewer_than(kind.units, returns))
        if team := teams.get(physician := booking.supervisor):
            staggered = releases.get(physician, -np.inf) + day.options.induction_min
            releases[physician] = max(booking.start, staggered)
            others = [ends[b.case_id] for b in team if b.case_id in ends]
            times += [releases[physician], _when_fewer_than(limit_of(day, team), others)]
        begins[booking.case_id] = max(times)
        ends[booking.case_id] = max(times) + d[booking.case_id]
    return begins


def _when_fewer_than(limit, ends):
    """The first moment at which fewer than `limit` of these ends are still to come."""
    return min(time for time in [0, *ends] if sum(end > time for end in ends) < limit)


def simulate(day, plan, durations):
    """Each part of one day's operating cost, under the names of `Evaluation.costs`."""
    o, d = day.options, dict(zip(day.case_by_id, durations, strict=True))
    begins, cost = real_starts(day, plan.bookings, d), defaultdict(float)
    ends = {name: begins[name] + d[name] for name in d}
    for b in plan.bookings:
        rate = _either(day.case_by_id[b.case_id].waiting_cost, o.waiting_cost)
        cost["waiting"] += rate / 60 * (begins[b.case_id] - b.start)
    for (kind, _), cases, start, end, turnover, overtime, idle in _lanes(day, plan.bookings):
        leaves = max([end, *(ends[name] for name in cases)])
        busy = sum(d[name] for name in cases) + turnover * max(len(cases) - 1, 0)
        cost[f"{kind}_overtime"] += overtime / 60 * (leaves - end)
        cost[f"{kind}_idle"] += idle / 60 * (leaves - start - busy)
    for surgeon, own in _lists(day, plan.bookings).items():
        leaves, busy = ends[own[-1].case_id], sum(d[b.case_id] for b in own)
        busy -= released_early(day, surgeon, own)
        cost["surgeon_idle"] += o.surgeon_idle_cost / 60 * (leaves - own[0].start - busy)
        if (end := _hours(day, surgeon)[1]) is not None:
            cost["surgeon_overtime"] += o.surgeon_overtime_cost / 60 * max(leaves - end, 0)
    return cost


def _hours(day, surgeon):
    return next(((s.starts, s.ends) for s in day.surgeons if s.surgeon == surgeon), (None, None))


def second_stage(lp, day, bookings, durations, k):
    """Add scenario k's constraints, and return its cost as terms."""
    d, cost = dict(zip(day.case_by_id, durations, strict=True)), {}
    for first, second in combinations(bookings, 2):
        if (pause := _pause(day, first, second)) is not None:
            gap = d[first.case_id] + pause
            lp.at_least({("q", k, second.case_id): 1, ("q", k, first.case_id): -1}, gap)
    for team in teams_in(bookings).values():
        for (i, first), (j, second) in combinations(enumerate(team), 2):
            stagger = (j - i) * day.options.induction_min
            lp.at_least({("q", k, second.case_id): 1, ("s", first.case_id): -1}, stagger)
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
    for surgeon, own in _lists(day, bookings).items():
        last, end = own[-1].case_id, _hours(day, surgeon)[1]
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


def _staffings(day, case):
    """Each person and supervisor that the case may have, and when both are there."""
    if case.anesthesia == "none":
        yield "", "", 0
        return
    able = {p.anesthesiologist_id: p for p in day.anesthesiologists if p.covers(case.specialty)}
    physicians = {name: p for name, p in able.items() if p.role == "physician"}
    for name, p in (physicians if case.anesthesia == "physician" else able).items():
        if case.pin_anesthesiologist not in ("", name):
            continue
        if p.role == "physician" or (p.role == "nurse" and p.independent):
            yield from [(name, "", p.shift_start)] * (not case.pin_supervisor)
            continue
        for supervisor, s in physicians.items():
            if s.max_rooms and case.pin_supervisor in ("", supervisor):
                yield name, supervisor, max(p.shift_start, s.shift_start)


def _session_starts(room, case):
    """The first and last start in each session that takes the case. The afternoon is from 13:00."""
    since, until = 0, 10**6
    if case.session == "am" and all(t < 780 for t in (case.start, case.earliest_start) if t):
        until = 779
    if case.session == "pm" and all(t >= 780 for t in (case.start, case.latest_start) if t):
        since = 780
    if not room.blocks:
        yield since, until
    for b in room.blocks:
        if b.surgeon and case.surgeon:
            if not surgeons_of(b) & surgeons_of(case):
                continue
        elif b.specialty not in ("", case.specialty):
            continue
        if b.opens < 720 and b.closes > 840:
            yield max(b.opens, since), min(b.closes - 1, until)
        elif case.session != ("pm" if (b.opens + b.closes) / 2 < 780 else "am"):
            yield b.opens, b.closes - 1


def placements(day, case):
    """Each room, person and supervisor that the case may take, with each window of starts."""
    freedom = day.options.may_change
    kept_room = case.room if freedom != "all" else ""
    firsts = [case.earliest_start, *(_hours(day, name)[0] for name in surgeons_of(case))]
    lasts = [case.latest_start]
    if freedom == "staff":
        firsts, lasts = [*firsts, case.start], [*lasts, case.start]
    for room, (person, supervisor, shift) in product(day.rooms, _staffings(day, case)):
        if not room.covers(case.specialty) or {case.pin_room, kept_room} - {"", room.room_id}:
            continue
        for opens, closes in _session_starts(room, case):
            first = max(t for t in (room.opens, shift, opens, *firsts) if t is not None)
            team = [
                p for p in day.anesthesiologists if p.anesthesiologist_id in (person, supervisor)
            ]
            leaving = [p.shift_end - case.mean_min for p in team if p.must_leave]
            last = min(t for t in (room.closes, closes, *lasts, *leaving) if t is not None)
            if first <= last:
                yield Booking(case.case_id, room.room_id, person, first, supervisor), last


def must_precede(day, first, second):
    """Whether a rule puts one booking before another."""
    a, b = day.case_by_id[first.case_id], day.case_by_id[second.case_id]
    numbered = None not in (a.list_order, b.list_order)
    if numbered and surgeons_of(a) & surgeons_of(b) and a.list_order < b.list_order:
        return True
    if first.room != second.room:
        return False
    booked = a.room and b.room and None not in (a.start, b.start)
    if day.options.may_change != "all" and booked and a.start < b.start:
        return True
    return a.position == "first" != b.position or b.position == "last" != a.position


def _in_order(day, bookings):
    return not any(must_precede(day, b, a) for a, b in combinations(bookings, 2))


def _in_zones(day, bookings):
    teams = teams_in(bookings).values()
    return all(len({day.room_by_id[b.room].zone for b in team}) == 1 for team in teams)


def keeps_rules(day, plan):
    """Whether a plan that books each case once is allowed, as far as `may_change` goes too."""
    fits = _in_order(day, plan.bookings) and _in_zones(day, plan.bookings)
    return fits and all(
        any(
            replace(booking, start=first.start) == first and first.start <= booking.start <= last
            for first, last in placements(day, day.case_by_id[booking.case_id])
        )
        for booking in plan.bookings
    )


def structures(day):
    """Every distinct choice of rooms, people, windows and order."""
    for placed in product(*(list(placements(day, case)) for case in day.cases)):
        if not _in_zones(day, [booking for booking, _ in placed]):
            continue
        seen = set()
        for order in permutations(placed):
            bookings = [booking for booking, _ in order]
            shape = frozenset(
                (a.case_id, b.case_id)
                for a, b in combinations(bookings, 2)
                if _pause(day, a, b) is not None or "" != a.supervisor == b.supervisor
            )
            if shape not in seen and _in_order(day, bookings):
                seen.add(shape)
                yield order


def brute_force(day, risk):
    """The optimum with starts on no step, and its plan with starts rounded to minutes."""
    best, best_plan = np.inf, None
    for order in structures(day):
        bookings = [booking for booking, _ in order]
        if (fixed := fixed_cost(day, bookings)) >= best:
            continue
        lp = LinearProgram()
        lp.bounds = {("s", b.case_id): (b.start, last) for b, last in order}
        value, x = lp.minimise(risk(lp, day, bookings))
        if fixed + value < best:
            best = fixed + value
            timed = [replace(b, start=round(x["s", b.case_id])) for b in bookings]
            best_plan = Plan(tuple(timed))
    return best, best_plan
