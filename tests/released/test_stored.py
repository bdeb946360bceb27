"""What a2ea006 stored opens whole. `stored/a2ea006.json` has what that release showed of it."""

import json
import shutil
from dataclasses import replace
from datetime import date

import pytest

from orasp import evaluate
from orasp.department.open_day import OpenDay
from orasp.department.store import Department
from orasp.record.saved_file import open_saved
from tests.released.surface import HERE

STORED = HERE / "stored"
SHOWN = json.loads((STORED / "a2ea006.json").read_text("utf-8"))


def rows(plan):
    return [[b.case_id, b.room, b.anesthesiologist, b.start, b.supervisor] for b in plan.bookings]


def check_plan(planned, shown):
    assert rows(planned.plan) == shown["plan"]
    assert evaluate(planned.day, planned.plan).mean_cost == pytest.approx(shown["cost"], abs=0.01)


def check_day(record, shown):
    check_plan(record.current, shown)
    begun = sorted(case.case_id for case in record.day.cases if case.is_fixed_in_the_past)
    assert begun == shown["begun"]
    assert (record.is_valid and record.made_for == record.basis) == shown["is_current"]


@pytest.fixture(params=["in place", "restored", "saved again"])
def store(request, tmp_path):
    store = Department(tmp_path)
    if request.param == "in place":
        shutil.copy(STORED / "backup.sqlite", store.path)
    else:
        store.restore(STORED / "backup.sqlite")
    for entry in store.days() if request.param == "saved again" else ():
        day = OpenDay.load(store, entry.date)
        day.edit("", replace)
        assert day.revision > entry.revision
    return store


def test_every_day_has_its_plan_versions_and_real_times(store):
    assert sorted(str(entry.date) for entry in store.days()) == sorted(SHOWN["days"])
    for text, shown in SHOWN["days"].items():
        when = date.fromisoformat(text)
        record = store.load_day(when).record
        check_day(record, shown)
        for version, was in zip(store.versions(when), shown["versions"], strict=True):
            assert list(version.changes) == was["changes"]
            assert [notice.name for notice in version.tell] == was["tell"]
            check_plan(store.load_version(when, version.number), was)
        ended = {k: [a.start, a.end, a.room] for k, a in record.actuals.items() if a.end}
        logged = {name: list(time) for name, time in store.real_times(when).items()}
        assert ended == logged == shown["real_times"]


def test_the_log_and_the_track_record_are_the_same(store):
    minutes = store.fit().history.cases["actual_min"]
    assert {"cases": len(minutes), "minutes": minutes.sum()} == SHOWN["log"]
    scores = {str(outcome.date): outcome.measures for outcome in store.track_record()}
    assert json.loads(json.dumps(scores)) == SHOWN["track_record"]


@pytest.mark.parametrize("shown", [day for day in SHOWN["days"].values() if day["file"]])
def test_a_saved_plan_opens_as_it_was(shown):
    check_day(open_saved("plan", (STORED / shown["file"]).read_bytes())[0], shown)


def test_added_cases_and_absences_count_as_the_users_own_and_staff_are_not_cases():
    record = open_saved("plan", (STORED / "begun.orasp").read_bytes())[0]
    assert record.corrections["cases"]["ADD1"].is_added
    assert record.corrections["anesthesiologists"]["oak"].cells == {"available": "no"}
    assert {row.what: row.table for row in record.skipped} == {
        "K3": "cases",
        "Yew": "anesthesiologists",
    }
