"""Limits, staggered starts and the costs of those who direct, against the oracle."""

import numpy as np
import pytest

import orasp
from orasp.durations.sampling import draw
from orasp.evaluation import corners, simulation
from orasp.evaluation.budget import budget_case
from orasp.evaluation.linear_rules import best_rules
from orasp.evaluation.replay import total_costs
from orasp.model.arrays.instance import Instance
from orasp.model.options import COST_PRESETS
from orasp.solving.solver import assess
from tests import oracle
from tests.tiny_days import random_plan, seeds, team_day


def planned(seed, cases, rooms=4, people=5, **options):
    options |= COST_PRESETS[seed % 3 + 1] | {"gamma": (0, 0.3, 0, 0.95)[seed % 4]}
    day = team_day(seed, cases, rooms, people, lists=seed % 5 == 4, **options)
    return day, random_plan(day, seed)


@pytest.mark.parametrize("seed", seeds(24, 34))
def test_each_part_of_the_cost_is_the_oracles(seed, monkeypatch):
    monkeypatch.setattr(simulation, "SIMULATED_DAYS", 4)
    day, plan = planned(seed, 10, 7, 8)
    found, durations = orasp.evaluate(day, plan), draw(day, "lognormal", 4)
    truths = [oracle.simulate(day, plan, d) for d in durations.T]
    for part, costs in found.costs.items():
        assert costs == pytest.approx([truth[part] for truth in truths], abs=1e-6), part
    assert found.fixed_cost == oracle.fixed_cost(day, plan.bookings)
    instance = Instance.of(day)
    totals = total_costs(instance, instance.layout(plan), durations)
    assert totals == pytest.approx(found.total_cost)


def test_the_oracles_lp_is_its_simulation_unless_a_limit_binds():
    shortfalls = []
    for seed in range(20):
        day, plan = planned(seed, 8, 7, 8)
        durations = np.random.default_rng(seed).uniform(10, 200, 8)
        truth = sum(oracle.simulate(day, plan, durations).values())
        shortfalls.append(truth - oracle.operating_cost(day, plan, durations))
    assert min(shortfalls) > -1e-6
    assert np.median(shortfalls) < 1e-6 < max(shortfalls)


@pytest.mark.parametrize("listed", [14, 0], ids=["every corner", "climb and MILP"])
@pytest.mark.parametrize("seed", seeds(8, 20))
def test_the_worst_case_is_exact_or_marked_as_an_upper_bound(seed, listed, monkeypatch):
    monkeypatch.setattr(corners, "MAX_LISTED", listed)
    day, plan = planned(seed, 4, model="dro-cvar")
    found, floor = assess(day, plan), oracle.worst_on_grid(day, plan, day.options.gamma)
    assert found.objective >= floor - 0.02
    assert found.objective_kind == "upper bound" or found.objective <= floor + 0.02


@pytest.mark.parametrize("seed", seeds(4, 8))
def test_linear_rules_never_undercut_the_worst_case(seed):
    day, plan = planned(seed, 4, model="dro-cvar")
    instance = Instance.of(day)
    layout = instance.layout(plan)
    floor = oracle.worst_on_grid(day, plan, day.options.gamma) - instance.fixed_cost(layout)
    assert best_rules(instance, layout)[0] >= floor - 0.02
    moved = best_rules(instance, layout, True)[1]
    assert oracle.keeps_rules(day, instance.plan(instance.on_step(moved)))


@pytest.mark.parametrize("seed", seeds(4, 8))
def test_a_budget_of_one_covers_the_worst_single_case(seed):
    day, plan = planned(seed, 5, budget=0.2)
    instance = Instance.of(day)
    mean, reach = instance.mean, np.diag(instance.high - instance.mean)
    days = [mean, *(mean + reach), *(mean - reach)]
    truth = max(sum(oracle.simulate(day, plan, d).values()) for d in days)
    assert budget_case(instance, instance.layout(plan)).high >= truth - 0.02
