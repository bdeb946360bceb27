from dataclasses import replace
from datetime import date

import pytest

from orasp import InputError
from orasp.department.store import Department
from orasp.files.days.building import build_day
from orasp.record.editing import with_cells
from tests.department.samples import (
    CHOICES,
    LOG,
    MONDAY,
    TUESDAY,
    day_on,
    keep,
    record_on,
    tables_on,
)


def people(day):
    return list(day.anesthesiologist_by_id)


def rooms(day):
    return [(r.room_id, r.specialties, r.closes, r.turnover_min) for r in day.rooms]


def test_a_list_alone_gets_the_rooms_people_costs_and_log_of_its_date(store):
    monday, tuesday = day_on(store, MONDAY), day_on(store, TUESDAY)
    assert rooms(monday) == [("OR1", ("ENT",), 720, 20), ("OR2", ("GYN",), 960, 25)]
    assert rooms(tuesday) == [("OR1", ("GYN",), 960, 20), ("OR3", ("ENT",), 900, 30)]
    assert (people(monday), people(tuesday)) == (["Dr Ames", "Dr Boll"], ["Dr Boll", "Dr Cruz"])
    assert tuesday.anesthesiologists[0].shift_end == 17 * 60
    assert (monday.options.currency, monday.options.waiting_cost) == ("CHF", 300)
    assert monday.options.durations == "history" and not monday.assumed


def test_the_days_own_files_win_and_change_nothing_kept(store):
    before = store.path.read_bytes()
    own = ("rooms.csv", b"room_id\nAnnex\n"), ("settings.csv", b"name,value\nWaiting cost,7\n")
    day = day_on(store, MONDAY, *own)
    assert [room.room_id for room in day.rooms] == ["Annex"]
    assert (day.options.waiting_cost, day.options.currency) == (7, "CHF")
    assert store.path.read_bytes() == before


def test_the_next_roster_leaves_the_dates_of_the_last(store):
    later = date(2026, 3, 9)
    with pytest.raises(InputError, match="nobody on Monday 09 March"):
        day_on(store, later)
    keep(store, ("next.csv", b"Name,2026-03-09,2026-03-10\nDr Dorn,day,off\nDr Ames,off,day\n"))
    assert people(day_on(store, later)) == ["Dr Dorn"]
    assert people(day_on(store, MONDAY)) == ["Dr Ames", "Dr Boll"]


def test_a_list_of_leave_goes_with_the_kept_roster(store):
    leave = "staff leave.csv", b"Name,From,To,Status\nDr Ames,2026-03-01,2026-03-04,Vacation\n"
    assert people(day_on(store, MONDAY, leave)) == ["Dr Boll"]
    keep(store, leave)
    assert people(day_on(store, MONDAY)) == ["Dr Boll"]


def test_edited_tables_are_kept_without_losing_the_other_days(store):
    record = with_cells(record_on(store, MONDAY), "anesthesiologists", "Dr Boll", specialties="GYN")
    tables = with_cells(record, "rooms", "OR1", turnover_min="45").tables
    tables = tables.with_table("blocks", tables.blocks.replace("12:00", "13:00"))
    store.keep_tables(tables, when=MONDAY)
    monday, tuesday = day_on(store, MONDAY), day_on(store, TUESDAY)
    assert rooms(monday)[0] == ("OR1", ("ENT",), 780, 45)
    assert rooms(tuesday) == [("OR1", ("GYN",), 960, 45), ("OR3", ("ENT",), 900, 30)]
    assert people(tuesday) == ["Dr Boll", "Dr Cruz"]
    assert tuesday.anesthesiologists[0].specialties == ("GYN",)


def test_a_department_typed_on_a_page_gives_the_same_day(store, tmp_path):
    tables, typed = replace(tables_on(store, MONDAY), fit=None), Department(tmp_path / "b")
    typed.keep_tables(tables)
    typed.keep_choices(CHOICES)
    assert day_on(typed, MONDAY) == build_day(tables)


def test_a_log_joins_once_and_a_correction_replaces_its_case(store):
    assert keep(store, LOG) == (0, 0, 20)
    head = b"Date,Service,Room,actual_start,actual_min\n"
    rows = (
        b"2026-01-01,ENT,or1,08:03,55\n2026-01-01,ENT,OR1,10:00,51\n2026-01-01,ENT,OR2,08:00,51\n"
    )
    assert keep(store, ("log.csv", head + rows)) == (2, 1, 0)
    assert sorted(store.fit().history.cases["actual_min"])[:3] == [51, 51, 52]


def test_equal_cases_of_a_log_without_times_are_counted(store):
    twice, thrice = (("log.csv", b"Service,actual_min\n" + b"EYE,30\n" * n) for n in (2, 3))
    assert [keep(store, log) for log in (twice, thrice)] == [(2, 0, 0), (1, 0, 2)]


def test_what_cannot_be_read_is_refused_and_leaves_no_folder(tmp_path):
    store = Department(tmp_path / "new")
    with pytest.raises(InputError, match="'soon' cannot be read"):
        keep(store, ("rooms.csv", b"room_id,opens\nOR1,soon\n"))
    with pytest.raises(InputError, match="at most 12 characters"):
        store.keep_options({"currency": "x" * 13})
    assert not store.folder.exists()
