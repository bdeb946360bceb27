"""A day and a plan as arrays, for the code that computes. Rates here are per minute."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from orasp.model.arrays import Bools, Floats, Ints
from orasp.model.arrays.day_lanes import filled, needs_on, rooms_on, staff_on, teams_on
from orasp.model.arrays.lanes import Lanes, Needs, Resources, Teams, columns_for
from orasp.model.day import Day
from orasp.model.eligibility import earliest_start
from orasp.model.holds import completed
from orasp.model.limits import MAX_MINUTES
from orasp.model.order import has_order_rules
from orasp.model.plan import Booking, Plan


class Layout(NamedTuple):
    """A plan by index: the cases in sequence, and each case's room, person and start.

    Where some case may be directed, each also has a `supervisor` among the staff, or -1.
    `holds` has the room, person and supervisor of each hold, if there is any, and `posted`
    the people who have a post.
    """

    order: Ints
    room: Ints
    person: Ints
    start: Floats
    supervisor: Ints | None = None
    holds: Ints | None = None
    posted: tuple[int, ...] = ()

    @property
    def supervisors(self) -> Ints:
        return np.full(len(self.room), -1) if self.supervisor is None else self.supervisor

    @property
    def teams(self) -> Ints:
        """The rooms, the people and the supervisors: of the cases, and then of the holds."""
        own = np.array([self.room, self.person, self.supervisors])
        return own if self.holds is None else np.hstack([own, self.holds.T])


@dataclass(frozen=True, eq=False)
class Instance:
    """A day with every default filled in.

    `low` and `high` are the support of the robust models, after any widening. After the day's
    people, `staff` has a stand-in at no cost for each case that needs no anesthesiologist.
    """

    day: Day
    mean: Floats
    low: Floats
    high: Floats
    waiting_rate: Floats
    earliest: Floats
    latest: Floats
    start_by: Floats
    late_rate: Floats
    rooms: Resources
    staff: Resources
    needs: Needs
    teams: Teams | None = None

    @classmethod
    def of(cls, day: Day) -> "Instance":
        cases, options = day.cases, day.options
        arrivals = {hours.surgeon: hours.starts or 0 for hours in day.surgeons}
        support = np.array([case.support(options.support_percentile) for case in cases], float)
        return cls(
            day=day,
            mean=filled(case.mean_min for case in cases),
            low=support[:, 0] * (1 - options.support_widening),
            high=support[:, 1] * (1 + options.support_widening),
            waiting_rate=filled((c.waiting_cost for c in cases), options.waiting_cost) / 60,
            earliest=filled(earliest_start(case, arrivals) for case in cases),
            latest=filled((case.latest_start for case in cases), MAX_MINUTES),
            start_by=filled(case.start_by for case in cases),
            late_rate=filled(c.start_by is not None for c in cases) * options.late_cost / 60,
            rooms=rooms_on(day),
            staff=(staff := staff_on(day)),
            needs=needs_on(day),
            teams=teams_on(day, staff),
        )

    @property
    def num_cases(self) -> int:
        return len(self.mean)

    @property
    def has_idle_costs(self) -> bool:
        """Whether a shorter case can cost more."""
        return bool(self.lanes.idle_rate.any() or self.lanes.gap_rate.any())

    @cached_property
    def has_blocks(self) -> bool:
        return bool(self.divided.any())

    @cached_property
    def divided(self) -> Bools:
        """The rooms in which sessions limit the starts: their own, or the cases' AM and PM."""
        has_halves = any(case.session for case in self.day.cases)
        return np.array([has_halves or bool(room.blocks) for room in self.day.rooms])

    @cached_property
    def has_order_rules(self) -> bool:
        return has_order_rules(self.day.cases)

    @cached_property
    def must_leave(self) -> Bools:
        """Which of the `staff` may have no case that is planned to end after their shift."""
        own = np.array([person.must_leave for person in self.day.anesthesiologists], bool)
        return np.pad(own, (0, len(self.staff) - len(own)))

    @cached_property
    def stand_ins(self) -> Ints:
        """Each case's stand-in among the `staff`, or -1 if it needs somebody."""
        alone = np.array([not case.needs_anesthesia for case in self.day.cases])
        return np.where(alone, len(self.day.anesthesiologists) + np.cumsum(alone) - 1, -1)

    @cached_property
    def lanes(self) -> Lanes:
        """All lanes, in the order of `spans`."""
        return Lanes.joined([self.rooms, self.staff, self.needs])

    @cached_property
    def spans(self) -> dict[str, slice]:
        """Where each kind lies among the `lanes`."""
        sizes = {"room": len(self.rooms), "anesthesiologist": len(self.staff)}
        sizes["surgeon"] = self.needs.num_surgeons
        sizes["equipment"] = len(self.needs) - self.needs.num_surgeons
        ends = zip(sizes.items(), accumulate(sizes.values()), strict=True)
        return {kind: slice(end - size, end) for (kind, size), end in ends}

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
        surgeons = self.needs.needed[:, : self.needs.num_surgeons]
        own = np.where(surgeons.any(axis=1), 0, len(self.needs) + np.arange(self.num_cases))
        return own + (surgeons.argmax(axis=1) if surgeons.size else 0)

    def arrivals(self, case: int) -> Floats:
        """From when each of the staff could start a case, with a supervisor if they need one."""
        if self.teams is None:
            return self.staff.start
        directed = self.staff.start[self.teams.may_direct[case]].min(initial=np.inf)
        return np.maximum(self.staff.start, np.where(self.teams.is_directed, directed, 0))

    def layout(self, plan: Plan) -> Layout:
        """The plan by index. It may hold cases of other groups too, which are left out."""
        case_idx, room_idx, person_idx = (
            {name: k for k, name in enumerate(names)}
            for names in (self.day.case_by_id, self.day.room_by_id, self.day.anesthesiologist_by_id)
        )
        booked = {b.case_id: b for b in plan.bookings if b.case_id in case_idx}
        rows = [booked[name] for name in case_idx]
        plan = completed(self.day, plan)
        holds = [
            (room_idx[h.room], person_idx[h.anesthesiologist], person_idx.get(h.supervisor, -1))
            for h in plan.holds
        ]
        return Layout(
            order=np.array([case_idx[name] for name in booked]),
            room=np.array([room_idx[row.room] for row in rows]),
            person=np.array(
                [
                    alone if alone >= 0 else person_idx[row.anesthesiologist]
                    for row, alone in zip(rows, self.stand_ins, strict=True)
                ]
            ),
            start=filled(row.start for row in rows),
            supervisor=np.array([person_idx.get(row.supervisor, -1) for row in rows])
            if self.teams
            else None,
            holds=np.array(holds) if holds else None,
            posted=tuple(person_idx[row.anesthesiologist] for row in plan.posts),
        )

    def plan(self, layout: Layout) -> Plan:
        day = self.day
        people = [*day.anesthesiologist_by_id, *[""] * self.num_cases]
        supervisors = layout.supervisors
        return Plan(
            tuple(
                Booking(
                    day.cases[case].case_id,
                    day.rooms[layout.room[case]].room_id,
                    people[layout.person[case]],
                    round(layout.start[case]),
                    people[supervisors[case]],
                )
                for case in layout.order
            )
        )

    def fixed_cost(self, layout: Layout) -> float:
        room, person, supervisor = layout.teams
        rooms = self.rooms.fixed_cost @ self.rooms.in_use(room)
        at_work = np.array([*person, *supervisor[supervisor >= 0], *layout.posted])
        calls = self.staff.fixed_cost @ self.staff.in_use(at_work)
        moves = self.lanes.move_cost @ self.moves(layout) if self.needs.move_cost.any() else 0
        return float(rooms + calls + moves)

    def late_costs(self, begins: Floats) -> Floats:
        """What it costs on each day (column) that cases (rows) begin after their `start_by`."""
        due = np.flatnonzero(self.late_rate)
        return self.late_rate[due] @ np.maximum(begins[due] - self.start_by[due, None], 0)

    def moves(self, layout: Layout) -> Ints:
        """How often each lane's next case is in another room, unless that is its way of working."""
        lanes = self.held(layout)[self.moved(layout, self.predecessors(layout))]
        return np.bincount(lanes, minlength=len(self.lanes)) * (self.lanes.overlap == 0)

    @staticmethod
    def moved(layout: Layout, before: Ints) -> Bools:
        """`[case, column]`: whether the case `before` it in that lane is in another room."""
        return (before >= 0) & (layout.room[before] != layout.room[:, None])

    def windows(self, case: int, room: int, since: float = 0) -> list[tuple[float, float]]:
        """The spans in which a case may be planned to start in a room."""
        first, last = max(self.earliest[case], since), self.latest[case]
        spans = self.day.rooms[room].windows(self.day.cases[case])
        return [(max(a, first), min(b, last)) for a, b in spans if max(a, first) <= min(b, last)]

    @cached_property
    def room_window(self) -> tuple[Floats, Floats]:
        """`[case, room]`: the first and last of those starts. With none, the first is later."""
        first = np.maximum(self.earliest[:, None], self.rooms.start)
        last = np.minimum(self.latest[:, None], self.rooms.end)
        for case, room in np.argwhere(self.rooms.allowed & self.divided):
            spans = self.windows(case, room) or [(MAX_MINUTES, -1)]
            first[case, room], last[case, room] = spans[0][0], spans[-1][1]
        return first, last

    def start_window(self, layout: Layout) -> tuple[Floats, Floats]:
        """The first and last start that each case may be given, with its room and person.

        Of several blocks, it keeps to the one that is nearest to its start.
        """
        there = np.maximum(self.rooms.start[layout.room], self.staff.start[layout.person])
        directed = np.where(layout.supervisors < 0, 0, self.staff.start[layout.supervisors])
        first = np.maximum(self.earliest, np.maximum(there, directed))
        last = np.minimum(self.latest, self.rooms.end[layout.room])
        for case, start in enumerate(layout.start if self.has_blocks else ()):
            if spans := self.windows(case, layout.room[case], first[case]):
                distances = [max(a - start, start - b) for a, b in spans]
                first[case], last[case] = spans[int(np.argmin(distances))]
        return first, last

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
