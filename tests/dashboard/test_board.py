"""The board's edits, as the browser sends them."""

import re

import pytest

from orasp import Booking, Plan, evaluate
from orasp.charts.lanes import VIEWS, case_looks
from orasp.dashboard.sections.adjust.board.component import Answer, receive
from orasp.dashboard.sections.adjust.board.picture import picture
from orasp.model.checks.plan_check import plan_problems
from orasp.model.clock import clock
from orasp.model.replanning.booked import booked_plan
from orasp.record.editing import with_others_as_planned, with_row, with_times
from tests.dashboard.test_lists import loaded
from tests.dashboard.test_pages import run, visit, words
from tests.dashboard.working import adopt, edit

FILES = {
    "cases.csv": b"case_id,specialty,surgeon,mean_min,sd_min,room,start,anesthesiologist,"
    b"supervisor,pin_room\n"
    b"a,ENT,Ash,60,0,R1,08:00,N1,P1,\nb,ENT,Ash,60,0,R1,09:15,N1,P1,\n"
    b"c,ENT,Elm,60,0,R2,08:10,N2,P1,\nd,ENT,Elm,60,0,R2,13:00,N2,P1,R2\n"
    b"e,GYN,Oak,60,0,R3,08:00,N3,P2,\n",
    "rooms.csv": b"room_id,specialties,zone,turnover_min\n"
    b"R1,ENT,North,15\nR2,ENT,North,15\nR3,GYN|ENT,South,15\n",
    "blocks.csv": b"room_id,specialty,opens,closes\nR3,GYN,08:00,12:00\nR3,ENT,12:00,16:00\n",
    "anesthesiologists.csv": b"anesthesiologist_id,role\nP1,physician\nP2,physician\n"
    b"P3,physician\nN1,nurse\nN2,nurse\nN3,nurse\n",
}


@pytest.fixture
def board():
    workspace = loaded(FILES)
    adopt(workspace, booked_plan(workspace.day))
    return workspace


def send(workspace, kind, **details):
    answer = Answer()
    receive(workspace, answer, [{"number": 1, "kind": kind, **details}])
    return answer


def places(workspace):
    return {
        b.case_id: f"{b.room} {clock(b.start)} {b.anesthesiologist} {b.supervisor}".strip()
        for b in workspace.record.present.plan.bookings
    }


def add(workspace, **details):
    cells = {"procedure": "Repair", "specialty": "ENT", "surgeon": "", "mean_min": "30"}
    return send(workspace, "add", **cells | {"room": "", "start": None} | details)


def test_a_list_takes_the_rooms_people_and_later_cases_make_way(board):
    before = places(board)
    answer = send(board, "move", cases=["a", "b"], room="R2", start=480)
    assert (
        answer.note
        == "2 cases: now in R2 at 08:00, with N2, directed by P1. 1 later case made way."
    )
    moved = {"a": "R2 08:00 N2 P1", "b": "R2 09:15 N2 P1", "c": "R2 10:30 N2 P1"}
    assert places(board) == before | moved
    assert board.record.current.plan == board.record.draft  # it is the plan at once
    send(board, "undo")
    assert places(board) == before


def test_forbidden_places_are_shown_and_refused(board):
    cases = {case["id"]: case for case in picture(board.day, board.record.draft, {})["cases"]}
    assert [p["spans"] for p in cases["a"]["places"]] == [[(480, 960)], [(480, 960)], [(720, 959)]]
    for name, room, reason in (("a", "R3", "blocks"), ("d", "R1", "pinned"), ("e", "R1", "GYN")):
        answer = send(board, "move", cases=[name], room=room, start=600)
        assert answer.refused and reason in answer.note
    assert send(board, "move", cases=["gone"], room="R1", start=600).refused
    assert len(board.open_day.history) == 1  # the plan alone
    send(board, "move", cases=["a"], room="R3", start=720)
    assert places(board)["a"] == "R3 12:00 N3 P2"


def test_two_people_swap_rooms_and_a_supervisor_keeps_to_a_zone(board):
    answer = send(board, "staff", person="N2", room="R1")
    assert answer.note == "N2 takes 2 cases in R1. N1 goes to R2 instead."
    assert send(board, "direct", person="P2", room="R1").refused
    send(board, "direct", person="P3", room="R1")
    assert [places(board)[name][9:] for name in "abcd"] == ["N2 P3", "N2 P3", "N1 P1", "N1 P1"]


def test_an_edit_that_is_sent_twice_is_made_once(board):
    answer, first = Answer(), {"number": 1, "kind": "cancel", "case": "a"}
    receive(board, answer, [first])
    receive(board, answer, [first, {"number": 2, "kind": "cancel", "case": "b"}])
    assert (list(board.day.case_by_id), len(board.open_day.history), answer.number) == (
        list("cde"),
        3,
        2,
    )


def test_a_stale_widget_that_comes_with_a_drop_is_no_edit(board):
    app = visit("adjust", board.token)
    stale = app.selectbox(key="edit_room")
    send(board, "move", cases=["a"], room="R2", start=600)
    after = places(board)
    fresh = run(app).selectbox(key="edit_room")
    assert (fresh.value, places(board)) == ("R2", after) and fresh.id != stale.id


def test_an_add_on_goes_to_the_first_opening_or_where_it_is_put(board):
    add(board)
    add(board, room="R1", start=555)
    assert [places(board)[name][:8] for name in ("ADD2", "b", "ADD1")] == [
        "R1 09:15",
        "R1 10:00",
        "R1 11:15",
    ]
    assert not list(plan_problems(board.day, board.record.draft))
    for fault in ({"mean_min": ""}, {"mean_min": "-5"}, {"specialty": "GYN", "room": "R1"}):
        assert add(board, **fault).refused
    assert len(board.day.cases) == 7


def test_real_times_move_the_present_and_overdue_cases_catch_up(board):
    send(board, "start", case="a", time=495)
    assert send(board, "finish", case="a", time=495).refused
    assert send(board, "move", cases=["a"], room="R2", start=600).refused
    app = visit("adjust", board.token)
    assert "2 cases due, but not marked as started:** e, c" in words(app.warning)
    assert not app.error
    assert [places(board)[name][3:8] for name in "ace"] == ["08:15"] * 3
    assert board.record.is_valid
    add(board)
    assert send(board, "as_planned").note == "2 cases taken as begun as planned."
    assert [places(board)[name][3:8] for name in "ace"] == ["08:15", "08:10", "08:00"]
    send(board, "finish", case="a", time=540)
    case = board.day.case_by_id["a"]
    assert (case.actual_start, case.actual_end, board.record.now) == (495, 540, 540)


def test_undoing_a_mistyped_time_takes_the_present_back(board):
    send(board, "start", case="a", time=480)
    send(board, "finish", case="a", time=910)
    send(board, "undo")
    assert board.record.now == 480


def test_the_change_in_cost_is_that_of_the_last_edit_alone(board):
    send(board, "start", case="a", time=480)
    before = visit("adjust", board.token).metric[0].value
    send(board, "start", case="e", time=490)
    after = visit("adjust", board.token).metric[0]
    assert amount(after.delta) == amount(after.value) - amount(before)


def amount(text):
    return int(re.sub(r"[^-\d]", "", text) or 0)


def test_a_late_case_keeps_its_room_after_closing_and_its_overtime_is_charged(board):
    send(board, "start", case="a", time=480)
    send(board, "finish", case="a", time=540)
    send(board, "follow", time=900)
    board.edit("", with_others_as_planned)
    board.edit("", lambda record: with_times(record, "d", None, None))
    costs = []
    for time in (960, 1020):
        assert not send(board, "follow", time=time).refused
        assert places(board)["d"].startswith(f"R2 {clock(time)}") and board.record.is_valid
        costs.append(evaluate(board.day, board.record.present.plan).mean_cost)
    assert costs[1] - costs[0] == pytest.approx(450 + 2 * 150 + 150)  # room, team, idle surgeon


def test_a_surgeon_has_one_colour_on_the_board_and_the_timeline(board):
    cases = board.record.tables.cases.assign(surgeon=["Oak", "Oak", "", "Elm|Ash", "Yew"])
    edit(board, "cases", cases)
    day, plan = board.day, board.record.draft
    lanes = VIEWS["room"].lanes(day, plan)
    drawn = [booking.case_id for lane in lanes for booking in lane.bookings]
    looks = case_looks(day, lanes, "surgeon")[0]
    shown = {case["id"]: case["colour"] for case in picture(day, plan, {})["cases"]}
    assert shown == {name: look.colour for name, look in zip(drawn, looks, strict=True)}
    assert len(set(shown.values())) == 4


def test_an_urgent_case_is_offered_places_and_one_is_taken(board):
    form = {"procedure": "Bleed", "specialty": "ENT", "surgeon": "", "mean_min": "40"}
    form |= {"room": "", "start": None, "within": 30, "now": 510}
    before, record = places(board), board.record
    offered = send(board, "places", **form).places
    assert board.record is record and offered[0]["lines"][0].startswith("R1 at about 09:15")
    assert offered[0]["lines"][2].startswith("Delays b by")
    assert send(board, "add", **form, place=["R1", "N1", "P1", 500, 0]).refused
    send(board, "add", **form, place=offered[0]["key"])
    assert [places(board)[name][:8] for name in ("ADD1", "b")] == ["R1 09:15", "R1 10:10"]
    assert (board.day.case_by_id["ADD1"].start_by, board.record.now) == (540, 510)
    assert board.day.case_by_id["ADD1"].pin_room == "R1"
    assert board.record.is_valid and send(board, "places", **form | {"now": 500}).refused
    send(board, "undo")
    assert (places(board), board.record.now) == (before, None)


def test_a_case_with_a_start_by_from_another_form_is_placed_in_time(board):
    cells = {"specialty": "ENT", "mean_min": "40", "start_by": "09:20"}
    board.edit("adding", lambda record: with_row(record, "cases", cells)[0])
    assert places(board)["ADD1"][3:8] <= "09:20" and board.record.is_valid


def test_held_time_survives_edits_and_keeps_its_person():
    workspace = loaded(FILES | {"rooms.csv": FILES["rooms.csv"] + b"R4,,North,15\nR5,,North,15\n"})
    holds = Booking("HELD:1", "R4", "P3", 480), Booking("HELD:2", "R1", "N1", 630, "P1")
    adopt(workspace, Plan(booked_plan(workspace.day).bookings, holds))
    send(workspace, "move", cases=["c"], room="R5", start=485)
    assert "P3" not in places(workspace)["c"]
    add(workspace)
    send(workspace, "cancel", case="d")
    assert workspace.record.present.plan.holds == holds
    send(workspace, "staff", person="N3", room="R1")
    assert send(workspace, "staff", person="P2", room="R4").note == "P2 keeps R4 for urgent cases."
    shown = picture(workspace.day, workspace.record.present.plan, {})["holds"]
    assert [(hold["room"], hold["person"]) for hold in shown] == [("R4", "P2"), ("R1", "N3")]
