"""A plan's holds as they are shown: one stretch of time a room."""

from dataclasses import replace
from typing import NamedTuple

from orasp.model.day import Day
from orasp.model.holds import whole_rooms
from orasp.model.plan import HELD, Booking, Plan
from orasp.model.records import Urgent
from orasp.model.urgent import mean_length

HELD_FOR = "Held for urgent cases"


class Stretch(NamedTuple):
    """A room's held time. The `hold` has the people who take its urgent cases."""

    hold: Booking
    start: int
    end: int
    is_whole: bool


def room_holds(plan: Plan) -> list[Booking]:
    """One hold a room, named after it, with the first one's start and the last one's people."""
    found: dict[str, Booking] = {}
    for hold in plan.holds:
        start = min(hold.start, found.get(hold.room, hold).start)
        found[hold.room] = replace(hold, case_id=f"{HELD} {hold.room}", start=start)
    return list(found.values())


def shown_rows(plan: Plan) -> list[Booking]:
    return [*plan.bookings, *room_holds(plan)]


def stretches(day: Day, plan: Plan) -> dict[str, Stretch]:
    """By the ids of `room_holds`.

    A whole room is held until it closes. Other time follows the list, for a usual case a hold.
    """
    whole, found = whole_rooms(day, plan), {}
    for hold in room_holds(plan):
        room, is_whole = day.room_by_id[hold.room], hold.room in whole
        start = hold.start if is_whole else max(hold.start, _end_of_list(day, plan, hold.room))
        count = sum(other.room == hold.room for other in plan.holds)
        end = start + 5 * round((count * _usual_min(day) + (count - 1) * room.turnover_min) / 5)
        end = room.closes if is_whole and start < room.closes else end
        found[hold.case_id] = Stretch(hold, start, end, is_whole)
    return found


def _end_of_list(day: Day, plan: Plan, room: str) -> int:
    own = (booking for booking in plan.bookings if booking.room == room)
    return round(max(b.start + day.case_by_id[b.case_id].mean_min for b in own))


def _usual_min(day: Day) -> float:
    kinds = [kind for kind in day.stated_urgent if kind.per_day] or [Urgent(per_day=1)]
    return mean_length(kinds)
