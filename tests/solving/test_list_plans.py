"""The search, the bounds and re-planning under a list's rules, against the oracle."""

from dataclasses import replace

import numpy as np
import pytest

import orasp
from orasp.durations.scenarios import Scenarios
from orasp.model.instance import Instance
from orasp.model.may_change import within_booking
from orasp.model.options import BASELINES, COST_PRESETS, FREEDOMS, MODELS
from orasp.model.plan_check import plan_problems
from orasp.solving.search import districts as dealing
from orasp.solving.search.annealer import Annealer
from orasp.solving.search.facts import describe
from orasp.solving.search.objective import Objective
from orasp.solving.solver import assess, prove, solve_unbounded
from tests import oracle
from tests.solving.bounds.test_bounds import full_bound
from tests.tiny_days import alike_day, booked_day, random_plan, ruled_day, seeds, slow

NEAR_MISSES = (14, 22)  # their best plans lie several moves from any good one


def costs(seed):
    return COST_PRESETS[seed % 3 + 1]


@pytest.mark.parametrize("seed", seeds(4, 7))
def test_the_kernel_prices_as_the_oracle_does_and_keeps_the_rules(seed):
    day = ruled_day(seed, 10, 4, 4, pools=seed % 2 == 1, **costs(seed))
    instance = Instance.of(day)
    sample = Scenarios(day).sample(8, np.random.default_rng(seed))
    annealer = Annealer(instance, (seed,))
    annealer.graph["tie_fee"] = 0
    describe(annealer.graph, instance)
    annealer.load(instance.layout(random_plan(day, seed)), Objective(sample))
    standing = sum(r.standing_cost @ ~r.optional for r in (instance.rooms, instance.staff))
    for heat in (300, 30, 3):
        plan = instance.plan(annealer.layout())
        assert oracle.keeps_rules(day, plan)
        truth = np.mean([sum(oracle.simulate(day, plan, d).values()) for d in sample.T])
        truth += oracle.fixed_cost(day, plan.bookings)
        slack = 0.1 if seed % 2 else 1e-5  # in a pool, it guesses which unit is free first
        assert standing + annealer.total == pytest.approx(truth, rel=slack)
        annealer.run(2_000, heat, 0.1)


@pytest.mark.parametrize("seed", [62, *seeds(0, 12), *slow(*NEAR_MISSES)])
def test_the_search_is_as_good_as_brute_force(seed):
    day = ruled_day(100 + seed, model=MODELS[seed % 4], gamma=0.7, **costs(seed // 4))
    day = booked_day(day, seed // 4).with_options(may_change=FREEDOMS[seed % 3])
    gamma, result = day.options.tail_level, orasp.solve(day)
    assert oracle.keeps_rules(day, result.plan)
    if day.options.family == "dro":
        optimum = oracle.brute_force(day, oracle.robust_risk(gamma))[0]
        assert result.lower_bound - 0.02 <= optimum <= result.objective + 0.02
    else:
        sample = Scenarios(day).sample(24, np.random.default_rng(seed))
        optimum = assess(
            day, oracle.brute_force(day, oracle.sampled_risk(sample, gamma))[1]
        ).objective
    assert result.objective <= (1.04 if seed in NEAR_MISSES else 1.005) * optimum


@pytest.mark.parametrize("seed", seeds(1, 6))
def test_no_bound_passes_the_brute_force_optimum(seed):
    day = ruled_day(200 + seed, pools=seed % 4 == 3, model=MODELS[2 + seed % 2], **costs(seed))
    optimum = oracle.brute_force(day, oracle.robust_risk(day.options.tail_level))[0]
    assert 0.25 * optimum <= full_bound(day)[0] <= optimum + 1e-6


def test_the_bound_counts_the_turnovers_that_a_surgeon_must_wait_for():
    day = alike_day(3, rooms=1, people=1, model="mean", preset="practice")
    day = replace(
        day,
        cases=[replace(case, surgeon="S") for case in day.cases],
        rooms=[replace(day.rooms[0], turnover_min=20, closes=960)],
        anesthesiologists=[replace(day.anesthesiologists[0], shift_end=960)],
    )
    assert full_bound(day)[0] == pytest.approx(900 + 2 * 20 * 150 / 60)


@pytest.mark.parametrize("seed", seeds(0, 4))
def test_prove_keeps_the_rules_and_bounds_a_day_with_pools(seed):
    day = ruled_day(300 + seed, pools=seed % 2 == 1, model="dro-e", gap=0.001)
    floor = oracle.brute_force(day, oracle.robust_risk(0))[0]
    proved = prove(assess(day, random_plan(day, seed)))
    assert oracle.keeps_rules(day, proved.plan)
    assert 0.995 * floor <= proved.lower_bound <= floor + 0.02
    assert seed % 2 or proved.objective <= 1.005 * floor


@pytest.mark.parametrize("seed", seeds(2, 8))
def test_the_baselines_keep_the_rules(seed):
    day = ruled_day(seed, 5, pools=seed % 4 < 2, model=BASELINES[seed % 6])
    day = booked_day(day, seed).with_options(may_change=FREEDOMS[seed // 6 % 3])
    assert oracle.keeps_rules(day, solve_unbounded(day).plan)


def test_rooms_that_are_chosen_first_leave_an_order_possible():
    day = alike_day(2, model="sequential")
    first, second = (replace(case, surgeon="S") for case in day.cases)
    cases = replace(first, list_order=1, position="last"), replace(second, list_order=2)
    day = replace(day, cases=cases)
    assert oracle.keeps_rules(day, solve_unbounded(day).plan)


@pytest.mark.parametrize("seed", seeds(1, 8))
def test_replanning_keeps_the_past_and_the_rules(seed):
    day = ruled_day(seed, 6, 3, 3, pools=seed % 2 == 1, model=MODELS[seed % 4])
    day = booked_day(day, seed).with_options(may_change=FREEDOMS[seed % 3])
    plan = solve_unbounded(day).plan
    kept = orasp.solve(day, keep=plan)
    assert oracle.keeps_rules(day, kept.plan)
    assert kept.objective <= 1.002 * assess(day, plan).objective
    later = orasp.solve(day, keep=plan, now=515)
    assert not list(plan_problems(within_booking(later.day), later.plan))
    assert {b for b in later.plan.bookings if b.start < 515} == {
        b for b in plan.bookings if b.start < 515
    }


@pytest.mark.parametrize("seed", seeds(1, 4))
def test_districts_keep_the_rules(seed, monkeypatch):
    monkeypatch.setattr(dealing, "DISTRICT_CASES", 8)
    monkeypatch.setattr(dealing, "MAX_WHOLE_CASES", 10)
    day = ruled_day(seed, 16, 7, 7, pools=seed % 2 == 0, model=MODELS[seed % 4])
    assert len(dealing.districts(Instance.of(day))) == 2
    assert oracle.keeps_rules(day, solve_unbounded(day).plan)
