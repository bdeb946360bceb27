"""The search, the bounds and the MILP with care teams, against the oracle."""

from collections import Counter
from dataclasses import replace

import pytest

import orasp
from orasp.model.options import MODELS
from orasp.solving.search import params
from orasp.solving.solver import assess, prove, solve_unbounded
from tests import oracle
from tests.solving.bounds.test_bounds import full_bound
from tests.tiny_days import (
    alike_day,
    costs,
    random_plan,
    seeds,
    staffed,
    team_day,
)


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


@pytest.mark.parametrize("seed", seeds(1, 6))
def test_larger_days_and_their_parts_keep_the_rules(seed, monkeypatch):
    if seed % 2:
        monkeypatch.setattr(params, "PART_CASES", 7)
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
