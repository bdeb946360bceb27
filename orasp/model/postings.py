"""A plan's posts as they are shown: each with its hours and its person."""

from typing import NamedTuple

from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.plan import POST, Plan
from orasp.model.posts import has_ended
from orasp.model.records import Post


class Posting(NamedTuple):
    """`person` is blank if nobody has the post."""

    post: Post
    person: str

    @property
    def hours(self) -> str:
        return f"{clock(self.post.starts)} to {clock(self.post.ends)}"

    def __str__(self) -> str:
        return f"{self.post.post_id} ({self.person or 'nobody'}, {self.hours})"


def postings(day: Day, plan: Plan) -> list[Posting]:
    names = {row.case_id.removeprefix(POST): row.anesthesiologist for row in plan.posts}
    names |= day.rostered_posts
    return [Posting(post, names.get(name, "")) for name, post in day.post_by_id.items()]


def vacancies(day: Day, plan: Plan) -> list[Posting]:
    return [own for own in postings(day, plan) if not (own.person or has_ended(day, own.post))]
