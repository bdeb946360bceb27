"""Surgeons' hours, equipment, blocks and a list's own rules, on synthetic days."""

import io

import openpyxl
import pytest

import orasp
from orasp.files.days.building import build_day
from orasp.files.days.tabulating import day_tables
from orasp.files.examples import example_tables
from orasp.files.reading import read_tables
from orasp.files.schedule import schedule_csv
from orasp.files.writing import day_workbook, template_workbook
from orasp.model.checks.plan_check import plan_problems
from orasp.model.options import FREEDOMS
from orasp.model.records import Equipment, Surgeon
from orasp.model.replanning.booked import booked_plan
from orasp.model.replanning.may_change import within_booking

LIST = "Case,Service,Surgeon,Duration,Equipment\n1,ENT,Dr A,60,c-arm\n2,GYN,Dr B,60,\n"


def read(*texts, **keywords):
    files = [(f"file{k}.csv", text.encode()) for k, text in enumerate(texts)]
    return orasp.read_day(*files, **keywords)


def with_column(heading, *cells):
    rows = "".join(f'K{k},ENT,60,"{cell}"\n' for k, cell in enumerate(cells))
    return read(f"Case,Service,Duration,{heading}\n{rows}")


def blocks(day):
    return {r.room_id: [(b.specialty, b.opens, b.closes) for b in r.blocks] for r in day.rooms}


def test_tables_are_told_by_content_and_spelled_as_one():
    day = read(LIST, "Surgeon,From,Until\ndr a,12:30,-\n", "Item,Qty,Turnover\nC-arm,2,10\n")
    assert day.surgeons == (Surgeon(surgeon="Dr A", starts=750),)
    assert day.equipment == (Equipment(equipment_id="C-arm", units=2, turnover_min=10),)
    assert day.cases[0].equipment == ("C-arm",)


def test_a_list_of_surgeons_and_times_alone_is_a_case_list():
    assert [case.mean_min for case in read("Surgeon,Start,End\nA,08:00,09:30\n").cases] == [90]


def test_a_surgeons_hours_are_those_of_the_date():
    hours = "Surgeon,Weekday,Start\nDr A,Monday,10:00\nDr A,Tuesday,12:00\n"
    day = orasp.read_day(
        ("list.csv", LIST.encode()), ("surgeons.csv", hours.encode()), date="2026-02-03"
    )
    assert day.surgeons == (Surgeon(surgeon="Dr A", starts=720),)


def test_a_block_is_kept_only_where_hours_are_given():
    schedule = (
        "Room,Weekday,Service,Start,End\nA,Tuesday,ENT,08:00,12:00\nA,Tuesday,GYN,12:00,17:00\n"
        "A,Monday,GYN,08:00,12:00\nB,Tuesday,ENT,,\n"
    )
    day = read(LIST, schedule, date="2026-02-03")
    assert blocks(day) == {"A": [("ENT", 480, 720), ("GYN", 720, 1020)], "B": []}


def test_blocks_hold_any_case_of_a_list_without_specialties():
    day = read("Case,Duration\n1,60\n", "Room,Weekday,Service,Start,End\nA,Monday,ENT,9:00,12:00")
    assert blocks(day) == {"A": [("", 540, 720)]}


@pytest.mark.parametrize(
    ("typed", "names"),
    [
        *((f"A{joint}B", ("A", "B")) for joint in (" / ", "/", " & ", " and ", "; ", " + ", "|")),
        ("Alder, Ann; Birch, Bo", ("Alder, Ann", "Birch, Bo")),
        ("Dr Alder, Dr Birch", ("Dr Alder", "Dr Birch")),
        ("Drs Alder & Birch", ("Dr Alder", "Dr Birch")),
        ("Dr Alder / TBD", ("Dr Alder",)),
        ("N/A", ()),
        *((name, (name,)) for name in ("Alder, Ann", "A/Prof Sandy", "Lee (Hand/Foot)", "T&O 1")),
    ],
)
def test_surgeons_as_typed(typed, names):
    assert with_column("Surgeon", typed).cases[0].surgeons == names


@pytest.mark.parametrize(("heading", "both"), [("Surgeon 2", True), ("Assistant Surgeon", False)])
def test_a_second_surgeon(heading, both):
    day = read(f"Case,Duration,Surgeon,{heading}\n1,60,A,B\n2,60,A,None\n")
    assert [case.surgeon for case in day.cases] == ["A|B" if both else "A", "A"]


def test_only_local_alone_needs_nobody():
    attended = ("General", "MAC", "Regional", "Local with sedation", "Local/MAC", "TBD", "Other")
    day = with_column("Anesthesia Type", "Local", "LA", "None", *attended)
    assert [case.needs_anesthesia for case in day.cases] == [False] * 3 + [True] * 7
    day = with_column("Anesthesiologist", "LOCAL", "TBD", "L.A.")
    assert [case.needs_anesthesia for case in day.cases] == [False, True, True]


def test_a_room_of_local_cases_is_given_nobody():
    day = read("Case,Room,Duration,Anaesthetic\n1,A,60,GA\n2,B,60,Local\n")
    assert len(day.anesthesiologists) == 1
    assert with_column("Anesthesia", "Local").anesthesiologists == ()


@pytest.mark.parametrize(
    ("heading", "cells", "positions"),
    [
        ("Position", ("1st", "2nd", "Last on list"), ["first", "", "last"]),
        ("Position", ("Supine", "Prone"), ["", ""]),
        ("position", ("supine", "prone"), ["", ""]),
        ("Position", ("1", "2"), ["", ""]),
        ("List Order", ("1", "Last"), ["", "last"]),
        ("Anesthesia", ("Dr Voss", "Dr Wren"), ["", ""]),
    ],
)
def test_positions_as_typed(heading, cells, positions):
    assert [case.position for case in with_column(heading, *cells).cases] == positions


@pytest.mark.parametrize("column", ["position", "anesthesia", "list_order"])
def test_a_slip_under_our_own_heading_is_reported(column):
    with pytest.raises(orasp.InputError, match=f"row 2, column {column}"):
        with_column(column, "frist")


def test_the_numbering_of_two_rooms_is_no_order_for_their_surgeon():
    day = read(
        "Surgeon,Room,Start,Duration,List Order\nA,1,08:00,60,1\nA,1,09:30,60,2\n"
        "A,2,13:00,60,1\nB,3,08:00,60,1st\nB,3,09:30,60,2nd\n"
    )
    assert [case.list_order for case in day.cases] == [None, None, None, 1, 2]


def test_equipment_that_is_not_listed_is_mentioned_once():
    day = with_column("Equipment", "C-arm, Laser", "C-arm", "None")
    assert [case.equipment for case in day.cases] == [("C-arm", "Laser"), ("C-arm",), ()]
    assert day.equipment == ()
    assert sum("C-arm" in warning for warning in day.warnings) == 1


def test_a_case_on_several_rows_has_the_needs_of_all():
    (case,) = read(
        "Case,Procedure,Duration,Equipment,Anesthesia\n1,X,60,Laser,Local\n1,Y,60,Robot,General\n"
    ).cases
    assert (case.equipment, case.needs_anesthesia) == (("Laser", "Robot"), True)


def test_a_list_without_durations_reaches_the_tables():
    tables = read_tables([("list.csv", b"Case,Service\nK1,ENT\n")])
    assert list(tables.cases["case_id"]) == ["K1"]
    with pytest.raises(orasp.InputError, match="row 2, column mean_min"):
        build_day(tables)


def test_the_example_survives_tables_a_workbook_and_a_schedule():
    day = orasp.example_day("lists")
    assert list(day_tables(day).settings["name"]) == ["preset", "currency"]
    again = orasp.read_day(("day.xlsx", day_workbook(day_tables(day))))
    assert (again, again.warnings) == (day, ())
    plan = booked_plan(day)
    assert sum(not booking.anesthesiologist for booking in plan.bookings) == 9
    assert orasp.read_plan(("plan.csv", schedule_csv(day, plan)), day) == plan


@pytest.mark.parametrize("freedom", FREEDOMS)
def test_the_examples_booking_keeps_every_rule(freedom):
    day = build_day(example_tables("lists"), may_change=freedom)
    assert list(plan_problems(within_booking(day), booked_plan(day))) == []


def test_the_template_offers_the_rules_but_sets_none():
    data = template_workbook()
    assert openpyxl.load_workbook(io.BytesIO(data)).sheetnames[-5:] == [
        "surgeons",
        "equipment",
        "blocks",
        "urgent",
        "posts",
    ]
    day = orasp.read_day(("template.xlsx", data))
    assert (day.surgeons, day.equipment, day.warnings) == ((), (), ())
    assert blocks(day) == {"OR 1": [], "OR 2": []}
