"""Run jobs in child processes, which can be ended at any moment. HiGHS itself cannot."""

import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from queue import SimpleQueue
from time import sleep

from orasp.model.instance import Layout
from orasp.runtime.children import child_environment
from orasp.runtime.progress import Watch
from orasp.solving.milp.job import Job, Standing

MAX_PROCESSES = 2
POLL_SECONDS = 0.02
SHORTEST_TURN = 5.0  # seconds: a new process needs a few to start


@dataclass
class Task:
    """A job and what is known of it. `failed` says that its process died."""

    job: Job
    standing: Standing = field(default_factory=Standing)
    started: bool = False
    failed: bool = False

    @property
    def layout(self) -> Layout | None:
        """The best plan so far, which at first is the warm start."""
        return self.standing.layout or self.job.start


class Child:
    """One solving process. A thread does all the talking, so that the caller never blocks."""

    def __init__(self) -> None:
        self.task: Task | None = None
        self.turn_ends = 0.0
        self.lost = False
        self._jobs: SimpleQueue[Job | None] = SimpleQueue()
        self._news: SimpleQueue[Standing | None] = SimpleQueue()
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "orasp.solving.milp.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=child_environment(),
            start_new_session=True,  # Ctrl-C is for the parent to handle
        )
        threading.Thread(target=self._talk, daemon=True).start()

    def begin(self, task: Task, seconds: float, watch: Watch) -> None:
        self.task, self.turn_ends, task.started = task, watch.seconds + seconds, True
        self._jobs.put(task.job._replace(start=task.layout, seconds=seconds))

    def collect(self) -> bool:
        """Pass what has arrived to the task, and say whether there was anything."""
        lost, changed = self.lost, False
        while self.task is not None and not self._news.empty():
            if (news := self._news.get()) is None:
                self.task = None
            else:
                self.task.standing, changed = self.task.standing.joined(news), True
        if lost and self.task is not None:
            self.task.failed, self.task = True, None
        return changed

    def kill(self) -> None:
        self._process.kill()
        self._jobs.put(None)

    def _talk(self) -> None:
        with suppress(OSError, EOFError, pickle.UnpicklingError), self._process as process:
            assert process.stdin is not None and process.stdout is not None
            try:
                for job in iter(self._jobs.get, None):
                    pickle.dump(job, process.stdin)
                    process.stdin.flush()
                    while (news := pickle.load(process.stdout)) is not None:
                        self._news.put(news)
                    self._news.put(None)
            finally:
                self.lost = True


def run_tasks(tasks: list[Task], watch: Watch, on_poll: Callable[[bool], None]) -> None:
    """Work until all are done or the watch is over. `on_poll` learns whether there is news.

    Small tasks go first and leave their spare time to the large ones. One that has a plan and
    outstays its turn while another has had none goes to the back of the line, to resume later.
    """
    waiting = deque(sorted(tasks, key=_weight))
    children: list[Child] = []
    try:
        while (waiting or any(child.task for child in children)) and not watch.over():
            for child in _free_children(children, waiting):
                fresh = sum(_weight(task) for task in waiting if not task.started)
                task = waiting.popleft()
                share = min(1, MAX_PROCESSES * _weight(task) / max(fresh, 1))
                child.begin(task, max(share * watch.seconds_left, SHORTEST_TURN), watch)
            sleep(POLL_SECONDS)
            on_poll(sum(child.collect() for child in children) > 0)
            for child in list(children):
                if child.lost and child.task is None:
                    children.remove(child)
                elif child.task and child.task.layout and _must_yield(child, waiting, watch):
                    waiting.append(child.task)
                    child.kill()
                    children.remove(child)
                    break  # the next in line takes this place before another is made to yield
    finally:
        for child in children:
            child.kill()


def _free_children(children: list[Child], waiting: deque[Task]) -> Iterator[Child]:
    """Idle processes, and new ones up to the limit, for as long as tasks wait."""
    for child in children:
        if waiting and child.task is None:
            yield child
    while waiting and len(children) < MAX_PROCESSES:
        children.append(Child())
        yield children[-1]


def _must_yield(child: Child, waiting: deque[Task], watch: Watch) -> bool:
    return watch.seconds > child.turn_ends and any(not task.started for task in waiting)


def _weight(task: Task) -> int:
    return task.job.instance.num_cases
