import pytest

from orasp.dashboard.sections.plan.plan_outlook import TABS
from orasp.dashboard.serving.store import open_workspace
from orasp.model.replanning.booked import booked_plan
from orasp.record.editing import with_clock, with_times
from tests.dashboard.test_pages import run, visit, words
from tests.dashboard.working import adopt, load

FILES = {
    "cases.csv": b"case_id,specialty,mean_min,sd_min,room,anesthesiologist,start\n"
    b"a,ENT,60,0,R1,*Ash*,08:00\nb,ENT,90,0,R2,Elm,08:00\n",
    "rooms.csv": b"room_id\nR1\nR2\n",
    "anesthesiologists.csv": b"anesthesiologist_id\n*Ash*\nElm\n",
}


@pytest.fixture
def booked():
    workspace = open_workspace(None)
    load(workspace, FILES, "Booked")
    adopt(workspace, booked_plan(workspace.day))
    return workspace


def opened(app):
    app.session_state["plan_tab"] = TABS[1]
    return run(app)


def test_beds_are_set_beside_the_plan_and_leave_it_current(booked):
    app = visit("plan", booked.token)
    assert "First:" not in words(app.markdown)
    opened(app)
    assert any(r"First\: \*Ash\*" in text.value for text in app.markdown)
    next(box for box in app.number_input if box.label == "Recovery beds").set_value(1)
    assert "more than 1 bed is 100%" in words(opened(app).markdown)
    assert not app.warning


def test_real_times_entered_after_planning_count(booked):
    booked.edit("", lambda record: with_times(record, "a", 645, None))
    booked.edit("", lambda record: with_clock(record, 11 * 60))
    text = words(opened(visit("plan", booked.token)).markdown)
    assert "*Ash* at about 11:45" in text and "Elm at about 12:30" in text
