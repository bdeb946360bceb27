"""The measures that managers report, for each room and each case, over simulated days."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from orasp.evaluation.replay import Times
from orasp.evaluation.sessions import SessionOutlook, session_outlooks
from orasp.evaluation.simulation import simulated_days
from orasp.evaluation.work import Work, work
from orasp.model.arrays import Floats
from orasp.model.arrays.instance import Instance
from orasp.model.day import Day
from orasp.model.plan import Plan
from orasp.model.records import Room


@dataclass(frozen=True, eq=False)
class Indicators:
    """`rooms` has a row for each open room, and `cases` one for each case. Shares are fractions."""

    rooms: pd.DataFrame
    cases: pd.DataFrame
    sessions: tuple[SessionOutlook, ...] = ()

    def totals(self) -> dict[str, float]:
        rooms, cases = self.rooms, self.cases
        shares = {
            name: float(np.average(rooms[name], weights=rooms["hours_min"]))
            for name in ("raw_utilisation", "adjusted_utilisation")
        }
        minutes = {
            name: float(rooms[name].sum()) for name in ("under_utilised_min", "over_utilised_min")
        }
        return shares | minutes | {"on_time_starts": float(1 - cases["chance_late"].mean())}


def indicators(day: Day, plan: Plan) -> Indicators:
    instance = Instance.of(day)
    layout = instance.layout(plan)
    days = simulated_days(instance, layout)
    late = days.waiting > day.options.grace_min
    chance_late = late.mean(axis=1)
    if days.cancelled is not None:  # of the days on which a case goes ahead
        late &= ~days.cancelled
        chance_late = late.sum(axis=1) / np.maximum((~days.cancelled).sum(axis=1), 1)
    cases = pd.DataFrame(
        {
            "case_id": list(day.case_by_id),
            "chance_late": chance_late,
            "wait_if_late_min": (days.waiting * late).sum(axis=1) / np.maximum(late.sum(axis=1), 1),
        }
    )
    rows, done = [], work(day, plan, Times(days.start, days.end, days.cancelled, days.urgent))
    for room in np.flatnonzero(instance.rooms.in_use(layout.teams[0])).tolist():
        own = layout.order[layout.room[layout.order] == room]
        on_time = 1 - chance_late[own].mean() if len(own) else np.nan
        row = _room_row(day.rooms[room], len(own), done, days.usage["room"].overtime[room])
        rows.append(row | {"on_time_starts": on_time})
    return Indicators(pd.DataFrame(rows), cases, session_outlooks(day, done))


def _room_row(room: Room, booked: int, done: Work, overtime: Floats) -> dict:
    own = [k for k, booking in enumerate(done.bookings) if booking.room == room.room_id]
    start, end, hours = done.start[own], done.end[own], room.closes - room.opens
    in_cases = (np.minimum(end, room.closes) - np.minimum(start, room.closes)).sum(axis=0).mean()
    followed = np.sort(end, axis=0)[:-1]
    turnovers = np.clip(room.closes - followed, 0, room.turnover_min) * (followed > 0)
    turning = turnovers.sum(axis=0).mean()
    last_end = end.max(axis=0, initial=room.opens)
    return {
        "room": room.room_id,
        "cases": booked,
        "hours_min": hours,
        "raw_utilisation": in_cases / hours,
        "adjusted_utilisation": (in_cases + turning) / hours,
        "under_utilised_min": np.maximum(room.closes - last_end, 0).mean(),
        "over_utilised_min": overtime.mean(),
        "chance_of_overtime": (overtime > 0).mean(),
    }
