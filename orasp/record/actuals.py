"""What has happened to a case: when, where and with whom it began, and when it ended."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from orasp.model.clock import MINUTES_PER_DAY, clock
from orasp.model.day import Day
from orasp.model.plan import Plan

# Who says so: a user, an export, or nobody but the plan ("went as planned").
Witness = Literal["user", "file", "plan"]
TIME_COLUMNS = ("actual_start", "actual_end")
LONGEST_NIGHT_CASE = MINUTES_PER_DAY // 2


@dataclass(frozen=True)
class Actual:
    """Times are minutes after midnight. A room or person that is not known is blank.

    An export corrects only what no user has said.
    """

    start: int
    end: int | None = None
    room: str = ""
    anesthesiologist: str = ""
    supervisor: str = ""
    start_from: Witness = "user"
    end_from: Witness = "user"
    place_from: Witness = "plan"

    @property
    def measured_times(self) -> list[int]:
        """Its start and end, as far as they were seen and not merely taken from the plan."""
        times = (self.start, self.start_from), (self.end, self.end_from)
        return [time for time, witness in times if time is not None and witness != "plan"]

    def cells(self) -> dict[str, str]:
        """For the table of cases, which shows no time that was only taken from the plan."""
        start = clock(self.start) if self.measured_times else ""
        end = "" if self.end is None or self.end_from == "plan" else clock(self.end)
        return {"actual_start": start, "actual_end": end}


def end_after(start: int, end: int) -> int:
    """An end on the clock, moved past midnight if the case plainly ran into the night."""
    is_overnight = end < start and end + MINUTES_PER_DAY - start <= LONGEST_NIGHT_CASE
    return end + MINUTES_PER_DAY * is_overnight


def past_midnight(time: int, near: int) -> int:
    """A time on the clock, as one of the next night if that is far nearer to another time."""
    return time + MINUTES_PER_DAY * (near - time > 18 * 60)


def as_planned(day: Day, plan: Plan, actuals: Mapping[str, Actual], now: int) -> dict[str, Actual]:
    """The other cases that were due before now, as if each took its usual time.

    None starts before the case ahead of it in its room has ended, or while that still runs.
    """
    found: dict[str, Actual] = {}
    for booking in sorted(plan.bookings, key=lambda booking: booking.start):
        case, room = day.case_by_id.get(booking.case_id), day.room_by_id.get(booking.room)
        if case is None or case.case_id in actuals:
            continue
        start, minutes = booking.start, max(round(case.mean_min), 1)
        turnover = round(room.turnover_min) if room else 0
        here = [
            other for other in (*actuals.values(), *found.values()) if other.room == booking.room
        ]
        for other in sorted(here, key=lambda other: other.start):
            if other.start <= start:
                gap = turnover * (other.end_from != "plan")  # a plan may book cases closer
                start = max(start, now if other.end is None else other.end + gap)
        if start < now:
            team = booking.room, booking.anesthesiologist, booking.supervisor
            found[case.case_id] = Actual(start, start + minutes, *team, "plan", "plan")
    return found
