"""A post that only the roster names goes into the posts table when its person gives it up."""

from dataclasses import replace

from orasp.model.clock import clock
from orasp.model.records import Post
from orasp.record.day_record import DayRecord
from orasp.record.editing import with_cells, with_row


def with_post_released(record: DayRecord, name: str) -> DayRecord:
    """The roster no longer says who has this post. Others who share its name keep theirs."""
    day = record.listed
    if name not in day.rostered_posts:
        return record
    cell = {who: day.anesthesiologist_by_id[who].post for who in day.rostered_posts.values()}
    shared = cell[day.rostered_posts[name]].casefold()
    for post, who in day.rostered_posts.items():
        if cell[who].casefold() == shared:
            record = _listed(record, day.post_by_id[post])
            record = with_cells(record, "anesthesiologists", who, post=post * (post != name))
    return record


def with_posts_kept(before: DayRecord, after: DayRecord) -> DayRecord:
    """A post outlasts its person's absence, and then needs somebody of their role."""
    if before.rows["anesthesiologists"] == after.rows["anesthesiologists"]:
        return after
    old, new = before.listed, after.listed
    left = [
        replace(post, role=post.role or person.role * old.has_teams)
        for name, who in old.rostered_posts.items()
        if (person := new.anesthesiologist_by_id.get(who)) and person.post and not person.available
        for post in [old.post_by_id[name]]
    ]
    gone = [name for name in old.rostered_posts if name not in new.post_by_id]
    for name, post in zip(gone, left, strict=False):
        after = _listed(after, replace(post, post_id=name))
    return after


def _listed(record: DayRecord, post: Post) -> DayRecord:
    if any(other.post_id == post.post_id for other in record.listed.posts):
        return record
    hours = {"starts": clock(post.starts), "ends": clock(post.ends)}
    cells = {"post_id": post.post_id, **hours, "role": post.role, "specialty": post.specialty}
    return with_row(record, "posts", cells)[0]
