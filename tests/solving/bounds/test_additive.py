"""The additive bound against brute force, where each case has a few equally likely durations."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import orasp
from benchmarks.synthetic import synthetic_day
from orasp.durations.scenarios import Scenarios
from orasp.durations.tilting import long_days
from orasp.evaluation.replay import total_costs
from orasp.model.arrays.instance import Instance
from orasp.model.options import COST_PRESETS
from orasp.solving.bounds import multipliers
from orasp.solving.bounds.lanes import without_direction
from orasp.solving.bounds.sharing import AdditiveBound
from tests import oracle
from tests.tiny_days import alike_day, random_plan, ruled_day, seeds, team_day, tiny_day


def bound_and_optimum(day, strata=None):
    instance = without_direction(Instance.of(day))
    values = (
        Scenarios(day).strata(strata) if strata else np.column_stack([instance.low, instance.high])
    )
    bound = AdditiveBound(instance, values, upper_bound=1e6)
    found = [bound.value]
    while not bound.is_done:
        bound.step(lambda: False)
        found.append(bound.value)
    assert found == sorted(found)
    every_day = np.array(list(product(*values))).T
    return bound.value, oracle.brute_force(day, oracle.sampled_risk(every_day, 0))[0]


@pytest.mark.parametrize("make", [tiny_day, ruled_day, team_day])
@pytest.mark.parametrize("seed", seeds(3, 6))
def test_it_never_passes_the_optimum(seed, make):
    rates = COST_PRESETS[seed % 3 + 1] | {"waiting_cost": (200, 20)[seed % 5 == 4]}
    bound, optimum = bound_and_optimum(make(300 + seed, **rates).with_options(preset="practice"))
    assert bound <= optimum + 1e-6


@pytest.mark.parametrize("surgeons", [["", "", ""], ["S", "S", "S"], ["S", "S|T", "T"]])
@pytest.mark.parametrize("rooms", [1, 2])
def test_it_comes_close_where_it_forgets_nothing(surgeons, rooms):
    day = alike_day(3, rooms, rooms, preset="practice", anesthesiologist_overtime_cost=0)
    cases = [replace(case, surgeon=name) for case, name in zip(day.cases, surgeons, strict=True)]
    places = [replace(room, turnover_min=10, closes=800) for room in day.rooms]
    bound, optimum = bound_and_optimum(replace(day, cases=cases, rooms=places))
    assert (0.7 if "S|T" in surgeons else 0.85) * optimum <= bound <= optimum + 1e-6


def test_it_counts_delays_that_pile_up_along_a_room(monkeypatch):
    day = alike_day(3, 1, 1, anesthesiologist_overtime_cost=0)
    day = replace(
        day, rooms=[replace(day.rooms[0], closes=480 + round(3.2 * day.cases[0].mean_min))]
    )
    bound, optimum = bound_and_optimum(day, strata=6)
    monkeypatch.setattr(multipliers, "SLOPES", np.zeros(1))
    plain, _ = bound_and_optimum(day, strata=6)
    assert plain + (optimum - plain) / 3 < bound <= optimum + 1e-6


@pytest.mark.parametrize(
    "second", [{}, {"shift_start": 570, "shift_end": 900}, {"duty": "on-call", "call_cost": 150}]
)
def test_it_counts_what_people_cost(second):
    """Two cases must run at once, though the second person may come late or need a call."""
    day = alike_day(2, 2, 2, room_fixed_cost=0)
    closes = 480 + round(day.cases[0].mean_min)
    people = [replace(person, shift_end=closes) for person in day.anesthesiologists]
    rooms = [replace(room, closes=closes) for room in day.rooms]
    day = replace(day, rooms=rooms, anesthesiologists=[people[0], replace(people[1], **second)])
    bound, optimum = bound_and_optimum(day, strata=6)
    rooms_alone, _ = bound_and_optimum(day.with_options(anesthesiologist_overtime_cost=0), strata=6)
    assert rooms_alone + 5 < bound <= optimum + 1e-6


def test_long_days_cost_more_than_the_mean_and_less_than_the_cvar():
    day = tiny_day(5, cases=6, rooms=3, people=3)
    plan, (long,) = random_plan(day, 0), long_days([day], 0.05)
    outcome, instance = orasp.evaluate(day, plan), Instance.of(long)
    sample = Scenarios(long).sample(4096, np.random.default_rng(0))
    mean = total_costs(instance, instance.layout(plan), sample).mean()
    assert 1.02 * outcome.mean_cost < mean < outcome.bad_day_cost


def test_a_day_whose_cases_all_differ_gets_a_useful_bound():
    assert orasp.solve(synthetic_day(16)).gap < 0.12
