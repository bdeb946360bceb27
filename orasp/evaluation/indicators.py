"""The measures that managers report, for each room and each case, over simulated days."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from orasp.durations.sampling import draw
from orasp.evaluation.replay import Replay, replay
from orasp.evaluation.simulation import SIMULATED_DAYS
from orasp.model.arrays import Ints
from orasp.model.arrays.instance import Instance
from orasp.model.day import Day
from orasp.model.plan import Plan


@dataclass(frozen=True, eq=False)
class Indicators:
    """`rooms` has a row for each open room, and `cases` one for each case. Shares are fractions."""

    rooms: pd.DataFrame
    cases: pd.DataFrame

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
    days = replay(instance, layout, draw(day, day.options.setting, SIMULATED_DAYS))
    late = days.waiting > day.options.grace_min
    cases = pd.DataFrame(
        {
            "case_id": list(day.case_by_id),
            "chance_late": late.mean(axis=1),
            "wait_if_late_min": (days.waiting * late).sum(axis=1) / np.maximum(late.sum(axis=1), 1),
        }
    )
    rows = []
    for room in np.flatnonzero(instance.rooms.in_use(layout.room)).tolist():
        own = layout.order[layout.room[layout.order] == room]
        on_time = 1 - late[own].mean() if len(own) else np.nan
        rows.append(_room_row(instance, room, own, days) | {"on_time_starts": on_time})
    return Indicators(pd.DataFrame(rows), cases)


def _room_row(instance: Instance, idx: int, cases: Ints, days: Replay) -> dict:
    room, start, end = instance.day.rooms[idx], days.start[cases], days.end[cases]
    hours, overtime = room.closes - room.opens, days.usage["room"].overtime[idx]
    in_cases = (np.minimum(end, room.closes) - np.minimum(start, room.closes)).sum(axis=0).mean()
    turning = np.clip(room.closes - end[:-1], 0, room.turnover_min).sum(axis=0).mean()
    last_end = end.max(axis=0, initial=room.opens)
    return {
        "room": room.room_id,
        "cases": len(cases),
        "hours_min": hours,
        "raw_utilisation": in_cases / hours,
        "adjusted_utilisation": (in_cases + turning) / hours,
        "under_utilised_min": np.maximum(room.closes - last_end, 0).mean(),
        "over_utilised_min": overtime.mean(),
        "chance_of_overtime": (overtime > 0).mean(),
    }
