"""What a plan costs on one day, played case by case."""

from collections import defaultdict
from itertools import pairwise

import numpy as np


def either(value, default):
    return default if value is None else value


def surgeons_of(case):
    return {name.strip() for name in case.surgeon.split("|")} - {""}


def lists_of(day, bookings):
    """Each surgeon's bookings, in sequence."""
    lists = defaultdict(list)
    for b in (b for b in bookings if b.case_id in day.case_by_id):  # a hold has no surgeon
        for name in sorted(surgeons_of(day.case_by_id[b.case_id])):
            lists[name].append(b)
    return lists


def moves(day, bookings):
    lists = (own for name, own in lists_of(day, bookings).items() if not overlap_of(day, name))
    return sum(a.room != b.room for own in lists for a, b in pairwise(own))


def overlap_of(day, surgeon):
    return next((s.overlap_min or 0 for s in day.surgeons if s.surgeon == surgeon), 0)


def released_early(day, surgeon, own):
    """The minutes by which a surgeon is free before the ends of their cases."""
    return overlap_of(day, surgeon) * sum(a.room != b.room for a, b in pairwise(own))


def pause_between(day, first, second):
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
        sum(either(r.fixed_cost, options.room_fixed_cost) for r in rooms)
        + sum(either(p.call_cost, options.call_cost) for p in called)
        + options.surgeon_move_cost * moves(day, bookings)
    )


def lanes_of(day, bookings):
    """Name, cases, hours, turnover, overtime and idle cost of each open room and regular person."""
    o = day.options
    for r in day.rooms:
        cases = [b.case_id for b in bookings if b.room == r.room_id]
        if cases or r.must_open:
            rates = (
                either(r.overtime_cost, o.room_overtime_cost),
                either(r.idle_cost, o.room_idle_cost),
            )
            yield ("room", r.room_id), cases, r.opens, r.closes, r.turnover_min, *rates
    for p in day.anesthesiologists:
        if p.duty == "regular":
            name = p.anesthesiologist_id
            cases = [b.case_id for b in bookings if name in (b.anesthesiologist, b.supervisor)]
            overtime = either(p.overtime_cost, o.anesthesiologist_overtime_cost)
            idle = either(p.idle_cost, o.anesthesiologist_idle_cost) * (
                name not in teams_in(bookings)
            )
            yield ("anesthesiologist", name), cases, p.shift_start, p.shift_end, 0, overtime, idle


def real_starts(day, bookings, d):
    """When each case begins, given its duration `d[case_id]`."""
    begins, ends, releases, teams = {}, {}, {}, teams_in(bookings)
    for k, booking in enumerate(bookings):
        times = [booking.start]
        for earlier in bookings[:k]:
            if (pause := pause_between(day, earlier, booking)) is not None:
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
        rate = either(day.case_by_id[b.case_id].waiting_cost, o.waiting_cost)
        cost["waiting"] += rate / 60 * (begins[b.case_id] - b.start)
    for (kind, _), cases, start, end, turnover, overtime, idle in lanes_of(day, plan.bookings):
        leaves = max([end, *(ends[name] for name in cases)])
        busy = sum(d[name] for name in cases) + turnover * max(len(cases) - 1, 0)
        cost[f"{kind}_overtime"] += overtime / 60 * (leaves - end)
        cost[f"{kind}_idle"] += idle / 60 * (leaves - start - busy)
    for surgeon, own in lists_of(day, plan.bookings).items():
        leaves, busy = ends[own[-1].case_id], sum(d[b.case_id] for b in own)
        busy -= released_early(day, surgeon, own)
        cost["surgeon_idle"] += o.surgeon_idle_cost / 60 * (leaves - own[0].start - busy)
        if (end := hours_of(day, surgeon)[1]) is not None:
            cost["surgeon_overtime"] += o.surgeon_overtime_cost / 60 * max(leaves - end, 0)
    return cost


def hours_of(day, surgeon):
    return next(((s.starts, s.ends) for s in day.surgeons if s.surgeon == surgeon), (None, None))
