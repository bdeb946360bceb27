"""Surgeons' costs, equipment and cases without anesthesia, against the oracle."""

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
from tests.tiny_days import random_plan, ruled_day


def planned(seed, cases, **options):
    day = ruled_day(seed, cases, 3, 3, **options, **COST_PRESETS[seed % 3 + 1])
    return day, random_plan(day, seed)


def robust(seed):
    return {"model": "dro-cvar", "gamma": (0, 0.3, 0, 0.95)[seed % 4]}


@pytest.mark.parametrize("seed", range(24))
def test_each_part_of_the_cost_is_the_oracles(seed, monkeypatch):
    monkeypatch.setattr(simulation, "SIMULATED_DAYS", 4)
    day, plan = planned(seed, 8, pools=seed % 2 == 1)
    found, durations = orasp.evaluate(day, plan), draw(day, "lognormal", 4)
    truths = [oracle.simulate(day, plan, d) for d in durations.T]
    for part, costs in found.costs.items():
        assert costs == pytest.approx([truth[part] for truth in truths], abs=1e-6), part
    assert found.surgeon_moves == oracle.moves(day, plan.bookings)
    assert found.fixed_cost == oracle.fixed_cost(day, plan.bookings)
    instance = Instance.of(day)
    assert total_costs(instance, instance.layout(plan), durations) == pytest.approx(
        found.total_cost
    )


@pytest.mark.parametrize("seed", range(6))
def test_the_oracles_lp_is_its_simulation(seed):
    day, plan = planned(seed, 7)
    durations = np.random.default_rng(seed).uniform(10, 200, 7)
    truth = sum(oracle.simulate(day, plan, durations).values())
    assert oracle.operating_cost(day, plan, durations) == pytest.approx(truth)


@pytest.mark.parametrize("listed", [14, 0], ids=["every corner", "climb and MILP"])
@pytest.mark.parametrize("seed", range(10))
def test_the_worst_case_is_exact_without_pools(seed, listed, monkeypatch):
    monkeypatch.setattr(corners, "MAX_LISTED", listed)
    day, plan = planned(seed, 5, **robust(seed))
    truth = oracle.value_of(day, plan, oracle.robust_risk(day.options.gamma))
    found = assess(day, plan)
    assert (found.objective, found.objective_kind) == (pytest.approx(truth, abs=0.02), "exact")


def test_the_worst_case_with_pools_is_exact_or_marked_as_an_upper_bound():
    kinds = set()
    for seed in range(16):
        day, plan = planned(seed, 4, pools=True, **robust(seed))
        found, floor = assess(day, plan), oracle.worst_on_grid(day, plan, day.options.gamma)
        assert found.objective >= floor - 0.02
        assert found.objective_kind == "upper bound" or found.objective <= floor + 0.02
        kinds.add(found.objective_kind)
    assert kinds == {"exact", "upper bound"}


@pytest.mark.parametrize("seed", range(8))
def test_linear_rules_never_undercut_the_worst_case(seed):
    day, plan = planned(seed, 4, pools=seed > 3, **robust(seed))
    instance = Instance.of(day)
    layout = instance.layout(plan)
    floor = oracle.worst_on_grid(day, plan, day.options.gamma) - instance.fixed_cost(layout)
    kept, (cost, moved) = best_rules(instance, layout)[0], best_rules(instance, layout, True)
    assert kept >= max(floor, cost) - 0.02
    assert oracle.keeps_rules(day, instance.plan(instance.on_step(moved)))
    if seed <= 3:
        assert best_rules(instance, moved)[0] == pytest.approx(cost, abs=0.02)


@pytest.mark.parametrize("seed", range(8))
def test_a_budget_of_one_finds_the_worst_single_case(seed):
    day, plan = planned(seed, 5, pools=seed > 4, budget=0.2)
    instance = Instance.of(day)
    mean, reach = instance.mean, np.diag(instance.high - instance.mean)
    days = [mean, *(mean + reach), *(mean - reach)]
    truth = max(sum(oracle.simulate(day, plan, d).values()) for d in days)
    found = budget_case(instance, instance.layout(plan)).high
    assert found >= truth - 0.02
    assert seed > 4 or found <= truth + 0.02
