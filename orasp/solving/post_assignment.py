"""Give out the posts before the search, to the people whom the list can best spare."""

from contextlib import suppress
from dataclasses import replace

from orasp.evaluation.replay import total_costs
from orasp.model.alike import interchangeable
from orasp.model.arrays.instance import Instance
from orasp.model.day import Day
from orasp.model.errors import InputError
from orasp.model.plan import POST, Booking, Plan
from orasp.model.posts import (
    beside_posts,
    candidates,
    has_ended,
    open_posts,
    post_row,
    rostered_rows,
)
from orasp.model.records import Post
from orasp.solving.search.construct.greedy import greedy_plan

MARGIN = 1.3  # by which greedy plans of equally good days can differ


def with_posts_given(day: Day, earlier: Plan | None) -> tuple[Day, tuple[Booking, ...]]:
    """The day that is left for the cases, and the posts' rows. An earlier plan's stay if they can.

    Somebody whom a case cannot do without is passed over, even if a post then has nobody.
    Raises `InputError` if the roster's own posts leave no plan.
    """
    if not day.post_by_id:
        return day, ()
    had = {row.case_id: row.anesthesiologist for row in earlier.posts} if earlier else {}
    rows = list(rostered_rows(day).values())
    left = _checked(day, rows)
    for post in open_posts(day):
        able = candidates(day, post, rows)
        holder = [name for name in able if name == had.get(POST + post.post_id)]
        choice = _best(day, rows, post, holder)
        if choice is None and not has_ended(day, post):
            choice = _best(day, rows, post, able)
        if choice:
            left, rows = choice
    return left, tuple(rows)


def _best(
    day: Day, rows: list[Booking], post: Post, names: list[str]
) -> tuple[Day, list[Booking]] | None:
    """The first who can be spared, unless a quick plan is far cheaper without another."""
    people = [day.anesthesiologist_by_id[name] for name in names]
    kinds = interchangeable(people, (person.specialties for person in people)) if people else []
    choices = []
    for kind in kinds:
        for name in (names[k] for k in kind):
            with suppress(InputError):
                own = [*rows, post_row(post, name)]
                choices.append((_checked(day, own), own))
                break
    if len(choices) < 2:
        return choices[0] if choices else None
    costs = [_rough_cost(left) for left, _ in choices]
    return next(c for c, cost in zip(choices, costs, strict=True) if cost <= MARGIN * min(costs))


def _rough_cost(day: Day) -> float:
    instance = Instance.of(day)
    layout = instance.layout(greedy_plan(instance))
    return float(total_costs(instance, layout, instance.mean[:, None])[0])


def _checked(day: Day, rows: list[Booking]) -> Day:
    try:
        return replace(beside_posts(day, rows))
    except InputError as error:
        problems = (
            replace(p, message=f"{p.message} Those on a post do not count.") for p in error.problems
        )
        raise InputError(problems) from None
