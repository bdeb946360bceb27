"""A day's rooms, people, surgeons and equipment as lanes, with rates per minute."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from orasp.model.arrays import Bools, Floats
from orasp.model.arrays.lanes import Needs, Resources, Teams
from orasp.model.checks.team_cover import demands, workable_zones
from orasp.model.day import Day
from orasp.model.eligibility import (
    free_of_zones,
    may_direct,
    may_use_person,
    may_use_room,
    needs_of,
)
from orasp.model.limits import MAX_MINUTES
from orasp.model.records import Anesthesiologist

_STAND_IN = Anesthesiologist(
    anesthesiologist_id="", duty="on-call", shift_start=0, shift_end=MAX_MINUTES, call_cost=0
)


def filled(values: Iterable[float | None], default: float = 0) -> Floats:
    return np.array([default if value is None else value for value in values], float)


def _allowed(day: Day, records: tuple, may_use: Callable[..., bool]) -> Bools:
    kinds = {needs_of(case): case for case in day.cases}
    rows = {needs: [may_use(case, record) for record in records] for needs, case in kinds.items()}
    return np.array([rows[needs_of(case)] for case in day.cases], bool)


def rooms_on(day: Day) -> Resources:
    rooms, options = day.rooms, day.options
    return Resources(
        start=filled(room.opens for room in rooms),
        end=filled(room.closes for room in rooms),
        turnover=filled(room.turnover_min for room in rooms),
        fixed_cost=filled((room.fixed_cost for room in rooms), options.room_fixed_cost),
        overtime_rate=filled((r.overtime_cost for r in rooms), options.room_overtime_cost) / 60,
        idle_rate=filled((room.idle_cost for room in rooms), options.room_idle_cost) / 60,
        timed=np.ones(len(rooms), bool),
        optional=np.array([not room.must_open for room in rooms]),
        allowed=_allowed(day, rooms, may_use_room),
        **_plain(len(rooms)),
    )


def staff_on(day: Day) -> Resources:
    alone = np.flatnonzero([not case.needs_anesthesia for case in day.cases])
    staff, options = day.anesthesiologists + (_STAND_IN,) * len(alone), day.options
    own = np.arange(len(day.cases))[:, None] == alone
    on_call = np.array([person.on_call for person in staff])
    regular = ~on_call & np.array([person.available for person in staff])
    overtime = filled((p.overtime_cost for p in staff), options.anesthesiologist_overtime_cost)
    idle = filled((person.idle_cost for person in staff), options.anesthesiologist_idle_cost)
    return Resources(
        start=filled(person.shift_start for person in staff),
        end=filled(person.shift_end for person in staff),
        turnover=np.zeros(len(staff)),
        fixed_cost=filled((person.call_cost for person in staff), options.call_cost) * on_call,
        overtime_rate=overtime / 60 * regular,
        idle_rate=idle / 60 * regular,
        timed=regular,
        optional=on_call & ~np.array([person.must_call for person in staff], bool),
        allowed=np.hstack([_in_the_room(day), own]),
        **_plain(len(staff)),
    )


def _in_the_room(day: Day) -> Bools:
    """`[case, person]`: nobody who needs direction may take a case that nobody can direct."""
    allowed = _allowed(day, day.anesthesiologists, may_use_person)
    directed = np.array([person.needs_direction for person in day.anesthesiologists], bool)
    if directed.any():
        directors = _allowed(day, day.anesthesiologists, may_direct)
        allowed &= ~directed | directors.any(axis=1, keepdims=True)
    return allowed


def teams_on(day: Day, staff: Resources) -> Teams | None:
    """Nothing, unless some case may be directed."""
    people = day.anesthesiologists
    stand_ins = (0, len(staff) - len(people))
    is_directed = np.pad(np.array([person.needs_direction for person in people], bool), stand_ins)
    directable = (staff.allowed & is_directed).any(axis=1)
    if not directable.any():
        return None
    zones = {zone: k for k, zone in enumerate(dict.fromkeys(room.zone for room in day.rooms))}
    arrivals = {hours.surgeon: hours.starts or 0 for hours in day.surgeons}
    wanted = demands(day.cases, day.rooms, people, arrivals)
    kept = {name: zones[zone] for name, zone in (workable_zones(list(wanted)) or {}).items()}
    free = free_of_zones(day.cases)
    return Teams(
        is_physician=np.pad([person.role == "physician" for person in people], stand_ins),
        is_directed=is_directed,
        is_resident=np.pad([person.role == "resident" for person in people], stand_ins),
        limit=np.pad([person.max_rooms * person.can_direct for person in people], stand_ins),
        kept_for=np.array(
            [kept.get(n, -1) for n in day.anesthesiologist_by_id] + [-1] * stand_ins[1]
        ),
        zone=np.array([zones[room.zone] for room in day.rooms]),
        may_direct=np.pad(_allowed(day, people, may_direct), ((0, 0), stand_ins))
        & directable[:, None],
        has_begun=np.array([case.is_fixed_in_the_past for case in day.cases]),
        binds_zone=np.array([case.case_id not in free for case in day.cases]),
        induction=day.options.induction_min,
        resident_limit=day.options.resident_limit,
    )


def needs_on(day: Day) -> Needs:
    """The surgeons, and then the equipment that can be short."""
    options, surgeons = day.options, list(day.surgeon_by_id.values())
    users = {k: [k.equipment_id in case.equipment for case in day.cases] for k in day.equipment}
    kinds = [kind for kind in day.equipment if sum(users[kind]) > kind.units > 0]
    names = [case.surgeons for case in day.cases]
    needed = [[hours.surgeon in own for own in names] for hours in surgeons]
    needed += [users[kind] for kind in kinds]
    is_surgeon = np.arange(len(needed)) < len(surgeons)
    ends = filled([hours.ends for hours in surgeons] + [None] * len(kinds), np.nan)
    timed = ~np.isnan(ends)
    overlap = filled([hours.overlap_min for hours in surgeons] + [None] * len(kinds))
    return Needs(
        start=np.zeros(len(needed)),
        end=np.where(timed, ends, MAX_MINUTES),
        turnover=filled([0] * len(surgeons) + [kind.turnover_min for kind in kinds]),
        overtime_rate=timed * options.surgeon_overtime_cost / 60,
        idle_rate=np.zeros(len(needed)),
        timed=timed,
        gap_rate=is_surgeon * options.surgeon_idle_cost / 60,
        move_cost=np.where(is_surgeon & (overlap == 0), float(options.surgeon_move_cost), 0.0),
        overlap=overlap,
        units=np.array([1] * len(surgeons) + [kind.units for kind in kinds], int),
        needed=np.array(needed, bool).reshape(-1, len(names)).T,
        num_surgeons=len(surgeons),
    )


def _plain(count: int) -> dict[str, Any]:
    """For lanes that serve one case at a time, and whose gaps and moves are free."""
    free = {name: np.zeros(count) for name in ("gap_rate", "move_cost", "overlap")}
    return {**free, "units": np.ones(count, int)}
