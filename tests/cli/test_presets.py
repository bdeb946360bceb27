"""What commands say about surgeons' lists."""

from dataclasses import fields

import pytest

import orasp
from orasp.cli import flags
from orasp.record.saved_file import open_saved

HINT = "--preset practice"


@pytest.fixture
def day(tmp_path):
    """The surgeon's two cases can share no room."""
    cases = "case_id,specialty,surgeon,mean_min,sd_min\n1,ENT,Ng,60,10\n2,GYN,Ng,60,10\n"
    (folder := tmp_path / "day").mkdir()
    (folder / "cases.csv").write_text(cases)
    (folder / "rooms.csv").write_text("room_id,specialties\nA,ENT\nB,GYN\n")
    return folder


def test_a_scattered_plan_points_to_the_preset_once(run, run_json, day, tmp_path):
    saved = tmp_path / "plan.orasp"
    assert run("solve", day, "--out", saved).output.count(HINT) == 1
    assert HINT not in str(open_saved(saved.name, saved.read_bytes())[0].result.notes)
    assert HINT in run_json("solve", day)["notes"][-1]
    assert HINT in orasp.solve(orasp.read_day(day)).notes[-1]
    assert HINT not in run("solve", day, "--preset", "practice").output


def test_evaluate_prints_only_the_surgeons_figures_that_are_not_zero(run, day, tmp_path):
    run("solve", day, "--out", plan := tmp_path / "plan.csv")
    text = run("evaluate", day, "--plan", plan, "--preset", "practice").stdout
    assert "Surgeon moves" in text
    assert "Mean surgeon idle cost" in text
    assert "surgeon overtime" not in text


def test_every_option_has_its_own_help():
    assert set(flags._HELP) == {field.name for field in fields(orasp.Options)}


def test_text_carries_the_currency(run, day, tmp_path):
    euros = day, "--currency", "EUR"
    text = run("solve", *euros, "--model", "dro-e", "--out", plan := tmp_path / "plan.csv").stdout
    assert text.count("EUR ") == 3  # the objective, its bound and the promise
    assert "Costs are in EUR." in run("evaluate", *euros, "--plan", plan).stdout
    text = run("sweep", *euros, "--rates", "37.5,200", "--models", "sp-e").stdout
    assert "Costs are in EUR." in text and "from EUR 37.5 to EUR 200" in text
