"""The places that a plan has for one more case, judged as if every case took its usual time."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import ceil
from typing import NamedTuple, Protocol, TypeVar

from orasp.model.checks.plan_check import plan_problems
from orasp.model.day import Day
from orasp.model.editing.availability import barred_from, is_after_shift, is_barred
from orasp.model.editing.moving import first_from, start_spans
from orasp.model.editing.staffing import with_cover
from orasp.model.editing.usual_times import Lane, UsualTimes, in_turn, lanes_of
from orasp.model.eligibility import free_of_zones, may_direct, may_use_person
from orasp.model.plan import Booking, Plan, called_in, open_rooms
from orasp.model.posts import posts_of
from orasp.model.records import Anesthesiologist, Case, Room, own_or_usual

EMERGENCY_MIN = 60  # a case that is due this soon takes the earliest start, whatever that costs
SUPERVISORS = 4  # tried for each place


class Judged(Protocol):
    @property
    def start(self) -> float: ...
    @property
    def is_in_time(self) -> bool: ...
    @property
    def added_cost(self) -> float: ...


Choice = TypeVar("Choice", bound=Judged)


@dataclass(frozen=True)
class Opening:
    """The new case's booking, its `turn` in the sequence, and the `plan` in which others make way.

    The `start` and the `added_cost` are rough.
    """

    booking: Booking
    turn: int
    plan: Plan
    start: float
    is_in_time: bool
    added_cost: float


def _is_emergency(case: Case, now: int) -> bool:
    return case.start_by is not None and case.start_by - now <= EMERGENCY_MIN


def best_first(day: Day, case: Case, now: int, choices: Sequence[Choice]) -> list[Choice]:
    """The cheapest that is in time. For an emergency, or if none is in time, the soonest."""
    hurries = _is_emergency(case, now) or not any(choice.is_in_time for choice in choices)
    soon = min((choice.start for choice in choices), default=0) + day.options.grace_min
    return sorted(
        choices, key=lambda c: (hurries and c.start > soon, not c.is_in_time, c.added_cost, c.start)
    )


def allowed(day: Day, plan: Plan, found: Iterable[Opening]) -> Iterator[Opening]:
    """Those that break no further rule. The plan's lack of the case is one of its problems."""
    broken = len(list(plan_problems(day, plan)))
    return (one for one in found if len(list(plan_problems(day, one.plan))) < broken)


def openings(day: Day, plan: Plan, case: Case, now: int, rooms: Sequence[Room]) -> list[Opening]:
    """Before and after each case to come in these rooms, with each likely team. Best first.

    The day has the case, and the plan does not. Use only those that are `allowed`.
    A room that takes no urgent case is offered for one only if no other can have it.
    """
    rooms = [room for room in rooms if start_spans(day, case, room)]
    rooms = [room for room in rooms if room.urgent != "no" or case.start_by is None] or rooms
    search = _Search(day, plan, case, now)
    found = {(one.booking, one.turn): one for room in rooms for one in search.in_room(room)}
    return best_first(day, case, now, _on_duty(day, plan, list(found.values())))


def _on_duty(day: Day, plan: Plan, found: list[Opening]) -> list[Opening]:
    """Without those after a shift's end, where people on duty can do as well in that room."""
    if not any(is_after_shift(day, one.booking) for one in found):
        return found
    old = set(plan.bookings)
    moves = {id(one): sum(b not in old for b in one.plan.bookings) for one in found}
    in_shift = [one for one in found if not is_after_shift(day, one.booking)]

    def is_needless(late: Opening) -> bool:
        here = (one for one in in_shift if one.booking.room == late.booking.room)
        rivals = (o for o in here if o.start <= late.start and moves[id(o)] <= moves[id(late)])
        return is_after_shift(day, late.booking) and any(allowed(day, plan, rivals))

    return [one for one in found if not is_needless(one)]


class _Director(NamedTuple):
    """A physician who could direct the case. The fields are in their order of importance."""

    since: float
    is_full: bool
    is_after_shift: bool
    needs_call: bool
    is_new_to_room: bool
    rooms: int
    name: str


class _Search:
    def __init__(self, day: Day, plan: Plan, case: Case, now: int) -> None:
        self.day, self.plan, self.case, self.now = day, plan, case, now
        self.lanes = {b.case_id: lanes_of(day, b) for b in plan.bookings}
        self.usual = UsualTimes(day)
        self.work: dict[Lane, list[Booking]] = defaultdict(list)
        self.zones: dict[str, set[str]] = defaultdict(set)
        free = free_of_zones(day.cases)
        for b in plan.bookings:
            self.usual.add(b, self.lanes[b.case_id])
            for lane in (*self.lanes[b.case_id], ("team", b.supervisor)):
                self.work[lane].append(b)
            if b.case_id not in free:
                self.zones[b.supervisor].add(day.room_by_id[b.room].zone)
        self.open, self.called = open_rooms(day, plan), called_in(day, plan)
        self.held = {hold.anesthesiologist for hold in plan.holds}
        self.begun = {c.case_id for c in day.cases if c.is_fixed_in_the_past}

    def in_room(self, room: Room) -> Iterator[Opening]:
        spans = start_spans(self.day, self.case, room)
        own = self.work["room", room.room_id]
        holds = [hold for hold in self.plan.holds if hold.room == room.room_id]
        surgeons = [b for name in self.case.surgeons for b in self.work["surgeon", name]]
        for k in range(sum(b.case_id in self.begun for b in own), len(own) + 1):
            free = self.usual.ends[own[k - 1].case_id] + room.turnover_min if k else 0
            ready = {max(free, self.now, first) for first, _ in spans}
            following = own[k] if k < len(own) else None
            near = [*own[max(k - 1, 0) : k + 1], *holds]
            turns = {turn for since in ready for turn in self._turns(surgeons, since, room.room_id)}
            for time in sorted(turns):
                for person, supervisor, start in self._teams(room, time, near):
                    if following and start >= self.usual.ends[following.case_id]:
                        continue
                    booking = Booking(self.case.case_id, room.room_id, person, 0, supervisor)
                    if opening := self._opening(booking, start, following):
                        yield opening

    def _release(self, other: Booking, room: str) -> float:
        """When a case frees the new one's surgeons for a room. Without a room, when it ends."""
        end = self.usual.ends[other.case_id]
        if room in ("", other.room):
            return end
        shared = set(self.case.surgeons) & set(self.day.case_by_id[other.case_id].surgeons)
        return end - min((self.day.surgeon_by_id[s].overlap_min or 0 for s in shared), default=0)

    def _break(self, work: Iterable[Booking], time: float, room: str = "") -> float:
        """When none of these cases is running."""
        begins = self.usual.begins
        begun = (b for b in work if begins[b.case_id] < time or b.case_id in self.begun)
        return max([time, *(self._release(b, room) for b in begun)])

    def _turns(self, work: Sequence[Booking], time: float, room: str = "") -> list[float]:
        """At their next break, and after all these cases. An emergency also holds them back."""
        done = max([time, *(self._release(b, room) for b in work)])
        at_once = [max(time, self._break(work, self.now, room))] * _is_emergency(
            self.case, self.now
        )
        return sorted({*at_once, self._break(work, time, room), done})

    def _own_turns(self, person: Anesthesiologist, work: list[Booking], time: float) -> list[float]:
        """Their turns that no post or leaving time rules out, and those after their posts."""
        time = max(time, person.shift_start)
        posts = posts_of(self.day, self.plan.posts, person.anesthesiologist_id)
        back = (post.ends for post in posts if time < post.ends < person.shift_end)
        turns = sorted({turn for since in (time, *back) for turn in self._turns(work, since)})
        return [t for t in turns if not is_barred(self.day, self.plan, person, self.case, t)]

    def _needs_call(self, person: Anesthesiologist) -> bool:
        return person.on_call and person.anesthesiologist_id not in self.called

    def _teams(
        self, room: Room, time: float, near: list[Booking]
    ) -> Iterator[tuple[str, str, float]]:
        """The room's own people, and of the others whoever is free first, or without a delay.

        Each of those is sought with and without a call-in, and comes with each likely supervisor.
        """
        if not self.case.needs_anesthesia:
            yield "", "", time
            return
        directors = [(d.name, d.since, d.needs_call) for d in self._directors(room, time, near)]
        ranks = {}
        for person in self.day.anesthesiologists:
            if not may_use_person(self.case, person):
                continue
            name = person.anesthesiologist_id
            work = [*self.work["person", name], *self.work["team", name]]
            alone = [("", time, False)]
            for supervisor, there, calls in directors if person.needs_direction else alone:
                for start in self._own_turns(person, work, there):
                    end = start + self.case.mean_min
                    delays = any(b.start < end and start < self.usual.ends[b.case_id] for b in work)
                    is_late = is_after_shift(
                        self.day, Booking("", "", name, int(start), supervisor)
                    )
                    rank = start, delays, is_late, name in self.held, max(end - person.shift_end, 0)
                    ranks[name, supervisor, start] = rank, calls + self._needs_call(person)
        teams = sorted(ranks, key=ranks.__getitem__)
        people = {b.anesthesiologist for b in near}
        yield from (team for team in teams if team[0] in people)
        others = [team for team in teams if team[0] not in people]
        at_work = [team for team in others if not ranks[team][1]]
        undelaying = [team for team in at_work if not ranks[team][0][1]]
        firsts = [*others[:1], *at_work[:1], *undelaying[:1]]
        chosen = {(name, start) for name, _, start in firsts}
        yield from dict.fromkeys([*firsts, *(team for team in at_work if team[::2] in chosen)])

    def _directors(self, room: Room, time: float, near: list[Booking]) -> list[_Director]:
        """The first who can direct there, the first few at work, and the first who has time."""
        found = sorted(
            self._director(physician, room, since, near)
            for physician in self.day.anesthesiologists
            if may_direct(self.case, physician)
            and self.zones[physician.anesthesiologist_id] <= {room.zone}
            for since in self._own_turns(
                physician, self.work["person", physician.anesthesiologist_id], time
            )
        )
        at_work = [one for one in found if not one.needs_call]
        with_time = [one for one in at_work if not one.is_full]
        return [*found[:1], *at_work[:SUPERVISORS], *with_time[:1]]

    def _director(
        self, physician: Anesthesiologist, room: Room, time: float, near: list[Booking]
    ) -> _Director:
        name, limit, ends = physician.anesthesiologist_id, physician.max_rooms, self.usual.ends
        team = self.work["team", name]
        running = sorted((self._break([b], time) for b in team), reverse=True)
        since, induction = max([time, *running[limit - 1 :]]), self.day.options.induction_min
        earlier = (b for b in team if b.start < since or b.case_id in self.begun)
        since = max([since, *(b.start + induction for b in earlier)])

        def meets(b: Booking) -> bool:
            return b.start < since + self.case.mean_min and since < ends[b.case_id]

        rooms = len({b.room for b in team if meets(b)} | {room.room_id})
        is_full = rooms > limit or any(map(meets, self.work["person", name]))
        is_full |= any(since <= b.start < since + induction for b in team)
        is_new = all(b.supervisor != name for b in near)
        is_late = physician.shift_end <= since
        return _Director(since, is_full, is_late, self._needs_call(physician), is_new, rooms, name)

    def _split(
        self, new: Booking, time: float, following: Booking | None
    ) -> tuple[list[Booking], list[Booking]]:
        """The cases that stay before the new one, and those that come after it."""
        needed = {*lanes_of(self.day, new), ("person", new.supervisor)}
        before, after, waiting = [], [], set[Lane]()
        is_induced_first = bool(new.supervisor) and _is_emergency(self.case, self.now)
        for b in self.plan.bookings:
            lanes = self.lanes[b.case_id]
            shared = {kind for kind, _ in needed.intersection(lanes)}
            shared |= {"person"} if "" != b.supervisor == new.anesthesiologist else set()
            free = self._release(b, new.room if shared == {"surgeon"} else "")
            is_in_the_way = bool(shared) and free > time
            is_later = b is following or is_in_the_way or self.usual.begins[b.case_id] > time
            if is_induced_first and b.supervisor == new.supervisor:
                is_later |= self.usual.begins[b.case_id] == time
            if b.case_id not in self.begun and (is_later or not waiting.isdisjoint(lanes)):
                after.append(b)
                waiting.update(lanes)
            else:
                before.append(b)
        return before, after

    def _opening(self, new: Booking, time: float, following: Booking | None) -> Opening | None:
        day, case, lanes = self.day, self.case, lanes_of(self.day, new)
        before, after = self._split(new, time, following)
        times = self.usual.after(before, self.lanes)
        new = self._planned(new, max(time, times.ready(new, lanes)))
        team = filter(
            None, map(day.anesthesiologist_by_id.get, (new.anesthesiologist, new.supervisor))
        )
        if new.start < max([self.now, *(person.shift_start for person in team)]):
            return None
        if barred_from(day, self.plan, new):
            return None
        start, moved = times.add(new, lanes), []
        cost = self._fixed_cost(new) + self._late_cost(case, start)
        for b in after:
            begin, usual = times.add(b, self.lanes[b.case_id]), self.usual.begins[b.case_id]
            if begin > usual:
                other, b = day.case_by_id[b.case_id], self._planned(b, begin)
                rate = own_or_usual(other.waiting_cost, day.options.waiting_cost)
                cost += rate * (begin - usual) / 60
                cost += self._late_cost(other, begin) - self._late_cost(other, usual)
            moved.append(b)
        cost += self._overtime_cost(times)
        awaited = (b for b in before if not set(lanes).isdisjoint(self.lanes[b.case_id]))
        late_ends = (times.ends[b.case_id] + day.case_by_id[b.case_id].sd_min for b in awaited)
        is_in_time = case.start_by is None or max([start, *late_ends]) <= case.start_by
        delayed = [b for b, was in zip(moved, after, strict=True) if b.start > was.start]
        moved = in_turn(moved, self.lanes)
        plan = with_cover(day, self.plan.with_bookings((*before, new, *moved)), delayed)
        return Opening(new, len(before), plan, start, is_in_time, cost)

    def _planned(self, booking: Booking, time: float) -> Booking:
        """Planned for the next step that its rules allow, unless the step alone makes it late."""
        case, step = self.day.case_by_id[booking.case_id], self.day.options.start_step
        start = ceil(time / step) * step
        if case.start_by is not None and case.start_by < start:
            start = ceil(time)
        spans = start_spans(self.day, case, self.day.room_by_id[booking.room])
        return replace(booking, start=max(first_from(spans, start) if spans else 0, booking.start))

    def _late_cost(self, case: Case, start: float) -> float:
        late = 0 if case.start_by is None else max(start - case.start_by, 0)
        return self.day.options.late_cost * late / 60

    def _fixed_cost(self, new: Booking) -> float:
        options, room, cost = self.day.options, self.day.room_by_id[new.room], 0.0
        if new.room not in self.open:
            rate = own_or_usual(room.idle_cost, options.room_idle_cost)
            idle = rate * (room.closes - room.opens) / 60
            cost += own_or_usual(room.fixed_cost, options.room_fixed_cost) + idle
        for name in filter(None, (new.anesthesiologist, new.supervisor)):
            person = self.day.anesthesiologist_by_id[name]
            cost += own_or_usual(person.call_cost, options.call_cost) * self._needs_call(person)
        for name in self.case.surgeons:
            rooms = {b.room for b in self.work["surgeon", name]}
            flips = self.day.surgeon_by_id[name].overlap_min
            cost += options.surgeon_move_cost * bool(rooms and new.room not in rooms and not flips)
        return cost

    def _overtime_cost(self, times: UsualTimes) -> float:
        day, cost = self.day, 0.0
        for (kind, name), end in times.last.items():
            if end == (usual := self.usual.last.get((kind, name), 0)):
                continue
            if kind == "room":
                room = day.room_by_id[name]
                limit, rate = (
                    room.closes,
                    own_or_usual(room.overtime_cost, day.options.room_overtime_cost),
                )
            elif kind == "person" and not (person := day.anesthesiologist_by_id[name]).on_call:
                rate = own_or_usual(
                    person.overtime_cost, day.options.anesthesiologist_overtime_cost
                )
                limit = person.shift_end
            else:
                continue
            cost += rate * (max(end, limit) - max(usual, limit)) / 60
        return cost
