import json
from dataclasses import replace
from pathlib import Path

import pytest

import orasp
from orasp.files.days.building import build_day
from orasp.files.days.pins import with_cells
from orasp.files.examples import example_tables
from orasp.files.meaning.remarks import Routine
from orasp.files.project import VERSION, Project, open_project, project_bytes
from orasp.files.reading import read_tables

SAMPLES = Path(__file__).with_name("saved")
LIST = b"Service,Procedure,Booked Time,count\nENT,=1+1,60,2\nGYN,<b>x</b>,90,1\n"
LOG = "Date,Service,Actual\n" + "".join(
    f"2026-01-{k % 28 + 1:02},ENT,{40 + k}\n" for k in range(32)
)


def made_project():
    tables = read_tables([("list.csv", LIST), ("log.csv", LOG.encode())])
    tables = with_cells(tables, "cases", "C02", earliest_start="10:00", latest_start="10:00")
    options = {"waiting_cost": 250.0, "model": "dro-e", "seed": 3}
    day = build_day(tables, **options)
    result = orasp.solve(day)
    return Project(tables, options, "Tuesday", day, result, result.plan)


def test_a_saved_plan_reopens_to_the_same_state():
    saved = made_project()
    content = project_bytes(saved)
    opened = open_project("plan.orasp", content)
    assert (opened.result, opened.asked, opened.draft) == (saved.result, saved.asked, saved.draft)
    assert orasp.read_day(("plan.orasp", content)) == saved.asked
    assert build_day(opened.tables, **opened.options).warnings == saved.asked.warnings
    assert project_bytes(opened) == content


def test_a_pin_reaches_one_of_the_cases_of_a_counted_row():
    cases = made_project().asked.cases
    assert [(c.case_id, c.earliest_start) for c in cases] == [
        ("C01", None),
        ("C02", 600),
        ("C03", None),
    ]


@pytest.mark.parametrize("version", range(1, VERSION + 1))
def test_the_sample_of_every_version_opens_whole(version):
    path = SAMPLES / f"version-{version}.orasp"
    project, day = open_project(path.name, path.read_bytes()), orasp.read_day(path)
    assert (project.title, day.options.waiting_cost, day.options.model) == ("Tuesday", 250, "dro-e")
    assert [case.procedure for case in day.cases] == ["=1+1", "=1+1", "<b>x</b>"]
    assert len(project.tables.fit.history.cases) == 32
    assert {b.case_id: b.start for b in orasp.read_plan(path, day).bookings}["C02"] == 600
    assert project.result.objective == 1800


def reopened(project):
    return open_project("plan.orasp", project_bytes(project))


def test_version_1_stays_under_the_papers_rates():
    project = open_project("old", (SAMPLES / "version-1.orasp").read_bytes())
    assert project.options["preset"] == "paper"
    day = build_day(project.tables, **project.options)
    for case, saved in zip(day.cases, project.asked.cases, strict=True):  # its log is fitted anew
        assert case.sd_min == pytest.approx(saved.sd_min, rel=0.15)
        assert replace(case, sd_min=saved.sd_min, samples=saved.samples) == saved
    assert replace(day, cases=project.asked.cases) == project.asked
    assert day.options.surgeon_idle_cost == 0


def test_the_sample_of_version_2_keeps_its_rules():
    day = orasp.read_day(SAMPLES / "version-2.orasp")
    case = day.cases[2]
    assert (case.position, case.equipment, case.anesthesia) == ("last", ("Laser",), "none")
    assert (day.surgeons[0].starts, day.equipment[0].units) == (540, 1)
    assert [block.opens for room in day.rooms for block in room.blocks] == [540]


def test_only_rates_that_were_not_stated_follow_the_preset_after_reopening():
    tables = example_tables("lists")
    day = build_day(tables, surgeon_move_cost=300)
    opened = reopened(Project(tables, asked=day))
    assert opened.asked == day
    options = opened.asked.with_options(preset="paper").options
    assert (options.surgeon_idle_cost, options.surgeon_move_cost) == (0, 300)


def test_left_out_rows_and_routine_notes_are_kept():
    tables = read_tables([("list.csv", b"Case,Duration,Status\nA,60,Booked\nB,60,Cancelled\n")])
    opened = reopened(Project(tables)).tables
    assert [(row.what, row.origin.row) for row in opened.left_out] == [("B", 3)]
    kinds = list(map(type, opened.warnings))
    assert kinds == list(map(type, tables.warnings))
    assert set(kinds) == {Routine, str}


def test_a_column_from_a_newer_release_is_not_dropped_silently():
    content = json.loads(project_bytes(Project(example_tables("lists"))))
    content["tables"]["rooms"][0][1]["colour"] = "blue"
    with pytest.raises(orasp.InputError, match="Upgrade orasp"):
        open_project("plan.orasp", json.dumps(content).encode())


def test_a_newer_version_is_refused_clearly():
    content = json.loads(project_bytes(replace(made_project(), result=None))) | {
        "version": VERSION + 1
    }
    with pytest.raises(orasp.InputError, match="Upgrade orasp"):
        open_project("plan.orasp", json.dumps(content).encode())
