"""Run a study's independent tasks, here or on any executor."""

from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, wait
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, TypeVar

from orasp.runtime.progress import OnProgress, Progress, ShouldStop
from orasp.solving.solver import warm_up

Task = TypeVar("Task")
Value = TypeVar("Value")
POLL_SECONDS = 0.2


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
            with suppress(BrokenExecutor):  # a process died, so the rest is done here
                self._spread(self.executor, function, tasks, arrive)
        for index, task in enumerate(tasks):
            if index not in values and not self.stopped():
                value = function(task, stop=self.stop)
                if not self.stopped():  # a task that was cut short would pass for an effect
                    arrive(index, value)
        return dict(sorted(values.items()))

    def _spread(
        self,
        executor: Executor,
        function: Callable[..., Value],
        tasks: Sequence[Task],
        arrive: Callable[[int, Value], None],
    ) -> None:
        pending = {executor.submit(function, task): index for index, task in enumerate(tasks)}
        try:
            while pending and not self.stopped():
                for future in wait(pending, POLL_SECONDS, FIRST_COMPLETED).done:
                    arrive(pending.pop(future), future.result())
        finally:
            for future in pending:
                future.cancel()
