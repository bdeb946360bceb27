import shutil
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

import pytest

from orasp import InputError
from orasp.department import packing, schema
from orasp.department.errors import Conflict
from orasp.department.outcomes import RealTime
from orasp.department.store import Department
from orasp.department.waiting import Stored
from orasp.files.days.building import build_day
from orasp.model.plan import Booking, Plan
from orasp.record.day_record import PlannedDay
from tests.department.samples import (
    LOG,
    MONDAY,
    PLAN,
    TIMES,
    TUESDAY,
    day_on,
    keep,
    record_on,
    record_times,
)

SAMPLES = Path(__file__).with_name("saved")


def test_a_stale_save_or_publish_is_a_conflict(store):
    record = store.load_day(MONDAY).record
    store.save_day(replace(record, title="Bea's"), 1, by="Bea")
    with pytest.raises(Conflict, match="Bea saved 02 March") as conflict:
        store.save_day(replace(record, title="Ann's"), 1)
    with pytest.raises(Conflict):
        store.publish(MONDAY, record.current, 1)
    assert store.load_day(MONDAY).record.title == "Bea's"
    store.save_day(record, conflict.value.revision)
    assert [(d.title, d.cases, d.planned, d.version) for d in store.days()] == [
        ("Monday", 3, True, 1)
    ]


def test_no_revision_comes_back_after_a_restore(store):
    record, backup = store.load_day(MONDAY).record, store.backup_bytes()
    held = store.save_day(record, 1)
    store.restore(("backup", backup))
    store.save_day(record, 1)
    with pytest.raises(Conflict):
        store.save_day(record, held)


def test_a_day_reopens_with_its_estimates_though_the_log_has_grown(store):
    before = day_on(store, MONDAY)
    own = record_on(store, TUESDAY, ("log.csv", LOG[1].replace(b"08:00,", b"08:00,1")))
    store.save_day(own)
    record_times(store, MONDAY, TIMES)
    packing.clear_cache()
    assert store.load_day(MONDAY).record.listed == before != day_on(store, MONDAY)
    assert build_day(store.load_day(TUESDAY).record.tables) == build_day(own.tables)


def test_a_later_version_says_what_changed_and_whom_to_tell(store):
    day = store.load_version(MONDAY, 1).day
    assert store.publish(MONDAY, PlannedDay(day, PLAN), 1).number == 1
    moved = Plan((*PLAN.bookings[:2], Booking("K2", "OR1", "Dr Boll", 600)))
    second = store.publish(MONDAY, PlannedDay(day, moved), 1)
    assert second.changes == (
        "K2 starts at 10:00 instead of 09:30 and is with Dr Boll instead of Dr Ames.",
    )
    assert [notice.name for notice in second.tell] == ["Dr Sato", "Dr Ames", "Dr Boll", "OR1"]
    third = store.publish(
        MONDAY, PlannedDay(replace(day, cases=day.cases[:2]), Plan(moved.bookings[::2])), 1
    )
    assert (third.tell[0].name, third.tell[0].changes) == (
        "Dr Toth",
        ("K3 is taken off the plan.",),
    )
    assert store.load_version(MONDAY, 1).plan == PLAN
    with pytest.raises(InputError):
        store.publish(MONDAY, PlannedDay(day, Plan(PLAN.bookings[:2])), 1)
    assert [version.number for version in store.versions(MONDAY)] == [1, 2, 3]


def test_real_times_are_scored_against_the_published_plan(store):
    record_times(store, MONDAY, TIMES)
    assert store.summary()["log_cases"] == 23
    (outcome,) = store.track_record()
    real = {name: measure.real for name, measure in outcome.measures.items()}
    cost = 2 * 900 + 50 / 60 * 300 + 30 / 60 * 450
    assert real == {
        "last_end": 750, "room_overtime_min": 30, "waiting_min": 55, "case_min": 340, "cost": cost
    }  # fmt: skip
    expected = sum(case.mean_min for case in store.load_version(MONDAY, 1).day.cases)
    assert outcome.measures["case_min"].forecast == pytest.approx(expected, rel=0.02)
    assert not outcome.measures["case_min"].within


def test_typed_and_uploaded_times_make_one_row_a_case(store):
    record_times(store, MONDAY, {"K1": RealTime(480, 500)})
    record_times(store, MONDAY, {"K1": RealTime(480, 600)})
    assert store.summary()["log_cases"] == 21
    log = b"Date,Service,Surgeon,Room,actual_start,actual_end\n"
    log += b"2026-03-02,ENT,Dr Sato,OR1,08:04,10:02\n2026-03-02,ENT,Dr Sato,OR1,10:20,12:30\n"
    assert keep(store, ("log.csv", log)) == (1, 1, 0)
    assert store.real_times(MONDAY) == {"K1": (484, 602, "OR1"), "K2": (620, 750, "OR1")}
    assert store.load_day(MONDAY).record.actuals["K2"].end == 750
    record_times(store, MONDAY, {"K2": None})
    assert (len(store.fit().history.cases), store.days()[0].timed) == (21, 1)
    with pytest.raises(InputError, match="K1 must end after"):
        record_times(store, MONDAY, {"K1": RealTime(600, 590)})


def test_a_day_expires_and_leaves_only_totals_and_a_log_without_ids(store):
    record_times(store, MONDAY, TIMES)
    store.set_keep_days(30)
    start = max(MONDAY, date.today())
    assert [store.expire(start + timedelta(n)) for n in (30, 31)] == [0, 1]
    assert (store.days(), store.versions(MONDAY), store.real_times(MONDAY)) == ([], [], {})
    assert (len(store.track_record()), len(store.fit().history.cases)) == (1, 23)


@pytest.mark.parametrize("version", range(1, schema.VERSION + 1))
def test_a_store_of_each_version_opens(version, tmp_path):
    store = Department(tmp_path)
    shutil.copy(SAMPLES / f"version-{version}.sqlite", store.path)
    assert list(day_on(store, TUESDAY).anesthesiologist_by_id) == ["Dr Boll", "Dr Cruz"]
    stored = store.load_day(MONDAY)
    assert stored.record.draft == store.load_version(MONDAY, 1).plan == PLAN
    assert store.track_record()[0].measures["case_min"].real == 340
    assert store.save_day(stored.record, stored.revision) == stored.revision + 1
    if version > 1:
        bookings = store.load_waiting(Stored()).work.bookings
        assert (list(bookings.kept), bookings.removed, bookings.chance) == (["W1"], {"W2"}, 0.3)
        assert bookings.booked.sessions[0].patients[0].case.samples
