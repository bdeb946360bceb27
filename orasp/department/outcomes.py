"""The track record: what a plan forecast, against what happened."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

import numpy as np

from orasp.durations.events import draw_events
from orasp.durations.sampling import draw
from orasp.durations.unplanned import Call, real_events
from orasp.evaluation.replay import Replay, replay, total_costs
from orasp.model.arrays import Floats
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
    The cases that were `added` later count in the real end, overtime and minutes in cases,
    and in the cost too if the day expected urgent cases.
    """

    date: date
    version: int
    cases: int
    timed: int
    measures: Mapping[str, Measure]
    added: int = 0


def outcome(
    when: date,
    version: int,
    day: Day,
    plan: Plan,
    times: Mapping[str, RealTime],
    cancelled: Collection[str] = (),
    calls: Sequence[Call] = (),
) -> Outcome | None:
    """Compare forecast and outcome. Cases without real times are left out of both.

    A `cancelled` case stays in if the forecast allowed for that. `calls` are the urgent cases.
    """
    cases = tuple(
        case
        for case, chance in zip(day.cases, day.cancel_chances, strict=True)
        if case.case_id in times or (chance and case.case_id in cancelled)
    )
    done = np.array([case.case_id in times for case in cases])
    if not done.any():
        return None
    timed = replace(day, cases=cases)
    instance, setting = Instance.of(timed), timed.options.setting
    layout = instance.layout(
        plan.with_bookings(tuple(b for b in plan.bookings if b.case_id in timed.case_by_id))
    )
    durations, events = (
        draw(timed, setting, FORECAST_DAYS),
        draw_events(timed, setting, FORECAST_DAYS),
    )
    days = replay(instance, layout, durations, events)
    last_end, case_min = _ends_and_minutes(days, durations)
    starts, ends = np.array([times.get(case.case_id, (0, 0))[:2] for case in cases], float).T
    real = (ends - starts)[:, None], real_events((~done).tolist(), calls)
    pairs = {
        "last_end": (last_end, max(time.end for time in times.values())),
        "room_overtime_min": (days.usage["room"].overtime.sum(axis=0), _overtime(day, plan, times)),
        "waiting_min": (days.waiting.sum(axis=0), np.maximum(starts - layout.start, 0).sum()),
        "case_min": (case_min, sum(time.end - time.start for time in times.values())),
        "cost": (
            total_costs(instance, layout, durations, events),
            total_costs(instance, layout, *real)[0],
        ),
    }
    measures = {
        name: Measure(*(round(float(x), 1) for x in (s.mean(), *np.percentile(s, (10, 90)), real)))
        for name, (s, real) in pairs.items()
    }
    added = len(times) - int(done.sum())
    return Outcome(when, version, len(day.cases), len(times), measures, added)


def _ends_and_minutes(days: Replay, durations: Floats) -> tuple[Floats, Floats]:
    """Each simulated day's last end and minutes in cases, of the cases that were done."""
    done = True if days.cancelled is None else ~days.cancelled
    last, minutes = (days.end * done).max(axis=0), (durations * done).sum(axis=0)
    if urgent := days.urgent:
        np.maximum.at(last, urgent.day, urgent.end)
        minutes += urgent.by_day(urgent.end - urgent.start, len(minutes))
    return last, minutes


def _overtime(day: Day, plan: Plan, times: Mapping[str, RealTime]) -> float:
    """In the rooms where the cases were done. A room that the day does not list has no hours."""
    planned, over = {b.case_id: b.room for b in plan.bookings}, dict[str, float]()
    for name, real in times.items():
        if room := day.room_by_id.get(real.room or planned.get(name, "")):
            over[room.room_id] = max(over.get(room.room_id, 0), real.end - room.closes)
    return sum(over.values())
