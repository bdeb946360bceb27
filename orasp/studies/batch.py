"""Run a study's independent tasks, here or on any executor."""

import logging
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from orasp.model.day import Day
from orasp.model.errors import InputError
from orasp.model.options import MODELS
from orasp.runtime.progress import OnProgress, Progress, ShouldStop
from orasp.solving.solver import warm_up

Task = TypeVar("Task")
Value = TypeVar("Value")
POLL_SECONDS = 0.2
PATIENCE_SECONDS = 15
LOST = "The workers failed or were lost (%s), so the study continues on this computer."
SILENT = "No worker has answered for %g seconds, so the study continues on this computer too."

_log = logging.getLogger(__name__)


def can_pair(day: Day) -> bool:
    """Whether two solves may share the cores, so that one prices while the other searches.

    Pyomo hangs on two threads, and under a time limit each solve should have the machine.
    """
    options = day.options
    return options.model in MODELS and options.method == "auto" and options.time_limit is None


@dataclass(frozen=True)
class Batch:
    """Where tasks run, and who hears of them. Without an executor they run here."""

    progress: OnProgress | None = None
    stop: ShouldStop | None = None
    executor: Executor | None = None
    in_pairs: bool = False

    def stopped(self) -> bool:
        return self.stop is not None and self.stop()

    def report(self, fraction: float, message: str, partial: Any = None) -> None:
        if self.progress:
            self.progress(Progress(fraction, message, partial=partial))

    def run(
        self,
        function: Callable[..., Value],
        tasks: Sequence[Task],
        sum_up: Callable[[dict[int, Value]], Any],
        noun: str = "plan",
        after: Mapping[int, int] | None = None,
    ) -> dict[int, Value]:
        """`function(task, stop=...)` for each task, by its index. A stop leaves some out.

        `sum_up` turns the values so far into the partial result that goes with the progress.
        A task that comes `after` another is given that one's value, as a second argument.
        """
        values: dict[int, Value] = {}
        executor = self.executor

        def arrive(index: int, value: Value) -> None:
            values[index] = value
            done, so_far = len(values), None
            if self.progress:
                so_far = sum_up(dict(sorted(values.items())))
            self.report(done / (len(tasks) + 1), f"{done} of {len(tasks)} {noun}s done", so_far)

        def run_here(call: Callable[..., Value]) -> Value:
            nonlocal executor
            executor = None  # it failed or is silent, so later tasks do not wait for it again
            return call(stop=self.stop)

        warm_up(self.progress)  # once here, rather than in every process at once
        self.report(0, f"Working on the first of {len(tasks)} {noun}s")
        while not self.stopped() and (calls := _ready(function, tasks, after or {}, values)):
            if executor is not None:
                for index, value in self._spread(executor, calls, run_here):
                    arrive(index, value)
            left = {index: call for index, call in calls.items() if index not in values}
            for index, value in self._here(left, run_here):
                arrive(index, value)
        return dict(sorted(values.items()))

    def each(self, function: Callable[[Task], Value], tasks: Iterable[Task]) -> list[Value]:
        """Short tasks, which are done here and are not cut off by a stop."""
        with ThreadPoolExecutor(2) as pool:
            return list((pool.map if self.in_pairs else map)(function, tasks))

    def _here(
        self, calls: Mapping[int, Callable[..., Value]], run_here: Callable[..., Value]
    ) -> Iterator[tuple[int, Value]]:
        def unless_stopped(call: Callable[..., Value]) -> Any:
            return None if self.stopped() else run_here(call)

        with ThreadPoolExecutor(2) as pool:
            values = (pool.map if self.in_pairs else map)(unless_stopped, calls.values())
            for index, value in zip(calls, values, strict=True):
                if not self.stopped():  # a task that was cut short would pass for an effect
                    yield index, value

    def _spread(
        self,
        executor: Executor,
        calls: Mapping[int, Callable[..., Value]],
        run_here: Callable[..., Value],
    ) -> Iterator[tuple[int, Value]]:
        """Each task's index and value, for as long as the executor works."""
        pending: dict[Future[Value], int] = {}
        try:
            for index, call in calls.items():
                pending[executor.submit(call)] = index
            yield from self._collect(pending, lambda k: run_here(calls[k]))
        except InputError:
            raise
        except Exception as error:
            # Each executor fails in its own way. A task's own error is raised again when run here.
            _log.warning(LOST, type(error).__name__)
        finally:
            for future in pending:
                future.cancel()

    def _collect(
        self, pending: dict[Future[Value], int], run_here: Callable[[int], Value]
    ) -> Iterator[tuple[int, Value]]:
        """Wait for the tasks. While a cluster is silent, as without workers, take them back."""
        heard, warned = time.monotonic(), False

        def silent() -> bool:
            return time.monotonic() - heard >= PATIENCE_SECONDS

        while pending and not self.stopped():
            done = wait(pending, 0 if silent() else POLL_SECONDS, FIRST_COMPLETED).done
            for future in done:
                yield pending.pop(future), future.result()
            if done or any(future.running() for future in pending):
                heard = time.monotonic()
            elif silent():
                if not warned:
                    _log.warning(SILENT, PATIENCE_SECONDS)
                warned = True
                future, index = pending.popitem()
                future.cancel()
                value = run_here(index)
                if not self.stopped():
                    yield index, value


def _ready(
    function: Callable[..., Value],
    tasks: Sequence[Task],
    after: Mapping[int, int],
    values: Mapping[int, Value],
) -> dict[int, Callable[..., Value]]:
    """The tasks still to do that wait for no other."""
    return {
        k: partial(function, task, values[after[k]]) if k in after else partial(function, task)
        for k, task in enumerate(tasks)
        if k not in values and (k not in after or after[k] in values)
    }
