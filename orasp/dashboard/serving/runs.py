"""A user's calculations on one day: those that run, and what earlier ones gave."""

from collections import deque
from collections.abc import Callable
from typing import Any, NamedTuple

from orasp.dashboard.serving.jobs import Job, QueueFull, shared_pool
from orasp.model.day import Day
from orasp.model.plan import Plan
from orasp.record.day_record import DayRecord
from orasp.studies.solved import Solved

REMEMBERED = 24
PLANNING = ("plan", "proof")  # the names of the jobs whose result becomes the day's plan


class Found(NamedTuple):
    """What a calculation gave, and whether it would be asked the same today."""

    value: Any
    is_current: bool


class _Request(NamedTuple):
    name: str
    topic: Any
    inputs: tuple
    record: DayRecord


class Runs:
    """`jobs` and `failures` share their keys, one for each kind of calculation.

    `stopped_short` is set when a stopped search had no better plan than the day has.
    """

    def __init__(self) -> None:
        self.jobs: dict[str, Job] = {}
        self.failures: dict[str, str] = {}
        self.stopped_short = False
        self._requests: dict[str, _Request] = {}
        self._results: deque[tuple[_Request, Any]] = deque(maxlen=REMEMBERED)

    def __bool__(self) -> bool:
        return bool(self.jobs or self._results)

    def start(
        self, name: str, record: DayRecord, function: Callable[..., Any], args: tuple, topic: Any
    ) -> None:
        """Run a function in a worker, in place of any job of that name."""
        self.drop(name)
        self.failures.pop(name, None)
        self.stopped_short &= name != "plan"
        try:
            self._requests[name] = _Request(name, topic, _inputs(record, args), record)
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
        plans = []
        for name, job in list(self.jobs.items()):
            if job.wait():
                self.jobs.pop(name, None)
                request = self._requests[name]
                if job.state == "failed":
                    self.failures[name] = job.error
                elif job.state == "done" and name not in PLANNING:
                    self._results.append((request, job.value))
                elif job.state == "done" and job.value:
                    plans.append((request.record, job.value))
                elif name == "plan":
                    self.stopped_short = request.record.draft is not None
        return plans

    def is_running(self, name: str, record: DayRecord, args: tuple) -> bool:
        request = self._requests.get(name)
        return name in self.jobs and request is not None and request.inputs == _inputs(record, args)

    def found(self, name: str, record: DayRecord, args: tuple, topic: Any = None) -> Found | None:
        """The result for these arguments, or else the last one on the same `topic`."""
        inputs = _inputs(record, args)
        own = [pair for pair in reversed(self._results) if pair[0][:2] == (name, topic)]
        current = (Found(value, True) for request, value in own if request.inputs == inputs)
        return next(current, Found(own[0][1], False) if own else None)


def _inputs(record: DayRecord, args: tuple) -> tuple:
    """The arguments, with a day and a plan described so that a passing minute changes neither."""

    def described(argument: Any) -> Any:
        if isinstance(argument, Day):
            begun = [case.case_id for case in argument.cases if case.is_fixed_in_the_past]
            return record.basis.tables, record.actuals, begun, argument.options
        return record.draft if isinstance(argument, Plan) else argument

    return tuple(map(described, args))
