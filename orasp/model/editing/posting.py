"""Giving a post to somebody else by hand."""

from dataclasses import replace

from orasp.model.day import Day
from orasp.model.editing.staffing import with_cover, with_holds_following
from orasp.model.holds import completed
from orasp.model.plan import POST, Booking, Plan
from orasp.model.posts import candidates, post_row
from orasp.model.records import Post


def could_take(day: Day, plan: Plan, post: Post) -> list[str]:
    """Those who fit the post, and are not in a case that is running into its hours."""
    running = {
        b.anesthesiologist
        for b in plan.bookings
        if (case := day.case_by_id[b.case_id]).is_running
        if post.overlaps(b.start, b.start + case.mean_min)
    }
    return [name for name in candidates(day, post, plan.posts) if name not in running]


def with_post(day: Day, plan: Plan, post: Post, name: str) -> Plan:
    """The plan with a person on a post. Others take their cases and holds in those hours."""
    others = (row for row in plan.posts if row.case_id != POST + post.post_id)
    new = replace(plan, posts=(*others, post_row(post, name)))
    own = [b for b in plan.bookings if name in (b.anesthesiologist, b.supervisor)]
    new = with_holds_following(plan, with_cover(day, new, own))

    def released(hold: Booking) -> Booking:
        is_own = name in (hold.anesthesiologist, hold.supervisor)
        meets = post.overlaps(hold.start, day.room_by_id[hold.room].closes)
        return replace(hold, anesthesiologist="") if is_own and meets else hold

    return completed(day, replace(new, holds=tuple(map(released, new.holds))))
