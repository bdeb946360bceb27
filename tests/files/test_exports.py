"""Small synthetic files with the traits of real exports."""

import io
from datetime import datetime, time
from pathlib import Path

import openpyxl
import pytest

import orasp
from orasp.files.days.spelling import near_misses, renamed
from orasp.files.meaning.import_choices import ImportChoices, parse_matching
from orasp.files.reading import read_tables, read_upload


def read(text, *more, name="export.csv", encoding="utf-8", **keywords):
    return orasp.read_day((name, text.encode(encoding)), *more, **keywords)


def refusal(text, *more, **keywords):
    with pytest.raises(orasp.InputError) as caught:
        read(text, *more, **keywords)
    return str(caught.value)


@pytest.mark.parametrize(
    "header",
    [
        "Encounter ID;Service;Primary Surgeon;OR Suite;Booked Time (min);Patient Name",
        "CaseID;Speciality;Consultant;Theatre;Expected Duration;NHS Number",
        "Fallnummer;Fachabteilung;Operateur;OP-Saal;Geplante Dauer;Name",
        "N° intervention;Spécialité;Chirurgien;Salle;Durée prévue (min);Nom",
        "Nº caso;Especialidad;Cirujano;Quirófano;Duración prevista;Paciente",
    ],
)
def test_usual_headings_are_matched_and_others_not_kept(header):
    source = ("x.csv", f"{header}\n0041;ENT;S1;T2;62,5;SECRET\n".encode("cp1252"))
    case = orasp.read_day(source).cases[0]
    assert (case.case_id, case.specialty, case.surgeon, case.room) == ("0041", "ENT", "S1", "T2")
    assert case.mean_min == 62.5
    assert "SECRET" not in repr(read_upload([source], ImportChoices()))


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Duration", "1:30"),
        ("Duration", "1h30"),
        ("Duration", "1.5 hours"),
        ("Duration", "1 hr 30 min"),
        ("Duration (h)", '"1,5"'),
        ("Duration", "1.5"),
        ("Duration", "0.0625"),
        ("Start,End", "0730,9:00 AM"),
        ("Start,End", "23:15,00:45"),
        ("Start,End", "31/01/2026 23:15,01/02/2026 00:45"),
        ("Start,End", "46053.3125,46053.375"),
    ],
)
def test_ninety_minutes_however_written(header, cells):
    assert read(f"Service,{header}\nENT,{cells}\n").cases[0].mean_min == 90


def test_a_guessed_unit_is_said_and_can_be_overruled():
    text = "Service,Duration\nENT,2\nENT,3\n"
    assert any("read as hours" in warning for warning in read(text).warnings)
    assert read(text, duration_unit="minutes").cases[0].mean_min == 2


def test_titles_units_totals_and_footers_are_left_out_with_a_note():
    day = read(
        "Theatre list\n\n,Case,Service,Duration\n,,,(hours)\n,1,ENT,8\n\n,2,ent\xa0,1\n"
        ",Total,,9\nPrinted on 3 January\n"
    )
    assert [(case.specialty, case.mean_min) for case in day.cases] == [("ENT", 480), ("ENT", 60)]
    assert any("row 4, 8, 9" in warning for warning in day.warnings)


def test_a_case_whose_procedure_begins_with_total_is_no_total():
    day = read(
        "Procedure,Surgeon,Duration\nTotal ankle,Oak,130\nBiopsy,Oak,30\nTotal OR 1,2 cases,160\n"
        "Total elbow,Elm,90\nTotal,Elm,90\n"
    )
    assert [case.mean_min for case in day.cases] == [130, 30, 90]


MANY_DATES = "Date,Service,Duration\n01/02/26,ENT,60\n02/01/26,GYN,70\n"


def test_dates_are_told_apart_by_the_whole_column_or_asked_about():
    assert "--date-order" in refusal(MANY_DATES, date="2026-02-01")
    assert read(MANY_DATES, date="2026-02-01", date_order="month-first").cases[0].specialty == "GYN"
    for telling, specialty in (("13/01/26", "ENT"), ("01/13/26", "GYN")):
        text = f"{MANY_DATES}{telling},URO,80\n"
        assert [case.specialty for case in read(text, date="2026-02-01").cases] == [specialty]
        assert "3 dates" in refusal(text)
        assert "No row is on" in refusal(text, date="2026-03-01")
    assert "one way" in refusal(f"{MANY_DATES}13/01/26,URO,80\n01/13/26,URO,80\n")
    assert len(read("Date,Service,Duration\n01/02/26,ENT,60\n").cases) == 1  # it does not matter


def test_a_workbook_with_real_dates_and_times():
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Date", "Service", "Scheduled Start", "Duration"])
    book.active.append([datetime(2026, 2, 1), "ENT", datetime(2026, 2, 1, 7, 30), time(1, 30)])
    book.active.append([datetime(2026, 2, 2), "GYN", time(8, 0), time(2, 0)])
    book.save(content)
    case = orasp.read_day(("list.xlsx", content.getvalue()), date="2026-02-01").cases[0]
    assert (case.start, case.mean_min) == (450, 90)


@pytest.mark.parametrize("name", ["list.xls", "list.ods"])
def test_older_and_open_workbooks(name):
    (case,) = orasp.read_day(Path(__file__).with_name("workbooks") / name, date="2026-02-01").cases
    assert (case.case_id, case.specialty, case.start, case.mean_min) == ("0041", "ENT", 450, 90)


def test_a_failed_formula_is_not_read_as_blank():
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Service", "Duration", "sd_min"])
    book.active.append(["ENT", 60, "#DIV/0!"])
    book.save(content)
    with pytest.raises(orasp.InputError, match="row 2, column sd_min: '#DIV/0!'"):
        orasp.read_day(("list.xlsx", content.getvalue()))


def test_drawn_lines_are_no_cases_and_apostrophes_make_no_second_surgeon():
    day = read("Service,Surgeon,Duration\n-----,----,---\nENT,O'Neil,60\nENT,O\u2019Neil,50\n")
    assert [case.surgeon for case in day.cases] == ["O'Neil", "O'Neil"]


def test_a_matching_is_typed_or_saved(tmp_path):
    text, saved = "Unit,Slot\nENT,60\n", b"heading,column\nUnit,specialty\nSlot,mean_min\n"
    assert "--map" in refusal(text)
    (tmp_path / "saved.csv").write_bytes(saved)
    for entries in (
        ["Unit=specialty,Slot=mean_min"],
        ["specialty=Unit", "mean_min=Slot"],
        [str(tmp_path / "saved.csv")],
    ):
        assert read(text, columns=parse_matching(entries)).cases[0].mean_min == 60
    assert read(text, ("matching.csv", saved)).cases[0].specialty == "ENT"


def test_a_case_list_alone_gets_rooms_and_a_roster_marked_as_assumed():
    day = read("Service,Duration,count\nENT,100,5\nGYN,60,1\n")
    assert [room.specialties for room in day.rooms] == [("ENT",), ("ENT",), ("GYN",)]
    assert len(day.anesthesiologists) == 3
    assert sum("are assumed" in warning for warning in day.warnings) == 2


def test_more_work_than_room_hours_gets_a_note():
    rooms = ("rooms.csv", b"Room\nA\n")
    for count, expected in ((8, False), (9, True)):
        day = read(f"Service,Duration,count\nENT,60,{count}\n", rooms)
        assert any("Expect overtime" in warning for warning in day.warnings) == expected


def test_a_block_schedule_sets_the_rooms_of_the_date():
    blocks = (
        "b.csv",
        b"ROOM;DAY;TYPE\n1;Monday;ENT\n2;Tuesday;ent\n2;Tuesday;GYN\n3;Dienstag;GYN\n",
    )
    cases = "Service,Duration\nENT,60\n"
    rooms = read(cases, blocks, date="2026-02-03").rooms
    assert {room.room_id: room.specialties for room in rooms} == {
        "2": ("ENT", "GYN"),
        "3": ("GYN",),
    }
    assert "--date" in refusal(cases, blocks)
    assert "--date-order" in refusal("Date,Service,Duration\n03/02/2026,ENT,60\n", blocks)


def test_a_near_miss_is_offered_and_not_guessed():
    cases, rooms = "Service,Duration\nOrtho,60\n", ("rooms.csv", b"Room,Specialty\nA,Orthopedics\n")
    assert "'Ortho' the same as 'Orthopedics'" in refusal(cases, rooms)
    tables = read_tables([("cases.csv", cases.encode()), rooms])
    assert not near_misses(renamed(tables, *near_misses(tables)[0]))
    assert not near_misses(
        read_tables([("x.csv", b"Service,Duration\nUrology,60\nNeurology,60\n")])
    )


def test_another_script_is_recognised():
    text = "Service,Duration\nОртопедия,60\nОбщая хирургия,90\nГинекология,45\n"  # noqa: RUF001
    assert read(text, encoding="cp1251").cases[0].specialty == "Ортопедия"
