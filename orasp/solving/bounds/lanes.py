"""Rooms or people, each seen alone, as a bound sees them.

Forgetting who else a case waits for only makes it earlier, so a lane's cost alone is a lower bound.
Work past closing time also keeps somebody of the other kind late, and no two lanes can share that
somebody at one moment. So each lane may be charged the other kind's lowest overtime rate as well.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from orasp.model.arrays import Bools, Floats, Ints
from orasp.model.arrays.instance import Instance
from orasp.model.arrays.lanes import Resources
from orasp.model.limits import MAX_MINUTES


class LaneKind(NamedTuple):
    """`copies` lanes that are alike. Overtime rates include the idle rates."""

    copies: int
    allowed: Bools
    optional: bool
    opening_cost: float
    idle_rate: float
    turnover: float
    first_start: float
    last_start: float
    end: float
    overtime_rate: float
    other_end: float
    other_rate: float

    def overtime_terms(self, size: int | Ints) -> list[tuple[float, float | Floats]]:
        """Rates and the times from which they run, for a lane with `size` cases."""
        pauses = self.turnover * (size - 1)  # turnovers keep nobody else late
        return [(self.overtime_rate, self.end), (self.other_rate, self.other_end + pauses)]


def without_direction(group: Instance) -> Instance:
    """Direction adds waits, overtime and calls, but spares the idle time of whoever gives it."""
    if group.teams is None:
        return group
    idle_rate = group.staff.idle_rate * ~group.teams.may_direct.any(axis=0)
    return replace(group, staff=replace(group.staff, idle_rate=idle_rate), teams=None)


def lane_kinds(group: Instance, with_calls: bool) -> tuple[list[LaneKind], list[LaneKind]]:
    """The kinds of room and of person, with or without those who would have to be called in."""
    rooms, staff = group.rooms, group.staff
    present = with_calls | ~staff.optional
    every_room = np.ones(len(rooms), bool)
    return (
        _kinds(rooms, every_room, rooms.end, staff, present),
        _kinds(staff, present, np.full(len(staff), rooms.end.max()), rooms, every_room),
    )


def standing_cost(group: Instance) -> float:
    """What any plan pays: for rooms and people that are there anyway, and for surgeons' pauses."""
    there = sum(float(r.standing_cost @ ~r.optional) for r in (group.rooms, group.staff))
    return there + _pause_cost(group)


def _pause_cost(group: Instance) -> float:
    """Between two cases, a surgeon either moves or waits for the room's turnover."""
    rooms, needs = group.rooms, group.needs
    turnover = np.where(needs.needed.T @ rooms.allowed, rooms.turnover, np.inf)
    shortest = turnover.min(axis=1, initial=MAX_MINUTES)
    pauses = np.maximum(needs.needed.sum(axis=0) - 1, 0)
    return float(pauses @ np.minimum(needs.move_cost, needs.gap_rate * shortest))


def _kinds(
    own: Resources, present: Bools, last_starts: Floats, other: Resources, others: Bools
) -> list[LaneKind]:
    kinds: dict[tuple, LaneKind] = {}
    for idx in np.flatnonzero(present):
        partners = others & other.allowed[own.allowed[:, idx]].any(axis=0)
        first_start = max(own.start[idx], other.start[partners].min(initial=np.inf))
        if first_start > last_starts[idx]:
            continue
        kind = LaneKind(
            copies=1,
            allowed=own.allowed[:, idx],
            optional=bool(own.optional[idx]),
            opening_cost=own.standing_cost[idx] * own.optional[idx],
            idle_rate=own.idle_rate[idx],
            turnover=own.turnover[idx],
            first_start=first_start,
            last_start=last_starts[idx],
            end=own.end[idx],
            overtime_rate=own.overtime_rate[idx] + own.idle_rate[idx],
            other_end=max(last_starts[idx], other.end[partners].max()),
            other_rate=(other.overtime_rate + other.idle_rate)[partners].min(),
        )
        key = (kind.allowed.tobytes(), *kind[2:])
        kinds[key] = kind._replace(copies=kinds[key].copies + 1) if key in kinds else kind
    return list(kinds.values())
