import importlib
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from orasp.dashboard.serving.jobs import WARM_UP, WORKER_DIED, Pool

PATIENCE = 60


@pytest.fixture
def tasks(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parent)
    return importlib.import_module("pool_tasks")


@pytest.fixture
def pool(tasks):
    pool = Pool(size=1, warm_up="")
    yield pool
    pool.close()


def ended(job):
    assert job.wait(PATIENCE)
    return job


def halfway(job):
    deadline = time.monotonic() + PATIENCE
    while job.progress.message != "Halfway":
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return job


def test_jobs_run_in_one_long_lived_other_process(pool, tasks):
    first, second = (ended(pool.submit(tasks.process_id)).value for _ in range(2))
    assert first == second != os.getpid()


def test_stop_keeps_the_best_so_far_and_spares_the_next_jobs_in_their_order(pool, tasks):
    running = halfway(pool.submit(tasks.until_stopped))
    second, cancelled, third = (pool.submit(tasks.began) for _ in range(3))
    assert [pool.place(job) for job in (running, second, cancelled, third)] == [0, 1, 2, 3]
    cancelled.stop()
    assert (cancelled.state, pool.place(third)) == ("cancelled", 2)
    running.stop()
    assert ended(running).value == "best so far"
    assert ended(second).value[0] <= ended(third).value[0]
    assert not second.value[1]
    assert cancelled.value is None


def test_a_dead_worker_is_reported_and_replaced(pool, tasks):
    doomed, following = pool.submit(tasks.die), pool.submit(tasks.process_id)
    assert (ended(doomed).state, doomed.error) == ("failed", WORKER_DIED)
    assert ended(following).state == "done"


def test_bad_input_keeps_its_message(pool, tasks):
    assert ended(pool.submit(tasks.refuse)).error == "No rooms. Add one."


def test_a_crash_is_logged_without_its_data(capfd, tasks):
    pool = Pool(size=1, warm_up="")
    job = ended(pool.submit(tasks.crash, "patient 4711"))
    pool.close()
    log = capfd.readouterr().err
    assert "KeyError" in job.error and "KeyError" in log
    assert "4711" not in job.error + log


def test_a_worker_that_cannot_start_fails_its_job(tasks):
    pool = Pool(size=1, warm_up="os:no_such_function")
    assert ended(pool.submit(tasks.process_id)).error == WORKER_DIED
    pool.close()


def test_workers_exit_when_the_server_dies(tasks):
    server = (
        "import os, time, pool_tasks\n"
        "from orasp.dashboard.serving.jobs import Pool\n"
        "job = Pool(1, '').submit(pool_tasks.until_stopped)\n"
        "while job.progress.message != 'Halfway': time.sleep(0.01)\n"
        "os._exit(7)"
    )
    env = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    # The worker shares the captured pipe, so this returns only once it has gone too.
    run = subprocess.run(
        [sys.executable, "-c", server], env=env, capture_output=True, timeout=PATIENCE
    )
    assert run.returncode == 7


def test_a_warm_worker_has_imported_what_plans_a_day():
    script = (
        f"import pkgutil, sys; pkgutil.resolve_name('{WARM_UP}')()\n"
        "print('pandas' in sys.modules, 'orasp.studies.solved' in sys.modules)"
    )
    shown = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert shown.stdout.split() == ["True", "True"]
