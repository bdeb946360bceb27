import os
import time
from concurrent.futures import BrokenExecutor

import psutil
import pytest

from orasp.runtime.pool import ProcessPool


def test_values_and_errors_come_back_and_the_end_waits_for_no_call():
    with ProcessPool(1) as pool:
        worker = pool.submit(os.getpid).result()
        assert worker != os.getpid()
        with pytest.raises(ZeroDivisionError):
            pool.submit(divmod, 1, 0).result()
        assert pool.submit(int, "11", base=2).result() == 3
        endless = pool.submit(time.sleep, 3600)
    assert endless.done() and not psutil.pid_exists(worker)


def test_a_dead_worker_breaks_its_call():
    with ProcessPool(1) as pool, pytest.raises(BrokenExecutor):
        pool.submit(os._exit, 1).result()


def test_emulated_windows_takes_more_than_61_workers(monkeypatch):
    with monkeypatch.context() as windows:
        windows.setattr("sys.platform", "win32")
        pool = ProcessPool(128)
    with pool:
        assert pool.submit(abs, -1).result() == 1
