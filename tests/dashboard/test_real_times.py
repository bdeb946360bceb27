"""Two people in the table of real times."""

from dataclasses import replace
from datetime import date
from functools import partial
from unittest.mock import MagicMock, patch

import pytest

from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets import real_times, refresh
from orasp.dashboard.widgets.real_times import BEGAN, ENDED
from orasp.department.open_day import OpenDay
from orasp.department.store import Department
from orasp.record.editing import with_times
from tests.records import record_from

DAY = date(2099, 5, 18)
FILES = {
    "cases.csv": "case_id,specialty,mean_min,sd_min\nk0,ENT,60,10\nk1,ENT,60,10\n",
    "rooms.csv": "room_id\nR0\nR1\n",
    "roster.csv": "anesthesiologist_id\nA0\nA1\n",
}


@pytest.fixture
def mine(tmp_path):
    """A workspace whose page has just taken in another user's start of k0, at 09:10."""
    store = Department(tmp_path / "data")
    store.create()
    theirs = OpenDay(replace(record_from(FILES, "Monday"), date=DAY), store, "ann")
    theirs.sync()
    workspace = Workspace("bea", store.folder)
    workspace.open(OpenDay.load(store, DAY, "bea"))
    theirs.edit("", partial(with_times, name="k0", start=550, end=None))
    workspace.refresh()
    return workspace


def type_cell(workspace, row, column, text):
    state = {"times_0": {"edited_rows": {row: {column: text}}}}
    with patch.object(real_times.st, "session_state", state):
        real_times._take(workspace, workspace.record, real_times._Typing(0, ["k0", "k1"]))


def stored_times(workspace):
    actuals = workspace.department.load_day(DAY).record.actuals
    return {name: actual.measured_times for name, actual in actuals.items()}


def test_a_time_that_came_in_under_an_open_cell_is_a_conflict(mine):
    type_cell(mine, 0, BEGAN, "09:20")
    (clash,) = mine.open_day.clashes
    assert clash.by == "ann" and stored_times(mine) == {"k0": [550]}
    mine.open_day.resolve(clash, use_mine=True)
    assert stored_times(mine) == {"k0": [560]}


def stay_idle(workspace):
    refresh._has_changed(workspace, (), None)


def open_table(workspace):
    with patch.object(real_times, "st", MagicMock(session_state={})):
        real_times.show(workspace)


@pytest.mark.parametrize("see", [stay_idle, open_table])
def test_a_time_that_was_seen_can_be_corrected(mine, see):
    see(mine)
    type_cell(mine, 0, BEGAN, "09:20")
    assert not mine.open_day.clashes and stored_times(mine) == {"k0": [560]}


@pytest.mark.parametrize(
    ("cell", "times"),
    [
        ((0, BEGAN, "09:10"), {"k0": [550]}),
        ((0, ENDED, "10:00"), {"k0": [550, 600]}),
        ((1, BEGAN, "09:20"), {"k0": [550], "k1": [560]}),
    ],
)
def test_the_same_time_or_another_cell_is_no_conflict(mine, cell, times):
    type_cell(mine, *cell)
    assert not mine.open_day.clashes and stored_times(mine) == times
