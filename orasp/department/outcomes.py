"""The track record: what a plan forecast, against what happened."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

import numpy as np

from orasp.durations.sampling import draw
from orasp.evaluation.replay import replay, total_costs
from orasp.model.day import Day
from orasp.model.instance import Instance
from orasp.model.plan import Plan

FORECAST_DAYS = 2_000


class RealTime(NamedTuple):
    """Minutes after midnight. `room` is needed only if it is not the planned one."""

    start: float
    end: float
    room: str = ""


class Measure(NamedTuple):
    """The `forecast` is a mean; 8 days in 10 were to fall from `low` to `high`."""

    forecast: float
    low: float
    high: float
    real: float

    @property
    def within(self) -> bool:
        return self.low <= self.real <= self.high


@dataclass(frozen=True)
class Outcome:
    """One day's `measures`, over the `timed` ones of the `cases` in that `version` of its plan.

    All go by the real clock but `cost`, which is that of the plan with the real durations.
    """

    date: date
    version: int
    cases: int
    timed: int
    measures: Mapping[str, Measure]


def outcome(
    when: date, version: int, day: Day, plan: Plan, times: Mapping[str, RealTime]
) -> Outcome | None:
    """Cases without real times are left out of the forecast too, so that like meets like."""
    cases = tuple(case for case in day.cases if case.case_id in times)
    if not cases:
        return None
    timed = replace(day, cases=cases)
    instance = Instance.of(timed)
    layout = instance.layout(Plan(tuple(b for b in plan.bookings if b.case_id in times)))
    durations = draw(timed, timed.options.setting, FORECAST_DAYS)
    days = replay(instance, layout, durations)
    starts, ends = np.array([times[case.case_id][:2] for case in cases], float).T
    pairs = {
        "last_end": (days.end.max(axis=0), ends.max()),
        "room_overtime_min": (days.usage["room"].overtime.sum(axis=0), _overtime(day, plan, times)),
        "waiting_min": (days.waiting.sum(axis=0), np.maximum(starts - layout.start, 0).sum()),
        "case_min": (durations.sum(axis=0), (ends - starts).sum()),
        "cost": (
            total_costs(instance, layout, durations),
            total_costs(instance, layout, (ends - starts)[:, None])[0],
        ),
    }
    measures = {
        name: Measure(*(round(float(x), 1) for x in (s.mean(), *np.percentile(s, (10, 90)), real)))
        for name, (s, real) in pairs.items()
    }
    return Outcome(when, version, len(day.cases), len(cases), measures)


def _overtime(day: Day, plan: Plan, times: Mapping[str, RealTime]) -> float:
    over: dict[str, float] = {}
    for booking in (booking for booking in plan.bookings if booking.case_id in times):
        real = times[booking.case_id]
        room = day.room_by_id.get(real.room) or day.room_by_id[booking.room]
        over[room.room_id] = max(over.get(room.room_id, 0), real.end - room.closes)
    return sum(over.values())
