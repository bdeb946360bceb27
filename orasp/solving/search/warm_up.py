"""Compile the kernels, or load them from the cache, before a solve's clock starts."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from functools import partial

import numpy as np

from orasp.durations.events import no_events
from orasp.evaluation.dispatch.playing import played
from orasp.evaluation.flips import climb
from orasp.evaluation.network import plan_network
from orasp.model.arrays.instance import Instance, Layout
from orasp.model.day import Day
from orasp.model.records import Anesthesiologist, Case, Room
from orasp.runtime.children import Channel, ChildFailed, ask
from orasp.runtime.kernel_cache import ready_mark
from orasp.runtime.progress import OnProgress, Progress
from orasp.solving.search.construct.surrogate.prices import OPEN_ENDED
from orasp.solving.search.construct.surrogate.surrogate import Surrogate
from orasp.solving.search.kernel.annealer import Annealer
from orasp.solving.search.kernel.objective import Objective

_QUIET_SECONDS = 2  # loading from the cache takes less
_ready = threading.Event()


def warm_up(progress: OnProgress | None = None) -> None:
    """Return once the kernels can run, reporting every so often while they compile."""
    if _ready.is_set():
        return
    began = time.monotonic()
    with ThreadPoolExecutor(1) as pool:
        compiling = pool.submit(_load)
        while wait([compiling], timeout=0.5).not_done:
            if progress and (seconds := time.monotonic() - began) > _QUIET_SECONDS:
                message = f"Preparing the solver, which is needed only once ({seconds:.0f} s)"
                progress(Progress(0.0, message))
        compiling.result()
    _ready.set()


def _load() -> None:
    """Compile in two child processes, and load their kernels from the cache.

    Freshly compiled kernels round differently from cached ones, which would change the first plan.
    """
    if (mark := ready_mark()) and not mark.exists():
        # If a child fails, they compile here, where an error can be seen.
        with suppress(ChildFailed), ThreadPoolExecutor(len(_HALVES)) as pool:
            list(pool.map(partial(ask, __name__), range(len(_HALVES))))
            mark.touch()
    for exercise in _HALVES:
        exercise(*_one_case())


def serve(channel: Channel) -> None:
    _HALVES[channel.receive()](*_one_case())
    channel.send("compiled")


def _one_case() -> tuple[Instance, Layout]:
    case = Case(case_id="1", specialty="any", mean_min=60, sd_min=10)
    room, person = Room(room_id="1"), Anesthesiologist(anesthesiologist_id="1")
    instance = Instance.of(Day(cases=(case,), rooms=(room,), anesthesiologists=(person,)))
    first = np.zeros(1, int)
    return instance, Layout(first, first, first, instance.rooms.start)


def _exercise_annealer(instance: Instance, layout: Layout) -> None:
    annealer = Annealer(instance, (0,))
    annealer.load(layout, Objective(instance.mean[:, None]))
    annealer.run(1, 1.0, 1.0)


def _exercise_others(instance: Instance, layout: Layout) -> None:
    rng = np.random.default_rng(0)
    surrogate = Surrogate(instance, instance.mean[:, None], OPEN_ENDED, rng)
    surrogate.improve(surrogate.assignment(layout), 1, 1.0, 1.0)
    played(instance, layout, instance.mean[:, None], no_events(1, 1))
    network = plan_network(instance, layout)
    climb(network, np.zeros(1), np.zeros((1, 1)), np.zeros((2, 1)))


_HALVES = (_exercise_annealer, _exercise_others)  # which share no cached kernel
