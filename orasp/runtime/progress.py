"""How a long run reports its progress and learns that it should end."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Literal

StopReason = Literal["finished", "time limit", "stopped"]


@dataclass(frozen=True)
class Progress:
    """How far a run is (0 to 1), what it is doing, and its bounds where it has them.

    A study puts what it has found so far in `partial`, and a search its best `plan` after each
    round. That is a draft: it may still lack supervisors, or a few cases of a very large day.
    """

    fraction: float
    message: str
    objective: float | None = None
    lower_bound: float | None = None
    partial: Any = None
    plan: Any = None


OnProgress = Callable[[Progress], None]
ShouldStop = Callable[[], bool]


class Watch:
    """A run's clock, stop signal and progress callback. Any thread may use it."""

    def __init__(
        self,
        time_limit: float | None = None,
        progress: OnProgress | None = None,
        stop: ShouldStop | None = None,
    ) -> None:
        self.time_limit = float("inf") if time_limit is None else time_limit
        self.stop_reason: StopReason = "finished"
        self._progress = progress
        self._stop = stop
        self._began = time.monotonic()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.time_limit - self.seconds)

    @property
    def is_heard(self) -> bool:
        return self._progress is not None

    def over(self) -> bool:
        """Whether the run must end now. The first reason found is kept."""
        if self.stop_reason == "finished":
            if self._stop is not None and self._stop():
                self.stop_reason = "stopped"
            elif self.seconds >= self.time_limit:
                self.stop_reason = "time limit"
        return self.stop_reason != "finished"

    def report(self, progress: Progress) -> None:
        if self._progress is not None:
            self._progress(progress)

    def part(self, number: int, count: int) -> "Watch":
        """A watch for one of several equal parts of this run."""

        def report(progress: Progress) -> None:
            message = f"Search {number + 1} of {count}: {progress.message}"
            plan = None if number else progress.plan  # a later search begins with a worse one
            self.report(Progress((number + progress.fraction) / count, message, plan=plan))

        return Watch(progress=report, stop=self.over)


class Tally:
    """One progress bar for several tasks, which may run at the same time."""

    def __init__(self, count: int, noun: str, progress: OnProgress | None) -> None:
        self._fractions, self._noun, self._progress = [0.0] * count, noun, progress
        self._done, self._lock = 0, threading.Lock()

    @contextmanager
    def task(self, number: int) -> Iterator[OnProgress | None]:
        """The callback for a task, which is done when the block ends."""
        yield self._progress and (lambda step: self._note(number, step.fraction))
        self._note(number, 1.0, done=True)

    def _note(self, number: int, fraction: float, done: bool = False) -> None:
        with self._lock:
            self._fractions[number] = max(self._fractions[number], fraction)
            self._done += done
            count = len(self._fractions)
            if self._progress:
                message = f"{self._done} of {count} {self._noun}s done"
                self._progress(Progress(sum(self._fractions) / count, message))
