"""Sort a plan's bookings into the rows of a Gantt chart."""

from collections.abc import Callable
from dataclasses import dataclass

from orasp.model.day import Day
from orasp.model.plan import Booking, Plan, called_in, open_rooms


@dataclass(frozen=True)
class Lane:
    """A room's or a person's bookings in sequence, and their hours if they have any."""

    label: str
    bookings: tuple[Booking, ...]
    hours: tuple[int, int] | None = None
    turnover_min: float = 0


@dataclass(frozen=True)
class View:
    """One way to cut a plan into lanes, and what its hours and their end are called."""

    lanes: Callable[[Day, Plan], list[Lane]]
    hours: str = ""
    end: str = ""


def _rooms(day: Day, plan: Plan) -> list[Lane]:
    return [
        Lane(
            room.room_id,
            tuple(booking for booking in plan.bookings if booking.room == room.room_id),
            (room.opens, room.closes),
            room.turnover_min,
        )
        for room in map(day.room_by_id.__getitem__, open_rooms(day, plan))
    ]


def _anesthesiologists(day: Day, plan: Plan) -> list[Lane]:
    called = called_in(day, plan)
    return [
        Lane(
            f"{name} (called in)" if person.on_call else name,
            tuple(booking for booking in plan.bookings if booking.anesthesiologist == name),
            (person.shift_start, person.shift_end),
        )
        for name, person in day.anesthesiologist_by_id.items()
        if not person.on_call or name in called
    ]


def _surgeons(day: Day, plan: Plan) -> list[Lane]:
    return [
        Lane(name, tuple(b for b in plan.bookings if day.case_by_id[b.case_id].surgeon == name))
        for name in sorted({case.surgeon for case in day.cases} - {""})
    ]


VIEWS = {
    "room": View(_rooms, "Opening hours", "Closing time"),
    "anesthesiologist": View(_anesthesiologists, "Shift", "End of shift"),
    "surgeon": View(_surgeons),
}
