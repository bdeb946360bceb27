"""Run a study's independent tasks, here or on any executor."""

import logging
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from dataclasses import dataclass
from typing import Any, TypeVar

from orasp.model.errors import InputError
from orasp.runtime.progress import OnProgress, Progress, ShouldStop
from orasp.solving.solver import warm_up

Task = TypeVar("Task")
Value = TypeVar("Value")
POLL_SECONDS = 0.2
PATIENCE_SECONDS = 15
LOST = "The workers failed or were lost (%s), so the study continues on this computer."
SILENT = "No worker has answered for %g seconds, so the study continues on this computer too."

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Batch:
    """Where tasks run, and who hears of them. Without an executor they run one by one, here."""

    progress: OnProgress | None = None
    stop: ShouldStop | None = None
    executor: Executor | None = None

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
    ) -> dict[int, Value]:
        """`function(task, stop=...)` for each task, by its index. A stop leaves some out.

        `sum_up` turns the values so far into the partial result that goes with the progress.
        """
        values: dict[int, Value] = {}

        def arrive(index: int, value: Value) -> None:
            values[index] = value
            done, partial = len(values), None
            if self.progress:
                partial = sum_up(dict(sorted(values.items())))
            self.report(done / (len(tasks) + 1), f"{done} of {len(tasks)} {noun}s done", partial)

        warm_up(self.progress)  # once here, rather than in every process at once
        self.report(0, f"Working on the first of {len(tasks)} {noun}s")
        if self.executor is not None:
            for index, value in self._spread(self.executor, function, tasks):
                arrive(index, value)
        for index, task in enumerate(tasks):
            if index not in values and not self.stopped():
                value = function(task, stop=self.stop)
                if not self.stopped():  # a task that was cut short would pass for an effect
                    arrive(index, value)
        return dict(sorted(values.items()))

    def _spread(
        self, executor: Executor, function: Callable[..., Value], tasks: Sequence[Task]
    ) -> Iterator[tuple[int, Value]]:
        """Each task's index and value, for as long as the executor works."""
        pending: dict[Future[Value], int] = {}
        try:
            for index, task in enumerate(tasks):
                pending[executor.submit(function, task)] = index
            yield from self._collect(pending, lambda k: function(tasks[k], stop=self.stop))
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
