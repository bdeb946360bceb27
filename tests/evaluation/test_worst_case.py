import pytest

from orasp.evaluation import corners, pruning
from orasp.evaluation.worst_case import worst_case
from orasp.model.arrays.instance import Instance
from orasp.model.options import COST_PRESETS
from tests import oracle
from tests.tiny_days import random_plan, tiny_day


def _both(seed, hurry=False):
    gamma = (0, 0, 0.3, 0.95)[seed % 4]
    day = tiny_day(seed, cases=6, rooms=3, people=3, **COST_PRESETS[seed % 3 + 1])
    plan, instance = random_plan(day, seed), Instance.of(day)
    truth = oracle.value_of(day, plan, oracle.robust_risk(gamma))
    truth -= oracle.fixed_cost(day, plan.bookings)
    return worst_case(instance, instance.layout(plan), gamma, lambda: hurry), truth


@pytest.mark.parametrize("listed", [14, 0], ids=["every corner", "climb and MILP"])
@pytest.mark.parametrize("seed", range(24))
def test_worst_case_equals_the_lp_over_all_corners(seed, listed, monkeypatch):
    monkeypatch.setattr(corners, "MAX_LISTED", listed)
    found, truth = _both(seed)
    assert found.exact
    assert found.high == pytest.approx(truth, abs=0.02)


@pytest.mark.parametrize("seed", range(6))
def test_joining_small_parts_leaves_the_worst_mean_as_it_is(seed, monkeypatch):
    day = tiny_day(seed, cases=14, rooms=8, people=8)
    instance = Instance.of(day)
    layout = instance.layout(random_plan(day, seed))
    joined = worst_case(instance, layout, 0)
    monkeypatch.setattr(pruning, "JOINED_CASES", 1)
    assert worst_case(instance, layout, 0).high == pytest.approx(joined.high, abs=0.02)


@pytest.mark.parametrize("seed", range(12))
def test_a_hurried_worst_case_still_brackets_the_truth(seed):
    found, truth = _both(seed, hurry=True)
    assert found.low - 0.01 <= truth <= found.high + 0.01
