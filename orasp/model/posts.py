"""Who has each post, and what that leaves of their day."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from orasp.model.clock import clock
from orasp.model.day import Day, has_begun_cases, unchecked
from orasp.model.eligibility import may_direct, may_use_person
from orasp.model.plan import POST, Booking, Plan
from orasp.model.records import Anesthesiologist, Case, Post


def post_of(day: Day, row: Booking) -> Post | None:
    return day.post_by_id.get(row.case_id.removeprefix(POST))


def posts_of(day: Day, rows: Sequence[Booking], name: str) -> list[Post]:
    """A person's posts, by the roster or by a plan's rows."""
    given = [day.post_by_id[post] for post, who in day.rostered_posts.items() if who == name]
    planned = (post_of(day, row) for row in rows if row.anesthesiologist == name)
    return list(dict.fromkeys([*given, *filter(None, planned)]))


def conflict(day: Day, plan: Plan, name: str, case: Case, start: float) -> str:
    """Why someone's post or leaving time keeps them from a case at a start, if it does."""
    person, end = day.anesthesiologist_by_id.get(name), start + case.mean_min
    if person is None or case.is_fixed_in_the_past:
        return ""
    if person.must_leave and end > person.shift_end:
        return f"must leave at {clock(person.shift_end)}"
    for post in posts_of(day, plan.posts, name):
        if post.overlaps(start, end):
            return f"has the post '{post.post_id}' from {clock(post.starts)} to {clock(post.ends)}"
    return ""


def with_needed_posts(day: Day, plan: Plan) -> Plan:
    """The plan with a row for each post, as far as somebody is free. Rows that still fit stay."""
    if not (plan.posts or day.post_by_id):
        return plan
    had = {row.case_id: row.anesthesiologist for row in plan.posts}
    rows = rostered_rows(day)
    for post in open_posts(day):
        holder = day.anesthesiologist_by_id.get(had.get(POST + post.post_id, ""))
        if holder and may_take(day, post, holder, list(rows.values())):
            rows[post.post_id] = post_row(post, holder.anesthesiologist_id)
    for post in open_posts(day):
        if post.post_id in rows or has_ended(day, post):
            continue
        able = candidates(day, post, list(rows.values()))
        if free := [name for name in able if _is_free(day, plan, name, post)]:
            rows[post.post_id] = post_row(post, free[0])
    posts = tuple(rows[name] for name in day.post_by_id if name in rows)
    return plan if posts == plan.posts else replace(plan, posts=posts)


def rostered_rows(day: Day) -> dict[str, Booking]:
    """The row of each post that the roster gives."""
    return {post: post_row(day.post_by_id[post], name) for post, name in day.rostered_posts.items()}


def open_posts(day: Day) -> list[Post]:
    """Those that the roster gives to nobody, beginning with the one that fewest people fit."""
    posts = (post for name, post in day.post_by_id.items() if name not in day.rostered_posts)
    return sorted(posts, key=lambda post: sum(map(post.fits, day.anesthesiologists)))


def may_take(day: Day, post: Post, person: Anesthesiologist, rows: Sequence[Booking]) -> bool:
    """Whether they fit the post, may stay to its end, and have no other in its hours."""
    if not post.fits(person) or (person.must_leave and post.ends > person.shift_end):
        return False
    others = posts_of(day, rows, person.anesthesiologist_id)
    return not any(other.overlaps(post.starts, post.ends) for other in others)


def has_ended(day: Day, post: Post) -> bool:
    return has_begun_cases(day) and post.ends <= day.earliest_open_start


def candidates(day: Day, post: Post, rows: Sequence[Booking]) -> list[str]:
    """Those who could take a post, beginning with whom the list can best spare."""
    demand = _demand(day)

    def rank(person: Anesthesiologist) -> tuple:
        name = person.anesthesiologist_id
        return (
            person.on_call and not person.must_call,
            max(post.ends - person.shift_end, 0),
            day.has_teams and person.can_direct,
            demand[name] * (person.shift_end - person.shift_start),
            -(person.recent_work_min or 0),
        )

    able = [person for person in day.anesthesiologists if may_take(day, post, person, rows)]
    return [person.anesthesiologist_id for person in sorted(able, key=rank)]


def _demand(day: Day) -> Counter[str]:
    """Each person's minutes, if every case were shared among all who may do or direct it."""
    minutes: Counter[str] = Counter()
    for case in (case for case in day.cases if not case.is_fixed_in_the_past):
        able = [
            p
            for p in day.anesthesiologists
            if may_use_person(case, p) or (case.pin_supervisor and may_direct(case, p))
        ]
        minutes.update({p.anesthesiologist_id: math.ceil(case.mean_min / len(able)) for p in able})
    return minutes


def post_row(post: Post, name: str) -> Booking:
    return Booking(POST + post.post_id, "", name, post.starts)


def _is_free(day: Day, plan: Plan, name: str, post: Post) -> bool:
    def end(row: Booking) -> float:
        case = day.case_by_id.get(row.case_id)
        return row.start + case.mean_min if case else math.inf

    own = (row for row in plan.rows if name in (row.anesthesiologist, row.supervisor))
    return not any(post.overlaps(row.start, end(row)) for row in own)


def beside_posts(day: Day, rows: Sequence[Booking]) -> Day:
    """The day without posts, in which whoever has one works only the longest rest of their shift.

    It is not checked.
    """
    people = (
        _beside(day, p, posts_of(day, rows, p.anesthesiologist_id)) for p in day.anesthesiologists
    )
    return unchecked(day, anesthesiologists=tuple(people), posts=())


def _beside(day: Day, person: Anesthesiologist, posts: list[Post]) -> Anesthesiologist:
    if not posts:
        return replace(person, post="") if person.post else person
    name, now = person.anesthesiologist_id, day.earliest_open_start
    start, end = max(gaps(person, posts), key=lambda gap: gap[1] - max(gap[0], now))
    person = replace(person, post="", must_call=person.on_call)
    if end <= max(start, now):
        return replace(person, available=False, must_call=False)
    person = replace(person, shift_end=end, must_leave=person.must_leave or end < person.shift_end)
    has_begun = any(
        name in (c.pin_anesthesiologist, c.pin_supervisor)
        for c in day.cases
        if c.is_fixed_in_the_past
    )
    if has_begun and start > max(person.shift_start, now):  # one shift cannot hold both
        return replace(person, available=False, must_call=False)
    return person if has_begun else replace(person, shift_start=start)


def gaps(person: Anesthesiologist, posts: Sequence[Post]) -> Iterator[tuple[int, int]]:
    """The start and end of each part of their shift outside the posts. Some may be empty."""
    start = person.shift_start
    for post in sorted(posts, key=lambda post: post.starts):
        yield start, min(post.starts, person.shift_end)
        start = max(start, post.ends)
    yield start, person.shift_end
