"""Urgent and cancelled cases in the kept log, and in the track record."""

import shutil
from pathlib import Path

import pytest

from orasp.department.open_day import OpenDay
from orasp.department.store import Department
from orasp.record import editing
from tests.department.samples import (
    MONDAY,
    PLAN,
    TIMES,
    TUESDAY,
    day_on,
    keep,
    kept,
    record_on,
    record_times,
)

HEAD = "Date,Service,Room,Case Class,Status,actual_start,actual_min\n"
ROWS = ("Elective,Done,08:00,60", "Urgent,Done,10:00,100", *["Elective,Cancelled,,"] * 2)
LOG = "log.csv", (HEAD + "".join(f"2026-02-17,ENT,OR1,{row}\n" for row in ROWS)).encode()


def counts(store):
    return [store.summary()[f"log_{name}"] for name in ("cases", "urgent", "cancelled")]


def test_an_old_store_takes_them_once_and_its_silent_days_thin_no_rate(tmp_path):
    store = Department(tmp_path)
    shutil.copy(Path(__file__).parent / "saved" / "version-1.sqlite", store.path)
    assert counts(store) == [23, 0, 0] and not store.fit().unplanned.urgent()
    assert (keep(store, LOG).added, keep(store, LOG).known) == (4, 4)
    assert counts(store) == [24, 1, 2] and len(store.fit().history.cases) == 24
    assert store.fit().unplanned.urgent()[0].per_day == 1
    assert store.fit().unplanned.cancel_chance == pytest.approx(2 / 3, abs=0.001)


def test_a_stored_day_keeps_its_rates_as_the_log_grows(tmp_path):
    store = kept(tmp_path)
    keep(store, LOG, unplanned="log")
    record = record_on(store, MONDAY)
    store.save_day(record)
    keep(store, ("log.csv", f"{HEAD}2026-02-18,ENT,OR1,{ROWS[0]}\n".encode()))
    assert store.load_day(MONDAY).record.day.urgent == record.day.urgent
    assert (record.day.urgent[0].per_day, day_on(store, MONDAY).urgent[0].per_day) == (1, 0.5)


def test_the_table_of_urgent_cases_is_remembered(store):
    keep(store, ("urgent.csv", b"per_day,mean_min,within_min\n2,80,120\n"))
    assert [(k.per_day, k.within_min) for k in day_on(store, TUESDAY).urgent] == [(2, 120)]


def test_added_and_cancelled_cases_are_logged_as_such(store):
    day = OpenDay.load(store, MONDAY)
    cells = {"specialty": "GYN", "mean_min": "50", "start_by": "12:00"}
    day.edit("add", lambda record: editing.with_row(record, "cases", cells)[0])
    day.edit("cancel", lambda record: editing.with_use(record, "cases", "K2", False))
    record_times(store, MONDAY, {"K1": TIMES["K1"], "K3": TIMES["K3"], "ADD1": (670, 720)})
    assert counts(store) == [22, 1, 1]
    assert store.fit().unplanned.urgent()[0].within_min == 60
    day = OpenDay.load(store, MONDAY)
    day.edit("put back", lambda record: editing.with_use(record, "cases", "K2", True))
    assert counts(store) == [22, 1, 0]


def test_the_track_record_expects_what_the_plan_did(tmp_path):
    store = kept(tmp_path)
    plain = record_on(store, MONDAY, draft=PLAN)
    record = editing.with_options(plain, urgent_per_day=2, cancel_chance=0.25)
    store.publish(MONDAY, record.current, store.save_day(record))
    day = OpenDay.load(store, MONDAY)
    day.edit("cancel", lambda record: editing.with_use(record, "cases", "K2", False))
    record_times(store, MONDAY, {"K1": TIMES["K1"], "K3": TIMES["K3"]})
    before = store.track_record()[0].measures["cost"].real
    keep(store, ("log.csv", LOG[1] + f"{MONDAY},ENT,OR1,Urgent,Done,11:00,600\n".encode()))
    (outcome,) = store.track_record()
    booked = sum(case.mean_min for case in plain.day.cases)
    assert outcome.measures["case_min"].forecast == pytest.approx(0.75 * booked + 180, rel=0.04)
    assert (outcome.measures["case_min"].real, outcome.added) == (120 + 90 + 600, 1)
    assert outcome.measures["cost"].real > before
