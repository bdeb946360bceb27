"""A user's calculations on one day: those that run, and what earlier ones gave."""

import json
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from hashlib import sha256
from typing import Any, NamedTuple

from orasp.dashboard.serving.jobs import Job, QueueFull, shared_pool
from orasp.department.errors import StoreError
from orasp.department.open_day import OpenDay
from orasp.durations.history import History
from orasp.model.day import Day
from orasp.model.options import Options
from orasp.model.plan import Plan
from orasp.record.day_record import DayRecord
from orasp.studies.saved_results import open_result, result_bytes
from orasp.studies.solved import Solved

REMEMBERED = 24
PLANNING = ("plan", "proof")  # the names of the jobs whose result becomes the day's plan


class Found(NamedTuple):
    """What a calculation gave, and whether it would be asked the same today."""

    value: Any
    is_current: bool


class _Request(NamedTuple):
    """`topic` tells apart results of one name that are about different things."""

    name: str
    topic: str
    inputs: str


class Runs:
    """`jobs` and `failures` share their keys, one for each kind of calculation.

    `stopped_short` is set when a stopped search had no better plan than the day has.
    The last result of each kind is stored with the `day`, if that is stored.
    """

    def __init__(self, day: OpenDay) -> None:
        self._day = day
        self.jobs: dict[str, Job] = {}
        self.failures: dict[str, str] = {}
        self.stopped_short = False
        self._requests: dict[str, tuple[_Request, DayRecord]] = {}
        self._results: deque[tuple[_Request, Any]] = deque(maxlen=REMEMBERED)

    def __bool__(self) -> bool:
        return bool(self.jobs or self._results)

    def start(self, name: str, function: Callable[..., Any], args: tuple, topic: str) -> None:
        """Run a function in a worker, in place of any job of that name."""
        self.drop(name)
        self.failures.pop(name, None)
        self.stopped_short &= name != "plan"
        try:
            self._requests[name] = self._request(name, args, topic), self._day.record
            self.jobs[name] = shared_pool().submit(function, *args)
        except QueueFull as full:
            self.failures[name] = str(full)

    def drop(self, name: str) -> None:
        if job := self.jobs.pop(name, None):
            job.stop()

    def stop_all(self) -> None:
        for name in list(self.jobs):
            self.drop(name)

    def collect(self) -> list[tuple[DayRecord, Solved]]:
        """Note what ended jobs left. New plans are returned, each with the record it was for."""
        plans, now = [], self._day.record
        for name in list(self.failures):  # a change to the day may have removed the cause
            then = self._requests[name][1]
            if (then.basis, then.actuals) != (now.basis, now.actuals):
                del self.failures[name]
        for name, job in list(self.jobs.items()):
            if job.wait():
                self.jobs.pop(name, None)
                request, record = self._requests[name]
                if job.state == "failed":
                    self.failures[name] = job.error
                elif job.state == "done" and name not in PLANNING:
                    self._results.append((request, job.value))
                    self._store(request, job.value)
                elif job.state == "done" and job.value:
                    plans.append((record, job.value))
                elif name == "plan":
                    self.stopped_short = record.draft is not None
        return plans

    def is_running(self, name: str, args: tuple, topic: str = "") -> bool:
        return name in self.jobs and self._requests[name][0] == self._request(name, args, topic)

    def found(self, name: str, args: tuple, topic: str = "") -> Found | None:
        """The result for these arguments, or else the last one on the same topic."""
        wanted = self._request(name, args, topic)
        own = [pair for pair in reversed(self._results) if pair[0][:2] == (name, topic)]
        own = own or self._stored(name, topic)
        current = (Found(value, True) for request, value in own if request == wanted)
        return next(current, Found(own[0][1], False) if own else None)

    def _request(self, name: str, args: tuple, topic: str) -> _Request:
        text = json.dumps([_described(self._day.record, arg) for arg in args], sort_keys=True)
        return _Request(name, topic, sha256(text.encode()).hexdigest())

    def _store(self, request: _Request, value: Any) -> None:
        day = self._day
        with suppress(StoreError):  # the pages report it, and the result is still on show
            if day.department and day.record.date and day.revision:
                day.department.keep_result(day.record.date, *request, result_bytes(value))

    def _stored(self, name: str, topic: str) -> list[tuple[_Request, Any]]:
        day, row = self._day, None
        with suppress(StoreError):
            if day.department and day.record.date and day.revision:
                row = day.department.result(day.record.date, name, topic)
        if row is None or (value := open_result(row[1])) is None:
            return []
        self._results.append((_Request(name, topic, row[0]), value))
        return [self._results[-1]]


def _described(record: DayRecord, argument: Any) -> Any:
    """An argument in plain values. A passing minute changes neither a day's nor a plan's."""
    match argument:
        case Day():
            begun = [case.case_id for case in argument.cases if case.is_fixed_in_the_past]
            actuals = {name: vars(actual) for name, actual in record.actuals.items()}
            return record.basis.tables, actuals, begun, _described(record, argument.options)
        case Plan():
            bookings = record.draft.all_rows if record.draft else ()
            return [
                (b.case_id, b.room, b.anesthesiologist, b.start, b.supervisor) for b in bookings
            ]
        case History():
            return len(argument.cases), round(argument.cases["actual_min"].sum())
        case Options():
            return [_described(record, value) for value in vars(argument).values()]
        case tuple() | list() | range():
            return [_described(record, item) for item in argument]
        case int() | float():
            return float(argument)
    return str(argument)
