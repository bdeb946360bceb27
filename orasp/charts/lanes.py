"""Sort a plan's bookings into the rows of a Gantt chart."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from orasp.charts.style import FILLS, TINTS, Fill, fills
from orasp.model.day import Day
from orasp.model.duties import Duty, duties, zone_of
from orasp.model.held_time import Stretch, shown_rows, stretches
from orasp.model.lists import surgeon_lists
from orasp.model.plan import Booking, Plan, called_in, open_rooms
from orasp.model.posts import posts_of
from orasp.model.records import Block, Case, Post
from orasp.model.words import NO_SURGEON
from orasp.record.rows import ADDED

NOBODYS_FILL = Fill("#DDDDDD", "")


@dataclass(frozen=True)
class Lane:
    """A room's or a person's bookings in sequence, and their hours if they have any.

    The lanes of one `team` follow each other, and share a heading.
    """

    label: str
    bookings: tuple[Booking, ...]
    hours: tuple[int | None, int | None] = (None, None)
    turnover_min: float = 0
    blocks: tuple[Block, ...] = ()
    surgeon: str = ""
    team: tuple[str, ...] = ()
    held: tuple[Stretch, ...] = ()
    posts: tuple[Post, ...] = ()


@dataclass(frozen=True)
class View:
    """One way to cut a plan into lanes, and what its hours and their end are called."""

    cut: Callable[[Day, Plan], list[Lane]]
    hours: str = ""
    end: str = ""

    def lanes(self, day: Day, plan: Plan) -> list[Lane]:
        """Holds are cut into lanes as bookings are, and then set apart."""
        held = stretches(day, plan)
        return [
            replace(
                lane,
                bookings=tuple(b for b in lane.bookings if b.case_id not in held),
                held=tuple(held[b.case_id] for b in lane.bookings if b.case_id in held),
            )
            for lane in self.cut(day, plan)
        ]


def _rooms(day: Day, plan: Plan) -> list[Lane]:
    return [
        Lane(
            room.room_id,
            tuple(booking for booking in shown_rows(plan) if booking.room == room.room_id),
            (room.opens, room.closes),
            room.turnover_min,
            room.blocks,
        )
        for room in map(day.room_by_id.__getitem__, open_rooms(day, plan))
    ]


def _anesthesiologists(day: Day, plan: Plan) -> list[Lane]:
    called, rows = called_in(day, plan), shown_rows(plan)
    working = {booking.anesthesiologist for booking in rows}
    posts = {name: posts_of(day, plan.posts, name) for name in day.anesthesiologist_by_id}
    working |= {name for name, own in posts.items() if own}
    only_direct = {booking.supervisor for booking in rows} - working
    people = [
        Lane(
            f"{name} (called in)" if person.on_call else name,
            tuple(booking for booking in rows if booking.anesthesiologist == name),
            (person.shift_start, person.shift_end),
            posts=tuple(posts[name]),
        )
        for name, person in day.anesthesiologist_by_id.items()
        if name in called or (person.available and not person.on_call) or name in working
        if name not in only_direct
    ]
    return people + _unnamed("None needed", (b for b in plan.bookings if not b.anesthesiologist))


def _teams(day: Day, plan: Plan) -> list[Lane]:
    """Each physician with the rooms that they direct, then those who work alone or have a post."""
    if not day.has_teams:
        return []
    everyone = duties(day, plan)
    lanes = [
        lane
        for duty in everyone
        if duty.directs or duty.works_alone or duty.posts
        for lane in _team(day, duty)
    ]
    placed = {booking for lane in lanes for booking in lane.bookings}
    rest = [booking for booking in plan.bookings if booking not in placed]
    return [
        *lanes,
        *_unnamed("No supervisor", (b for b in rest if b.anesthesiologist)),
        *_unnamed("None needed", (b for b in rest if not b.anesthesiologist)),
    ]


def _team(day: Day, duty: Duty) -> list[Lane]:
    person, rooms = duty.person, dict(duty.directs)
    facts = (
        zone_of(day, duty) if rooms else "alone" * duty.works_alone,
        "called in" * person.on_call,
    )
    heading = duty.name, ", ".join(filter(None, facts))
    rows = [
        *rooms.items(),
        *[("In person", duty.in_room)] * bool(duty.in_room and not person.needs_direction),
    ]
    hours = person.shift_start, person.shift_end
    posts = [Lane("Post", (), hours, team=heading, posts=duty.posts)] * bool(duty.posts)
    return [Lane(label, own, hours, team=heading) for label, own in rows] + posts


def _surgeons(day: Day, plan: Plan) -> list[Lane]:
    lists = surgeon_lists(day, plan)
    people = [
        Lane(
            f"{name} (changes room)" if lists[name].moves else name,
            lists[name].bookings,
            (hours.starts, hours.ends),
            surgeon=name,
        )
        for name, hours in day.surgeon_by_id.items()
    ]
    rest = (b for b in plan.bookings if not day.case_by_id[b.case_id].surgeons)
    return people + _unnamed(NO_SURGEON, rest) if people else []


def _unnamed(label: str, bookings: Iterable[Booking]) -> list[Lane]:
    """Cases that are in nobody's lane. They may run at once, so each room's get their own."""
    rooms: dict[str, list[Booking]] = {}
    for booking in bookings:
        rooms.setdefault(booking.room, []).append(booking)
    return [Lane(f"{label} ({room})", tuple(own)) for room, own in sorted(rooms.items())]


def colourings(day: Day) -> list[str]:
    """What the bars of this day can be coloured by, the default first."""
    return ["surgeon", "specialty"] if day.surgeon_by_id else ["specialty"]


def colour_key(day: Day, colour: str) -> dict[str, Fill]:
    """The look of each surgeon or specialty, which is the same in every picture of the day."""
    if colour == "specialty":
        return fills(case.specialty for case in day.cases)
    listed = (s for case in day.cases if not case.case_id.startswith(ADDED) for s in case.surgeons)
    added = (name for case in day.cases for name in case.surgeons)
    return fills(listed, FILLS + TINTS, added) | {NO_SURGEON: NOBODYS_FILL}


def case_looks(day: Day, lanes: list[Lane], colour: str) -> tuple[list[Fill], dict[str, Fill]]:
    """The look of each booking, lane by lane, and the key to those looks."""
    groups = [
        colour_group(day.case_by_id[booking.case_id], colour, lane.surgeon)
        for lane in lanes
        for booking in lane.bookings
    ]
    key = colour_key(day, colour)
    return [key[name] for name in groups], {name: key[name] for name in key if name in groups}


def colour_group(case: Case, colour: str, surgeon: str = "") -> str:
    """A shared case takes the colour of its first surgeon, except in the others' own lanes."""
    if colour == "specialty":
        return case.specialty
    return surgeon or next(iter(case.surgeons), NO_SURGEON)


VIEWS = {
    "team": View(_teams, "Physician's shift", "End of shift"),
    "room": View(_rooms, "Opening hours", "Closing time"),
    "anesthesiologist": View(_anesthesiologists, "Shift", "End of shift"),
    "surgeon": View(_surgeons, "Surgeon's hours", "Due to finish"),
}
