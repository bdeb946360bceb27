"""What a file is taken for, and how a user says otherwise."""

import json

import pytest
from click.testing import CliRunner

from orasp.cli import main
from orasp.department.store import Department
from orasp.files.days.building import build_day
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.remarks import Question
from orasp.files.reading import read_tables
from orasp.files.writing import matching_csv
from orasp.model.errors import InputError, Origin

LIST = (
    "list.csv",
    b"Case,Date,Room,Start,Minutes\n1,2027-05-20,A1,08:00,70\n2,2027-05-20,A2,08:00,50\n",
)
WEEKLY = (
    "week.csv",
    b"Name,Role,Wed,Thu,Fri\nAsh,MD,8-16,8-16,8-16\nFir,CRNA,8-16,8-16,off\nOak,MD,8-16,off,8-16\n"
    b"Yew,MD,8-16,8-18,8-16\n",
)
AWAY = b"Employee,Date,Why\nAsh,2027-05-20,Dentist\nYew,2027-05-21,Trip\n"
SWAPS = (
    b"Name,Date,Shift\nFir,2027-05-20,10:00-14:00\nOak,2027-05-20,08:00-12:00\nAsh,2027-05-20,off\n"
)


def day_of(*files, reader=read_tables, **choices):
    return build_day(reader([LIST, *files], ImportChoices(**choices)))


def at_work(day):
    people = day.anesthesiologists
    return {p.anesthesiologist_id: (p.shift_start // 60, p.shift_end // 60) for p in people}


@pytest.mark.parametrize("name", ["Absences May.csv", "Urlaubsliste.csv", "staff_leave.csv"])
def test_a_list_named_for_leave_takes_people_off(name):
    assert set(at_work(day_of(WEEKLY, (name, AWAY)))) == {"Fir", "Yew"}


def test_names_and_dates_without_shifts_are_asked_about():
    with pytest.raises(Question) as asked:
        day_of(WEEKLY, ("export.csv", AWAY))
    (ask,) = asked.value.asks
    assert (ask.choice, ask.key) == ("tables", "export.csv")
    day = day_of(WEEKLY, ("export.csv", AWAY), tables={ask.key: "leave"})
    assert set(at_work(day)) == {"Fir", "Yew"}


def test_leave_from_one_date_to_another_needs_no_code():
    away = b"Name,From,To,Why\nAsh,2027-05-18,2027-05-24,Trip\nYew,2027-06-01,2027-06-03,Trip\n"
    assert set(at_work(day_of(WEEKLY, ("holidays.csv", away)))) == {"Fir", "Yew"}


def test_leave_alone_is_never_the_roster():
    with pytest.raises(InputError, match="lists leave, but there is no roster"):
        day_of(("away.csv", AWAY))


def test_dated_shifts_change_a_weekly_roster_and_keep_roles():
    day = day_of(WEEKLY, ("may.csv", SWAPS))
    assert at_work(day) == {"Fir": (10, 14), "Oak": (8, 12), "Yew": (8, 18)}
    assert day.anesthesiologist_by_id["Fir"].role == "nurse"


def test_changes_for_other_days_change_nothing():
    swaps = SWAPS.replace(b"05-20", b"05-27")
    assert at_work(day_of(WEEKLY, ("may.csv", swaps))) == at_work(day_of(WEEKLY))


def test_short_spans_of_one_person_are_cases():
    rows = b"Anaesthetist,Theatre,Begin,Finish\nAsh,1,08:00,08:50\nAsh,1,09:15,10:30\n"
    day = build_day(read_tables([("x.csv", rows + b"Oak,2,08:00,10:00\nOak,2,10:30,11:00\n")]))
    assert [case.mean_min for case in day.cases] == [50, 75, 120, 30]


def test_two_tables_side_by_side_are_asked_about():
    rows = b"Attendings,Hours,,Name,Calls\nAsh,8-16,,Yew,9\nOak,off,,Ash,7\nYew,8-18,,Oak,4\n"
    with pytest.raises(Question, match="side by side"):
        day_of(("rota.csv", rows))
    day = day_of(("rota.csv", rows), columns={"Attendings": "anesthesiologist_id"})
    assert at_work(day) == {"Ash": (8, 16), "Yew": (8, 18)}


def test_a_roster_without_shifts_and_an_empty_file_are_named():
    warnings = " ".join(day_of(("staff.csv", b"Name\nAsh\nOak\n"), ("rota.csv", b"")).warnings)
    assert "staff.csv: it gives no shifts" in warnings
    assert "rota.csv is empty" in warnings


def test_an_answer_holds_for_next_month_but_not_for_a_list_of_that_name():
    saved = "matching.csv", matching_csv({}, {}, {"hr 2027-04.csv": "leave", "list.csv": "rooms"})
    assert set(at_work(day_of(WEEKLY, ("hr 2027-05.csv", AWAY), saved))) == {"Fir", "Yew"}


def test_remembered_leave_outlasts_a_new_roster(tmp_path):
    store, choices = Department(tmp_path), ImportChoices(tables={"hr.csv": "leave"})
    for file in (WEEKLY, ("hr.csv", AWAY), ("may.csv", SWAPS), WEEKLY):
        told = ImportChoices(tables={**choices.tables, "may.csv": "changes"})
        store.keep_upload(store.read_upload([file], told), told)
    assert set(at_work(day_of(reader=store.read_tables))) == {"Fir", "Oak", "Yew"}
    other = "hr.csv", AWAY.replace(b"05-21", b"05-20")
    assert "Yew" not in at_work(day_of(other, reader=store.read_tables))


def test_check_says_what_each_file_was_taken_for(tmp_path):
    for name, data in (LIST, WEEKLY, ("hr.csv", AWAY), ("old.csv", LIST[1])):
        (tmp_path / name).write_bytes(data)
    flags = ["--table", f"{tmp_path / 'hr.csv'}=leave", "--table", "old.csv=ignore", "--json"]
    files = json.loads(CliRunner().invoke(main, ["check", str(tmp_path), *flags]).stdout)["files"]
    kinds = {file["file"]: file["table"] for file in files}
    assert kinds == {"hr.csv": "leave", "list.csv": "cases", "week.csv": "anesthesiologists"}
    assert {"column": "mean_min", "heading": "Minutes", "values": ["70", "50"]} in files[1][
        "columns"
    ]


def test_someone_on_leave_is_listed_once_and_a_stranger_is_named():
    away = "away.csv", AWAY + b"Yews,2027-05-20,Trip\n"
    tables = read_tables([LIST, WEEKLY, away])
    assert sorted(row.what for row in tables.left_out) == ["Ash", "Oak"]
    assert any("not on the roster: 'Yews'" in note for note in tables.warnings)


def test_dates_in_march_are_no_roles():
    roster = b"Name,Date,Shift\nAsh,18 Mar 2027,8-16\nOak,19 Mar 2027,8-16\nYew,18 Mar 2027,8-18\n"
    files = [("list.csv", LIST[1].replace(b"05-20", b"03-18")), ("rota.csv", roster)]
    assert set(at_work(build_day(read_tables(files)))) == {"Ash", "Yew"}


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("hr.csv", "Name,Date,Start,End,Reason\nAsh,2027-05-20,08:00,16:00,Dentist"),
        ("hr.csv", "Name,Date,Leave type,Shift\nAsh,2027-05-20,Jury,8-16"),
        ("time_off.csv", "Name,Start,End\nAsh,2027-05-19 08:00,2027-05-20 16:00"),
        ("vacations.csv", "Name,Date,Shift\nAsh,2027-05-20,Day"),
        ("staff_out.csv", "Name,Date\nAsh,2027-05-20"),
        ("staff.csv", "Name,First day,Last day,Approved by\nAsh,2027-05-19,2027-05-21,Kim"),
        ("pto.csv", "Employee,From,To,Type\nAsh,2027-05-19,2027-05-21,Trip"),
    ],
)
def test_leave_that_looks_like_shifts_or_cases_is_asked_about(name, rows):
    file = name, rows.encode()
    with pytest.raises(Question, match=f'--table "{name}=KIND", with one of .*leave'):
        day_of(WEEKLY, file)
    assert set(at_work(day_of(WEEKLY, file, tables={name: "leave"}))) == {"Fir", "Yew"}


def test_a_holiday_rota_and_changes_with_reasons_need_no_question():
    assert at_work(day_of(("holiday rota.csv", b"Name,Shift\nAsh,8-14\n"))) == {"Ash": (8, 14)}
    rows = b"Name,Date,Shift,Reason\nAsh,2027-05-20,off,Wedding\nOak,2027-05-20,8-12,Cover\n"
    assert set(at_work(day_of(WEEKLY, ("may.csv", rows)))) == {"Fir", "Oak", "Yew"}


@pytest.mark.parametrize("words", [("Status", "Approved", "Denied"), ("Genehmigt", "ja", "nein")])
def test_refused_leave_is_none_unless_it_is_put_back(words):
    rows = "Name,Date,{}\nAsh,2027-05-20,{}\nYew,2027-05-20,{}\n".format(*words)
    away = "leave.csv", rows.encode()
    assert set(at_work(day_of(WEEKLY, away))) == {"Fir", "Yew"}
    row = Origin("leave.csv", 3)
    assert row in [own.origin for own in read_tables([LIST, WEEKLY, away]).left_out]
    assert set(at_work(day_of(WEEKLY, away, kept_rows=frozenset([row])))) == {"Fir"}


def test_an_old_and_a_new_shift_are_asked_about():
    rows = b"Name,Date,Was,Now\nAsh,2027-05-20,8-16,off\nOak,2027-05-20,off,8-12\n"
    with pytest.raises(Question, match="'Was', 'Now' each hold hours"):
        day_of(WEEKLY, ("swaps.csv", rows))
    day = day_of(WEEKLY, ("swaps.csv", rows), columns={"Now": "shift"})
    assert at_work(day) == {"Fir": (8, 16), "Oak": (8, 12), "Yew": (8, 18)}


def test_both_ends_of_a_range_under_one_heading_are_read():
    day = day_of(
        ("rota.csv", b"Name,Time\nAsh,07:00-11:00\nOak,07:00-19:00\n"),
        ("rooms.csv", b"Room,Time\nA1,07:00-12:00\nA2,08:00-18:00\n"),
        ("surgeons.csv", b"Surgeon,Time\nSato,08:00-12:00\n"),
    )
    assert at_work(day) == {"Ash": (7, 11), "Oak": (7, 19)}
    assert [room.closes for room in day.rooms] == [720, 1080]
    assert day.surgeons[0].ends == 720
    blocks = "blocks.csv", b"Room,Day,Service,Time\nA1,Thu,,08:00-12:00\nA2,Thu,,08:00-18:00\n"
    assert [room.closes for room in day_of(blocks).rooms] == [720, 1080]


def test_rooms_and_their_specialties_are_no_second_list():
    cases = "x.csv", b"Fall;Fach;Dauer\nA;Uro;60\nB;HNO;50\n"
    day = build_day(read_tables([cases, ("y.csv", b"Saal;Fachabteilungen\n1;HNO\n2;Uro\n")]))
    assert [set(room.specialties) for room in day.rooms] == [{"HNO"}, {"Uro"}]


def test_short_spans_in_the_only_file_are_cases():
    rows = b"Provider,Location,From,To\nAsh,OR 1,07:30,08:30\nOak,OR 1,09:00,10:30\n"
    assert [case.mean_min for case in build_day(read_tables([("x.csv", rows)])).cases] == [60, 90]


def test_a_file_of_no_kind_gets_a_warning_that_names_the_flag():
    warnings = day_of(("phones.csv", b"Extension,Floor\n4411,2\n")).warnings
    assert any('--table "phones.csv=KIND"' in warning for warning in warnings)


@pytest.mark.parametrize(
    "headings", ["Anesthesiologist,Calls,,Team,Shift", "Anesthesiologist,Calls,,Team,Thu,Fri"]
)
def test_a_tally_to_the_left_of_a_roster_is_asked_about(headings):
    more = ",off" * headings.endswith("Fri")
    rows = f"{headings}\nYew,9,,Ash,8-16{more}\nAsh,7,,Oak,off{more}\nOak,4,,Yew,8-18{more}\n"
    with pytest.raises(Question, match="side by side"):
        day_of(("rota.csv", rows.encode()))
    day = day_of(("rota.csv", rows.encode()), columns={"Team": "anesthesiologist_id"})
    assert at_work(day) == {"Ash": (8, 16), "Yew": (8, 18)}


def test_a_roster_with_a_count_is_no_equipment_and_stand_ins_are_named():
    day = day_of(("x.csv", b"Name,Shift,Qty,Backup\nAsh,8-16,3,Oak\nOak,off,1,Ash\n"))
    assert at_work(day) == {"Ash": (8, 16)}
    assert any("'Backup' is not used, but names people" in warning for warning in day.warnings)
