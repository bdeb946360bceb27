"""A day as the methods see it that know neither posts nor urgent cases."""

from dataclasses import replace
from typing import NamedTuple

from orasp.model.day import Day
from orasp.model.plan import Booking, Plan
from orasp.solving.post_assignment import with_posts_given
from orasp.solving.reserves import Amount, as_holds, needs_holds, with_stand_ins


class Simplified(NamedTuple):
    """`day` has its posts given out, and a stand-in for each room that the department holds."""

    day: Day
    original: Day
    posts: tuple[Booking, ...]

    def restored(self, plan: Plan) -> Plan:
        """A plan of `day`, as a plan of the original."""
        plan = replace(plan, posts=self.posts)
        return as_holds(self.original, plan) if needs_holds(self.original) else plan


def simplified(original: Day) -> Simplified:
    day, posts = with_posts_given(_without_early_leavers(original), None)
    return Simplified(with_stand_ins(day, Amount()) if needs_holds(day) else day, original, posts)


def _without_early_leavers(day: Day) -> Day:
    """Whoever must leave before any room opens, as after a night, is not available."""
    first = min(room.opens for room in day.rooms)
    people = tuple(
        replace(p, available=False, must_leave=False)
        if p.must_leave and p.shift_end <= first and not (p.must_call or p.post)
        else p
        for p in day.anesthesiologists
    )
    return day if people == day.anesthesiologists else replace(day, anesthesiologists=people)
