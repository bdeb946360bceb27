"""The track record: what a plan forecast, against what happened."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

import numpy as np

from orasp.durations.sampling import draw
from orasp.evaluation.replay import replay, total_costs
from orasp.model.arrays.instance import Instance
from orasp.model.day import Day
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
    """One day's `measures`, over the `timed` ones of its `cases`, against a `version` of its plan.

    All go by the real clock but `cost`, which is that of the plan with the real durations.
    The cases that were `added` later count in the real end, overtime and minutes in cases.
    """

    date: date
    version: int
    cases: int
    timed: int
    measures: Mapping[str, Measure]
    added: int = 0


def outcome(
    when: date, version: int, day: Day, plan: Plan, times: Mapping[str, RealTime]
) -> Outcome | None:
    """Compare forecast and outcome. Cases without real times are left out of both."""
    cases = tuple(case for case in day.cases if case.case_id in times)
    if not cases:
        return None
    timed = replace(day, cases=cases)
    instance = Instance.of(timed)
    layout = instance.layout(Plan(tuple(b for b in plan.bookings if b.case_id in times)))
    durations = draw(timed, timed.options.setting, FORECAST_DAYS)
    days = replay(instance, layout, durations)
    starts, ends = np.array([times[case.case_id][:2] for case in cases], float).T
    minutes = sum(time.end - time.start for time in times.values())
    pairs = {
        "last_end": (days.end.max(axis=0), max(time.end for time in times.values())),
        "room_overtime_min": (days.usage["room"].overtime.sum(axis=0), _overtime(day, plan, times)),
        "waiting_min": (days.waiting.sum(axis=0), np.maximum(starts - layout.start, 0).sum()),
        "case_min": (durations.sum(axis=0), minutes),
        "cost": (
            total_costs(instance, layout, durations),
            total_costs(instance, layout, (ends - starts)[:, None])[0],
        ),
    }
    measures = {
        name: Measure(*(round(float(x), 1) for x in (s.mean(), *np.percentile(s, (10, 90)), real)))
        for name, (s, real) in pairs.items()
    }
    return Outcome(when, version, len(day.cases), len(times), measures, len(times) - len(cases))


def _overtime(day: Day, plan: Plan, times: Mapping[str, RealTime]) -> float:
    """In the rooms where the cases were done. A room that the day does not list has no hours."""
    planned, over = {b.case_id: b.room for b in plan.bookings}, dict[str, float]()
    for name, real in times.items():
        if room := day.room_by_id.get(real.room or planned.get(name, "")):
            over[room.room_id] = max(over.get(room.room_id, 0), real.end - room.closes)
    return sum(over.values())
