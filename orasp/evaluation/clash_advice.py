"""What to do about a likely clash: whom to ask, or which start to shift."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from orasp.evaluation.work import Work
from orasp.model.arrays import Bools, Floats, Ints
from orasp.model.day import Day
from orasp.model.plan import Booking, Plan, called_in
from orasp.model.posts import posts_of
from orasp.model.records import Anesthesiologist

TOUCHING = 1e-6  # minutes of overlap that are only rounding
_STEP = 5  # minutes, to which times are rounded
_DELAYS = range(_STEP, 31, _STEP)
_MOST_DAYS = 500  # on which a helper is looked for


class Call(NamedTuple):
    """When a physician is wanted at one end of a case, on each day."""

    booking: Booking
    kind: str  # induction or emergence
    start: Floats
    end: Floats


@dataclass(frozen=True)
class Moment:
    """Two calls that overlap with some `chance`, usually at about `time`.

    `helper` is a physician who is free on most of those days. To begin the case in `shift_room`
    at `shift_time`, and not at `planned_time`, would at least halve the clashes of its induction.
    """

    physician: str
    time: int
    chance: float
    rooms: tuple[str, ...]
    kinds: tuple[str, ...]
    helper: str | None = None
    shift_room: str | None = None
    planned_time: int | None = None
    shift_time: int | None = None


@dataclass(frozen=True, eq=False)
class Adviser:
    """`calls` are by physician."""

    day: Day
    plan: Plan
    work: Work
    calls: Mapping[str, Sequence[Call]]

    def moment(self, physician: str, pair: Sequence[Call], days: Ints) -> Moment:
        """For two calls that overlap on these days."""
        pair = sorted(pair, key=lambda call: call.booking.room)
        time = float(np.median(np.maximum(*(call.start[days] for call in pair))))
        shifts = [shift for call in pair if (shift := self._shift(physician, call))]
        return Moment(
            physician,
            _STEP * round(time / _STEP),
            len(days) / self.work.start.shape[1],
            tuple(call.booking.room for call in pair),
            tuple(call.kind for call in pair),
            self._helper(physician, pair, days[:_MOST_DAYS]),
            *min(shifts, key=lambda shift: shift[2] - shift[1], default=(None, None, None)),
        )

    def _helper(self, physician: str, pair: Sequence[Call], days: Ints) -> str | None:
        called = called_in(self.day, self.plan)
        shares = {
            name: max(self._is_free(person, call, days).mean() for call in pair)
            for name, person in self.day.anesthesiologist_by_id.items()
            if name != physician and person.can_direct and person.available
            if name in called or not person.on_call
            if all(self._may_attend(person, call.booking) for call in pair)
        }
        return max((n for n in shares if shares[n] > 0.5), key=shares.__getitem__, default=None)

    def _may_attend(self, person: Anesthesiologist, booking: Booking) -> bool:
        """Whoever directs stays in their zone."""
        rooms, case = self.day.room_by_id, self.day.case_by_id.get(booking.case_id)
        own = self.calls.get(person.anesthesiologist_id, ())
        zones = {rooms[call.booking.room].zone for call in own}
        return zones <= {rooms[booking.room].zone} and (not case or person.covers(case.specialty))

    def _is_free(self, person: Anesthesiologist, call: Call, days: Ints) -> Bools:
        name, start, end = person.anesthesiologist_id, call.start[days], call.end[days]
        busy: list[tuple[Floats | int, Floats | int]] = [
            (post.starts, post.ends) for post in posts_of(self.day, self.plan.posts, name)
        ]
        busy += [(own.start[days], own.end[days]) for own in self.calls.get(name, ())]
        busy += [
            (begins[days], ends[days])
            for booking, begins, ends in zip(*self.work, strict=True)
            if booking.anesthesiologist == name
        ]
        free = (person.shift_start <= start) & (end <= person.shift_end)
        for begins, ends in busy:
            free &= (ends <= start) | (begins >= end)
        return free

    def _shift(self, physician: str, call: Call) -> tuple[str, int, int] | None:
        """The least delay that helps. Its effect on later cases is not followed."""
        booking, case = call.booking, self.day.case_by_id.get(call.booking.case_id)
        if call.kind != "induction" or not case or case.is_fixed_in_the_past:
            return None
        if case.start_by is not None:
            return None
        others = [other for other in self.calls[physician] if other.booking is not booking]
        begins, ends = np.array([o.start for o in others]), np.array([o.end for o in others])

        def chance(start: Floats) -> float:
            overlap = np.minimum(start + call.end - call.start, ends) - np.maximum(start, begins)
            return float((overlap > TOUCHING).any(axis=0).mean())

        before = chance(call.start)
        for time in (booking.start + delay for delay in _DELAYS):
            is_allowed = case.latest_start is None or time <= case.latest_start
            if is_allowed and chance(np.maximum(call.start, time)) <= before / 2:
                return booking.room, booking.start, time
        return None
