"""Which plans are allowed, and the best of them by brute force."""

from dataclasses import replace
from itertools import combinations, permutations, product

import numpy as np

from orasp import Booking, Plan
from tests.oracle.linear import LinearProgram
from tests.oracle.simulation import fixed_cost, hours_of, pause_between, surgeons_of, teams_in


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
    firsts = [case.earliest_start, *(hours_of(day, name)[0] for name in surgeons_of(case))]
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
                if pause_between(day, a, b) is not None or "" != a.supervisor == b.supervisor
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
