"""The cautious models' promises, and the studies under `estimates`."""

from dataclasses import replace

import pandas as pd
import pytest

from orasp.model.records import Anesthesiologist, Case, Room
from orasp.solving.solver import assess
from orasp.studies import compare_models, sweep
from orasp.studies.caution import caution_verdict
from orasp.studies.promises import doubt_words, promise
from orasp.studies.solved import Solved
from orasp.studies.volume import volume_costs
from tests.studies.test_compare import DAY, result

DOUBTED = DAY.with_options(ambiguity="estimates")


@pytest.mark.parametrize(
    ("day", "condition", "passed"),
    [(DAY, "holds only while", "In fact 1"), (DOUBTED, "up to 5% longer or shorter", "under 1%")],
)
def test_a_promise_names_its_condition_and_how_often_it_is_passed(day, condition, passed):
    priced = assess(day.with_options(model="dro-cvar"), result("sp-e").plan)
    text = promise(priced, Solved(priced).evaluation())
    assert condition in text and passed in text


def test_the_settings_are_worded_by_the_days_doubts():
    options = DAY.with_options(mean_doubt=0.07).options
    assert doubt_words(options, "shorter-wider") == "run 7% shorter and vary 25% more"
    assert doubt_words(options, "wider") == "vary 25% more"


@pytest.mark.parametrize(
    ("bad_day", "expected"),
    [(2999, "Caution buys little"), (2600, "DRO-CVaR saves 400 on a bad day, against SP-E")],
)
def test_only_a_clear_saving_is_reported(bad_day, expected):
    columns = {"mean": [1000, 1050], "mean_if_off": [1200, 1210], "bad_day_if_off": [3000, bad_day]}
    assert expected in caution_verdict(pd.DataFrame(columns, ["sp-e", "dro-cvar"]), "run long")


def test_the_cautious_promises_hold_when_estimates_are_off():
    table = compare_models(DOUBTED, ("dro-e", "dro-cvar"), "longer-wider").table
    mean, tail = (table.set_index("Measure")[name] for name in ("DRO-E", "DRO-CVaR"))
    assert mean["Cost the model promised"] == pytest.approx(mean["Expected cost"], rel=0.02)
    assert 0 < tail["Days dearer than promised (%)"] <= 5


def test_a_sweep_prices_the_doubts_at_every_rate():
    table = sweep(DOUBTED, "room_overtime_cost", (100, 900), ["dro-e"]).table
    assert table["objective"].is_monotonic_increasing
    assert (table["objective"] > table["expected_cost"]).all()


def test_a_part_of_the_day_keeps_the_whole_days_ambiguity():
    day = replace(
        DAY,
        cases=(*DAY.cases, Case(case_id="b", specialty="GYN", mean_min=60, sd_min=10)),
        rooms=tuple(Room(room_id=name, specialties=(name,)) for name in ("ENT", "GYN")),
        anesthesiologists=tuple(
            Anesthesiologist(anesthesiologist_id=name, specialties=(name,))
            for name in ("ENT", "GYN")
        ),
    ).with_options(preset="practice")
    usual, stated = (
        volume_costs(asked, "ENT", [1], ["dro-cvar"])["added_cost"].tolist()
        for asked in (day, day.with_options(ambiguity="estimates"))
    )
    assert usual == stated


def test_the_verdicts_differences_are_those_of_the_whole_amounts_in_its_table():
    columns = ["mean", "bad_day", "mean_if_off", "bad_day_if_off"]
    rows = [[1000.4, 2000, 1200, 3000.6], [1100.6, 2000, 1300, 2600.4]]
    verdict = caution_verdict(pd.DataFrame(rows, ["sp-e", "dro-cvar"], columns), "run long")
    assert "saves 401 on a bad day" in verdict and "costs 101 more" in verdict


@pytest.mark.parametrize(("bad_day", "then"), [(2700, "DRO-CVaR saves 400"), (2500, "500")])
def test_a_model_that_saves_on_both_days_is_named_once(bad_day, then):
    columns = {
        "mean": [1000, 1050, 1060],
        "mean_if_off": [1200, 1100, 1150],
        "bad_day_if_off": [3000, bad_day, 2600],
    }
    verdict = caution_verdict(pd.DataFrame(columns, ["sp-e", "dro-e", "dro-cvar"]), "run long")
    assert f"DRO-E saves 100 on an average day and {then} on a bad day" in verdict
