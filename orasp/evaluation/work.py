"""All that is done on simulated days, booked or urgent, as rows that forecasts treat alike."""

from typing import NamedTuple

import numpy as np

from orasp.durations.events import draw_events
from orasp.durations.sampling import draw
from orasp.evaluation.dispatch.urgent_cases import UrgentCases
from orasp.evaluation.replay import Times, times
from orasp.evaluation.simulation import SIMULATED_DAYS
from orasp.model.arrays import Floats, Ints
from orasp.model.arrays.instance import Instance
from orasp.model.day import Day
from orasp.model.plan import Booking, Plan


class Work(NamedTuple):
    """The day's cases in the order of its list, then each team's first urgent case, and so on.

    On a day (column) on which a row is cancelled or does not come, it starts and ends at 0.
    """

    bookings: list[Booking]
    start: Floats
    end: Floats


def simulated_work(day: Day, plan: Plan) -> Work:
    """On the days that are behind the plan's cost."""
    instance, drawn = Instance.of(day), (day, day.options.setting, SIMULATED_DAYS)
    days = times(instance, instance.layout(plan), draw(*drawn), draw_events(*drawn))
    return work(day, plan, days)


def work(day: Day, plan: Plan, days: Times) -> Work:
    booked = {booking.case_id: booking for booking in plan.bookings}
    bookings = [booked[name] for name in day.case_by_id]
    if days.cancelled is None or days.urgent is None:
        return Work(bookings, days.start, days.end)
    urgent, teams, rows = days.urgent, *_urgent_rows(days.urgent)
    people = [*day.anesthesiologist_by_id, ""]
    start, end = np.zeros((2, len(bookings) + len(teams), days.start.shape[1]))
    for into, own, added in ((start, days.start, urgent.start), (end, days.end, urgent.end)):
        np.copyto(into[: len(own)], own, where=~days.cancelled)
        into[len(own) + rows, urgent.day] = added
    bookings += [
        Booking(f"\0urgent {k}", day.rooms[room].room_id, people[person], 0, people[supervisor])
        for k, (room, person, supervisor, _) in enumerate(teams.tolist())
    ]
    return Work(bookings, start, end)


def _urgent_rows(urgent: UrgentCases) -> tuple[Ints, Ints]:
    """Each row's room, person, supervisor and turn in the day, and the row of each case."""
    keys = np.array([urgent.room, urgent.person, urgent.supervisor, urgent.day])
    order = np.lexsort([urgent.start, *keys])
    places, turn = np.arange(len(order)), np.empty_like(order)
    is_first = np.diff(keys[:, order], prepend=-2).any(axis=0)
    turn[order] = places - np.maximum.accumulate(places * is_first)
    teams, rows = np.unique(np.column_stack([*keys[:3], turn]), axis=0, return_inverse=True)
    return teams, rows.ravel()
