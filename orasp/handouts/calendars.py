"""The plan as calendar files."""

import datetime
from uuid import NAMESPACE_URL, uuid5

from icalendar import Calendar, Event

from orasp.model.day import Day
from orasp.model.errors import InputError, Problem
from orasp.model.plan import Plan


def day_calendar(
    day: Day, plan: Plan, *, date: datetime.date | None = None, version: int | None = None
) -> bytes:
    """One event a case. `date` overrides the day's own; raises `InputError` without either."""
    if (date := date or day.date) is None:
        raise InputError([Problem("A calendar needs the day's date.", "Give it (--date).")])
    calendar = Calendar()
    calendar.add("prodid", "-//orasp//orasp//EN")
    calendar.add("version", "2.0")
    midnight = datetime.datetime.combine(date, datetime.time())
    for booking in plan.bookings:
        start = midnight + datetime.timedelta(minutes=booking.start)
        event = Event.new(
            uid=uuid5(NAMESPACE_URL, f"orasp:{date}:{booking.case_id}"),
            sequence=version or 0,
            summary=booking.room,
            start=start,
            end=start + datetime.timedelta(minutes=round(day.case_by_id[booking.case_id].mean_min)),
        )
        calendar.add_component(event)
    return calendar.to_ical()
