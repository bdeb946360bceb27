"""A day and a plan as arrays, for the code that computes. Rates here are per minute."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from orasp.model.day import Day
from orasp.model.plan import Booking, Plan
from orasp.model.validation import MAX_MINUTES, may_use_person, may_use_room, needs_of

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


class Layout(NamedTuple):
    """A plan by index: the cases in sequence, and each case's room, person and start."""

    order: Ints
    room: Ints
    person: Ints
    start: Floats


@dataclass(frozen=True, eq=False)
class Resources:
    """Rooms or anesthesiologists, which the cost rules treat alike.

    `optional` ones (rooms that need not open, people who need not be called) cost nothing
    without a case. `allowed[case, resource]` holds specialties and pins.
    """

    start: Floats
    end: Floats
    turnover: Floats
    fixed_cost: Floats
    overtime_rate: Floats
    idle_rate: Floats
    optional: Bools
    allowed: Bools

    def __len__(self) -> int:
        return len(self.start)

    @property
    def standing_cost(self) -> Floats:
        """The fixed cost, plus the cost of being idle throughout."""
        return self.fixed_cost + self.idle_rate * (self.end - self.start)

    def in_use(self, chosen: Ints) -> Bools:
        """Which resources are paid for when the cases take the chosen ones."""
        return ~self.optional | (np.bincount(chosen, minlength=len(self)) > 0)


@dataclass(frozen=True, eq=False)
class Instance:
    """A day with every default filled in. `surgeon` is -1 for a case without one.

    `low` and `high` are the support of the robust models, after any widening.
    """

    day: Day
    mean: Floats
    low: Floats
    high: Floats
    waiting_rate: Floats
    surgeon: Ints
    earliest: Floats
    latest: Floats
    rooms: Resources
    staff: Resources

    @classmethod
    def of(cls, day: Day) -> "Instance":
        cases, options = day.cases, day.options
        support = np.array([case.support(options.support_percentile) for case in cases], float)
        surgeons = {name: k for k, name in enumerate(sorted({c.surgeon for c in cases} - {""}))}
        return cls(
            day=day,
            mean=_filled(case.mean_min for case in cases),
            low=support[:, 0] * (1 - options.support_widening),
            high=support[:, 1] * (1 + options.support_widening),
            waiting_rate=_filled((c.waiting_cost for c in cases), options.waiting_cost) / 60,
            surgeon=np.array([surgeons.get(case.surgeon, -1) for case in cases]),
            earliest=_filled(case.earliest_start for case in cases),
            latest=_filled((case.latest_start for case in cases), MAX_MINUTES),
            rooms=_rooms(day),
            staff=_staff(day),
        )

    @property
    def num_cases(self) -> int:
        return len(self.mean)

    @property
    def has_idle_costs(self) -> bool:
        """Whether a shorter case can cost more."""
        return bool(self.rooms.idle_rate.any() or self.staff.idle_rate.any())

    def layout(self, plan: Plan) -> Layout:
        """The plan by index. It may hold cases of other groups too, which are left out."""
        case_idx, room_idx, person_idx = (
            {name: k for k, name in enumerate(names)}
            for names in (self.day.case_by_id, self.day.room_by_id, self.day.anesthesiologist_by_id)
        )
        booked = {b.case_id: b for b in plan.bookings if b.case_id in case_idx}
        rows = [booked[name] for name in case_idx]
        return Layout(
            order=np.array([case_idx[name] for name in booked]),
            room=np.array([room_idx[row.room] for row in rows]),
            person=np.array([person_idx[row.anesthesiologist] for row in rows]),
            start=_filled(row.start for row in rows),
        )

    def plan(self, layout: Layout) -> Plan:
        day = self.day
        return Plan(
            tuple(
                Booking(
                    day.cases[case].case_id,
                    day.rooms[layout.room[case]].room_id,
                    day.anesthesiologists[layout.person[case]].anesthesiologist_id,
                    round(layout.start[case]),
                )
                for case in layout.order
            )
        )

    def fixed_cost(self, layout: Layout) -> float:
        rooms = self.rooms.fixed_cost @ self.rooms.in_use(layout.room)
        return float(rooms + self.staff.fixed_cost @ self.staff.in_use(layout.person))

    def start_window(self, layout: Layout) -> tuple[Floats, Floats]:
        """The first and last start that each case may be given, with its room and person."""
        there = np.maximum(self.rooms.start[layout.room], self.staff.start[layout.person])
        closes = self.rooms.end[layout.room]
        return np.maximum(self.earliest, there), np.minimum(self.latest, closes)

    def on_step(self, layout: Layout) -> Layout:
        """The plan with each start at the nearest step in its window, or first in one without."""
        step, (first, last) = self.day.options.start_step, self.start_window(layout)
        steps = np.clip(np.round(layout.start / step), np.ceil(first / step), last // step)
        return layout._replace(start=np.maximum(steps * step, first))

    def predecessors(self, layout: Layout) -> Ints:
        """Each case's previous case in its room, for its person and for its surgeon (or -1)."""
        before = np.full((self.num_cases, 3), -1)
        for kind, chosen in enumerate((layout.room, layout.person, self.surgeon)):
            last: dict[int, int] = {}
            for case in layout.order:
                if chosen[case] >= 0:
                    before[case, kind] = last.get(chosen[case], -1)
                    last[chosen[case]] = case
        return before


def _filled(values: Iterable[float | None], default: float = 0) -> Floats:
    return np.array([default if value is None else value for value in values], float)


def _allowed(day: Day, records: tuple, may_use: Callable[..., bool]) -> Bools:
    kinds = {needs_of(case): case for case in day.cases}
    rows = {needs: [may_use(case, record) for record in records] for needs, case in kinds.items()}
    return np.array([rows[needs_of(case)] for case in day.cases])


def _rooms(day: Day) -> Resources:
    rooms, options = day.rooms, day.options
    return Resources(
        start=_filled(room.opens for room in rooms),
        end=_filled(room.closes for room in rooms),
        turnover=_filled(room.turnover_min for room in rooms),
        fixed_cost=_filled((room.fixed_cost for room in rooms), options.room_fixed_cost),
        overtime_rate=_filled((r.overtime_cost for r in rooms), options.room_overtime_cost) / 60,
        idle_rate=_filled((room.idle_cost for room in rooms), options.room_idle_cost) / 60,
        optional=np.array([not room.must_open for room in rooms]),
        allowed=_allowed(day, rooms, may_use_room),
    )


def _staff(day: Day) -> Resources:
    staff, options = day.anesthesiologists, day.options
    on_call = np.array([person.on_call for person in staff])
    regular = ~on_call & np.array([person.available for person in staff])
    overtime = _filled((p.overtime_cost for p in staff), options.anesthesiologist_overtime_cost)
    idle = _filled((person.idle_cost for person in staff), options.anesthesiologist_idle_cost)
    return Resources(
        start=_filled(person.shift_start for person in staff),
        end=_filled(person.shift_end for person in staff),
        turnover=np.zeros(len(staff)),
        fixed_cost=_filled((person.call_cost for person in staff), options.call_cost) * on_call,
        overtime_rate=overtime / 60 * regular,
        idle_rate=idle / 60 * regular,
        optional=on_call & ~np.array([person.must_call for person in staff], bool),
        allowed=_allowed(day, staff, may_use_person),
    )
