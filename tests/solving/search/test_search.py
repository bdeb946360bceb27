import itertools
from dataclasses import replace

import numpy as np
import pytest

import orasp
from benchmarks.synthetic import synthetic_day
from orasp.durations.scenarios import Scenarios
from orasp.evaluation.replay import total_costs
from orasp.evaluation.risk import cvar
from orasp.model.arrays.instance import Instance
from orasp.model.checks.plan_check import plan_problems
from orasp.model.options import COST_PRESETS, COSTS
from orasp.solving.search.kernel.annealer import Annealer
from orasp.solving.search.kernel.objective import Objective
from orasp.solving.search.kernel.state import MEAN, TAIL
from orasp.solving.solver import assess, solve_unbounded
from tests import oracle
from tests.tiny_days import alike_day, random_plan, seeds, tiny_day

MODELS = ("sp-e", "sp-cvar", "dro-e", "dro-cvar")


@pytest.mark.parametrize("seed", seeds(3, 6))
@pytest.mark.parametrize("model", ["dro-e", "dro-cvar"])
def test_robust_search_reaches_the_brute_force_optimum(model, seed):
    day = tiny_day(seed, model=model, gamma=(0.95, 0.4)[seed // 3], **COST_PRESETS[seed % 3 + 1])
    risk = oracle.robust_risk(day.options.tail_level)
    result = orasp.solve(day)
    assert result.objective_kind == "exact"
    assert result.objective == pytest.approx(oracle.value_of(day, result.plan, risk), abs=0.02)
    assert result.objective == pytest.approx(oracle.brute_force(day, risk)[0], rel=0.005)


@pytest.mark.parametrize("seed", seeds(1, 3))
@pytest.mark.parametrize("model", ["sp-e", "sp-cvar"])
def test_sampled_search_is_as_good_as_brute_force(model, seed):
    day = tiny_day(10 + seed, model=model, gamma=0.8, **COST_PRESETS[seed + 1])
    scenarios = Scenarios(day).sample(60, np.random.default_rng(seed))
    _, plan = oracle.brute_force(day, oracle.sampled_risk(scenarios, day.options.tail_level))
    assert orasp.solve(day).objective <= 1.003 * assess(day, plan).objective


@pytest.mark.parametrize("risk", [MEAN, TAIL])
@pytest.mark.parametrize("seed", range(5))
def test_incremental_score_tracks_the_simulator(seed, risk):
    day = tiny_day(seed, cases=14, rooms=5, people=5, gamma=0.75, **COST_PRESETS[3])
    instance, rng = Instance.of(day), np.random.default_rng(seed)
    sample = Scenarios(day).sample(400, rng)
    annealer = Annealer(instance, (seed,))
    annealer.load(instance.layout(random_plan(day, seed)), Objective(sample, risk=risk))

    def offset():
        layout = annealer.layout()
        costs = total_costs(instance, layout, sample)
        return annealer.total - cvar(costs, 0.75 * (risk == TAIL))

    before, score = offset(), annealer.total
    annealer.run(20_000, 3, 0.1)
    assert annealer.total < score - 500
    assert offset() == pytest.approx(before, abs=40)  # the fees that break ties


@pytest.mark.parametrize("seed", range(12))
def test_plans_obey_pins_windows_and_the_step(seed):
    day = tiny_day(seed, cases=9, rooms=4, people=4, model=MODELS[seed % 4], start_step=10)
    plan = orasp.solve(day).plan
    assert not list(plan_problems(day, plan))
    assert all(booking.start % 10 == 0 for booking in plan.bookings)


def test_a_window_between_two_steps_is_kept():
    day = alike_day(start_step=15)
    fixed = replace(day.cases[0], earliest_start=547, latest_start=548)
    plan = orasp.solve(replace(day, cases=(fixed, *day.cases[1:]))).plan
    assert {b.case_id: b.start for b in plan.bookings}["C0"] == 547


@pytest.mark.parametrize("model", MODELS)
def test_the_same_seed_gives_the_same_plan(model):
    day = tiny_day(1, cases=10, rooms=4, people=4, model=model)
    assert orasp.solve(day).plan == orasp.solve(day).plan


@pytest.mark.parametrize("model", MODELS)
def test_stop_returns_a_feasible_plan(model):
    day, calls = orasp.example_day("hospital"), itertools.count()
    result = orasp.solve(day, model=model, stop=lambda: next(calls) > 3)
    assert result.stop_reason == "stopped"
    assert not list(plan_problems(day, result.plan))


def test_the_time_limit_is_reported():
    result = orasp.solve(orasp.example_day("paper-12"), time_limit=0.001)
    assert result.stopped
    assert result.stop_reason == "time limit"


def test_nobody_is_called_in_or_moved_for_nothing():
    day = alike_day(cases=6, rooms=3, people=5, call_cost=0, anesthesiologist_overtime_cost=0)
    free = orasp.Anesthesiologist(anesthesiologist_id="Free", duty="on-call")
    result = orasp.solve(replace(day, anesthesiologists=(free, *day.anesthesiologists)))
    assert result.called_in == ()
    pairs = {(booking.room, booking.anesthesiologist) for booking in result.plan.bookings}
    assert len(pairs) == len(result.open_rooms) == len({person for _, person in pairs})


def test_a_day_without_costs_or_spread_is_planned():
    day = alike_day(**dict.fromkeys(COSTS, 0))
    sure = [replace(case, sd_min=0, low_min=None, high_min=None) for case in day.cases]
    for model in MODELS:
        assert orasp.solve(replace(day, cases=sure), model=model).objective == 0


@pytest.mark.slow
def test_on_a_large_varied_day_sp_cvar_guards_bad_days_better_than_sp_e():
    day = synthetic_day(44, seed=1)
    average, cautious = (
        orasp.evaluate(day, solve_unbounded(day.with_options(model=model)).plan)
        for model in ("sp-e", "sp-cvar")
    )
    assert cautious.bad_day_cost < average.bad_day_cost


def test_of_equal_plans_the_booked_rooms_and_people_are_kept():
    day = alike_day(cases=2, room_fixed_cost=0)
    booked = [("R1", "P0"), ("R0", "P1")]
    cases = [
        replace(c, room=r, anesthesiologist=p) for c, (r, p) in zip(day.cases, booked, strict=True)
    ]
    plan = orasp.solve(replace(day, cases=cases)).plan
    assert sorted((b.case_id, b.room, b.anesthesiologist) for b in plan.bookings) == [
        ("C0", *booked[0]),
        ("C1", *booked[1]),
    ]


def test_more_effort_is_never_worse_and_drafts_come_on_the_way():
    day, reports = synthetic_day(12), []
    once = solve_unbounded(day)
    twice = solve_unbounded(day.with_options(effort=2), progress=reports.append)
    assert twice.objective <= once.objective
    assert any(report.message.startswith("Search 2 of 2") for report in reports)
    first = next(report for report in reports if report.plan)
    assert first.fraction < 0.1
    assert not list(plan_problems(day, first.plan))
