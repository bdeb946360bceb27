"""Whom a post, a leaving time or the end of a shift keeps from a case."""

from collections.abc import Callable, Sequence

from orasp.model.day import Day
from orasp.model.plan import Booking, Plan
from orasp.model.posts import conflict, posts_of
from orasp.model.records import Anesthesiologist, Case


def was_away(day: Day, posts: Sequence[Booking], person: Anesthesiologist, time: float) -> bool:
    """Whether they were on a post, or had had to leave."""
    own = posts_of(day, posts, person.anesthesiologist_id)
    has_left = person.must_leave and person.shift_end <= time
    return has_left or any(post.starts <= time < post.ends for post in own)


def is_barred(day: Day, plan: Plan, person: Anesthesiologist, case: Case, start: float) -> bool:
    """Whether they must not be chosen. For a case that has begun, only its start counts."""
    if case.is_fixed_in_the_past:
        return was_away(day, plan.posts, person, start)
    return bool(conflict(day, plan, person.anesthesiologist_id, case, start))


def barred_from(day: Day, plan: Plan, booking: Booking) -> list[str]:
    """Those of a booking's people whom a post or a leaving time keeps from it."""
    case, team = day.case_by_id[booking.case_id], (booking.anesthesiologist, booking.supervisor)
    return [name for name in team if conflict(day, plan, name, case, booking.start)]


def is_after_shift(day: Day, booking: Booking) -> bool:
    team = map(day.anesthesiologist_by_id.get, (booking.anesthesiologist, booking.supervisor))
    return any(person.shift_end <= booking.start for person in team if person)


def on_duty(
    people: Sequence[Anesthesiologist], start: float, is_free: Callable[[Anesthesiologist], bool]
) -> Sequence[Anesthesiologist]:
    """Without those whose shift is over, unless nobody who is on shift or on call is free."""
    rest = [person for person in people if start < person.shift_end]
    return rest if any(p.shift_start <= start and is_free(p) for p in rest) else people
