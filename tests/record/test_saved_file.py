import json
from dataclasses import replace
from pathlib import Path

import pytest

import orasp
from orasp.durations.fitting import Fit
from orasp.files.days.building import build_day
from orasp.files.examples import example_tables
from orasp.files.meaning.remarks import Routine
from orasp.files.reading import read_tables
from orasp.record.editing import with_cells, with_options, with_result
from orasp.record.saved_file import VERSION, open_saved, record_bytes
from tests.records import record_from, record_of, reopened

SAMPLES = Path(__file__).with_name("saved")
LIST = b"Service,Procedure,Booked Time,count\nENT,=1+1,60,2\nGYN,<b>x</b>,90,1\n"
LOG = "Date,Service,Actual\n" + "".join(
    f"2026-01-{k % 28 + 1:02},ENT,{40 + k}\n" for k in range(32)
)


def made_record():
    record = record_from({"list.csv": LIST, "log.csv": LOG}, "Tuesday")
    record = with_cells(record, "cases", "C02", earliest_start="10:00", latest_start="10:00")
    record = with_options(record, waiting_cost=250.0, model="dro-e", seed=3)
    return with_result(record, orasp.solve(record.day))


def opened(path):
    return open_saved(path.name, path.read_bytes())[0]


def test_a_saved_plan_reopens_to_the_same_state():
    saved = made_record()
    again, content = reopened(saved), record_bytes(saved)
    assert (again.result, again.made_for, again.draft) == (saved.result, saved.basis, saved.draft)
    assert orasp.read_day(("plan.orasp", content)) == saved.day
    assert again.day.warnings == saved.day.warnings
    assert record_bytes(again) == content


def test_a_saved_day_keeps_its_estimates_if_fitting_changes(monkeypatch):
    saved = made_record()
    content = record_bytes(saved)
    monkeypatch.setattr(Fit, "estimate", None)
    assert open_saved("plan.orasp", content)[0].day == saved.day


def test_a_pin_reaches_one_of_the_cases_of_a_counted_row():
    cases = made_record().day.cases
    assert [(c.case_id, c.earliest_start) for c in cases] == [
        ("C01", None),
        ("C02", 600),
        ("C03", None),
    ]


@pytest.mark.parametrize("version", range(1, VERSION + 1))
def test_the_sample_of_every_version_opens_whole(version):
    path = SAMPLES / f"version-{version}.orasp"
    record, day = opened(path), orasp.read_day(path)
    assert (record.title, day.options.waiting_cost, day.options.model) == ("Tuesday", 250, "dro-e")
    assert [case.procedure for case in day.cases] == ["=1+1", "=1+1", "<b>x</b>"]
    assert len(record.fit.history.cases) == 32
    assert {b.case_id: b.start for b in orasp.read_plan(path, day).bookings}["C02"] == 600
    assert record.result.objective == 1800


def test_version_1_keeps_the_papers_rates_and_the_estimates_that_it_was_planned_with():
    record = opened(SAMPLES / "version-1.orasp")
    assert record.options["preset"] == "paper" and record.day.options.surgeon_idle_cost == 0
    assert record.day == record.result.day == reopened(record).day
    assert record.made_for == record.basis
    assert record.day.cases[0].sd_min == 10.63 != build_day(record.tables).cases[0].sd_min


def test_the_sample_of_version_2_keeps_its_rules():
    day = orasp.read_day(SAMPLES / "version-2.orasp")
    case = day.cases[2]
    assert (case.position, case.equipment, case.anesthesia) == ("last", ("Laser",), "none")
    assert (day.surgeons[0].starts, day.equipment[0].units) == (540, 1)
    assert [block.opens for room in day.rooms for block in room.blocks] == [540]


def test_only_rates_that_were_not_stated_follow_the_preset_after_reopening():
    record = with_options(record_of(example_tables("lists")), surgeon_move_cost=300)
    again = reopened(replace(record, made_for=record.basis))
    assert again.made_for == record.basis
    options = replace(again.made_for.options, preset="paper")
    assert (options.surgeon_idle_cost, options.surgeon_move_cost) == (0, 300)


def test_left_out_rows_and_routine_notes_are_kept():
    tables = read_tables([("list.csv", b"Case,Duration,Status\nA,60,Booked\nB,60,Cancelled\n")])
    again = reopened(record_of(tables)).tables
    assert [(row.what, row.origin.row) for row in again.left_out] == [("B", 3)]
    kinds = list(map(type, again.warnings))
    assert kinds == list(map(type, tables.warnings))
    assert set(kinds) == {Routine, str}


def test_a_column_from_a_newer_release_is_not_dropped_silently():
    content = json.loads(record_bytes(record_of(example_tables("lists"))))
    next(iter(content["sources"]["rooms"].values()))["cells"]["colour"] = "blue"
    with pytest.raises(orasp.InputError, match="Upgrade orasp"):
        open_saved("plan.orasp", json.dumps(content).encode())


def test_a_newer_version_is_refused_clearly():
    content = json.loads(record_bytes(record_of(example_tables("lists")))) | {
        "version": VERSION + 1
    }
    with pytest.raises(orasp.InputError, match="Upgrade orasp"):
        open_saved("plan.orasp", json.dumps(content).encode())
