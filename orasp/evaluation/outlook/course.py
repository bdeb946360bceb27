"""When each case runs on the simulated days, from the morning or from a time in the day."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from orasp.evaluation.clashes import HALF_HOUR
from orasp.evaluation.simulation import LATE_PERCENTILE
from orasp.evaluation.work import Work, simulated_work
from orasp.model.arrays import Floats
from orasp.model.checks.plan_check import plan_problems
from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.errors import refuse
from orasp.model.held_time import stretches
from orasp.model.limits import MAX_MINUTES
from orasp.model.plan import Booking, Plan, called_in
from orasp.model.posts import posts_of
from orasp.model.records import Anesthesiologist, Post
from orasp.model.replanning.underway import day_at, past_first
from orasp.model.words import counted, quoted

LIKELY = 0.5
POSSIBLE = 0.1


@dataclass(frozen=True, eq=False)
class Course:
    """A plan with its simulated `days`. Nothing is forecast before `since`.

    Cases, booked or urgent, are known by their row in `days`.
    """

    day: Day
    plan: Plan
    days: Work
    since: int = 0
    notes: tuple[str, ...] = ()

    @property
    def bookings(self) -> list[Booking]:
        """In the order of the rows."""
        return self.days.bookings

    @cached_property
    def people(self) -> list[Anesthesiologist]:
        """Those at work: on regular duty, called in, or with a case."""
        there = {*called_in(self.day, self.plan), *self._rows}
        return [
            person
            for name, person in self.day.anesthesiologist_by_id.items()
            if name in there or (person.available and not person.on_call)
        ]

    @cached_property
    def _rows(self) -> dict[str, list[int]]:
        rows = defaultdict(list)
        for row, booking in enumerate(self.bookings):
            for name in filter(None, (booking.anesthesiologist, booking.supervisor)):
                rows[name].append(row)
        return rows

    def work(self, person: Anesthesiologist) -> list[int]:
        """The cases that someone does or directs."""
        return self._rows.get(person.anesthesiologist_id, [])

    def done(self, person: Anesthesiologist) -> Floats:
        """When their last case ends on each day; without one, when their shift starts."""
        return latest(self.days.end, self.work(person), person.shift_start)

    def free(self, person: Anesthesiologist) -> Floats:
        """As `done`, but whoever staffs held time waits it out, as far as their shift goes."""
        held = self._held_until.get(person.anesthesiologist_id, 0)
        return np.maximum(self.done(person), min(held, person.shift_end))

    def posts(self, person: Anesthesiologist) -> list[Post]:
        own = posts_of(self.day, self.plan.posts, person.anesthesiologist_id)
        return sorted(own, key=lambda post: post.starts)

    def posted_until(self, person: Anesthesiologist) -> int:
        return max((post.ends for post in self.posts(person)), default=0)

    def is_posted(self, person: Anesthesiologist, start: float, end: float) -> bool:
        return any(post.overlaps(start, end) for post in self.posts(person))

    def takes_over(self, helper: Anesthesiologist, start: Floats, end: Floats) -> Floats:
        """The first time from `start` at which someone could take work that lasts until `end`.

        That is after any post in its way, and never (infinity) if they must leave before it ends.
        """
        for post in self.posts(helper):
            start = np.where((start < post.ends) & (post.starts < end), post.ends, start)
        return np.where(end > helper.shift_end, np.inf, start) if helper.must_leave else start

    @cached_property
    def _held_until(self) -> dict[str, int]:
        last_call = max((kind.until for kind in self.day.stated_urgent), default=MAX_MINUTES)
        return {
            name: min(stretch.end, last_call)
            for stretch in sorted(stretches(self.day, self.plan).values(), key=lambda s: s.end)
            for name in (stretch.hold.anesthesiologist, stretch.hold.supervisor)
        }

    def rooms(self, rows: Sequence[int]) -> tuple[str, ...]:
        return tuple(sorted({self.bookings[row].room for row in rows}))

    def half_hours(self, ends: Floats) -> range:
        """From the first start, or from now, until 99% of these days' `ends` have passed.

        They stop at the latest time that a day can have.
        """
        earliest = self.days.start.min(where=self.days.end > 0, initial=MAX_MINUTES)
        first = max(earliest // HALF_HOUR, np.ceil(self.since / HALF_HOUR))
        last = max(np.ceil(min(np.percentile(ends, 99), MAX_MINUTES) / HALF_HOUR), first)
        return range(int(first) * HALF_HOUR, int(last) * HALF_HOUR + 1, HALF_HOUR)


def course(day: Day, plan: Plan, now: int | None = None, is_underway: bool = False) -> Course:
    """Simulate a plan. With `now`, what has begun stays, and nothing else starts before then."""
    notes: tuple[str, ...] = ()
    if now is not None and not is_underway:
        earlier = len(day.warnings)
        day = day_at(_without_deadlines(day), plan, now)
        notes = (*day.warnings[earlier:], *_overdue(day, plan, now))
        plan = plan.with_bookings(_as_it_stands(day, booking, now) for booking in plan.bookings)
    refuse(plan_problems(day, plan))
    plan = plan if now is None else past_first(day, plan)
    days = simulated_work(day, plan)
    if np.percentile(days.end.max(axis=0), 99) > MAX_MINUTES:
        notes += (f"Cases may run past {clock(MAX_MINUTES)}, where the half-hourly figures stop.",)
    return Course(day, plan, days, now or 0, notes)


def latest(values: Floats, rows: Iterable[int], initial: float = -np.inf) -> Floats:
    """Each day's largest value in these rows, without a copy of them."""
    found = np.full(values.shape[1], initial, float)
    for row in rows:
        np.maximum(found, values[row], out=found)
    return found


def spread(values: np.ndarray) -> tuple[int, int, int]:
    """The low end, the middle and the high end of what 8 days in 10 bring."""
    shares = [100 - LATE_PERCENTILE, 50, LATE_PERCENTILE]
    low, middle, high = map(round, np.percentile(values, shares, method="nearest").tolist())
    return low, middle, high


def _without_deadlines(day: Day) -> Day:
    """A case that is running late is still done, though it could no longer be planned."""
    return replace(
        day,
        urgent=day.stated_urgent,  # which may follow the rooms' hours
        rooms=tuple(replace(room, closes=MAX_MINUTES, blocks=()) for room in day.rooms),
        cases=tuple(replace(case, latest_start=None) for case in day.cases),
    )


def _as_it_stands(day: Day, booking: Booking, now: int) -> Booking:
    case = day.case_by_id.get(booking.case_id)
    began = case.actual_start if case else None
    return replace(booking, start=max(booking.start, now) if began is None else began)


def _overdue(day: Day, plan: Plan, now: int) -> list[str]:
    waiting = {case.case_id for case in day.cases if not case.is_fixed_in_the_past}
    late = [b.case_id for b in plan.bookings if b.start < now and b.case_id in waiting]
    note = (
        f"Taken as still to come: {counted(len(late), 'case')} planned before {clock(now)} "
        f"with no real start by then ({quoted(late)})."
    )
    return [note] if late else []
