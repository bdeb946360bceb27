"""What each person does under a plan."""

from collections.abc import Iterable
from dataclasses import dataclass

from orasp.model.day import Day
from orasp.model.held_time import shown_rows
from orasp.model.plan import Booking, Plan
from orasp.model.posts import posts_of
from orasp.model.records import Anesthesiologist, Post


@dataclass(frozen=True)
class Duty:
    """The cases and holds that somebody directs, by room, those that they staff, and posts."""

    person: Anesthesiologist
    directs: dict[str, tuple[Booking, ...]]
    in_room: tuple[Booking, ...]
    posts: tuple[Post, ...] = ()

    @property
    def name(self) -> str:
        return self.person.anesthesiologist_id

    @property
    def work(self) -> list[Booking]:
        """All that they staff or direct."""
        return [*self.in_room, *(booking for own in self.directs.values() for booking in own)]

    @property
    def works_alone(self) -> bool:
        return bool(self.in_room) and not (self.directs or self.person.needs_direction)

    @property
    def is_free(self) -> bool:
        return not (self.directs or self.in_room or self.posts)


def duties(day: Day, plan: Plan) -> list[Duty]:
    """Everybody at work: those who direct, zone by zone, then those alone, then the rest."""
    places = {name: place for place, name in enumerate(day.room_by_id)}
    rows = shown_rows(plan)
    by_room = sorted(rows, key=lambda booking: places[booking.room])
    found = []
    for name, person in day.anesthesiologist_by_id.items():
        directed = [booking for booking in by_room if booking.supervisor == name]
        rooms = {r: tuple(b for b in directed if b.room == r) for r in rooms_of(directed)}
        own = tuple(booking for booking in rows if booking.anesthesiologist == name)
        duty = Duty(person, rooms, own, tuple(posts_of(day, plan.posts, name)))
        if not duty.is_free or (person.available and (person.must_call or not person.on_call)):
            found.append(duty)
    zones = list(dict.fromkeys(room.zone for room in day.rooms))

    def rank(duty: Duty) -> tuple:
        room = next(iter(duty.directs or rooms_of(duty.in_room)), None)
        where = (zones.index(day.room_by_id[room].zone), places[room]) if room else ()
        return not duty.directs, not duty.works_alone, duty.is_free, where

    return sorted(found, key=rank)


def rooms_of(bookings: Iterable[Booking]) -> list[str]:
    return list(dict.fromkeys(booking.room for booking in bookings))


def zone_of(day: Day, duty: Duty) -> str:
    """Where they direct. Only cases that have begun can have given them a second zone."""
    zones = dict.fromkeys(day.room_by_id[room].zone for room in duty.directs)
    return ", ".join(filter(None, zones))
