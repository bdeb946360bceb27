"""Compile the kernels, or load them from the cache, before a solve's clock starts."""

import hashlib
import os
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

import numpy as np

from orasp.model.day import Day
from orasp.model.instance import Instance, Layout
from orasp.model.records import Anesthesiologist, Case, Room
from orasp.runtime.children import child_environment
from orasp.runtime.progress import OnProgress, Progress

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
    """Leave compiling to a child, and take its kernels from the cache.

    Freshly compiled kernels round differently from cached ones, which would change the first plan.
    """
    from orasp.runtime.compiling import cache_folder

    folder = cache_folder()
    if folder and not (mark := folder / f"ready-{_installation()}").exists():
        command = [sys.executable, "-P", "-m", __name__]
        with subprocess.Popen(
            command, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL, env=child_environment()
        ) as child:
            if child.wait() == 0:
                mark.touch()
    _exercise()


def _installation() -> str:
    """What numba keeps apart in its cache: the Python, and each source's place and age."""
    package = Path(__file__).parents[2]
    sources = sorted([*package.glob("solving/search/kernel/*.py"), package / "evaluation/flips.py"])
    stamps = [(str(source), source.stat().st_mtime) for source in sources]
    return hashlib.sha256(repr((sys.version, stamps)).encode()).hexdigest()[:16]


def _end_with_parent() -> None:
    os.read(0, 1)
    os._exit(1)


def _exercise() -> None:
    from orasp.evaluation.flips import climb
    from orasp.evaluation.network import networks
    from orasp.solving.search.annealer import Annealer
    from orasp.solving.search.objective import Objective

    case = Case(case_id="1", specialty="any", mean_min=60, sd_min=10)
    room, person = Room(room_id="1"), Anesthesiologist(anesthesiologist_id="1")
    instance = Instance.of(Day(cases=(case,), rooms=(room,), anesthesiologists=(person,)))
    first = np.zeros(1, int)
    layout = Layout(first, first, first, instance.rooms.start)
    annealer = Annealer(instance, (0,))
    annealer.load(layout, Objective(instance.mean[:, None]))
    annealer.run(1, 1.0, 1.0)
    network = networks(instance, layout, instance.low, instance.high)[0]
    climb(network, np.zeros(1), np.zeros((1, 1)), np.zeros((2, 1)))


if __name__ == "__main__":
    threading.Thread(target=_end_with_parent, daemon=True).start()
    _exercise()
