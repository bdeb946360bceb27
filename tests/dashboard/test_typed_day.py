"""A day that is typed in, and a booking that cannot be kept."""

from unittest.mock import patch

import pytest

from orasp.dashboard.sections.day import table_editor
from orasp.dashboard.serving.store import open_workspace
from tests.dashboard.test_pages import run, upload, visit, words, workspace_of
from tests.dashboard.working import change


@pytest.fixture
def type_into():
    """Hand the cases' editor all its changes so far, as the browser does. Gives the next editor."""
    state = {}

    def send(workspace, edited=None, added=(), deleted=()):
        with patch.object(table_editor.st, "session_state", state):
            editor = table_editor.editor_for(workspace, "cases", ())
            changes = {"edited_rows": edited or {}, "added_rows": added, "deleted_rows": [*deleted]}
            state[editor.key] = changes
            table_editor._take(workspace, "cases", editor)
            return table_editor.editor_for(workspace, "cases", ())

    return send


@pytest.fixture
def empty():
    app = run(visit("day").button(key="empty_day").click())
    assert "Type the cases" in words(app.info) and not app.error
    return workspace_of(app)


def test_a_typed_case_keeps_its_id_and_its_editor_until_it_can_be_planned(empty, type_into):
    first = type_into(empty, {0: {"specialty": "ENT"}})
    assert f"row {first.frame.index[0]}," in words(visit("day", empty.token).error)
    assert type_into(empty, {0: {"specialty": "ENT", "mean_min": "45"}}) is first
    assert [(case.case_id, case.mean_min) for case in empty.day.cases] == [("ADD1", 45)]
    assert empty.record.title == "Typed-in day" and not empty.example


@pytest.mark.parametrize(
    "typed", [{"edited": {4: {"specialty": "GYN"}}}, {"added": [{"specialty": "GYN"}]}]
)
def test_a_problem_cites_the_number_that_its_row_shows(empty, type_into, typed):
    frame = type_into(empty, **typed).frame
    (problem,) = (p for p in empty.record.present.problems if p.column == "mean_min")
    assert frame.loc[problem.origin.row, "specialty"] == "GYN"


def test_an_example_without_any_of_its_cases_is_the_users_own_day(type_into):
    workspace = open_workspace(None)
    count, specialty = len(workspace.day.cases), workspace.day.cases[0].specialty
    type_into(workspace, {count: {"specialty": specialty, "mean_min": "45"}}, deleted=range(count))
    assert workspace.record.title == "Typed-in day" and not workspace.example


def test_the_reason_why_a_booking_cannot_be_kept_goes_with_its_cause():
    files = {
        "list.csv": b"Service,Procedure,Duration,Room,Start\nENT,Septum,60,A,07:10\n",
        "roster.csv": b"anesthesiologist_id,shift_start\nAsh,07:45\n",
    }
    workspace = workspace_of(upload(visit("day"), files))
    app = run(visit("plan", workspace.token).radio(key="may_change").set_value("staff"))
    assert "no shift has begun" in words(app.error)
    assert workspace.day.cases[0].case_id not in words(app.error)
    change(workspace, "anesthesiologists", "Ash", shift_start="07:00")
    app = visit("plan", workspace.token)
    assert not app.error and app.button(key="start_plan")
