"""Bounds are raised under a ceiling far above the optimum, so that nothing clamps a wrong one."""

from dataclasses import replace

import numpy as np
import pytest

import orasp
from orasp.durations.scenarios import Scenarios
from orasp.model.arrays.instance import Instance
from orasp.model.options import COST_PRESETS
from orasp.solving.bounds.group_bound import GroupBound
from orasp.solving.models import model_of
from orasp.solving.solver import assess, prove
from tests import oracle
from tests.tiny_days import alike_day, random_plan, seeds, tiny_day


def open_bound(day):
    instance = Instance.of(day)
    return GroupBound(
        instance, model_of(day).distributions(instance), lambda: None, upper_bound=1e6
    )


def full_bound(day):
    bound = open_bound(day)
    while bound.next_work:
        bound.step(lambda: False)
    return bound.best()


def unlinked(day):
    """Without what the bound forgets, so that it comes as close to the optimum as it can."""
    free = {"surgeon": "", "earliest_start": None, "latest_start": None}
    return replace(day, cases=[replace(case, **free) for case in day.cases])


@pytest.mark.parametrize("seed", seeds(8, 16))
def test_no_robust_bound_exceeds_the_brute_force_optimum(seed):
    rates = {
        "waiting_cost": (200, 20)[seed % 5 == 0],
        "room_overtime_cost": (450, 0)[seed % 7 == 0],
    }
    model = ("dro-e", "dro-cvar")[seed % 2]
    day = tiny_day(100 + seed, model=model, **rates, **COST_PRESETS[seed % 3 + 1])
    day = unlinked(day) if seed % 4 else day
    optimum = oracle.brute_force(day, oracle.robust_risk(day.options.tail_level))[0]
    value, statistical = full_bound(day)
    assert not statistical
    assert 0.5 * optimum <= value <= optimum + 1e-6


@pytest.mark.parametrize("seed", range(4))
def test_no_sampled_bound_exceeds_the_brute_force_plan(seed):
    day = unlinked(tiny_day(200 + seed, **COST_PRESETS[seed % 3 + 1]))
    scenarios = Scenarios(day).sample(30, np.random.default_rng(seed))
    plan = oracle.brute_force(day, oracle.sampled_risk(scenarios, 0))[1]
    assert full_bound(day)[0] <= assess(day, plan).objective


@pytest.mark.parametrize("model", ["sp-e", "dro-e", "dro-cvar"])
@pytest.mark.parametrize(("rooms", "people"), [(3, 3), (3, 2), (2, 3)])
def test_the_bound_meets_the_plan_where_cases_are_alike(model, rooms, people):
    day = alike_day(cases=7, rooms=rooms, people=people, model=model)
    objective = orasp.solve(day).objective
    value, statistical = full_bound(day)
    assert 0.97 * objective <= value <= objective + 1e-6
    assert statistical == (model == "sp-e")


def test_auto_bounds_a_day_whose_cases_all_differ():
    result = orasp.solve(tiny_day(3, cases=16, rooms=6, people=6, model="dro-cvar"))
    assert 0 < result.lower_bound < result.objective


def test_prove_reaches_the_gap_and_shows_both_bounds():
    reports = []
    first = orasp.solve(orasp.example_day("paper-08"), model="dro-e", gap=0.001)
    result = prove(first, progress=reports.append)
    assert result.gap <= 0.001
    assert not result.stopped
    bounds = [report.lower_bound for report in reports if report.lower_bound]
    assert bounds == sorted(bounds)
    assert bounds[0] < 0.99 * bounds[-1]


def test_prove_takes_a_better_plan_from_the_milp():
    day = tiny_day(4, model="dro-e", gap=0.001)
    optimum = oracle.brute_force(day, oracle.robust_risk(0))[0]
    poor = assess(day, random_plan(day, 1))
    assert poor.objective > 1.1 * optimum
    proved = prove(poor)
    assert proved.lower_bound - 1e-3 <= optimum <= proved.objective <= 1.005 * optimum


def test_the_quick_bound_leaves_out_patterns_where_cases_all_differ(monkeypatch):
    steps = []
    monkeypatch.setattr(GroupBound, "step", lambda self, over: steps.append(self))
    result = orasp.solve(tiny_day(1, cases=9, rooms=4, people=4))
    assert not steps
    assert 0 < result.lower_bound <= result.objective


def test_a_pattern_bound_that_is_stopped_stays_valid():
    day = unlinked(tiny_day(3, cases=5, rooms=3, people=3, model="dro-e"))
    bound = open_bound(day)
    bound.step(lambda: True)
    assert 0 < bound.best()[0] <= full_bound(day)[0]
