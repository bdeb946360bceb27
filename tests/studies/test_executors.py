"""Wherever a study's plans are made, and whichever worker dies, the result is the same."""

import json
import logging
import os
from datetime import date

import psutil
import pytest
from click.testing import CliRunner
from pandas.testing import assert_frame_equal

from orasp import studies
from orasp.cli import main, workers
from orasp.studies import batch
from tests.studies.test_backtest import history
from tests.tiny_days import tiny_day

RATES = range(100, 900, 100)
LOOPBACK = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}


def sweep(**keywords):
    return studies.sweep(
        tiny_day(0, cases=4, rooms=2, people=2), "waiting_cost", RATES, ["dro-e"], **keywords
    )


def killing(find_pid):
    """A progress callback that kills a worker once the first plan is in."""
    killed = []

    def progress(report):
        if report.partial and not killed:
            killed.append(find_pid())
            psutil.Process(killed[0]).kill()

    return progress, killed


@pytest.fixture(scope="module")
def local():
    return sweep()


@pytest.fixture
def local_cluster():
    return pytest.importorskip("distributed").LocalCluster


def test_local_processes_when_one_dies(local):
    with workers.working(None) as watch:
        executor = watch["executor"]
        worker = executor.submit(os.getpid).result()
        progress, killed = killing(lambda: worker)
        assert_frame_equal(sweep(executor=executor, progress=progress).table, local.table)
    assert killed


@pytest.mark.slow
@pytest.mark.parametrize("lost", [False, True])
def test_a_dask_cluster_without_workers_or_scheduler(
    local, local_cluster, lost, monkeypatch, caplog
):
    monkeypatch.setattr(logging.getLogger("distributed.client"), "handlers", [caplog.handler])
    monkeypatch.setattr(workers, "CONNECT_SECONDS", 3)
    monkeypatch.setattr(batch, "PATIENCE_SECONDS", 600 if lost else 0)
    with (
        local_cluster(n_workers=0, **LOOPBACK) as cluster,
        workers.working(cluster.scheduler_address) as watch,
    ):

        def stop():
            if lost and cluster.scheduler.tasks:
                cluster.close()
            return False

        assert_frame_equal(sweep(executor=watch["executor"], stop=stop).table, local.table)
    assert ("were lost" if lost else "No worker") in caplog.text
    # The scheduler, which a user runs elsewhere, may log its own closing as an error.
    seen = [r for r in caplog.records if r.name.startswith(("orasp", "distributed.client"))]
    assert "Traceback" not in "".join(map(caplog.handler.format, seen))


@pytest.mark.slow
def test_a_dask_cluster_when_a_worker_dies(local, local_cluster):
    with local_cluster(n_workers=2, **LOOPBACK) as cluster, cluster.get_client() as client:
        words = ["backtest", "example:log", "--from", "2025-04-04", "--model", "dro-cvar", "--json"]
        here = CliRunner().invoke(main, words)
        there = CliRunner().invoke(main, [*words, "--scheduler", cluster.scheduler_address])
        assert json.loads(there.stdout) == json.loads(here.stdout)
        executor, first = client.get_executor(pure=False), date(2026, 1, 17)
        replayed = studies.backtest(history(), first, executor=executor)
        assert_frame_equal(replayed.table, studies.backtest(history(), first).table)
        progress, killed = killing(lambda: cluster.workers[0].pid)
        assert_frame_equal(sweep(executor=executor, progress=progress).table, local.table)
    assert killed
