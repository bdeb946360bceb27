from dataclasses import replace

import numpy as np
import pytest

from benchmarks.synthetic import synthetic_day
from orasp.evaluation.simulation import Evaluation
from orasp.model.day import Day
from orasp.model.options import MODELS
from orasp.model.plan import Booking, Plan
from orasp.model.records import Anesthesiologist, Case, Room
from orasp.model.result import Result
from orasp.solving.solver import assess
from orasp.studies.compare import Outcome, compare, conclusion, measures_frame, solve_models
from orasp.studies.solved import Solved

DAY = Day(
    cases=(Case(case_id="a", specialty="ENT", mean_min=480, sd_min=60, low_min=420, high_min=540),),
    rooms=(Room(room_id="R"),),
    anesthesiologists=(Anesthesiologist(anesthesiologist_id="A"),),
)


def result(model, promised=900):
    return Result(
        day=DAY.with_options(model=model),
        plan=Plan((Booking("a", "R", "A", 480),)),
        objective=promised,
        objective_kind="exact",
        fixed_cost=900,
        seconds=0,
    )


def outcome(model, good_day, bad_day):
    costs = {"waiting": np.array([good_day, bad_day], float)}
    days = Evaluation(setting="I", gamma=0.5, fixed_cost=0, costs=costs, minutes={}, cases={})
    return Outcome(result(model), days)


def test_all_four_models_are_solved_with_one_progress_bar():
    steps = []
    plans = solve_models(DAY, progress=steps.append)
    assert tuple(plan.result.model for plan in plans) == MODELS
    fractions = [step.fraction for step in steps]
    assert fractions == sorted(fractions) and fractions[0] <= 0.25 and fractions[-1] == 1
    assert steps[-1].message == "4 of 4 plans done"


def test_models_solved_side_by_side_get_the_plans_that_they_get_alone(monkeypatch):
    day = synthetic_day(14)
    together = [plan.result.plan for plan in solve_models(day)]
    monkeypatch.setattr("orasp.studies.compare.can_pair", lambda day: False)
    assert together == [plan.result.plan for plan in solve_models(day)]


def test_a_model_takes_a_better_plan_from_another_but_a_baseline_does_not(monkeypatch):
    def unlucky(day, **_):
        start = 480 if day.options.model == "sp-e" else 600
        found = assess(day, Plan((Booking("a", "R", "A", start),)))
        return Solved(replace(found, lower_bound=900))

    monkeypatch.setattr("orasp.studies.compare.solve_day", unlucky)
    results = [plan.result for plan in solve_models(DAY, ("sp-e", "dro-cvar", "mean"))]
    assert [found.plan.bookings[0].start for found in results] == [480, 480, 600]
    assert (results[1].model, results[1].lower_bound) == ("dro-cvar", 900)
    assert results[1].objective == pytest.approx(900 + 60 * 10)  # an hour over, at 10 a minute


def test_a_stop_keeps_the_plan_in_hand():
    assert [plan.result.model for plan in solve_models(DAY, stop=lambda: True)] == ["sp-e"]


def test_plans_meet_the_same_days_and_measures_match_a_hand_calculation():
    # Uniform on 420-540 minutes in a 480-minute day: 15 minutes over on average, at 10 a minute.
    plans = [Solved(result("sp-e")), Solved(result("dro-cvar", promised=1500))]
    outcomes = compare(plans, "IIIa")
    assert np.array_equal(outcomes[0].evaluation.total_cost, outcomes[1].evaluation.total_cost)
    table = measures_frame(outcomes).set_index("Measure")
    assert table.loc["Room overtime (min)", "SP-E"] == pytest.approx(15, rel=0.05)
    assert table.loc["Expected cost", "SP-E"] == pytest.approx(1050, rel=0.01)
    assert table.loc["Cost of a bad day", "SP-E"] == pytest.approx(1470, rel=0.01)
    assert list(table.loc["Days dearer than promised (%)"]) == pytest.approx([50, 0], abs=2)


@pytest.mark.parametrize(
    ("cautious", "expected"),
    [
        ((2000, 3000), "Choose SP-E: it is the cheapest on average (2,000)"),
        ((1502, 2500), "Choose DRO-E: on average it costs about the same as SP-E"),
        ((2100, 2500), "Choose DRO-E if saving 500 on a bad day is worth 300 more"),
    ],
)
def test_the_conclusion_follows_the_costs(cautious, expected):
    assert expected in conclusion([outcome("sp-e", 1000, 3000), outcome("dro-e", *cautious)])


def test_one_plan_is_no_comparison():
    assert "nothing to compare" in conclusion([outcome("sp-e", 1, 2)])
