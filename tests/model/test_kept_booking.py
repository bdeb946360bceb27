"""A booking that cannot be kept is refused in the words of the user's own row."""

import pytest

import orasp
from orasp.model.replanning.may_change import obstacles

FILES = {
    "cases": "specialty,procedure,surgeon,mean_min,room,start\nENT,Septum,Ito,60,A,08:15\n",
    "rooms": "room_id\nA\nB\n",
    "anesthesiologists": "anesthesiologist_id\nAsh\n",
}
ROSTER = "anesthesiologist_id,role,specialties,shift_start\n"


@pytest.mark.parametrize(
    ("table", "text", "column", "cause"),
    [
        ("anesthesiologists", ROSTER + "Ash,physician,,09:00\n", "start", "no shift has begun"),
        (
            "anesthesiologists",
            ROSTER + "Ash,physician,,09:00\nElm,nurse,,08:00\n",
            "start",
            "direct",
        ),
        (
            "anesthesiologists",
            ROSTER + "Ash,physician,,09:00\nElm,physician,GYN,08:00\n",
            "start",
            "nobody who may take it",
        ),
        ("rooms", "room_id,available\nA,no\nB,yes\n", "room", "closed for the day"),
        ("rooms", "room_id,specialties\nA,GYN\nB,ENT\n", "room", "does not take 'ENT'"),
        ("rooms", "room_id,opens\nA,09:00\nB,08:00\n", "start", "opens at 09:00"),
        ("rooms", "room_id\nB\n", "room", "not among the day's rooms"),
        ("surgeons", "surgeon,starts\nIto,10:00\n", "start", "surgeon starts at 10:00"),
        (
            "blocks",
            "room_id,specialty,opens,closes\nA,GYN,08:00,12:00\nA,ENT,12:00,16:00\n",
            "start",
            "no block",
        ),
    ],
)
def test_the_real_cause_is_named(table, text, column, cause):
    files = [(f"{name}.csv", own.encode()) for name, own in (FILES | {table: text}).items()]
    day = orasp.read_day(*files, may_change="staff")
    (problem,) = obstacles(day)
    assert problem.place == f"cases.csv, row 2, column {column}"
    assert "(Septum) is booked in 'A' at 08:15" in problem.message and cause in problem.message
    assert not any(word in str(problem) for word in (day.cases[0].case_id, "pin", "latest"))
    assert bool(obstacles(day.with_options(may_change="times"))) == (column == "room")
