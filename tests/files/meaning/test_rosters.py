"""Whole rosters, read for Tuesday 12 May 2026."""

import io
import json
from datetime import datetime

import openpyxl
import pytest
from click.testing import CliRunner

import orasp
from orasp.cli.check import check
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.remarks import Question, Routine
from orasp.files.reading import read_tables
from orasp.files.writing import matching_csv
from orasp.model.clock import clock
from orasp.model.errors import Origin

CASES = ("list.csv", b"Case,Date,Specialty,Duration\nK1,2026-05-12,ENT,60\n")
EXPECTED = {"Abel": "07:00-15:00", "Cole": "call"}
BODY = "Abel,off,7-3,off\nBose,7-3,PTO,7-3\nCole,7-3,call,off\n"


def sources(*texts):
    return [CASES, *((f"x{k}.csv", text.encode()) for k, text in enumerate(texts))]


def working(*texts, **keywords):
    return {
        p.anesthesiologist_id: "call"
        if p.on_call
        else f"{clock(p.shift_start)}-{clock(p.shift_end)}"
        for p in orasp.read_day(*sources(*texts), **keywords).anesthesiologists
    }


@pytest.mark.parametrize(
    "top",
    [
        "Name,2026-05-11,2026-05-12,2026-05-13",
        ",11.05.2026,12.05.2026,13.05.2026",
        "Name,05/11/2026,05/12/2026,05/13/2026",
        "Name,10/05/26,12/05/26,11/05/26",
        "Name,Mon 5/11,Tue 5/12,Wed 5/13",
        "Name,11-May,12-May,13-May",
        "Name,May 11th,May 12th,May 13th",
        "Mitarbeiter,Mo,Di,Mi",
        "Nom,lun. 11,mar. 12,mer. 13",
        "Nombre,Lunes,Martes,Miércoles",
        "Dienstplan Mai 2026\n\nName,11,12,13",
        "May 2026,11,12,13\nName,Mon,Tue,Wed",
        "Name,M,T,W\n,11/5,12/5,13/5",
        "Name,Mon,Tue,Wed\n,11 May,12 May,13 May",
        "Name,46153,46154,46155",
    ],
)
def test_names_by_days(top):
    assert working(f"{top}\n{BODY}") == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        "Date,Abel,Bose,Cole\n2026-05-11,off,7-3,7-3\n2026-05-12,7-3,AL,call\n",
        "Day,Date,Abel,Bose,Cole\nMon,11.5.,off,7-3,7-3\nTue,12.5.,7-3,AL,call\n",
        ",Abel,Bose,Cole\nMonday,off,7-3,7-3\nTuesday,7-3,AL,call\n",
        f"Name,4 May,5 May,6 May\nAbel,off,off,off\n\nName,11 May,12 May,13 May\n{BODY}",
        "Name,11 May,,12 May,\n,In,Out,In,Out\nAbel,off,,07:00,15:00\nCole,off,,call,\n",
        "Date,Abel,Bose,Cole\n2026-05-12,7-3,AL,call\n",
        "Name,2026-05-12\nAbel,7-3\nBose,off\nCole,call\n",
        f"Name,Mon,Tue,Wed\n{BODY}Total,2,2,1\nPTO = paid time off\n",
        f"Name,Mon,Tue,Wed\n{BODY}On duty,2,2,1\nPTO,Paid time off\n",
        "Date,Name,Shift\n11.5.26,Bose,7-3\n,Dunn,7-3\n12.5.26,Abel,7-3\n,Cole,call\n",
        "Date,Name,Shift\n12.5.26,Abel,7-3\n12.5.26,Cole,call\n,Bose,7-3\n",
        "Date,Name,Shift\n12.5.26,Abel,7-3\n12.5.26,Cole,call\n12.5.26,Bose,7-3\n12.5.26,Bose,AL\n",
        "Nom;Plage\nAbel;7h-15h\nBose;Congé\nCole;Astreinte\n",
        "Name,Start,End,On call,Leave\nAbel,7:00,15:00,no,\nBose,7:00,15:00,no,x\nCole,,,yes,\n",
        "Name;Von;Bis;Grund\nAbel;7:00;15:00;\nBose;7:00;15:00;Urlaub\nCole;;;Rufdienst\n",
        "Work Date,Name,Shift\n11.5.26,Abel,off\n12.5.26,Abel,7-3\n12.5.26,Cole,call\n",
        "Name,Shift,Hired,Start date\nAbel,7-3,1.1.19,1.2.19\nCole,call,1.3.21,1.4.21\n",
        "Name,Shift\nAbel,7a-3p\nBose,OFF\nCole,Call\n",
        "Anesthetist,Start,End\nAbel,7,3\nBose,OFF,\nCole,Call,Call\n",
        "Anesthetist,Start,Shift\nAbel,07:00,8\nBose,,off\nCole,,call\n",
        "Name,Status,Start,End\nAbel,Working,07:00,15:00\nBose,Sick,07:00,15:00\nCole,Call,-,-\n",
        "Date,Name,Shift\n2026-05-11,Bose,ZZ\n2026-05-12,Abel,7-3\n2026-05-12,Cole,call\n",
        "Weekday,Name,Shift\nMon,Bose,7-3\nTue,Abel,7-3\nTue,Cole,call\n",
        "Date,Name,Shift\n12.5.26,Abel,7-11\n12.5.26,Abel,11-15\n12.5.26,Abel,call\n"
        "12.5.26,Cole,off\n12.5.26,Cole,call\n",
    ],
)
def test_other_shapes(text):
    assert working(text) == EXPECTED


def test_of_several_weeks_the_right_one_is_taken():
    other = "Name,4 May,5 May\nDunn,7-3,7-3\n"
    assert working(other, f"Name,11 May,12 May,13 May\n{BODY}") == EXPECTED


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"April 2026\nName,11,12,13\n{BODY}", "nobody on Tuesday 12 May 2026"),
        (f"Name,Wed 11,Thu 12,Fri 13\n{BODY}", "nobody on Tuesday 12 May 2026"),
        (f"Name,Tue,Wed,Tue\n{BODY}", "more than one"),
        ("Name,Shift\nAbel,off\n", "nobody works"),
        ("Date,Name,Shift\nsoon,Abel,7-3\n", "row 2, column date"),
        ("Anesthetist,Start,End\nAbel,7:75,15:00\n", "row 2, column shift_start"),
    ],
)
def test_refusals(text, words):
    with pytest.raises(orasp.InputError, match=words):
        working(text)


@pytest.mark.parametrize("span", ["From,To", "Start date,End date"])
def test_a_list_of_leave_overrules_the_roster(span):
    leave = f"Name,{span},Status\nBose,2026-05-04,2026-05-15,AL\nAbel,2026-05-13,,AL\n"
    assert working("Name,Shift\nAbel,7-3\nBose,7-3\nCole,call\n", leave) == EXPECTED


def test_a_call_rota_adds_to_the_roster():
    calls = "Name,Mon,Tue\nAbel,-,call\nCole,-,call\n"
    assert working("Name,Mon,Tue\nAbel,off,7-3\n", calls) == EXPECTED


def test_first_and_last_names_are_joined():
    text = "Last name,First name,Mon,Tue\nAbel,Ida,off,7-3\nAbel,Bo,7-3,call\n"
    assert working(text) == {"Ida Abel": "07:00-15:00", "Bo Abel": "call"}


def test_a_shift_merged_across_days_holds_for_each():
    book, content = openpyxl.Workbook(), io.BytesIO()
    days = [datetime(2026, 5, day) for day in (11, 12, 13)]
    for row in (["Name", *days], ["Seniors"], ["Abel", "7-3"], ["Bose", "AL"]):
        book.active.append(row)
    for cells in ("A2:D2", "B3:D3", "B4:D4"):
        book.active.merge_cells(cells)
    book.save(content)
    people = orasp.read_day(CASES, ("x.xlsx", content.getvalue())).anesthesiologists
    assert [(person.anesthesiologist_id, person.shift_start) for person in people] == [
        ("Abel", 420)
    ]


def test_cases_without_a_date_need_one():
    cases = ("list.csv", b"Specialty,Duration\nENT,60\n")
    files = cases, sources(f"Name,Mon,Tue,Wed\n{BODY}")[1]
    with pytest.raises(orasp.InputError, match="--date"):
        orasp.read_day(*files)
    assert len(orasp.read_day(*files, date="2026-05-12").anesthesiologists) == 2


def test_other_columns_survive_unfolding():
    text = "Specialties,Name,Mon,Tue,Total\nENT|Eye,Abel,off,7-3,8\n"
    assert orasp.read_day(*sources(text)).anesthesiologists[0].specialties == ("ENT", "Eye")


@pytest.mark.parametrize(
    "text", ["Room,Mon,Tue\nOR 1,7-3,7-3\nOR 2,7-3,off\n", f"Surgeon,Mon,Tue,Wed\n{BODY}"]
)
def test_a_grid_of_something_else_is_no_roster(text):
    try:
        assert not {"OR 1", "Abel"} & set(working(text))
    except orasp.InputError as error:
        assert "roster" not in str(error)


def test_whoever_is_off_is_listed_and_can_be_kept():
    files = sources(f"Name,Mon,Tue,Wed\n{BODY}")
    tables = read_tables(files)
    assert [(row.origin, row.what) for row in tables.left_out] == [(Origin("x0.csv", 3), "Bose")]
    assert all(isinstance(note, Routine) for note in tables.warnings if "x0" in note)
    kept = read_tables(files, ImportChoices(kept_rows=frozenset({Origin("x0.csv", 3)})))
    assert len(kept.anesthesiologists) == 3
    assert not kept.left_out


def test_unknown_codes_are_asked_once_and_saved():
    text = "Name,Mon,Tue\nAbel,Q,E1\nBose,Q,ZZ\nDunn,Q,zz\nCole,Q,-R\n"
    with pytest.raises(Question) as caught:
        working(text)
    assert [ask.key for ask in caught.value.asks] == ["E1", "ZZ", "-R"]
    assert "x0.csv, row 2" in str(caught.value)
    ImportChoices(codes={answer: answer for answer in caught.value.asks[0].answers})
    codes = {"E1": "07:00-15:00", "ZZ": "off", "-R": "call"}
    assert working(text, codes=codes) == EXPECTED
    assert working(text, matching_csv({"Name": "anesthesiologist_id"}, codes).decode()) == EXPECTED


def test_a_blank_is_off_only_where_work_is_written():
    assert working("Name,Mon,Tue\nAbel,,7-3\nBose,7-3,\nCole,,call\n") == EXPECTED
    leave = "Name,Mon,Tue\nAbel,AL,\nBose,,AL\nCole,,call\n"
    with pytest.raises(Question, match="a blank cell"):
        working(leave)
    assert working(leave, codes={"(blank)": "7-3"}) == EXPECTED


def test_flags(tmp_path):
    for name, content in sources("Name,Shift\nAbel,E1\nBose,PTO\nCole,ZZ\n"):
        (tmp_path / name).write_bytes(content)
    saved = tmp_path / "saved" / "matching.csv"
    saved.parent.mkdir()
    saved.write_bytes(matching_csv({}, {"E1": "day"}))
    given = [str(tmp_path), "--map", str(saved), "--code", "ZZ=off"]
    assert "Left out: x0.csv:3, Bose" in CliRunner().invoke(check, given).stdout
    run = CliRunner().invoke(check, [*given, "--keep-row", f"{tmp_path}/x0.csv:3", "--json"])
    assert [row["what"] for row in json.loads(run.stdout)["left_out"]] == ["Cole"]
    for wrong in (["--code", "ZZ=perhaps"], ["--code", "ZZ"], ["--keep-row", "3"]):
        assert isinstance(CliRunner().invoke(check, given + wrong).exception, orasp.InputError)
