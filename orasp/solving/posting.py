"""Give out the posts before the search, to the people whom the list can best spare."""

from contextlib import suppress
from dataclasses import replace

from orasp.model.day import Day
from orasp.model.errors import InputError
from orasp.model.plan import POST, Booking, Plan
from orasp.model.posts import beside_posts, candidates, post_row


def with_posts_given(day: Day, earlier: Plan | None) -> tuple[Day, tuple[Booking, ...]]:
    """The day that is left for the cases, and the posts' rows. An earlier plan's stay if they can.

    Somebody whom a case cannot do without is passed over, even if a post then has nobody.
    Raises `InputError` if the roster's own posts leave no plan.
    """
    had = {row.case_id: row.anesthesiologist for row in earlier.posts} if earlier else {}
    rows = [post_row(day.post_by_id[post], name) for post, name in day.rostered_posts.items()]
    left = _checked(day, rows)
    open_posts = [post for name, post in day.post_by_id.items() if name not in day.rostered_posts]
    for post in sorted(open_posts, key=lambda post: sum(map(post.fits, day.anesthesiologists))):
        holder = had.get(POST + post.post_id)
        for name in sorted(candidates(day, post, rows), key=lambda name: name != holder):
            with suppress(InputError):
                left = _checked(day, [*rows, post_row(post, name)])
                rows.append(post_row(post, name))
                break
    return left, tuple(rows)


def _checked(day: Day, rows: list[Booking]) -> Day:
    try:
        return replace(beside_posts(day, rows))
    except InputError as error:
        problems = (
            replace(p, message=f"{p.message} Those on a post do not count.") for p in error.problems
        )
        raise InputError(problems) from None
