"""Seeded random days and plans that use every feature of the model, small enough to enumerate."""

from dataclasses import replace

import numpy as np
import pytest

from orasp import Anesthesiologist, Booking, Case, Day, InputError, Options, Plan, Room
from orasp.model.checks.plan_check import plan_problems
from orasp.model.options import COST_PRESETS
from orasp.model.records import Block, Equipment, Surgeon
from tests import oracle


def seeds(quick, count):
    """Test parameters, of which all but the first `quick` are slow."""
    return [*range(quick), *slow(*range(quick, count))]


def slow(*values):
    return [pytest.param(value, marks=[pytest.mark.slow, pytest.mark.soak]) for value in values]


def costs(seed):
    return COST_PRESETS[seed % 3 + 1]


def tiny_day(seed, cases=3, rooms=2, people=2, **options):
    rng = np.random.default_rng(seed)
    while True:
        try:
            return Day(
                cases=[_case(rng, k) for k in range(cases)],
                rooms=[_room(rng, k) for k in range(rooms)],
                anesthesiologists=[_person(rng, k) for k in range(people)],
                options=Options(**{"start_step": 1, **options}),
            )
        except InputError:
            continue


def ruled_day(seed, cases=3, rooms=2, people=2, pools=False, **options):
    """A tiny day with surgeons' costs and hours, orders, blocks, equipment and local anesthesia.

    With `pools`, most cases also need one of two units.
    """
    rng = np.random.default_rng([seed, 1])
    rates = {
        "surgeon_idle_cost": int(rng.choice([150, 900])),
        "surgeon_move_cost": int(rng.choice([40, 300])),
    }
    day = tiny_day(seed, cases, rooms, people, **rates | options)
    while True:
        try:
            return replace(day, **ruled_tables(day, rng, pools))
        except InputError:
            continue


def ruled_tables(day, rng, pools=False):
    """The day's tables with those rules added, which may be impossible to keep."""
    units = [Equipment(equipment_id="laser", turnover_min=int(rng.choice([0, 35])))]
    units += [Equipment(equipment_id="scope", units=2, turnover_min=10)] * pools
    return {
        "cases": [_ruled_case(rng, case, pools and k % 4 < 3) for k, case in enumerate(day.cases)],
        "rooms": [_ruled_room(rng, room) for room in day.rooms],
        "surgeons": [
            Surgeon(surgeon="S1", starts=_pick(rng, None, 500), ends=_pick(rng, None, 620, 700)),
            Surgeon(surgeon="S2", ends=_pick(rng, None, 600)),
        ],
        "equipment": units,
    }


def _pick(rng, *values):
    return values[rng.integers(len(values))]


def _ruled_case(rng, case, pooled):
    alone, surgeon = rng.random() < 0.2, _pick(rng, "", "S1", "S1", "S2", "S3", "S1|S2")
    return replace(
        case,
        surgeon=surgeon,
        position=_pick(rng, "", "", "", "first", "last"),
        list_order=_pick(rng, None, None, 1, 2, 3) if surgeon else None,
        equipment=_pick(rng, (), (), ("laser",), ("laser", "unlisted")) + ("scope",) * pooled,
        anesthesia="none" if alone else "",
        pin_anesthesiologist="" if alone else case.pin_anesthesiologist,
    )


def _ruled_room(rng, room):
    if rng.random() < 0.6:
        return room
    one, other = _pick(rng, "AB", "BA", ("", "B"))
    spans = (one, 480, 540), (other, 540, 600), (one, 600, 720)
    return replace(room, blocks=tuple(Block(specialty=s, opens=a, closes=b) for s, a, b in spans))


def team_day(seed, cases=3, rooms=2, people=3, lists=False, **options):
    """A day in which some case may be directed. With `lists`, it is a `ruled_day` too."""
    rng = np.random.default_rng([seed, 2])
    options = {"induction_min": int(rng.choice([10, 25]))} | options
    while True:
        base = (ruled_day if lists else tiny_day)(
            rng.integers(10**6), cases, rooms, people, **options
        )
        try:
            day = replace(base, **team_tables(base, rng))
        except InputError:
            continue
        if any(b.supervisor for case in day.cases for b, _ in oracle.placements(day, case)):
            return day


def team_tables(day, rng):
    """The day's tables with roles, limits, zones and their pins, which may be impossible."""
    staff = [
        replace(
            person,
            role=_pick(rng, "physician", "nurse", "nurse", "resident") if k else "physician",
            max_rooms=_pick(rng, 4, 4, 3, 2, 2, 1, 0),
            independent=bool(rng.random() < 0.15),
        )
        for k, person in enumerate(day.anesthesiologists)
    ]
    physicians = [p.anesthesiologist_id for p in staff if p.role == "physician"]
    cases = []
    for case in day.cases:
        draw = rng.random() if case.needs_anesthesia else 1
        if draw < 0.1 and not case.pin_anesthesiologist:
            case = replace(case, anesthesia="physician")
        elif draw < 0.25:
            case = replace(case, pin_supervisor=_pick(rng, *physicians))
        cases.append(case)
    rooms = [replace(room, zone=_pick(rng, "", "east", "east")) for room in day.rooms]
    return {"cases": cases, "rooms": rooms, "anesthesiologists": staff}


def booked_day(day, seed):
    """The day with a booking that keeps its rules, for all cases but the last on odd seeds."""
    for attempt in range(10_000):
        bookings = sorted(random_plan(day, (seed, attempt)).bookings, key=lambda b: b.start)
        distinct = len({b.start for b in bookings}) == len(bookings)
        if distinct and oracle.keeps_rules(
            day.with_options(may_change="all"), Plan(tuple(bookings))
        ):
            slots = {b.case_id: {"room": b.room, "start": b.start} for b in bookings}
            slots |= {day.cases[-1].case_id: {}} if seed % 2 else {}
            return replace(day, cases=[replace(c, **slots[c.case_id]) for c in day.cases])
    raise AssertionError("No booking in order of start was found.")


def _case(rng, k):
    mean = int(rng.integers(40, 140))
    return Case(
        case_id=f"C{k}",
        specialty=str(rng.choice(["A", "B"])),
        surgeon=str(rng.choice(["", "S1", "S2"])),
        mean_min=mean,
        sd_min=round(mean * rng.uniform(0.2, 0.5)),
        low_min=round(mean * rng.uniform(0.4, 0.9)),
        high_min=round(mean * rng.uniform(1.1, 1.7)),
        waiting_cost=400 if rng.random() < 0.2 else None,
        pin_room="R0" if rng.random() < 0.1 else "",
        pin_anesthesiologist="P1" if rng.random() < 0.1 else "",
        earliest_start=520 if rng.random() < 0.15 else None,
        latest_start=560 if rng.random() < 0.15 else None,
    )


def _room(rng, k):
    return Room(
        room_id=f"R{k}",
        specialties=("A",) if rng.random() < 0.2 else (),
        opens=int(rng.choice([480, 480, 510])),
        closes=int(rng.choice([630, 690, 750])),
        turnover_min=int(rng.choice([0, 20])),
        must_open=bool(rng.random() < 0.15),
        fixed_cost=300 if rng.random() < 0.4 else None,
    )


def _person(rng, k):
    return Anesthesiologist(
        anesthesiologist_id=f"P{k}",
        specialties=("B",) if rng.random() < 0.2 else (),
        duty="on-call" if rng.random() < 0.3 else "regular",
        shift_start=int(rng.choice([480, 480, 540])),
        shift_end=int(rng.choice([660, 720])),
        must_call=bool(rng.random() < 0.1),
        call_cost=250 if rng.random() < 0.5 else None,
    )


def random_plan(day, seed):
    """Any feasible plan, with planned starts that rise along the sequence as far as they may."""
    rng = np.random.default_rng(seed)
    while True:
        pending, bookings = _random_bookings(day, rng), []
        while free := [
            b for b in pending if not any(oracle.must_precede(day, a, b) for a in pending)
        ]:
            bookings.append(free[0])
            pending.remove(free[0])
        if not pending:
            return Plan(tuple(bookings))


def _random_teams(day, rng):
    """Mostly directed cases, at close starts, with a zone drawn for each physician."""
    choices = [list(oracle.placements(day, day.cases[k])) for k in rng.permutation(len(day.cases))]
    while True:
        zones = {name: _pick(rng, *day.rooms).zone for name in day.anesthesiologist_by_id}
        bookings = []
        for position, own in enumerate(choices):
            fits = [
                (b, last)
                for b, last in own
                for _ in range(3 if b.supervisor else 1)
                if not b.supervisor or zones[b.supervisor] == day.room_by_id[b.room].zone
            ]
            if fits:
                booking, last = _pick(rng, *fits)
                start = min(max(480 + 15 * position, booking.start) + rng.integers(30), last)
                bookings.append(replace(booking, start=int(start)))
        if len(bookings) == len(choices):
            return bookings


def _random_bookings(day, rng):
    if day.has_teams:
        return _random_teams(day, rng)
    bookings = []
    for position, k in enumerate(rng.permutation(len(day.cases))):
        for attempt in range(10_000):
            start = (
                480 + 25 * position + rng.integers(40) if attempt < 30 else rng.integers(480, 750)
            )
            room, person = (
                rng.choice(list(day.room_by_id)),
                rng.choice(list(day.anesthesiologist_by_id)),
            )
            person = person if day.cases[k].needs_anesthesia else ""
            booking = Booking(day.cases[k].case_id, str(room), str(person), int(start))
            if not any(problem.column for problem in plan_problems(day, Plan((booking,)))):
                break
        bookings.append(booking)
    return bookings


def alike_day(cases=4, rooms=2, people=2, **options):
    """Cases, rooms and people that are all interchangeable."""
    case = {"specialty": "A", "mean_min": 100, "sd_min": 40, "low_min": 60, "high_min": 150}
    return Day(
        cases=[Case(case_id=f"C{k}", **case) for k in range(cases)],
        rooms=[Room(room_id=f"R{k}", closes=720) for k in range(rooms)],
        anesthesiologists=[
            Anesthesiologist(anesthesiologist_id=f"P{k}", shift_end=720) for k in range(people)
        ],
        options=Options(**{"start_step": 1, **options}),
    )


def staffed(day, *roles):
    people = zip(day.anesthesiologists, roles, strict=True)
    return replace(day, anesthesiologists=[replace(p, role=role) for p, role in people])
