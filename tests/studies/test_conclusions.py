"""A study's sentence claims no more than its figures show."""

from dataclasses import replace

import pandas as pd
import pytest

from orasp import Anesthesiologist, studies
from orasp.charts.studies import bars
from orasp.model.plan import Booking, Plan
from orasp.model.replanning.underway import day_at
from orasp.solving.solver import assess
from orasp.studies import monte_carlo
from orasp.studies.caution import caution_verdict
from orasp.studies.compare import conclusion
from orasp.studies.own_rates import own_rates
from orasp.studies.reoptimise import reoptimise
from orasp.studies.sensitivity import what_changed
from orasp.studies.volume import net_gain
from tests.studies.test_compare import outcome
from tests.tiny_days import alike_day


def with_waiting_costs(count):
    day = alike_day(cases=3, rooms=1)
    own = [replace(case, waiting_cost=90) for case in day.cases[:count]]
    return replace(day, cases=(*own, *day.cases[count:]))


@pytest.mark.parametrize(("count", "said"), [(3, "changes nothing"), (1, "only 2 of the 3 cases")])
def test_a_sweep_says_when_rows_override_its_cost(count, said):
    found = studies.sweep(with_waiting_costs(count), "waiting_cost", [20, 900], ["sp-e"])
    assert said in found.conclusion
    assert (found.table["objective"].nunique() == 1) == (count == 3)


def test_begun_cases_are_not_said_to_have_their_own_waiting_cost():
    plan = Plan(tuple(Booking(f"C{k}", "R0", "P0", 480 + 120 * k) for k in range(3)))
    assert own_rates(day_at(with_waiting_costs(0), plan, 490), "waiting_cost") is None
    own = own_rates(day_at(with_waiting_costs(2), plan, 490), "waiting_cost")
    assert "only 1 of the 2 cases still to start" in own.note


def test_expected_urgent_cases_still_wait_at_the_days_rate():
    own = own_rates(with_waiting_costs(3).with_options(urgent_per_day=1), "waiting_cost")
    assert not own.is_all and "only to urgent" in own.note


@pytest.mark.parametrize(("gain", "stays"), [(0.001, True), (0.01, False)])
def test_re_optimising_changes_no_start_for_a_trifle(monkeypatch, gain, stays):
    day = alike_day(cases=1)
    old, new = (Plan((Booking("C0", "R0", "P0", start),)) for start in (485, 480))
    found = replace(assess(day, new), objective=(1 - gain) * assess(day, old).objective)
    monkeypatch.setattr("orasp.studies.reoptimise.replan", lambda *_, **__: found)
    kept, best = reoptimise(day, old)
    assert (best.result.plan == kept.result.plan) == stays


def test_only_rows_that_a_cost_applies_to_can_override_it():
    day = alike_day()
    called = Anesthesiologist(anesthesiologist_id="X", duty="on-call", overtime_cost=1)
    assert "no people on call" in own_rates(day, "call_cost").note
    day = replace(day, anesthesiologists=(*day.anesthesiologists, called))
    assert own_rates(day, "call_cost") is own_rates(day, "anesthesiologist_overtime_cost") is None


@pytest.mark.parametrize(
    ("mean", "spread", "verdict"),
    [
        (998, 1, "are enough"),
        (992, 8, "Too close to tell"),
        (988, 8, "Too close to tell"),
        (1030, 1, "Too close to tell"),
        (970, 8, "are too few"),
    ],
)
def test_scenarios_are_judged_only_beyond_the_noise(monkeypatch, mean, spread, verdict):
    def replicate(task, stop=None):
        costs = {"in_sample_cost": mean + spread * (-1) ** task.number, "fresh_cost": 1000}
        return costs | {"fresh_cost_error": 1 / 3, "optimal": "proven"}

    monkeypatch.setattr(monte_carlo, "_replicate", replicate)
    found = studies.sample_size(alike_day(), 10)
    assert verdict in found.conclusion
    assert set(found.table["fresh_cost_error"]) == {0.33}


def test_the_milp_checks_scenarios_beside_somebody_who_leaves_after_a_night():
    day = alike_day(cases=2, scenarios=5, method="milp")
    night = Anesthesiologist(anesthesiologist_id="N", shift_start=0, shift_end=420, must_leave=True)
    day = replace(day, anesthesiologists=(*day.anesthesiologists, night))
    assert studies.sample_size(day, 2).table["optimal"].tolist() == ["proven", "proven"]


def gains(added, model="sp-e"):
    figures = {"objective": 4000, "waiting_min": 0, "room_overtime_min": 0}
    costs = pd.DataFrame({"model": model, "cases": [2, 3, 4], "added_cost": added} | figures)
    costs.attrs["complete"] = True
    return net_gain(costs, "ENT", 500)


def test_volume_names_ties_and_its_measure_in_round_figures():
    found = gains([900.11, 1000, 1510], "sp-cvar")
    assert found.table["net_gain"].tolist() == [99.89, 500, 490]
    assert "after the cost of a bad day. The gain is about the same with 4." in found.conclusion
    clear = gains([100, 1000, 1900]).conclusion
    assert "fewer may gain more" in clear and "about the same" not in clear


def test_worth_names_what_a_cautious_model_saves():
    found = studies.resource_worth(alike_day(cases=1, rooms=1, people=1, model="sp-cvar"))
    assert "Savings are in the cost of a bad day" in found.conclusion


def test_a_model_is_not_chosen_for_a_difference_within_noise():
    text = conclusion([outcome("sp-e", 1000, 3000), outcome("dro-e", 998, 2998)])
    assert text.startswith("Choose SP-E: no plan is noticeably cheaper")
    columns = {"mean": [1000, 998], "mean_if_off": [1200, 1200], "bad_day_if_off": [3000, 2600]}
    assert "about the same" in caution_verdict(pd.DataFrame(columns, ["sp-e", "dro-e"]), "run long")


def test_a_simpler_method_gets_credit_for_its_bad_days_and_no_blame_for_noise():
    outcomes = [outcome("sp-e", 1000, 3000), outcome("mean", 1004, 3000), outcome("ro", 2000, 2500)]
    assert conclusion(outcomes) == (
        "Planning on averages costs about the same as SP-E on average. "
        "RO costs 250 more a day than SP-E (+12.5%), and saves 500 on a bad day."
    )


def test_cases_that_swap_rooms_are_no_small_change():
    before, after = (
        assess(alike_day(cases=2), Plan((Booking("C0", a, "P0", 480), Booking("C1", b, "P1", 480))))
        for a, b in (("R0", "R1"), ("R1", "R0"))
    )
    assert what_changed(before, after) == ["A new room for 2 cases."]


def test_a_lone_bar_leaves_room_for_its_label():
    assert bars(pd.Series({"OR 1": -800.0}), "Saving").layout.xaxis.range == (-1000, 200)
