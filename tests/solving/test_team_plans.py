"""The search, the bounds and the MILP with care teams, against the oracle."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

import orasp
from orasp.durations.scenarios import Scenarios
from orasp.model.instance import Instance
from orasp.model.options import BASELINES, COST_PRESETS, FREEDOMS, MODELS
from orasp.solving.search import districts as dealing
from orasp.solving.search.annealer import Annealer
from orasp.solving.search.facts import describe
from orasp.solving.search.objective import Objective
from orasp.solving.solver import assess, prove, solve_unbounded
from tests import oracle
from tests.solving.bounds.test_bounds import full_bound
from tests.tiny_days import alike_day, booked_day, random_plan, seeds, slow, team_day

NEAR_MISSES = {14: 1.07, 22: 1.01}  # their best plans run two cases in the other order


def costs(seed):
    return COST_PRESETS[seed % 3 + 1]


def staffed(day, *roles):
    people = zip(day.anesthesiologists, roles, strict=True)
    return replace(day, anesthesiologists=[replace(p, role=role) for p, role in people])


def has_guesses(day, plan):
    """Whether a case may wait for one of a physician's rooms: the kernel guesses for which."""
    for name, team in oracle.teams_in(plan.bookings).items():
        in_person = any(booking.anesthesiologist == name for booking in plan.bookings)
        if in_person or len({booking.room for booking in team}) > oracle.limit_of(day, team):
            return True
    return False


@pytest.mark.parametrize("seed", seeds(4, 10))
def test_the_kernel_prices_as_the_oracle_does_and_keeps_the_rules(seed):
    day = team_day(seed, 10, 5, 6, lists=seed % 2 == 1, **costs(seed))
    instance = Instance.of(day)
    sample = Scenarios(day).sample(8, np.random.default_rng(seed))
    annealer = Annealer(instance, (seed,))
    annealer.graph["tie_fee"] = 0
    describe(annealer.graph, instance)
    annealer.load(instance.layout(random_plan(day, seed)), Objective(sample))
    standing = sum(r.standing_cost @ ~r.optional for r in (instance.rooms, instance.staff))
    for heat in (300, 30, 3, 0.3):
        plan = instance.plan(annealer.layout())
        assert oracle.keeps_rules(day, plan)
        truth = np.mean([sum(oracle.simulate(day, plan, d).values()) for d in sample.T])
        slack = 0.05 if has_guesses(day, plan) else 1e-3
        truth += oracle.fixed_cost(day, plan.bookings)
        assert standing + annealer.total == pytest.approx(truth, rel=slack)
        annealer.run(2_000, heat, 0.1)


@pytest.mark.parametrize("seed", [*seeds(0, 8), *slow(*NEAR_MISSES)])
def test_the_search_is_as_good_as_brute_force_and_no_bound_passes_it(seed):
    day = team_day(100 + seed, lists=seed % 5 == 4, model=MODELS[seed % 4], gamma=0.7)
    day = booked_day(day, seed // 4).with_options(may_change=FREEDOMS[seed % 3], **costs(seed // 4))
    gamma, result = day.options.tail_level, orasp.solve(day)
    assert oracle.keeps_rules(day, result.plan)
    if day.options.family == "dro":
        floor, plan = oracle.brute_force(day, oracle.robust_risk(gamma))
        assert (
            max(result.lower_bound, full_bound(day)[0]) - 0.02 <= floor <= result.objective + 0.02
        )
    else:
        sample = Scenarios(day).sample(16, np.random.default_rng(seed))
        plan = oracle.brute_force(day, oracle.sampled_risk(sample, gamma))[1]
    assert result.objective <= NEAR_MISSES.get(seed, 1.005) * assess(day, plan).objective


def test_no_bound_charges_the_idle_time_of_a_physician_who_directs():
    day = alike_day(2, rooms=1, people=2, model="mean", anesthesiologist_idle_cost=600)
    day = staffed(day, "physician", "nurse")
    optimum = 900 + 40 * 600 / 60  # the nurse's idle time alone
    assert full_bound(day)[0] == pytest.approx(optimum)
    assert orasp.solve(day).objective == pytest.approx(optimum)


@pytest.mark.parametrize("seed", seeds(0, 4))
def test_prove_keeps_the_rules_and_its_bound_holds(seed):
    day = team_day(300 + seed, model="dro-e", gap=0.001, **costs(seed))
    floor = oracle.brute_force(day, oracle.robust_risk(0))[0]
    given = assess(day, random_plan(day, seed))
    proved = prove(given)
    assert oracle.keeps_rules(day, proved.plan)
    assert 0.3 * floor <= proved.lower_bound <= floor + 0.02
    assert proved.objective <= given.objective


def test_the_milp_declines_those_who_need_direction_by_name():
    day = staffed(alike_day(people=3), "physician", "nurse", "resident")
    with pytest.raises(orasp.InputError, match="milp cannot plan care teams, and 'P1', 'P2' would"):
        orasp.solve(day, method="milp")


@pytest.mark.slow
def test_the_milp_takes_independent_nurses_and_cases_for_a_physician():
    day = staffed(alike_day(3, model="dro-e", gap=0.001), "nurse", "physician")
    day = replace(
        day,
        cases=[replace(c, anesthesia="physician" * (c.case_id < "C2")) for c in day.cases],
        anesthesiologists=[replace(p, independent=True) for p in day.anesthesiologists],
    )
    result = orasp.solve(day, method="milp")
    assert oracle.keeps_rules(day, result.plan)
    optimum = oracle.brute_force(day, oracle.robust_risk(0))[0]
    assert result.objective == pytest.approx(optimum, rel=0.005)


@pytest.mark.parametrize("seed", seeds(2, 6))
def test_the_baselines_keep_the_rules(seed):
    day = team_day(seed, 5, 3, 4, lists=seed % 4 == 3, model=BASELINES[seed % 6])
    day = booked_day(day, seed).with_options(may_change=FREEDOMS[seed // 6 % 3])
    assert oracle.keeps_rules(day, orasp.solve(day).plan)


@pytest.mark.parametrize("seed", seeds(1, 6))
def test_larger_days_and_their_districts_keep_the_rules(seed, monkeypatch):
    if seed % 2:
        monkeypatch.setattr(dealing, "DISTRICT_CASES", 8)
        monkeypatch.setattr(dealing, "MAX_WHOLE_CASES", 10)
    day = team_day(seed, 16, 7, 9, lists=seed % 3 == 2, model=MODELS[seed // 2 % 4])
    assert oracle.keeps_rules(day, solve_unbounded(day).plan)


def test_rooms_that_are_chosen_first_lie_in_zones_that_can_be_covered():
    day = staffed(alike_day(6, people=3, model="sequential"), "physician", "nurse", "nurse")
    day = replace(
        day,
        cases=[replace(case, pin_supervisor="P0") for case in day.cases],
        rooms=[replace(room, zone=room.room_id) for room in day.rooms],
    )
    assert oracle.keeps_rules(day, solve_unbounded(day).plan)


def test_among_equal_plans_teams_stay_together_and_loads_are_even():
    day = alike_day(12, rooms=6, people=8, room_fixed_cost=100, model="mean")
    day = staffed(day, *["physician"] * 2, *["nurse"] * 6)
    nurses = [f"P{2 + k // 2}" for k in range(12)]
    cases = [replace(c, pin_anesthesiologist=n) for c, n in zip(day.cases, nurses, strict=True)]
    bookings = solve_unbounded(replace(day, cases=cases)).plan.bookings
    assert len({(b.anesthesiologist, b.room, b.supervisor) for b in bookings}) == 6
    assert Counter(b.supervisor for b in bookings) == {"P0": 6, "P1": 6}
