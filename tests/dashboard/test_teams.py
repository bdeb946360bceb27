"""Care teams, as the pages offer them."""

import pytest

from orasp.charts.lanes import VIEWS
from orasp.model.replanning.booked import booked_plan
from orasp.record.editing import with_clock
from tests.dashboard.test_lists import loaded
from tests.dashboard.test_pages import calculate, run, settle, visit, words
from tests.dashboard.working import adopt, choose

FILES = {
    "cases.csv": b"case_id,specialty,mean_min,sd_min,room,start,anesthesiologist,supervisor\n"
    b"a,ENT,60,0,R1,08:00,N1,Ash\nb,ENT,60,0,R2,08:10,N2,Ash\nc,ENT,60,0,R3,08:00,N3,Elm\n"
    b"d,ENT,60,0,R1,10:00,N1,Ash\ne,ENT,60,0,R2,12:00,Oak,\n",
    "rooms.csv": b"room_id,zone\nR1,North\nR2,North\nR3,South\n",
    "anesthesiologists.csv": b"anesthesiologist_id,role\nAsh,physician\nElm,physician\n"
    b"Oak,physician\nN1,nurse\nN2,nurse\nN3,nurse\n",
}


@pytest.fixture
def teams():
    workspace = loaded(FILES)
    adopt(workspace, booked_plan(workspace.day))
    return workspace


def supervisors(workspace):
    return {booking.case_id: booking.supervisor for booking in workspace.record.draft.bookings}


def test_the_plan_says_who_directs_and_who_works_alone(teams):
    lanes = VIEWS["team"].lanes(teams.day, teams.record.draft)
    assert [(*lane.team, lane.label, len(lane.bookings)) for lane in lanes] == [
        ("Ash", "North", "R1", 2),
        ("Ash", "North", "R2", 1),
        ("Elm", "South", "R3", 1),
        ("Oak", "alone", "In person", 1),
    ]
    app = visit("plan", teams.token)
    assert "Directing:** Ash (North: R1, R2); Elm (South: R3)" in words(app.markdown)
    assert "Working alone:** Oak (R2)" in words(app.markdown)
    assert list(app.dataframe[1].value["Directs"]) == ["R1 (N1), R2 (N2)", "R3 (N3)", ""]
    assert "Assignments to print" in [button.label for button in app.get("download_button")]


def test_a_day_without_teams_has_one_switch_for_them():
    workspace = loaded()
    app = run(visit("day", workspace.token).toggle(key="every_column").set_value(True))

    def columns():
        return {name for table in app.dataframe for name in table.proto.column_order}

    assert not {"role", "max_rooms", "independent", "zone", "pin_supervisor"} & columns()
    app = run(app.toggle(key="teams").set_value(True))
    assert {"role", "max_rooms", "independent", "zone", "pin_supervisor"} <= columns()
    assert "start_ratios" not in [b.key for b in visit("capacity", workspace.token).button]


def test_the_supervisor_follows_the_room_and_the_person(teams):
    app = run(visit("adjust", teams.token).selectbox(key="adjust_case").set_value("d"))
    app = settle(run(app.checkbox(key="pin_supervisor").check()))
    app = settle(run(app.selectbox(key="edit_anesthesiologist").set_value("Oak")))
    assert (supervisors(teams)["d"], teams.day.case_by_id["d"].pin_supervisor) == ("", "")
    app = settle(run(app.selectbox(key="edit_anesthesiologist").set_value("N2")))
    assert supervisors(teams)["d"] == "Ash"
    app = settle(run(app.selectbox(key="edit_room").set_value("R3")))
    assert supervisors(teams)["d"] == "Elm"
    app = run(app.selectbox(key="edit_supervisor").set_value("Ash"))
    assert "not in the zone" in words(app.error)


def test_a_room_changes_supervisor_and_keeps_them_in_a_replan(teams):
    app = settle(
        run(visit("adjust", teams.token).selectbox(key="edit_supervisor").set_value("Oak"))
    )
    app = settle(run(app.button(key="whole_room").click()))
    edited = supervisors(teams)
    assert edited["a"] == edited["d"] == "Oak"
    choose(teams, may_change="staff")
    settle(run(run(app).button(key="replan").click()))
    assert supervisors(teams) == edited


def test_a_sick_supervisor_is_replaced_in_the_cases_to_come(teams):
    app = run(visit("adjust", teams.token).selectbox(key="adjust_case").set_value("d"))
    app = settle(run(app.checkbox(key="pin_supervisor").check()))
    choose(teams, may_change="staff")
    teams.edit("", lambda record: with_clock(record, 9 * 60 + 5))
    app = run(run(app).multiselect(key="force_anesthesiologists_available").select("Ash"))
    assert "still directing:** Ash (R1)" in words(app.warning)
    assert "R2 is running under Ash" in words(app.warning)
    app = settle(run(app.button(key="replan").click()))
    assert supervisors(teams)["b"] == "Ash" != supervisors(teams)["d"]
    assert "directs R1 (1 case from 10:00) instead of Ash." in words(app.success)
    assert not app.error
    app = run(app.multiselect(key="force_anesthesiologists_available").select("N2"))
    assert "R2 is running with N2, who is out" in words(app.warning)


def test_adjust_says_when_too_few_are_left(teams):
    out = visit("adjust", teams.token).multiselect(key="force_anesthesiologists_available")
    assert "1 room in South uncovered" in words(run(out.set_value(["Elm", "Oak"])).warning)


def test_capacity_compares_the_ratios(teams):
    app = calculate(visit("capacity", teams.token), "ratios")
    assert "3 at 1:1, 2 at 1:2" in words(app.success)
