"""A day and a plan as arrays, for the code that computes. Rates here are per minute."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from orasp.model.arrays import Bools, Floats, Ints
from orasp.model.day import Day
from orasp.model.lanes import Lanes, Needs, Resources, columns_for
from orasp.model.limits import MAX_MINUTES
from orasp.model.plan import Booking, Plan
from orasp.model.validation import may_use_person, may_use_room, needs_of


class Layout(NamedTuple):
    """A plan by index: the cases in sequence, and each case's room, person and start."""

    order: Ints
    room: Ints
    person: Ints
    start: Floats


@dataclass(frozen=True, eq=False)
class Instance:
    """A day with every default filled in.

    `low` and `high` are the support of the robust models, after any widening.
    """

    day: Day
    mean: Floats
    low: Floats
    high: Floats
    waiting_rate: Floats
    earliest: Floats
    latest: Floats
    rooms: Resources
    staff: Resources
    needs: Needs

    @classmethod
    def of(cls, day: Day) -> "Instance":
        cases, options = day.cases, day.options
        support = np.array([case.support(options.support_percentile) for case in cases], float)
        return cls(
            day=day,
            mean=_filled(case.mean_min for case in cases),
            low=support[:, 0] * (1 - options.support_widening),
            high=support[:, 1] * (1 + options.support_widening),
            waiting_rate=_filled((c.waiting_cost for c in cases), options.waiting_cost) / 60,
            earliest=_filled(case.earliest_start for case in cases),
            latest=_filled((case.latest_start for case in cases), MAX_MINUTES),
            rooms=_rooms(day),
            staff=_staff(day),
            needs=_surgeons(day),
        )

    @property
    def num_cases(self) -> int:
        return len(self.mean)

    @property
    def has_idle_costs(self) -> bool:
        """Whether a shorter case can cost more."""
        return bool(self.lanes.idle_rate.any())

    @cached_property
    def lanes(self) -> Lanes:
        """All lanes, in the order of `spans`."""
        return Lanes.joined([self.rooms, self.staff, self.needs])

    @cached_property
    def spans(self) -> dict[str, slice]:
        """Where each kind lies among the `lanes`."""
        sizes = {"room": self.rooms, "anesthesiologist": self.staff, "surgeon": self.needs}
        ends = accumulate(map(len, sizes.values()))
        return {
            kind: slice(end - len(lanes), end)
            for (kind, lanes), end in zip(sizes.items(), ends, strict=True)
        }

    @cached_property
    def needed_lanes(self) -> Ints:
        """`[case, column]`: the lanes that a case holds in every plan, with -1 in spare places."""
        columns = columns_for(self.needs.needed)
        held = np.full((self.num_cases, columns.max(initial=-1) + 1), -1)
        cases, lanes = np.nonzero(self.needs.needed)
        held[cases, columns[lanes]] = self.spans["surgeon"].start + lanes
        return held

    @cached_property
    def lists(self) -> Ints:
        """For each case, a number that it shares with the other cases of its first surgeon."""
        return np.hstack([self.needs.needed, np.eye(self.num_cases, dtype=bool)]).argmax(axis=1)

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

    def held(self, layout: Layout) -> Ints:
        """`[case, column]`: each case's room, person and other lanes. A lane keeps its column."""
        return np.column_stack([layout.room, len(self.rooms) + layout.person, self.needed_lanes])

    def predecessors(self, layout: Layout) -> Ints:
        """`[case, column]`: the previous case in each lane that a case holds, or -1."""
        held = self.held(layout)[layout.order]
        before = np.full(held.shape, -1)
        for column, lanes in enumerate(held.T):
            places = np.argsort(lanes, kind="stable")
            cases, lanes = layout.order[places], lanes[places]
            follows = (lanes[1:] == lanes[:-1]) & (lanes[1:] >= 0)
            before[cases[1:][follows], column] = cases[:-1][follows]
        return before

    def at_work(self, held: Ints) -> Bools:
        """The lanes whose overtime and idle time count, when cases hold these."""
        there = np.concatenate([~self.rooms.optional, ~self.staff.optional, self.needs.timed])
        there[held[held >= 0]] = True
        return there & self.lanes.timed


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
        timed=np.ones(len(rooms), bool),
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
        timed=regular,
        optional=on_call & ~np.array([person.must_call for person in staff], bool),
        allowed=_allowed(day, staff, may_use_person),
    )


def _surgeons(day: Day) -> Needs:
    names = sorted({case.surgeon for case in day.cases} - {""})
    needed = np.array([[case.surgeon == name for name in names] for case in day.cases], bool)
    none = np.zeros(len(names))
    return Needs(none, none + MAX_MINUTES, none, none, none, none > 0, needed)
