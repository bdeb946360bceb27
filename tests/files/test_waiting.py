"""Waiting lists and sessions as hospitals keep them, and the bookings as files."""

from datetime import date

import pytest

from orasp.booking.filling import fill
from orasp.files.days.building import build_day
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.remarks import IsWaitingList, Question
from orasp.files.meaning.rows.columns import DateOrderUnknown
from orasp.files.reading import read_tables
from orasp.files.waiting import words
from orasp.files.waiting.reading import DatesNeeded, read_waiting
from orasp.files.waiting.writing import booked_csv, booked_workbook, day_files
from orasp.model.errors import InputError

SESSIONS = """Date,Theatre,Start,End,Consultant,Specialty
03/05/2027,T1,08:30,12:30,Ms Ash,Urology
17/05/2027,T1,08:30,12:30,Ms Ash,Urology
"""
WEEKLY = "Day,Theatre,Start,End,Specialty\nMonday,T1,8:30,12:30,Urology\nFri,T1,1:30,5:30,Urology\n"
EXPORT = """NHS Number,Name,Consultant,Specialty,Procedure,Mins,Urgency,Weeks Waiting,Treat By,Fit?
900001,Pat One,Ms Ash,Urology,TURP,70,Routine,30,04/05/2027,Y
900002,Pat Two,Ms Ash,Urology,TURBT,45,2WW,2,10/06/2027,N
900001,Pat One,Ms Ash,Urology,Cystoscopy,20,P3,52+,,Y
"""
KEEP, DROP = ImportChoices(patient_numbers="keep"), ImportChoices(patient_numbers="drop")


def files(patients, sessions=SESSIONS, **others):
    texts = {"export": patients, "lists": sessions, **others}
    return [(f"{name}.csv", text.encode()) for name, text in texts.items() if text]


def test_an_export_is_read_with_the_sessions_order_of_dates():
    waiting = read_waiting(files(EXPORT), KEEP)
    assert [(p.case_id, p.due, p.listed, p.priority, p.ready) for p in waiting.patients] == [
        ("900001", date(2027, 5, 4), date(2026, 10, 5), 4, True),
        ("900002", date(2027, 6, 10), date(2027, 4, 19), 1, False),
        ("900001 (2)", None, date(2026, 5, 4), 3, True),
    ]
    assert [(s.date.day, s.room, s.opens, s.closes, s.surgeon) for s in waiting.sessions] == [
        (3, "T1", 510, 750, "Ms Ash"),
        (17, "T1", 510, 750, "Ms Ash"),
    ]
    assert "Pat One" not in repr(waiting)


def test_a_hospital_number_is_kept_only_if_allowed():
    with pytest.raises(Question) as asked:
        read_waiting(files(EXPORT))
    assert [ask.choice for ask in asked.value.asks] == ["patient_numbers"]
    waiting = read_waiting(files(EXPORT), DROP)
    assert [patient.case_id for patient in waiting.patients] == ["Row 2", "Row 3", "Row 4"]
    assert "90000" not in repr(waiting) + booked_csv(fill(waiting)).decode()


def test_dates_that_read_both_ways_are_asked_about():
    both = files(EXPORT, SESSIONS.replace("17/05", "10/05"))
    with pytest.raises(DateOrderUnknown):
        read_waiting(both, KEEP)
    choices = ImportChoices(patient_numbers="keep", date_order="month-first")
    assert read_waiting(both, choices).patients[0].due == date(2027, 4, 5)


def test_weekly_sessions_need_two_dates():
    with pytest.raises(DatesNeeded):
        read_waiting(files("case_id,mean_min\nA,60\n", WEEKLY))
    span = {"first": date(2027, 5, 3), "last": date(2027, 5, 10)}
    waiting = read_waiting(files("case_id,mean_min\nA,60\n", WEEKLY), **span)
    found = sorted((s.date.day, s.opens, s.closes) for s in waiting.sessions)
    assert found == [(3, 510, 750), (7, 810, 1050), (10, 510, 750)]


HALVES = (
    "Date,Theatre,AM/PM,Specialty\n"
    "17/05/2027,T1,AM,Urology\n17/05/2027,T1,PM,Urology\n17/05/2027,T2,All day,Urology\n"
)


@pytest.mark.parametrize(
    ("rooms", "hours"),
    [
        ({}, [(510, 750), (810, 1050), (510, 1050)]),
        (
            {"rooms": "room_id,opens,closes\nT1,07:00,15:00\n"},
            [(420, 780), (780, 900), (510, 1050)],
        ),
    ],
)
def test_sessions_without_hours_get_stated_ones_in_filling_and_on_the_day(rooms, hours):
    given = files(EXPORT, HALVES, **rooms)
    waiting = read_waiting(given, KEEP)
    booked = "booked.csv", booked_csv(fill(waiting))
    day = build_day(read_tables([booked, *given[1:]]))
    assert [(s.opens, s.closes) for s in waiting.sessions] == hours
    assert [(b.opens, b.closes) for room in day.rooms for b in room.blocks] == hours
    for notes in (waiting.warnings, day.warnings):
        assert any("all day is 08:30 to 17:30" in note for note in notes)


def test_a_booking_is_not_copied_to_the_rows_below_it():
    text = """Case,TCI Date,Theatre,Specialty,Duration,Date Listed,Status
A,17/05/2027,T1,Urology,60,14/01/2027,Booked
B,,,Urology,60,15/01/2027,Waiting
C,,,Urology,60,16/01/2027,Suspended
D,,,Urology,60,17/01/2027,Removed
E,,,Urology,60,18/01/2027,Treated
"""
    patients = read_waiting(files(text)).patients
    assert [(p.case_id, p.date, p.listed.day, p.ready) for p in patients] == [
        ("A", date(2027, 5, 17), 14, True),
        ("B", None, 15, True),
        ("C", None, 16, False),
    ]


def test_a_booking_without_a_start_goes_to_its_half_of_the_day():
    sessions = SESSIONS + "17/05/2027,T1,13:30,17:30,Pooled,Urology\n"
    text = "Case,Date,Theatre,Session,Specialty,Duration\nA,17/05/2027,T1,PM,Urology,60\n"
    session = fill(read_waiting(files(text, sessions))).places["A"]
    assert (session.opens, session.surgeon) == (810, "")


@pytest.mark.parametrize("choices", [KEEP, DROP])
def test_earlier_bookings_stay_and_are_not_made_twice(choices):
    first = fill(read_waiting(files(EXPORT), choices))
    again = fill(read_waiting(files(EXPORT, booked=booked_csv(first).decode()), choices))
    assert len(again.waiting.patients) == 3
    assert again.places == first.places


@pytest.mark.parametrize(
    ("listed", "owner", "is_booked"),
    [
        ("C007", "7", True),
        ("Ash", "Ms Ash", True),
        ("Mr Ash", "Ms Ash", False),
        ("A1", "B1", False),
    ],
)
def test_a_surgeon_is_found_by_a_shorter_name(listed, owner, is_booked):
    text = f"case_id,surgeon,specialty,mean_min\nA,{listed},Urology,60\n"
    assert (
        bool(fill(read_waiting(files(text, SESSIONS.replace("Ms Ash", owner)))).places) is is_booked
    )


@pytest.mark.parametrize(
    ("text", "rank"),
    [
        ("P1b", 1),
        ("2WW", 1),
        ("2 week wait", 1),
        ("Cat 2", 2),
        ("Semi-urgent", 3),
        ("Non urgent", 4),
    ],
)
def test_priorities(text, rank):
    assert words.priority(text) == rank


@pytest.mark.parametrize(
    ("patients", "sessions", "place"),
    [
        (EXPORT.replace("10/06/2027", "soon"), SESSIONS, "export.csv, row 3, column Treat By"),
        (EXPORT.replace(",N\n", ",perhaps\n"), SESSIONS, "export.csv, row 3, column Fit?"),
        (EXPORT.replace(",45,", ",-45,"), SESSIONS, "export.csv, row 3, column mean_min"),
        (EXPORT, SESSIONS.replace("03/05", "17/05"), "lists.csv, row 3, column opens"),
    ],
)
def test_a_fault_names_its_cell(patients, sessions, place):
    with pytest.raises(InputError) as error:
        read_waiting(files(patients, sessions), KEEP)
    assert [problem.place for problem in error.value.problems] == [place]


def test_a_log_gives_the_estimates():
    log = "specialty,procedure,actual_min\n" + "Urology,TURP,99\nUrology,TURP,101\n" * 20
    waiting = read_waiting(files("case_id,specialty,procedure\nA,Urology,TURP\n", log=log))
    assert waiting.patients[0].case.mean_min == pytest.approx(100, abs=2)
    assert waiting.options.durations == "history"


def test_a_waiting_list_is_no_day_unless_the_user_says_so():
    with pytest.raises(IsWaitingList, match="orasp fill"):
        read_tables(files(EXPORT, ""))
    assert (
        len(read_tables(files(EXPORT, ""), ImportChoices(tables={"export.csv": "cases"})).cases)
        == 3
    )


def test_a_day_with_breach_dates_is_a_day():
    day = "Case,Theatre,Specialty,Duration,Breach Date\nA,T1,Urology,60,14/06/2027\n"
    assert list(read_tables(files(EXPORT, "", today=day)).cases["case_id"]) == ["A"]


def test_each_form_of_the_bookings_opens_as_a_day():
    booked = fill(read_waiting(files(EXPORT), KEEP))
    own = booked.sessions[0]
    expected = {(p.case_id, "T1", start) for p, start in zip(own.patients, own.starts, strict=True)}
    assert expected
    for sources in (
        day_files(booked, own.session.date),
        [("booked.csv", booked_csv(booked)), *files("")],
        [("booked.xlsx", booked_workbook(booked))],
    ):
        day = build_day(read_tables(sources, ImportChoices(date="2027-05-03")))
        assert {(case.case_id, case.room, case.start) for case in day.cases} == expected
