import json
from dataclasses import replace
from pathlib import Path

import pytest

import orasp
from orasp.files.days.building import build_day
from orasp.files.days.pins import with_cells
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


def test_a_newer_version_is_refused_clearly():
    content = json.loads(project_bytes(replace(made_project(), result=None))) | {
        "version": VERSION + 1
    }
    with pytest.raises(orasp.InputError, match="Upgrade orasp"):
        open_project("plan.orasp", json.dumps(content).encode())
