"""Patients in recovery through the day, against the beds. A full unit delays nothing."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from orasp.evaluation.outlook.course import Course, spread
from orasp.evaluation.replay import day_slices
from orasp.model.arrays import Floats, Ints

_TICKS = 100  # in a minute


@dataclass(frozen=True)
class Census:
    """The mean number of `patients` at a time, and the chance that they outnumber the beds."""

    time: int
    patients: float
    patients_low: int
    patients_high: int
    chance_over: float | None


@dataclass(frozen=True)
class Recovery:
    """`peak` is the most patients at any moment on a usual day; `peak_high` holds on 9 in 10."""

    beds: int | None
    peak: int
    peak_high: int
    chance_over: float | None
    hours: tuple[Census, ...]


def recovery(course: Course) -> Recovery:
    options, arrive = course.day.options, course.days.end
    stays = [
        options.recovery_min if c.recovery_min is None else c.recovery_min for c in course.day.cases
    ]
    stays += [options.recovery_min] * (len(arrive) - len(stays))  # of the urgent cases
    beds, last = options.recovery_beds, reduce(np.maximum, map(_leaving, arrive, stays))
    times, rows = course.half_hours(last), []
    for time, patients in zip(times, _census(arrive, stays, times), strict=True):
        low, _, high = spread(patients)
        rows.append(Census(time, float(patients.mean()), low, high, _chance_over(patients, beds)))
    parts = (arrive[:, days] for days in day_slices(arrive))
    peaks = np.concatenate([_peaks(part, np.array(stays), course.since) for part in parts])
    return Recovery(beds, *spread(peaks)[1:], _chance_over(peaks, beds), tuple(rows))


def _leaving(arrive: Floats, stay: float | Floats) -> Floats:
    """A case that is not done brings no patient."""
    return arrive + stay * (arrive > 0)


def _census(arrive: Floats, stays: list[float], times: range) -> Ints:
    """`[time, day]`: the patients in recovery, as the running sum of arrivals and departures."""
    days = np.arange(arrive.shape[1])
    changes = np.zeros((len(times) + 1, len(days)), int)
    for arrival, stay in zip(arrive, stays, strict=True):
        for moment, change in ((arrival, 1), (_leaving(arrival, stay), -1)):
            first = np.ceil((moment - times.start) / times.step).clip(0, len(times))
            changes[first.astype(int), days] += change
    return changes[:-1].cumsum(axis=0)


def _chance_over(patients: Ints, beds: int | None) -> float | None:
    return None if beds is None else float((patients > beds).mean())


def _peaks(arrive: Floats, stays: Floats, since: int) -> Ints:
    """Each day's most patients at once. Arrivals are odd, so a bed is freed before it is taken."""
    arrive, leave = np.maximum(arrive, since), np.maximum(_leaving(arrive, stays[:, None]), since)
    events = np.rint(np.hstack([leave.T, arrive.T]) * _TICKS).astype(np.int32, order="C") * 2
    events[:, len(leave) :] += 1
    events.sort(axis=1)
    steps = (events & 1).astype(np.int16) * 2 - 1
    return np.asarray(steps.cumsum(axis=1, dtype=np.int16).max(axis=1))
