"""Columns that are judged by what they hold, and values that are written in unusual ways."""

from datetime import date

import pytest

import orasp
from orasp.files.meaning.dates import readings, split_stamp
from orasp.files.meaning.remarks import Question, Routine
from orasp.files.meaning.values import time_of_day

LIST = "Case,Date,Service,Minutes\nK1,2026-05-04,ENT,60\nK2,2026-05-04,Urology,45\n"
CODED = "Service,List time,Operation minutes,Age\nENT,1,50,70\nENT,2,70,41\nENT,1,90,33\n"


def read(text, keywords=None, **others):
    files = [(f"{name}.csv", rows.encode()) for name, rows in {"list": text, **others}.items()]
    return orasp.read_day(*files, **keywords or {})


def logged(text, **keywords):
    return orasp.read_history(("log.csv", text.encode()), **keywords).cases["actual_min"].tolist()


def loud(day, words):
    return [w for w in day.warnings if words in w and not isinstance(w, Routine)]


@pytest.mark.parametrize("reader", [read, logged])
def test_tiny_durations_beside_likelier_ones_are_asked_about(reader):
    with pytest.raises(Question, match="Operation minutes") as caught:
        reader(CODED)
    assert list(caught.value.asks[0].answers) == ["Operation minutes", "List time"]


@pytest.mark.parametrize(
    ("keywords", "minutes"),
    [
        ({"columns": {"Operation minutes": "actual_min"}}, [50, 70, 90]),
        ({"columns": {"List time": "actual_min"}}, [60, 120, 60]),
        ({"columns": {"Operation minutes": "ignore"}}, [60, 120, 60]),
        ({"duration_unit": "hours"}, [60, 120, 60]),
    ],
)
def test_any_answer_about_tiny_durations_ends_the_question(keywords, minutes):
    assert logged(CODED, **keywords) == minutes


def test_hours_beside_other_numbers_are_not_asked_about():
    assert logged("Service,Duration,Age,PACU minutes\nENT,1,70,45\nENT,2,41,60\n") == [60, 120]


@pytest.mark.parametrize("heading", ["Charted Duration", "Belegungsdauer", "Durée saisie (min)"])
def test_a_partly_known_heading_gives_missing_durations(heading):
    text = f"Service,{heading}\nENT,40\nENT,95\n"
    assert logged(text) == [40, 95]
    assert [case.mean_min for case in read(text).cases] == [40, 95]
    assert loud(read(text), heading)


@pytest.mark.parametrize(
    "headings",
    ["Delay Minutes,Age", "Wartezeit,Age", "Setup Minutes,Age", "Charted Minutes,Billed Minutes"],
)
def test_other_minutes_and_rivals_are_asked_about(headings):
    with pytest.raises(Question):
        logged(f"Service,{headings}\nENT,40,50\nENT,95,70\n")


def test_a_case_runs_from_its_setup_to_its_cleanup():
    text = (
        "Case,Sched Prep Start,Sched Prep End,Sched Cleaning Start,Sched Cleaning Complete\n"
        "K1,08:00,08:15,09:20,09:30\nK2,10:00,10:10,10:40,10:50\n"
    )
    assert [(case.start, case.mean_min) for case in read(text).cases] == [(480, 90), (600, 50)]
    assert loud(read(text), "turnover comes on top")


def test_a_start_and_an_end_beat_a_column_of_codes():
    assert logged("Service,List time,In,Out\nENT,1,08:00,09:10\nENT,2,13:00,13:40\n") == [70, 40]


def test_a_partly_known_heading_may_name_its_unit():
    assert logged("Service,Charted Length (hrs)\nENT,1.5\nENT,2\n") == [90, 120]


@pytest.mark.parametrize(("cell", "person"), [("Dr Ames", "Dr Ames"), ("Ames", "")])
def test_a_partly_known_anesthesia_heading_needs_doctors(cell, person):
    assert read(f"Minutes,Anesthesia Crew\n60,{cell}\n").cases[0].anesthesiologist == person


@pytest.mark.parametrize(("heading", "start"), [("Heure convenue", 555), ("Fasting time", None)])
def test_a_partly_known_heading_gives_a_missing_start(heading, start):
    assert read(f"Case,Minutes,{heading}\nK1,60,09:15\n").cases[0].start == start


@pytest.mark.parametrize(
    ("cells", "people"),
    [
        (("Dr Ames", "Local", "Dr Boyd"), ["Dr Ames", "", "Dr Boyd"]),
        (("Ames", "Boyd", "Ames"), ["Ames", "Boyd", "Ames"]),
        (("General", "Ketamine", "Spinal"), ["", "", ""]),
        (("Raquídea", "Peridural", "Raquídea"), ["", "", ""]),
        (("AG", "ALR", "AG"), ["", "", ""]),
    ],
)
def test_an_anesthesia_column_holds_people_or_kinds(cells, people):
    day = read("Minutes,Anesthésie\n" + "".join(f"60,{cell}\n" for cell in cells))
    assert [case.anesthesiologist for case in day.cases] == people


def test_unused_times_and_staff_get_a_warning_without_their_cells():
    day = read(
        "Case,Minutes,Wann,Wer,Who,Kostenstelle\n"
        'K1,60,08:00,Dr Ames,"Doe, Jo",1234\nK2,60,09:30,Dr Boyd,"Roe, Al",1241\n'
    )
    assert "clock times" in loud(day, "'Wann'")[0]
    assert "names of staff" in loud(day, "'Wer'")[0]
    assert not loud(day, "'Who'") + loud(day, "'Kostenstelle'")
    assert not any(name in " ".join(day.warnings) for name in ("Ames", "Doe"))


@pytest.mark.parametrize(
    "stamp",
    [
        "2026-05-14 0905",
        "14.05.2026 905",
        "20260514T090500",
        "202605140905",
        "14MAY2026:0905",
        "14 May 2026 0905 hrs",
    ],
)
def test_a_date_may_have_a_time_without_a_colon(stamp):
    assert readings(split_stamp(stamp)[0])[0] == date(2026, 5, 14)
    assert time_of_day(stamp) == 545
    day = read(f"Case,Start,Minutes\nK1,{stamp},60\nK2,{stamp},30\n")
    assert (day.date, day.cases[0].start) == (date(2026, 5, 14), 545)


@pytest.mark.parametrize("text", ["14 October 2026", "Thursday, May 14, 2026", "14 05 2026"])
def test_a_year_is_no_time(text):
    assert split_stamp(text) == (text, "")


@pytest.mark.parametrize(
    ("cover", "specialties"),
    [
        ("urology / Ear, Nose and Throat", ("Urology", "Ear, Nose and Throat")),
        ("Ear, Nose and Throat, Eyes, and Urology", ("Ear, Nose and Throat", "Eyes", "Urology")),
        ("Obstetrics and Gynecology", ("Obstetrics and Gynecology",)),
    ],
)
def test_specialties_are_divided_around_those_of_the_cases(cover, specialties):
    cases = 'Case,Service,Minutes\nK1,"Ear, Nose and Throat",60\nK2,Urology,45\n'
    day = read(cases, rooms=f'Room,Services\nA,"{cover}"\nB,\n')
    assert day.rooms[0].specialties == specialties


@pytest.mark.parametrize(
    ("hours", "closes"), [("19:00,07:00", 31), ("7:00,00:00", 24), ("8 AM,2 AM", 26)]
)
def test_a_room_may_close_after_midnight(hours, closes):
    day = read(LIST, rooms=f"Room,Open,Close\nA,{hours}\n")
    assert day.rooms[0].closes == day.anesthesiologists[0].shift_end == 60 * closes
    assert loud(day, "next morning")


@pytest.mark.parametrize("hours", ["8:00,4:00", "12:30,4:30", "09:00,08:00"])
def test_hours_that_may_be_a_slip_make_no_night(hours):
    with pytest.raises(orasp.InputError, match="closes"):
        read(LIST, rooms=f"Room,Open,Close\nA,{hours}\n")


def test_a_night_block_keeps_its_room_open():
    blocks = "Room,Day,Service,From,To\nA,Mon,ENT,08:00,18:00\nA,Mon,Urology,18:00,02:00\n"
    (room,) = read(LIST, blocks=blocks).rooms
    assert (room.opens, room.closes, room.blocks[1].closes) == (480, 1560, 1560)


def test_rooms_of_a_block_schedule_have_a_turnover():
    blocks = "Room,Day,Service\nA,Mon,ENT\nB,Mon,Urology\n"
    alone = read(LIST, blocks=blocks)
    assert [room.turnover_min for room in alone.rooms] == [25, 25]
    assert loud(alone, "25 minutes are assumed")
    beside = read(LIST, blocks=blocks, rooms="Room,Turnover\nA,15\n")
    assert [room.turnover_min for room in beside.rooms] == [15, 15]
    own = read(LIST, blocks="Room,Day,Service,Turnover\nA,Mon,ENT,10\nB,Mon,Urology,0\n")
    assert [room.turnover_min for room in own.rooms] == [10, 0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Case,Slot,Minutes\nK1,07:15,60\nK2,12:00,45\n", "'Slot' is not used"),
        ("Case,Minutes,Covered by\nK1,60,Ash\nK2,45,Oak\n", "names people on the roster"),
        ("Case,Room,Start,Minutes\nK1,1,08:00,60\nK2,1,08:00,45\n", "'1' is booked twice"),
        ("Chart #,Room,Start,Minutes\n4711,1,08:00,60\n4711,2,08:30,45\n", "same patient"),
    ],
)
def test_a_doubtful_result_gets_a_warning_of_its_own(text, words):
    assert loud(read(text, rota="Name,Shift\nAsh,7-15\nOak,7-15\n"), words)


def test_a_stamp_may_have_an_offset_or_a_colon_after_its_date():
    assert time_of_day("2026-05-04T07:30-05:00") == time_of_day("04MAY2026:07:30:00") == 450


def test_a_range_may_follow_a_date():
    day = read("Case,Time,Room\nK1,2026-05-04 07:45-09:15,1\nK2,2026-05-04 10:00-11:00,1\n")
    assert [(case.start, case.mean_min) for case in day.cases] == [(465, 90), (600, 60)]
    assert time_of_day("2026-05-04 07:30-05:00") == 450
