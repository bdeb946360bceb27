"""The DRO models where the estimates may be off, and their ties where ranges are given."""

from dataclasses import replace

import numpy as np
import pytest

import orasp
from orasp.durations.doubts import stretched
from orasp.durations.sampling import draw
from orasp.solving.search import search
from orasp.solving.solver import assess, solve_unbounded
from tests.tiny_days import alike_day, tiny_day


def without_ranges(day):
    return replace(day, cases=[replace(c, low_min=None, high_min=None) for c in day.cases])


def test_estimates_are_the_default_under_practice_unless_every_range_is_stated():
    stated = tiny_day(0)
    bare = without_ranges(stated)
    assert bare.ambiguity == stated.with_options(preset="practice").ambiguity == "range"
    assert bare.with_options(preset="practice").ambiguity == "estimates"
    assert bare.with_options(preset="practice", ambiguity="range").ambiguity == "range"


def test_a_doubted_day_is_longer_and_wider_by_the_doubts():
    days = draw(alike_day(mean_doubt=0.1, spread_doubt=0.5), "longer-wider", 100_000)
    assert (days.mean(), days.std()) == pytest.approx((110, 66), rel=0.01)


@pytest.mark.parametrize("model", ["dro-e", "dro-cvar"])
@pytest.mark.parametrize("idle_cost", [0, 3000])  # with the latter, short days are the worse
def test_the_objective_is_the_worst_of_the_family(model, idle_cost):
    day = tiny_day(3, cases=4, model=model, ambiguity="estimates", room_idle_cost=idle_cost)
    result = orasp.solve(day)
    plain = day.with_options(model=model.replace("dro", "sp"))
    members = [
        assess(stretched(plain, factor, widening), result.plan).objective
        for factor in (0.95, 1, 1.05)
        for widening in (1, 1.1, 1.25)
    ]
    assert result.objective == pytest.approx(max(members), rel=0.003)
    assert result.lower_bound < result.objective


def test_the_cautious_promise_is_seldom_passed_when_cases_run_long():
    day = without_ranges(tiny_day(3, cases=5, rooms=3, people=3, preset="practice"))
    result = solve_unbounded(day.with_options(model="dro-cvar"))
    costs = orasp.evaluate(day, result.plan, "longer-wider").total_cost
    assert 0 < np.mean(costs > result.objective) <= 0.05


def test_of_plans_that_tie_the_better_on_ordinary_days_is_returned(monkeypatch):
    day = alike_day(3, 1, 1, model="dro-cvar")
    day = replace(day, rooms=[replace(day.rooms[0], closes=1200)])
    day = replace(day, anesthesiologists=[replace(day.anesthesiologists[0], shift_end=1200)])
    chosen = solve_unbounded(day)
    monkeypatch.setattr(search, "_break_ties", lambda runs, targets: None)
    first = solve_unbounded(day)
    assert chosen.objective <= 1.0025 * first.objective
    assert orasp.evaluate(day, chosen.plan).mean_cost < orasp.evaluate(day, first.plan).mean_cost
