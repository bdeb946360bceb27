"""A plan: where, with whom and when each case is done."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from orasp.model.day import Day
from orasp.model.errors import Origin

HELD = "HELD:"  # and a number: the id of a hold
POST = "POST:"  # and the post's id


@dataclass(frozen=True)
class Traits:
    """What tells a case without an id from others. `room` and `start` are as booked.

    `procedure` is None if only the specialty, the surgeon and a rough length are known.
    """

    specialty: str
    surgeon: str
    procedure: str | None = None
    minutes: float | None = None
    room: str = ""
    start: int | None = None


@dataclass(frozen=True)
class Booking:
    """Where, with whom and when (minutes after midnight) one case is planned.

    `anesthesiologist` is blank for a case that needs none, and `supervisor` unless it is directed.
    A schedule that is read during the day may also say when the case really began and ended.
    """

    case_id: str
    room: str
    anesthesiologist: str
    start: int
    supervisor: str = ""
    actual_start: int | None = field(default=None, compare=False, repr=False, kw_only=True)
    actual_end: int | None = field(default=None, compare=False, repr=False, kw_only=True)
    origin: Origin = field(default=Origin(), compare=False, repr=False, kw_only=True)
    traits: Traits | None = field(default=None, compare=False, repr=False, kw_only=True)


@dataclass(frozen=True)
class Plan:
    """One booking a case, in the order that every room, anesthesiologist and surgeon follows.

    Each of the `holds` keeps a room and its person for urgent cases, from its start.
    Each of the `posts` names who has a post, and has no room.
    """

    bookings: tuple[Booking, ...]
    holds: tuple[Booking, ...] = ()
    posts: tuple[Booking, ...] = ()

    @property
    def rows(self) -> tuple[Booking, ...]:
        """All that takes a room."""
        return (*self.bookings, *self.holds)

    @property
    def all_rows(self) -> tuple[Booking, ...]:
        """All that takes a room or a person."""
        return (*self.rows, *self.posts)

    def with_bookings(self, bookings: Iterable[Booking]) -> "Plan":
        return replace(self, bookings=tuple(bookings))

    @classmethod
    def of(cls, rows: Iterable[Booking]) -> "Plan":
        """The plan in a schedule's rows, of which the ids tell the holds and the posts."""
        rows = tuple(rows)
        holds = tuple(row for row in rows if is_hold(row.case_id))
        posts = tuple(row for row in rows if row.case_id.startswith(POST))
        return cls(tuple(row for row in rows if row not in (*holds, *posts)), holds, posts)


def is_hold(name: str) -> bool:
    return name.startswith(HELD) and name.removeprefix(HELD).isdecimal()


def open_rooms(day: Day, plan: Plan) -> tuple[str, ...]:
    """The rooms that have a case, are held, or must open anyway."""
    used = {booking.room for booking in plan.rows}
    return tuple(room.room_id for room in day.rooms if room.must_open or room.room_id in used)


def called_in(day: Day, plan: Plan) -> tuple[str, ...]:
    """The on-call anesthesiologists who have a case, a hold or a post, or must come in anyway."""
    used = {name for b in plan.all_rows for name in (b.anesthesiologist, b.supervisor)}
    return tuple(
        name
        for name, person in day.anesthesiologist_by_id.items()
        if person.on_call and (person.must_call or name in used)
    )


def rebooked(plan: Plan, booking: Booking) -> Plan:
    """The plan with one booking replaced. It takes its place in the sequence by its start."""
    others = [other for other in plan.bookings if other.case_id != booking.case_id]
    traits = next((old.traits for old in plan.bookings if old.case_id == booking.case_id), None)
    ordered = sorted([*others, replace(booking, traits=traits)], key=lambda other: other.start)
    return plan if booking in plan.bookings else plan.with_bookings(ordered)
