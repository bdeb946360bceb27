"""Wherever a study's plans are made, and whichever worker dies, the result is the same."""

import json
from concurrent.futures import ProcessPoolExecutor
from datetime import date
from multiprocessing import active_children, get_context

import psutil
import pytest
from click.testing import CliRunner
from distributed import LocalCluster
from pandas.testing import assert_frame_equal

from orasp import studies
from orasp.cli import main
from tests.studies.test_backtest import history
from tests.tiny_days import tiny_day

RATES = range(100, 900, 100)


def sweep(**keywords):
    return studies.sweep(
        tiny_day(0, cases=10, rooms=4, people=4), "waiting_cost", RATES, ["dro-e"], **keywords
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


def test_local_processes_when_one_dies(local):
    with ProcessPoolExecutor(2, get_context("spawn")) as executor:
        progress, killed = killing(lambda: active_children()[0].pid)
        assert_frame_equal(sweep(executor=executor, progress=progress).table, local.table)
    assert killed


def test_a_dask_cluster_when_a_worker_dies(local):
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster, cluster.get_client() as client:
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
