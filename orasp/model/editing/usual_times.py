"""When a plan's cases would run if each took its usual time. It is quick, and only a guide."""

from collections.abc import Iterable, Mapping

from orasp.model.day import Day
from orasp.model.plan import Booking

Lane = tuple[str, str]  # a kind and a name


def lanes_of(day: Day, booking: Booking) -> list[Lane]:
    """All that the case has to itself while it runs."""
    case = day.case_by_id[booking.case_id]
    single = (kind.equipment_id for kind in day.equipment if kind.units == 1)
    return [
        ("room", booking.room),
        *[("person", booking.anesthesiologist)] * bool(booking.anesthesiologist),
        *(("surgeon", name) for name in case.surgeons),
        *(("equipment", name) for name in single if name in case.equipment),
    ]


def in_turn(bookings: Iterable[Booking], lanes: Mapping[str, list[Lane]]) -> list[Booking]:
    """In order of start, as far as the order in each lane allows.

    Supervisors and equipment serve cases in sequence, so a case that is put back must also give up
    its turn. Otherwise their cases in other rooms would wait for it.
    """
    latest: dict[Lane, int] = {}
    turns = {}
    for booking in bookings:
        own = lanes[booking.case_id]
        turns[booking] = max(booking.start, *(latest.get(lane, 0) for lane in own))
        latest |= dict.fromkeys(own, turns[booking])
    return sorted(turns, key=turns.__getitem__)


class UsualTimes:
    """Cases are added in their sequence. `last` is each lane's last end."""

    def __init__(self, day: Day) -> None:
        self.day = day
        self.begins: dict[str, float] = {}
        self.ends: dict[str, float] = {}
        self.last: dict[Lane, float] = {}
        self._rooms: dict[Lane, str] = {}
        self._directed: dict[str, list[float]] = {}

    def ready(self, booking: Booking, lanes: list[Lane]) -> float:
        time, last = float(booking.start), self.last
        for lane in lanes:
            if lane in last:
                time = max(time, last[lane] + self._pause(lane, booking.room))
        if name := booking.supervisor:
            limit = self.day.anesthesiologist_by_id[name].max_rooms
            ends = sorted(self._directed.get(name, ()), reverse=True)
            return max([time, last.get(("person", name), 0), *ends[limit - 1 : limit]])
        return max([time, *self._directed.get(booking.anesthesiologist, ())])

    def _pause(self, lane: Lane, room: str) -> float:
        """After the lane's last case. A surgeon who flips rooms is free before its end."""
        kind, name = lane
        if kind == "surgeon" and self._rooms[lane] != room:
            return -(self.day.surgeon_by_id[name].overlap_min or 0)
        return self.day.room_by_id[name].turnover_min if kind == "room" else 0

    def add(self, booking: Booking, lanes: list[Lane]) -> float:
        """Gives its start."""
        case = self.day.case_by_id[booking.case_id]
        begin = booking.start if case.is_fixed_in_the_past else self.ready(booking, lanes)
        self._note(booking, lanes, begin, begin + case.mean_min)
        return begin

    def after(self, bookings: Iterable[Booking], lanes: Mapping[str, list[Lane]]) -> "UsualTimes":
        """The times so far, had only these of the cases been added."""
        times = UsualTimes(self.day)
        for b in bookings:
            times._note(b, lanes[b.case_id], self.begins[b.case_id], self.ends[b.case_id])
        return times

    def _note(self, booking: Booking, lanes: list[Lane], begin: float, end: float) -> None:
        self.begins[booking.case_id], self.ends[booking.case_id] = begin, end
        for lane in lanes:
            self.last[lane], self._rooms[lane] = end, booking.room
        if booking.supervisor:
            self._directed.setdefault(booking.supervisor, []).append(end)
