"""`orasp place`."""

from dataclasses import replace

import pytest

from orasp import Booking, Plan
from orasp.record.saved_file import record_bytes
from tests.records import record_from

FILES = {
    "cases.csv": "case_id,specialty,surgeon,mean_min,sd_min\na,ENT,Ash,120,0\nb,ENT,Ash,60,0\n",
    "rooms.csv": "room_id,specialties,turnover_min\nR1,ENT,0\nR2,GYN,0\n",
    "anesthesiologists.csv": "anesthesiologist_id\nP1\nP2\n",
}
HEAD = "case_id,room,anesthesiologist,start,actual_start,actual_end\n"


@pytest.fixture
def words(tmp_path):
    (tmp_path / "day").mkdir()
    for name, text in FILES.items():
        (tmp_path / "day" / name).write_text(text)
    (tmp_path / "plan.csv").write_text(HEAD + "a,R1,P1,08:00,,\nb,R1,P1,10:00,,\n")
    return "place", tmp_path / "day", "--plan", tmp_path / "plan.csv", "--minutes", 45, "--within"


def test_an_emergency_takes_the_empty_room_unless_its_surgeon_is_busy(run_json, words):
    first, *others = run_json(*words, 30, "--now", "09:15")["options"]
    keys = "room", "anesthesiologist", "start", "chance_in_time", "delayed"
    assert [first[key] for key in keys] == ["R2", "P2", "09:15", 1, []] and others
    first = run_json(*words, 30, "--now", "09:15", "--surgeon", "ash")["options"][0]
    assert [first[key] for key in keys] == ["R1", "P1", "10:00", 0, ["b"]]


def test_real_times_count_up_to_now(run_json, words, tmp_path):
    (tmp_path / "plan.csv").write_text(HEAD + "a,R1,P1,08:00,08:30,10:30\nb,R1,P1,10:00,11:00,\n")
    answer = run_json(*words, 30, "--now", "09:15", "--surgeon", "Ash")
    assert (answer["now"], answer["options"][0]["start"]) == ("09:15", "10:30")


def test_a_stored_day_stands_at_its_last_real_time(run, run_json, words, tmp_path):
    folder = tmp_path / "day"
    (folder / "cases.csv").write_text(
        "date,case_id,specialty,mean_min,sd_min,room,start,anesthesiologist,actual_start\n"
        "2026-03-02,a,ENT,120,0,R1,08:00,P1,08:20\n"
    )
    record = record_from({path.name: path.read_text() for path in folder.iterdir()})
    record = replace(record, draft=Plan((Booking("a", "R1", "P1", 480),)), is_replay=False)
    (tmp_path / "day.orasp").write_bytes(record_bytes(record))
    assert run("department", "update", tmp_path / "day.orasp").exit_code == 0
    stored = "stored:2026-03-02"
    answer = run_json("place", stored, "--plan", stored, *words[4:], 30, "--specialty", "ENT")
    assert (answer["now"], answer["options"][0]["start"]) == ("08:20", "10:20")


def test_it_says_what_is_missing(run, words):
    assert "--now" in run(*words, 30).stderr
    outcome = run(*words, 30, "--now", "09:15", "--specialty", "Eye")
    assert outcome.exit_code == 2 and "Eye" in outcome.stderr
    assert "chance to start by 17:30" in run(*words, 30, "--now", "17:00").stdout
