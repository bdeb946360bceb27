"""What stored days and a remembered roster give to a later day."""

import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import date, timedelta

import pytest

from orasp.department import lists
from orasp.department.notices import change_notices
from orasp.department.store import Department
from orasp.files.days.building import build_day
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.reading import NO_CHOICES
from orasp.model.plan import Booking, Plan
from orasp.record.editing import with_times
from tests.department.samples import keep

FIRST = date(2099, 3, 2)
ROOMS = "rooms.csv", b"room_id\nOR1\nOR2\n"
STAFF = (
    "staff.csv",
    b"anesthesiologist_id,duty,shift_end\nAmes,,12:00\nBoll,,12:00\nCruz,on-call,12:00\n",
)
PLAN = Plan((Booking("K1", "OR1", "Ames", 480), Booking("K2", "OR1", "Ames", 600)))


def listing(offset):
    when = FIRST + timedelta(offset)
    return "list.csv", f"date,case_id,specialty,mean_min\n{when},K1,A,60\n{when},K2,A,90\n".encode()


def stored(store, offset, plan=PLAN, times=None):
    when, _ = lists.update(store, store.read_upload([listing(offset)], NO_CHOICES), NO_CHOICES)
    day = store.load_day(when)
    record = replace(day.record, draft=plan, made_for=day.record.basis)
    store.save_day(with_times(record, "K2", *times) if times else record, day.revision)
    return when


def figures(day):
    people = day.anesthesiologist_by_id.items()
    return {name: (p.recent_work_min, p.recent_late_finishes) for name, p in people}


@pytest.fixture
def store(tmp_path):
    store = Department(tmp_path)
    keep(store, ROOMS, STAFF)
    return store


@pytest.mark.parametrize("is_older_store", [False, True])
def test_four_weeks_of_real_or_planned_times_count(store, is_older_store):
    for offset in (-29, 0, 1):
        stored(store, offset, times=(600, 900))
    stored(store, -28)
    stored(store, -1, times=(610, 760))
    stored(store, -2, plan=None)
    if is_older_store:
        with closing(sqlite3.connect(store.path)) as db, db:
            assert db.execute("DELETE FROM facts WHERE name LIKE 'work %'").rowcount == 6
    day = build_day(store.read_tables([listing(0)], NO_CHOICES))
    assert figures(day) == {"Ames": (180, 1), "Boll": (0, 0), "Cruz": (None, None)}


def test_real_times_without_a_name_count_for_nobody_who_was_not_planned(store):
    when = stored(store, 0)
    rows = (
        f"{when},{name},A,60,{room},{start},{end}\n"
        for name, room, start, end in (
            ("K1", "OR1", "08:00", "09:00"),
            ("K2", "OR1", "10:00", "11:30"),
            ("Add-on", "OR2", "08:30", "13:00"),
        )
    )
    text = "date,case_id,specialty,mean_min,room,actual_start,actual_end\n" + "".join(rows)
    lists.update(store, store.read_upload([("list.csv", text.encode())], NO_CHOICES), NO_CHOICES)
    assert "Add-on" in store.load_day(when).record.actuals
    assert store.workloads(when + timedelta(1)) == [("Ames", 1, 150, 0), ("Boll", 1, 0, 0)]


def test_only_a_day_without_a_plan_follows_earlier_days(store):
    earliest, unplanned = stored(store, 0), stored(store, 3, plan=None)
    planned = stored(store, 2)
    before = store.load_day(planned).record
    stored(store, 1, times=(600, 900))
    after = store.load_day(planned).record
    assert figures(after.day)["Ames"] == (150, 0)
    assert (after.day, after.made_for, after.corrections) == (before.day, after.basis, {})
    assert figures(store.load_day(unplanned).record.day)["Ames"] == (220, 1)
    store.keep_tables(after.tables)
    assert "recent" not in str(store.master_data().as_json())
    store.forget_day(earliest)
    assert store.workloads(earliest + timedelta(1)) == []


def test_posts_codes_and_the_last_roster_s_night_are_remembered(store):
    old = "a.csv", b"Name,2099-02-28,2099-03-01\nAmes,off,off\nNoor,off,19:00-07:00\n"
    new = "b.csv", b"Name,2099-03-02,2099-03-03\nAmes,7a-3p,off\nBoll,OB,off\nNoor,off,off\n"
    keep(store, old, ("posts.csv", b"post_id,starts,ends\nOB,07:00,19:00\n"))
    keep(store, new, choices=ImportChoices(codes={"OB": "post"}))
    tables = store.read_tables([listing(0)], NO_CHOICES)
    day = build_day(tables)
    assert day.rostered_posts == {"OB": "Boll"}
    assert {p.anesthesiologist_id: p.shift_end for p in day.anesthesiologists} == {
        "Ames": 900,
        "Boll": 1140,
        "Noor": 420,
    }
    store.keep_tables(tables)
    assert (
        "Noor" not in build_day(store.read_tables([listing(9)], NO_CHOICES)).anesthesiologist_by_id
    )


def test_a_changed_hold_or_post_is_told(store):
    keep(store, ("posts.csv", b"post_id,starts,ends\nOB,08:00,12:00\n"))
    day = build_day(store.read_tables([listing(0)], NO_CHOICES))
    old, new = (
        replace(
            PLAN,
            holds=(Booking("HELD:1", "OR1", "Ames", start),),
            posts=(Booking("POST:OB", "", name, 480),),
        )
        for start, name in ((700, "Boll"), (720, "Cruz"))
    )
    lines, notices = change_notices(day, old, day, new)
    told = {notice.name: notice.changes for notice in notices}
    assert set(told) == {"Ames", "Boll", "Cruz", "OR1"}
    assert told["Boll"] == ("No longer: Boll has the post OB from 08:00 to 12:00.",)
    assert told["OR1"][-1] == "OR1 is held for urgent cases from 12:00 with Ames."
    assert set(lines) >= {line for own in told.values() for line in own}
    assert change_notices(day, new, day, new) == ((), ())
