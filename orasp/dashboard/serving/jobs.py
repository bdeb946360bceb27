"""Long calculations, run first come, first served in a pool of warm worker processes."""

import atexit
import pickle
import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from typing import Any, Literal

from orasp.runtime.children import Channel, Child
from orasp.runtime.pool import usual_workers
from orasp.runtime.progress import Progress

WORKERS = usual_workers()
MAX_WAITING = 32
WARM_UP = "orasp.studies.solved:get_ready"
WORKER_DIED = (
    "The calculation ended unexpectedly, perhaps for lack of memory. "
    "Your day is unchanged: please try again."
)

State = Literal["waiting", "running", "done", "failed", "cancelled"]


class QueueFull(Exception):
    """Too many calculations are waiting."""


class Job:
    """One call. It ends `done` with a `value`, `failed` with an `error`, or `cancelled` unbegun."""

    def __init__(self, call: "partial[Any]") -> None:
        self.function, self.args = call.func, call.args
        self.so_far: Any = None  # the last partial result
        self.draft: Any = None  # a search's best plan so far
        self.state: State = "waiting"
        self.progress = Progress(0, "Starting")
        self.trail: list[tuple[float, Progress]] = []  # the reports that hold a lower bound
        self.value: Any = None
        self.error = ""
        self.stopping = False
        self._call = pickle.dumps(call)
        self._channel: Channel | None = None
        self._lock = threading.Lock()
        self._ended = threading.Event()
        self._began = time.monotonic()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    def wait(self, seconds: float = 0) -> bool:
        """Whether the job has ended, after waiting that long at most."""
        return self._ended.wait(seconds)

    def stop(self) -> None:
        """Ask a running job for its best answer so far, or cancel one that still waits."""
        with self._lock:
            self.stopping = True
            if self.state == "waiting":
                self._end("cancelled")
            elif self._channel is not None:
                with suppress(EOFError):  # a dead worker is reported by `run`
                    self._channel.send(("stop", None))

    def run(self, channel: Channel) -> None:
        """Hand the call to a worker and follow it to its end."""
        try:
            with self._lock:
                if self.state != "waiting":
                    return
                self.state, self._channel = "running", channel
                channel.send(("run", self._call))
            while (message := channel.receive())[0] == "progress":
                self.progress = message[1]
                if self.progress.partial is not None:
                    self.so_far = self.progress.partial
                if self.progress.plan not in (None, self.draft):
                    self.draft = self.progress.plan
                if self.progress.lower_bound is not None:
                    self.trail.append((self.seconds, self.progress))
        except EOFError:
            message = ("died", WORKER_DIED)
        kind, content = message
        with self._lock:
            self.value, self.error = (content, "") if kind == "done" else (None, content)
            self._end("done" if kind == "done" else "failed")
        if kind == "died":
            raise EOFError

    def _end(self, state: State) -> None:
        self.state, self._channel, self._call = state, None, b""
        self._ended.set()


class Pool:
    """Workers that each call `warm_up` (`module:function`) once, then take jobs in turn."""

    def __init__(self, size: int = WORKERS, warm_up: str = WARM_UP) -> None:
        self.warm = False
        self._warm_up = warm_up
        self._waiting: deque[Job] = deque()
        self._workers: dict[int, Child] = {}
        self._closed = False
        self._changed = threading.Condition()
        self._warming = threading.Lock()
        self._threads = [
            threading.Thread(target=self._serve, args=(slot,), daemon=True) for slot in range(size)
        ]
        for thread in self._threads:
            thread.start()

    def submit(self, function: Callable[..., Any], *args: Any, **keywords: Any) -> Job:
        """Queue a call of an importable function that takes `progress` and `stop` keywords."""
        job = Job(partial(function, *args, **keywords))
        with self._changed:
            self._waiting = deque(other for other in self._waiting if other.state == "waiting")
            if len(self._waiting) >= MAX_WAITING:
                raise QueueFull(
                    "The server is busy with other calculations. Try again in a minute."
                )
            self._waiting.append(job)
            self._changed.notify()
        return job

    def place(self, job: Job) -> int:
        """A job's place in the queue, from 1; 0 once it has left the queue."""
        with self._changed:
            waiting = [other for other in self._waiting if other.state == "waiting"]
        return waiting.index(job) + 1 if job in waiting else 0

    def close(self) -> None:
        """End the workers, and with them every job."""
        with self._changed:
            self._closed = True
            for job in self._waiting:
                job.stop()
            for worker in self._workers.values():
                worker.kill()
            self._changed.notify_all()
        for thread in self._threads:
            thread.join()

    def _serve(self, slot: int) -> None:
        worker = self._start(slot)
        while worker and (job := self._next()):
            if worker.process.poll() is not None:
                worker.close()
                if not (worker := self._start(slot)):
                    job.stop()
                    return
            try:
                job.run(worker)
            except EOFError:
                worker.close()
        if worker:
            worker.close()

    def _start(self, slot: int) -> Child | None:
        # One at a time: the first worker compiles, and the others load what it has cached.
        with self._warming:
            with self._changed:
                if self._closed:
                    return None
                worker = self._workers[slot] = Child("orasp.dashboard.serving.worker")
            with suppress(EOFError):  # the next job reports a worker that cannot start
                worker.send(self._warm_up)
                worker.receive()
                self.warm = True
        return worker

    def _next(self) -> Job | None:
        with self._changed:
            self._changed.wait_for(lambda: self._waiting or self._closed)
            return None if self._closed else self._waiting.popleft()


_starting = threading.Lock()


def shared_pool() -> Pool:
    """The server's pool. The first call starts it."""
    with _starting:
        return _start_pool()


@cache
def _start_pool() -> Pool:
    pool = Pool()
    atexit.register(pool.close)
    return pool
