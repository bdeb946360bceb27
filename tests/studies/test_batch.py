"""A study goes on here when its executor fails it."""

from concurrent.futures import Executor, Future, ThreadPoolExecutor

import pytest

from orasp.studies import batch
from orasp.studies.batch import Batch


class NoWorkers(Executor):
    def submit(self, function):
        return Future()


class LostScheduler(Executor):
    def submit(self, function):
        future = Future()
        future.cancel()
        future.set_running_or_notify_cancel()
        return future


class Closed(Executor):
    def submit(self, function):
        raise OSError


def inverse(task, stop=None):
    return 1 / task


@pytest.mark.parametrize(
    ("executor", "message"), [(NoWorkers, "No worker"), (LostScheduler, "lost"), (Closed, "lost")]
)
def test_the_work_is_done_here_and_that_is_said_once(executor, message, monkeypatch, caplog):
    monkeypatch.setattr(batch, "PATIENCE_SECONDS", 0)
    assert Batch(executor=executor()).run(inverse, [1, 2, 4], len) == {0: 1, 1: 0.5, 2: 0.25}
    (said,) = caplog.messages
    assert message in said


def test_the_error_of_a_task_is_not_hidden():
    with ThreadPoolExecutor(1) as executor, pytest.raises(ZeroDivisionError):
        Batch(executor=executor).run(inverse, [1, 0], len)
