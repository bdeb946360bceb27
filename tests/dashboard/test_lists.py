"""Presets, surgeons' lists and what may change, as the pages offer them."""

from datetime import time

import pandas as pd
import pytest

from orasp.dashboard.serving.store import open_workspace
from orasp.dashboard.text import with_procedures
from orasp.model.replanning.booked import booked_plan
from orasp.record.saved_file import record_bytes
from tests.dashboard.test_pages import calculate, run, settle, visit, words
from tests.dashboard.working import adopt, choose, drop, edit, load
from tests.records import record_from

FILES = {
    "cases.csv": b"case_id,specialty,surgeon,mean_min,sd_min,position,anesthesia,room,start\n"
    b"a,ENT,Ash,60,0,first,,R1,08:00\nb,ENT,Ash|Elm,60,0,,none,R2,10:00\n"
    b"c,ENT,Oak,60,0,,,R1,11:00\n",
    "rooms.csv": b"room_id\nR1\nR2\n",
    "anesthesiologists.csv": b"anesthesiologist_id\nA1\n",
}


def loaded(files=FILES):
    workspace = open_workspace(None)
    load(workspace, files, "Lists")
    return workspace


@pytest.fixture
def booked():
    """Ash waits an hour and changes rooms."""
    workspace = loaded()
    adopt(workspace, booked_plan(workspace.day))
    return workspace


def rates(workspace):
    return workspace.day.options.surgeon_idle_cost, workspace.day.options.surgeon_move_cost


def metrics(app):
    return {metric.label: metric.value for metric in app.metric}


def test_an_own_day_opens_under_practice_unless_it_says_otherwise():
    workspace = loaded()
    assert rates(workspace) == (150, 300)
    choose(workspace, preset="practice")
    workspace.open_example("hospital")
    assert rates(workspace) == (0, 0)
    workspace = loaded(FILES | {"settings.csv": b"name,value\nPreset,paper\n"})
    assert rates(workspace) == (0, 0)
    edit(workspace, "settings", workspace.record.tables.settings.iloc[:0])
    assert rates(workspace) == (150, 300)


def test_a_saved_day_keeps_its_preset_and_one_that_names_none_is_the_papers():
    workspace = loaded()
    drop(workspace, {"saved.orasp": record_bytes(workspace.record)})
    assert rates(workspace) == (150, 300)
    drop(workspace, {"old.orasp": record_bytes(record_from(FILES))})
    assert rates(workspace) == (0, 0)


def test_only_unstated_rates_follow_the_preset():
    workspace = loaded()
    app = run(visit("plan", workspace.token).slider(key="surgeon_move_cost").set_value(500.0))
    app = run(app.button_group(key="preset").set_value(2))
    assert rates(workspace) == (150, 500)
    app = run(app.button_group(key="practice").set_value("paper"))
    assert rates(workspace) == (0, 500)
    run(app.button(key="usual_rates").click())
    assert rates(workspace) == (0, 0)


def test_sentences_name_the_procedure_only_after_what_is_plainly_an_id():
    cases = b"case_id,specialty,procedure,mean_min\nC1,ENT,Sinus,60\n10,ENT,Ear,60\nR1,ENT,Lip,60\n"
    day = loaded(FILES | {"cases.csv": cases}).day
    assert (
        with_procedures("Case 'C1' is 10 minutes late in R1, and C12 follows C1.", day)
        == "Case 'C1' (Sinus) is 10 minutes late in R1, and C12 follows C1 (Sinus)."
    )


def test_a_plain_day_is_shown_none_of_it():
    workspace = loaded({"cases.csv": b"specialty,mean_min\nENT,60\n"})
    app = visit("plan", workspace.token)
    assert not [w.key for w in (*app.slider, *app.radio) if w.key.startswith(("surgeon", "may_"))]
    app = visit("day", workspace.token)
    assert not {"Surgeons", "Equipment", "Blocks"} & {tab.label for tab in app.tabs}
    app = run(app.toggle(key="every_column").set_value(True))
    assert {"Surgeons", "Equipment", "Blocks"} <= {tab.label for tab in app.tabs}


def test_the_costs_include_the_surgeons_and_add_up(booked):
    edit(booked, "surgeons", pd.DataFrame({"surgeon": ["Oak"], "starts": "", "ends": "11:30"}))
    adopt(booked, booked.record.draft)
    app = visit("plan", booked.token)
    assert metrics(app)["Surgeons changing rooms"] == "1 of 3"
    assert dict(app.dataframe[-1].value[["Part", "Cost"]].to_numpy()) == {
        "Opening rooms and calling people in": "$1,800",
        "Surgeons between cases": "$150",
        "Surgeon overtime": "$300",
        "Surgeons changing rooms": "$300",
        "Expected cost": "$2,550",
    }


def test_more_freedom_is_priced_and_less_keeps_the_booking(booked):
    app = run(visit("plan", booked.token).radio(key="may_change").set_value("staff"))
    app = calculate(calculate(app, "plan"), "freedom")
    assert booked.record.draft == booked_plan(booked.day)
    assert "Changed from the booking:** nothing" in words(app.markdown)
    staff, times, everything = app.radio(key="may_change").proto.captions
    assert r"Costs about \$2,250" in staff
    assert r"Saves about \$150 " in times
    assert r"Saves about \$1,350 " in everything


def test_scattered_lists_are_one_click_from_whole_ones(booked):
    choose(booked, preset="paper")
    adopt(booked, booked.record.draft)
    app = settle(run(visit("plan", booked.token).button(key="together").click()))
    assert metrics(app)["Surgeons changing rooms"] == "0 of 3"


def test_a_case_without_anesthesia_is_adjusted_and_the_order_is_checked(booked):
    app = run(visit("adjust", booked.token).selectbox(key="adjust_case").set_value("b"))
    assert app.selectbox(key="edit_anesthesiologist").disabled
    assert "Ash & Elm" in words(app.caption)
    app = settle(run(app.selectbox(key="edit_room").set_value("R1")))
    assert metrics(app)["Surgeons' room changes"] == "0"
    assert "booking:** the room of 1 case" in words(visit("plan", booked.token).markdown)
    app = run(app.selectbox(key="adjust_case").set_value("a"))
    app = run(app.time_input(key="edit_start").set_value(time(13, 0)))
    assert "first and last cases of room 'R1'" in words(app.error)
