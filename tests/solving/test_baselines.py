from itertools import product

import numpy as np
import pytest

import orasp
from orasp.model.checks.plan_check import plan_problems
from orasp.model.options import BASELINES, COST_PRESETS
from orasp.solving.solver import assess
from tests import oracle
from tests.tiny_days import alike_day, random_plan, tiny_day


def budget_corners(day, size):
    for signs in product((-1, 0, 1), repeat=len(day.cases)):
        if np.count_nonzero(signs) <= size:
            pairs = zip(day.cases, signs, strict=True)
            yield [c.mean_min + sign * (c.high_min - c.mean_min) for c, sign in pairs]


def budget_risk(size):
    def risk(lp, day, bookings):
        for k, corner in enumerate(budget_corners(day, size)):
            cost = oracle.second_stage(lp, day, bookings, corner, k)
            lp.at_least({"worst": 1, **{name: -rate for name, rate in cost.items()}}, 0)
        return {"worst": 1}

    return risk


@pytest.mark.parametrize("seed", range(9))
def test_the_budgeted_worst_case_equals_enumeration(seed):
    day = tiny_day(seed, cases=5, rooms=3, model="ro", budget=0.3, **COST_PRESETS[seed % 3 + 1])
    plan = random_plan(day, seed)
    result = assess(day, plan)
    assert result.objective_kind == "exact"
    assert result.objective == pytest.approx(oracle.value_of(day, plan, budget_risk(2)), abs=0.01)


@pytest.mark.parametrize("seed", range(3))
def test_ro_is_solved_exactly_and_bounded_truthfully(seed):
    day = tiny_day(30 + seed, model="ro", budget=0.3, gap=0, **COST_PRESETS[seed + 1])
    optimum = oracle.brute_force(day, budget_risk(1))[0]
    exact, searched = orasp.solve(day, method="milp"), orasp.solve(day)
    assert exact.lower_bound == pytest.approx(optimum, abs=0.5)
    assert exact.objective == pytest.approx(optimum, rel=0.005)
    assert searched.lower_bound <= optimum + 1e-6 <= searched.objective + 2e-6


@pytest.mark.parametrize("seed", range(12))
def test_linear_rules_never_cost_less_than_the_exact_worst_case(seed):
    risk = ("e", "cvar")[seed % 2]
    day = tiny_day(seed, cases=5, rooms=3, model=f"ldr-{risk}", **COST_PRESETS[seed % 3 + 1])
    plan = random_plan(day, seed)
    exact = oracle.value_of(day, plan, oracle.robust_risk(day.options.tail_level))
    assert exact - 1e-4 <= assess(day, plan).objective <= 1.3 * exact


def test_linear_rules_are_exact_for_a_single_case():
    day = alike_day(cases=1, model="ldr-e")
    plan = orasp.Plan((orasp.Booking("C0", "R0", "P0", 600),))
    assert assess(day, plan).objective == pytest.approx(900 + 30 * 10 * 40 / 90)


@pytest.mark.parametrize("method", ["auto", "milp"])
def test_mean_reaches_the_deterministic_optimum(method):
    day = tiny_day(5, model="mean", method=method, gap=0)
    means = np.array([[case.mean_min] for case in day.cases])
    result = orasp.solve(day)
    assert result.objective == pytest.approx(
        oracle.brute_force(day, oracle.sampled_risk(means, 0))[0]
    )
    assert not result.bound_statistical


def test_sequential_opens_the_papers_rooms_and_costs_more():
    day = orasp.example_day("paper-04")
    sequential = orasp.solve(day, model="sequential")
    assert len(sequential.open_rooms) == 9
    assert sequential.objective > 1.02 * orasp.solve(day).objective > sequential.lower_bound


def test_rath_ignores_waiting_but_its_result_keeps_the_real_costs():
    result = orasp.solve(alike_day(), model="ro-rath")
    assert result.day.options.waiting_cost == 200
    assert result.objective == orasp.solve(alike_day(), model="ro", waiting_cost=0).objective


@pytest.mark.parametrize("model", BASELINES)
def test_each_baseline_plans_eighty_cases_within_a_limit(model):
    day = orasp.example_day("paper-06")
    result = orasp.solve(day, model=model, time_limit=0.2)
    assert result.stop_reason == "time limit"
    assert not list(plan_problems(day, result.plan))
    assert 0 < result.lower_bound < result.objective


def test_linear_rules_decline_the_milp_with_a_reason():
    with pytest.raises(orasp.InputError, match="method auto"):
        orasp.solve(alike_day(), model="ldr-e", method="milp")
