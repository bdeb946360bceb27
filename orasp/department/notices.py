"""What changed between two published plans, and whom it concerns."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain

from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.editing.changes import changes
from orasp.model.plan import POST, Booking, Plan
from orasp.model.posts import post_of
from orasp.model.records import Case

ROLES = ("surgeon", "anesthesiologist", "room")


@dataclass(frozen=True)
class Notice:
    """Someone to tell. `role` is one of `ROLES`, and `changes` are of their `cases` and duties."""

    name: str
    role: str
    cases: tuple[str, ...]
    changes: tuple[str, ...]


def change_notices(
    old_day: Day, old: Plan, day: Day, new: Plan
) -> tuple[tuple[str, ...], tuple[Notice, ...]]:
    """The changes in words, and a notice for all who had or now have a changed row."""
    before, after = ({b.case_id: b for b in plan.bookings} for plan in (old, new))
    concerned: dict[tuple[str, str], dict[str, list[str]]] = {}
    recast: list[str] = []
    for name in after | before:
        sides = [
            (own.case_by_id[name], plan[name])
            for own, plan in ((old_day, before), (day, after))
            if name in plan
        ]
        own_lines = list(_recast(*(case for case, _ in sides))) if len(sides) == 2 else []
        recast += own_lines
        own_lines += _rebooked(day, before.get(name), after.get(name))
        for party in (p for side in sides for p in _parties(*side) if p[1] and own_lines):
            concerned.setdefault(party, {})[name] = own_lines
    had, has = _duties(old_day, old), _duties(day, new)
    told = [(f"No longer: {text}", had[text]) for text in had if text not in has]
    told += ((text, has[text]) for text in has if text not in had)
    for text, row in told:
        for party in (party for party in _staff_and_room(row) if party[1]):
            concerned.setdefault(party, {}).setdefault("", []).append(text)
    notices = (
        Notice(name, role, (*filter(None, cases),), (*chain(*cases.values()),))
        for (role, name), cases in concerned.items()
    )
    ordered = sorted(notices, key=lambda notice: (ROLES.index(notice.role), notice.name))
    lines = changes(day, replace(old, posts=new.posts), new)
    return (*lines, *recast, *(text for text, _ in told)), tuple(ordered)


def _duties(day: Day, plan: Plan) -> dict[str, Booking]:
    """The holds and posts, each under a sentence that says all of it."""
    duties = {}
    for row in plan.holds:
        text = f"{row.room} is held for urgent cases from {clock(row.start)}"
        text += f" with {row.anesthesiologist}" * bool(row.anesthesiologist)
        duties[text + f", directed by {row.supervisor}" * bool(row.supervisor) + "."] = row
    for row in plan.posts:
        text = f"{row.anesthesiologist} has the post {row.case_id.removeprefix(POST)}"
        until = f" to {clock(post.ends)}" if (post := post_of(day, row)) else ""
        duties[f"{text} from {clock(row.start)}{until}."] = row
    return duties


def _rebooked(day: Day, was: Booking | None, now: Booking | None) -> tuple[str, ...]:
    """The sentence on one case, which follows any on rooms and calls."""
    if was == now or (was and now and day.case_by_id[now.case_id].is_fixed_in_the_past):
        return ()
    if was and now and was.supervisor and replace(was, supervisor=now.supervisor) == now:
        director = now.supervisor or "nobody"
        return (f"{now.case_id} is directed by {director} instead of {was.supervisor}.",)
    return changes(day, *(Plan((booking,) if booking else ()) for booking in (was, now)))[-1:]


def _recast(was: Case, now: Case) -> Iterator[str]:
    if was.surgeons != now.surgeons:
        new, old = (" and ".join(case.surgeons) or "nobody" for case in (now, was))
        yield f"{now.case_id} is operated by {new} instead of {old}."
    if was.procedure != now.procedure:
        yield f"{now.case_id} has another procedure."


def _parties(case: Case, booking: Booking) -> Iterator[tuple[str, str]]:
    yield from (("surgeon", name) for name in case.surgeons)
    yield from _staff_and_room(booking)


def _staff_and_room(booking: Booking) -> Iterator[tuple[str, str]]:
    yield from (("anesthesiologist", n) for n in (booking.anesthesiologist, booking.supervisor))
    yield "room", booking.room
