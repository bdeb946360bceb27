"""The bounds, the MILP and parts under a list's rules, against the oracle."""

from dataclasses import replace

import pytest

from orasp.model.arrays.instance import Instance
from orasp.model.options import MODELS
from orasp.solving.search import params
from orasp.solving.search.decompose import decompose
from orasp.solving.solver import assess, prove, solve_unbounded
from tests import oracle
from tests.solving.bounds.test_bounds import full_bound
from tests.tiny_days import (
    alike_day,
    costs,
    random_plan,
    ruled_day,
    seeds,
)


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


def test_rooms_that_are_chosen_first_leave_an_order_possible():
    day = alike_day(2, model="sequential")
    first, second = (replace(case, surgeon="S") for case in day.cases)
    cases = replace(first, list_order=1, position="last"), replace(second, list_order=2)
    day = replace(day, cases=cases)
    assert oracle.keeps_rules(day, solve_unbounded(day).plan)


@pytest.mark.parametrize("seed", seeds(1, 4))
def test_parts_keep_the_rules(seed, monkeypatch):
    monkeypatch.setattr(params, "PART_CASES", 7)
    day = ruled_day(seed, 16, 7, 7, pools=seed % 2 == 0, model=MODELS[seed % 4])
    assert len(decompose(Instance.of(day))) == 2
    assert oracle.keeps_rules(day, solve_unbounded(day).plan)
