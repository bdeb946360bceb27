"""Posts, leaving times and flip rooms in plans that are made by hand."""

from functools import partial

import pytest

import orasp
from orasp.dashboard.sections.adjust.board.picture import picture
from orasp.model.clock import clock
from orasp.model.editing.openings import allowed, openings
from orasp.model.replanning.booked import booked_plan
from orasp.record.editing import with_absent, with_clock, with_row, with_times
from orasp.studies.solved import make_plan
from tests.dashboard.test_board import add, places, send
from tests.dashboard.test_lists import loaded
from tests.dashboard.test_pages import PATIENCE
from tests.dashboard.working import adopt

FILES = {
    "cases.csv": b"case_id,specialty,surgeon,mean_min,sd_min,room,start,anesthesiologist\n"
    b"a,ENT,Elm,60,0,R1,08:00,Early\nb,ENT,Elm,60,0,R1,09:15,Early\nc,ENT,Oak,60,0,R2,08:00,Day\n",
    "rooms.csv": b"room_id,turnover_min,closes\nR1,15,20:00\nR2,15,20:00\n",
    "anesthesiologists.csv": b"anesthesiologist_id,shift_start,shift_end,on_call,must_leave,post\n"
    b"Ward,07:00,19:00,no,no,OB\nEarly,07:00,11:00,no,yes,\nDay,07:00,15:00,no,no,\n"
    b"Call,07:00,23:00,yes,no,\n",
}
TEAMS = {
    "cases.csv": b"case_id,specialty,mean_min,sd_min,room,start\n"
    b"a,ENT,60,0,R1,08:00\nb,ENT,60,0,R1,10:30\nc,ENT,60,0,R1,16:00\n",
    "rooms.csv": FILES["rooms.csv"],
    "anesthesiologists.csv": b"anesthesiologist_id,role,shift_start,shift_end,must_leave,post\n"
    b"P1,physician,07:00,19:00,no,OB\nP2,physician,07:00,15:00,no,\nP3,physician,15:00,23:00,no,\n"
    b"N1,nurse,07:00,11:00,yes,\nN2,nurse,07:00,15:00,no,\nN3,nurse,15:00,23:00,no,\n",
}


def opened(files):
    workspace = loaded(files)
    adopt(workspace, booked_plan(workspace.day))
    return workspace


@pytest.fixture
def board():
    return opened(FILES)


def drawn(workspace):
    return picture(workspace.day, workspace.record.present.plan, {})


def posts(workspace):
    return [(p["post"], p["person"], clock(p["closes"])) for p in drawn(workspace)["posts"]]


def test_a_post_is_handed_over_with_its_hours_and_comes_back_on_undo(board):
    before = places(board)
    assert posts(board) == [("OB", "Ward", "19:00")]
    assert send(board, "post", person="Early", room="POST:OB").refused
    answer = send(board, "post", person="Day", room="POST:OB")
    assert answer.note == "Day has the post OB. 1 case passed to Ward."
    assert places(board) == before | {"c": "R2 08:00 Ward"}
    send(board, "move", cases=["c"], room="R2", start=600)
    add(board)
    assert posts(board) == [("OB", "Day", "19:00")] and board.record.is_valid
    for _ in range(3):
        send(board, "undo")
    assert posts(board) == [("OB", "Ward", "19:00")] and places(board) == before


def test_a_study_is_outdated_once_a_post_changes_hands():
    posted = {"posts.csv": b"post_id,starts,ends\nCharge,15:00,18:00\n"}
    staff = FILES["anesthesiologists.csv"] + b"Late,07:00,19:00,no,no,\n"
    workspace = opened(FILES | posted | {"anesthesiologists.csv": staff})

    def study():
        return workspace.day, workspace.record.present.plan

    workspace.runs.start("study", make_plan, study(), "")
    assert workspace.runs.jobs["study"].wait(PATIENCE)
    workspace.runs.collect()
    assert workspace.runs.found("study", study()).is_current
    before = places(workspace)
    assert not send(workspace, "post", person="Call", room="POST:Charge").refused
    assert places(workspace) == before
    assert not workspace.runs.found("study", study()).is_current


def test_a_post_outlasts_a_sick_call(board):
    board.edit("a sick call", partial(with_absent, absent=["Ward"]))
    assert posts(board) == [("OB", "Call", "19:00")] and board.record.is_valid
    send(board, "undo")
    assert posts(board) == [("OB", "Ward", "19:00")]


def test_a_moved_case_goes_to_somebody_who_may_have_it(board):
    assert send(board, "staff", person="Ward", room="R1").refused
    send(board, "move", cases=["a"], room="R1", start=550)
    assert places(board)["b"] == "R1 10:25 Day"  # pushed past the leaving time
    send(board, "move", cases=["b"], room="R2", start=1020)
    assert places(board)["b"] == "R2 17:00 Call" and board.record.is_valid


def test_a_booking_without_names_follows_posts_and_shifts():
    assert places(opened(TEAMS)) == {
        "a": "R1 08:00 N1 P2",
        "b": "R1 10:30 N2 P2",
        "c": "R1 16:00 N3 P3",
    }


def places_for(workspace, now, **cells):
    record = with_clock(workspace.record, now)
    cells |= {"specialty": "ENT", "mean_min": "45", "start_by": clock(now + 120)}
    record, name = with_row(record, "cases", cells)
    day, _, plan, _, _ = record.present
    found = openings(day, plan, day.case_by_id[name], now, day.rooms)
    return [one.booking for one in allowed(day, plan, found)]


def test_an_evening_case_is_offered_to_whoever_is_on_call(board):
    assert {booking.anesthesiologist for booking in places_for(board, 1020)} == {"Call"}


def test_a_surgeon_who_flips_is_offered_the_other_room_before_their_case_ends():
    board = opened(FILES | {"surgeons.csv": b"surgeon,overlap_min\nElm,20\n"})
    found = places_for(board, 570, surgeon="Elm")
    soonest = [clock(min(b.start for b in found if b.room == room)) for room in ("R1", "R2")]
    assert soonest == ["10:30", "09:55"]


def test_a_delay_past_a_leaving_time_is_flagged_and_mended_by_a_new_plan(board):
    board.edit("a start", partial(with_times, name="a", start=620, end=None))
    day, _, plan, broken, _ = board.record.present
    assert ["'Early' must leave at 11:00" in problem.message for problem in broken] == [True]
    new = orasp.solve(day, keep=plan).plan
    people = {row.case_id: row.anesthesiologist for row in new.all_rows}
    assert (people["a"], people["POST:OB"]) == ("Early", "Ward")
    assert people["b"] in ("Day", "Call")


def test_an_added_case_keeps_when_it_was_called_and_the_surgeons_colours(board):
    looks = drawn(board)["surgeons"]
    board.edit("", partial(with_clock, minutes=500))
    add(board, surgeon="Ash")
    assert board.record.listed.case_by_id["ADD1"].earliest_start == 500
    assert [look for look in drawn(board)["surgeons"] if look["name"] != "Ash"] == looks
