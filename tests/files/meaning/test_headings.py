"""Headings that no list holds, weighed against their cells."""

import pytest

import orasp
from orasp.files.meaning.headings.vocabulary import recognise
from orasp.files.meaning.remarks import Question, Routine


def read(text, name="export.csv", **keywords):
    return orasp.read_day((name, text.encode()), **keywords)


def logged(text):
    return orasp.read_history(("log.csv", text.encode())).cases


@pytest.mark.parametrize(
    ("heading", "column"),
    [
        ("SCHEDFINISHTM", "end"),
        ("Projected Start Dttm", "start"),
        ("EstCaseLenMins", "mean_min"),
        ("Plandauer", "mean_min"),
        ("Sollbeginn", "start"),
        ("Pt In Room", "actual_start"),
        ("ORExitTime", "actual_end"),
        ("Heure d'entrée en salle", "actual_start"),
        ("Knife to skin", "actual_start"),
        ("THEATRE_CD", "room"),
        ("ORCaseID", "case_id"),
        ("Anes Provider Name", "anesthesiologist"),
        ("Surgeon 1", "surgeon"),
        ("Surgeon Specialty", "specialty"),
        ("Earliest start time", "earliest_start"),
        ("Std Dev (min)", "sd_min"),
        *((heading, None) for heading in (
            "Patient Name", "Patient ID", "Date of Birth", "PACU In", "Recovery Room", "OR 1",
            "Assistant Surgeon", "Surgeon Phone", "Arrival Time", "Booking Date", "Delay Minutes",
            "Surgeon Notes", "Length of Stay", "Room Type", "Procedure Count",
        )),
    ],
)  # fmt: skip
def test_a_heading_is_composed_from_its_words(heading, column):
    assert (recognise("cases", heading) or [None])[0] == column


def test_cells_tell_a_start_from_a_duration():
    clock = read("Service,Booked Time,Duration\nENT,08:30,60\nENT,13:00,45\n").cases[0]
    length = read("Service,Booked Time\nENT,01:30\nENT,00:45\n").cases[0]
    assert (clock.start, clock.mean_min, length.start, length.mean_min) == (510, 60, None, 90)


@pytest.mark.parametrize("cutting", ["Incision,Closure", "Procedure Start,Procedure End"])
def test_time_in_the_room_beats_cutting_time(cutting):
    text = f"Service,{cutting},Surgery Minutes,Room Entry,Room Exit\nENT,8:20,8:50,30,8:00,9:05\n"
    assert logged(text)["actual_min"].tolist() == [65]


def test_a_start_is_paired_with_an_end_of_its_own_kind():
    text = "Service,Wheels In,Anes Start,Anes Stop\nENT,08:00,08:10,09:00\n"
    assert logged(text)["actual_min"].tolist() == [50]


def test_a_new_word_before_a_known_one_is_a_reported_guess():
    day = read("Responsible Surgeon,Service,Minutes\nDr A,ENT,60\n")
    assert day.cases[0].surgeon == "Dr A"
    assert any("'Responsible Surgeon' as surgeon" in warning for warning in day.warnings)


def test_content_outweighs_the_name_of_the_file():
    day = read("Theatre,Service,Minutes\nA,ENT,60\nA,ENT,50\n", name="theatres.csv")
    assert [case.room for case in day.cases] == ["A", "A"]


def test_without_a_specialty_every_room_takes_every_case():
    rooms = ("rooms.csv", b"Room,Specialty\nA,ENT\n")
    day = orasp.read_day(("list.csv", b"Case,Type,Minutes\n1,Elective,60\n2,Urgent,45\n"), rooms)
    assert {case.specialty for case in day.cases} == {"All"}
    assert day.rooms[0].covers("All")


def test_missing_durations_are_asked_for_with_the_likeliest_columns():
    with pytest.raises(Question) as caught:
        read("Case,Service,Floor,Slot size\nK1,ENT,2,60\nK2,ENT,3,90\n")
    assert list(caught.value.asks[0].answers) == ["Slot size", "Floor"]


def test_a_file_without_headings_is_refused_without_quoting_it():
    with pytest.raises(orasp.InputError, match="no heading row") as caught:
        read("7,SECRET,ENT,60\n8,OTHER,ENT,45\n")
    assert "SECRET" not in str(caught.value)


def test_an_unused_column_that_may_matter_is_not_folded_away():
    day = read("Case,Minutes,Workflow Status,Age\nK1,60,3,71\n")
    (loud,) = [w for w in day.warnings if "Workflow Status" in w]
    (quiet,) = [w for w in day.warnings if "'Age'" in w]
    assert not isinstance(loud, Routine)
    assert isinstance(quiet, Routine)


@pytest.mark.parametrize(("name", "are_people"), [("Okafor", True), ("Theatre 2", False)])
def test_names_with_hours_are_told_by_what_they_are(name, are_people):
    hours = ("monday.csv", f"Name,Start,End\n{name},07:00,15:00\n".encode())
    day = orasp.read_day(("list.csv", b"Case,Minutes\nK1,60\n"), hours)
    assert day.assumed == (("rooms",) if are_people else ("anesthesiologists",))


def test_a_list_of_sessions_is_no_list_of_cases():
    sessions = (
        "s.csv",
        b"SessionID,Date,Start,End,Duration,Specialty\n9,2026-05-04,8:30,18:00,570,ENT\n",
    )
    day = orasp.read_day(("list.csv", b"Specialty,Minutes\nENT,60\n"), sessions)
    assert (len(day.cases), day.rooms[0].closes) == (1, 18 * 60)
