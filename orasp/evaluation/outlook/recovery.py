"""Patients in recovery through the day, against the beds. A full unit delays nothing."""

from dataclasses import dataclass

import numpy as np

from orasp.evaluation.outlook.course import Course, spread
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
    leave, beds = arrive + np.array(stays)[:, None], options.recovery_beds
    rows = []
    for time in course.half_hours(leave):
        patients = ((arrive <= time) & (time < leave)).sum(axis=0)
        low, _, high = spread(patients)
        rows.append(Census(time, float(patients.mean()), low, high, _chance_over(patients, beds)))
    peaks = _peaks(np.maximum(arrive, course.since), np.maximum(leave, course.since))
    return Recovery(beds, *spread(peaks)[1:], _chance_over(peaks, beds), tuple(rows))


def _chance_over(patients: Ints, beds: int | None) -> float | None:
    return None if beds is None else float((patients > beds).mean())


def _peaks(arrive: Floats, leave: Floats) -> Ints:
    """Each day's most patients at once. Arrivals are odd, so a bed is freed before it is taken."""
    events = np.rint(np.hstack([leave.T, arrive.T]) * _TICKS).astype(np.int32, order="C") * 2
    events[:, len(leave) :] += 1
    events.sort(axis=1)
    steps = (events & 1).astype(np.int16) * 2 - 1
    return np.asarray(steps.cumsum(axis=1, dtype=np.int16).max(axis=1))
