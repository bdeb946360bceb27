"""A store that is locked, full or read-only: the pages say so, and no work is lost."""

import sqlite3
from contextlib import closing, contextmanager

import pytest

from orasp.department import database
from tests.dashboard.test_department import (  # noqa: F401
    MONDAY,
    department,
    door,
    monday,
    visit,
)
from tests.dashboard.test_pages import run, words
from tests.dashboard.working import change


@contextmanager
def locked(path):
    with closing(sqlite3.connect(path)) as other, pytest.MonkeyPatch.context() as patch:
        patch.setattr(database, "LOCK_SECONDS", 0.01)
        other.execute("BEGIN EXCLUSIVE")
        yield


@contextmanager
def limited(pragma):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(database, "_PRAGMAS", (*database._PRAGMAS, pragma))
        yield


FAULTS = {
    "locked": locked,
    "full": lambda _: limited("max_page_count = 1"),
    "read-only": lambda _: limited("query_only = ON"),
}


@pytest.mark.slow
@pytest.mark.parametrize("fault", FAULTS)
def test_refused_work_is_reported_and_saved_later(monday, door, department, fault):  # noqa: F811
    long_name = " ".join(str(k**3) for k in range(3000))  # needs new pages in the file
    with FAULTS[fault](department.path):
        change(monday, "cases", "c0", mean_min="75", procedure=long_name)
        for route in ("department", "plan", "adjust", "day"):
            app = visit(route, door.key, monday.token)
            assert "Your latest work is not saved" in words(app.error)
            assert "Saved:" not in words(app.caption)
    assert department.load_day(MONDAY).record.tables.cases["mean_min"].iloc[0] == "60"
    assert not run(app.button(key="save_again").click()).error
    assert department.load_day(MONDAY).record.tables.cases["mean_min"].iloc[0] == "75"


def test_a_folder_that_is_moved_away_is_reported_and_no_conflict_follows(monday, door):  # noqa: F811
    away = door.folder.rename(door.folder.with_name("away"))
    change(monday, "cases", "c0", mean_min="75")
    app = visit("plan", door.key, monday.token)
    assert "Your latest work is not saved" in words(app.error) and not door.folder.exists()
    away.rename(door.folder)
    app = run(app.button(key="save_again").click())
    assert not app.error and not app.warning and "Saved:" in words(app.caption)
