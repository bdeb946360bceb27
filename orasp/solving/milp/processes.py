"""Run jobs in child processes, which can be ended at any moment. HiGHS itself cannot."""

import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, field
from queue import SimpleQueue
from time import sleep

from orasp.model.arrays.instance import Layout
from orasp.runtime.children import Child
from orasp.runtime.progress import Watch
from orasp.solving.milp.job import Incumbent, Job

MAX_PROCESSES = 2
POLL_SECONDS = 0.02
SHORTEST_TURN = 5.0  # seconds: a new process needs a few to start


@dataclass
class Task:
    """A job and what is known of it. `failed` says that its process died."""

    job: Job
    incumbent: Incumbent = field(default_factory=Incumbent)
    started: bool = False
    failed: bool = False

    @property
    def layout(self) -> Layout | None:
        """The best plan so far, which at first is the warm start."""
        return self.incumbent.layout or self.job.start


class Worker:
    """One solving process. A thread does all the talking, so that the caller never blocks."""

    def __init__(self) -> None:
        self.task: Task | None = None
        self.turn_ends = 0.0
        self.lost = False
        self._jobs: SimpleQueue[Job | None] = SimpleQueue()
        self._updates: SimpleQueue[Incumbent | None] = SimpleQueue()
        self._child = Child("orasp.solving.milp.worker")
        threading.Thread(target=self._talk, daemon=True).start()

    def begin(self, task: Task, seconds: float, watch: Watch) -> None:
        self.task, self.turn_ends, task.started = task, watch.seconds + seconds, True
        self._jobs.put(task.job._replace(start=task.layout, seconds=seconds))

    def collect(self) -> bool:
        """Pass what has arrived to the task, and say whether there was anything."""
        lost, changed = self.lost, False
        while self.task is not None and not self._updates.empty():
            if (update := self._updates.get()) is None:
                self.task = None
            else:
                self.task.incumbent, changed = self.task.incumbent.joined(update), True
        if lost and self.task is not None:
            self.task.failed, self.task = True, None
        return changed

    def kill(self) -> None:
        self._child.kill()
        self._jobs.put(None)

    def _talk(self) -> None:
        with suppress(EOFError), closing(self._child):
            try:
                for job in iter(self._jobs.get, None):
                    self._child.send(job)
                    while (update := self._child.receive()) is not None:
                        self._updates.put(update)
                    self._updates.put(None)
            finally:
                self.lost = True


def run_tasks(tasks: list[Task], watch: Watch, on_poll: Callable[[bool], None]) -> None:
    """Work until all are done or the watch is over. `on_poll` learns whether there is news.

    Small tasks go first and leave their spare time to the large ones. One that has a plan and
    outstays its turn while another has had none goes to the back of the line, to resume later.
    """
    waiting = deque(sorted(tasks, key=_weight))
    workers: list[Worker] = []
    try:
        while (waiting or any(worker.task for worker in workers)) and not watch.over():
            for worker in _free_workers(workers, waiting):
                fresh = sum(_weight(task) for task in waiting if not task.started)
                task = waiting.popleft()
                share = min(1, MAX_PROCESSES * _weight(task) / max(fresh, 1))
                worker.begin(task, max(share * watch.seconds_left, SHORTEST_TURN), watch)
            sleep(POLL_SECONDS)
            on_poll(sum(worker.collect() for worker in workers) > 0)
            for worker in list(workers):
                if worker.lost and worker.task is None:
                    workers.remove(worker)
                elif worker.task and worker.task.layout and _must_yield(worker, waiting, watch):
                    waiting.append(worker.task)
                    worker.kill()
                    workers.remove(worker)
                    break  # the next in line takes this place before another is made to yield
    finally:
        for worker in workers:
            worker.kill()


def _free_workers(workers: list[Worker], waiting: deque[Task]) -> Iterator[Worker]:
    """Idle processes, and new ones up to the limit, for as long as tasks wait."""
    for worker in workers:
        if waiting and worker.task is None:
            yield worker
    while waiting and len(workers) < MAX_PROCESSES:
        workers.append(Worker())
        yield workers[-1]


def _must_yield(worker: Worker, waiting: deque[Task], watch: Watch) -> bool:
    return watch.seconds > worker.turn_ends and any(not task.started for task in waiting)


def _weight(task: Task) -> int:
    return task.job.instance.num_cases
