import numpy as np
import pytest

import orasp
from orasp.evaluation.replay import replay, total_costs
from orasp.evaluation.risk import cvar
from orasp.model.arrays.instance import Instance
from orasp.model.options import COST_PRESETS
from tests import oracle
from tests.tiny_days import alike_day, random_plan, tiny_day


@pytest.mark.parametrize("seed", range(30))
def test_forward_pass_equals_the_second_stage_lp(seed):
    day = tiny_day(seed, cases=7, rooms=3, people=3, **COST_PRESETS[seed % 3 + 1])
    plan, instance = random_plan(day, seed), Instance.of(day)
    durations = np.random.default_rng(seed).uniform(10, 200, (7, 3))
    layout, truth = (
        instance.layout(plan),
        [oracle.operating_cost(day, plan, d) for d in durations.T],
    )
    assert total_costs(instance, layout, durations) - instance.fixed_cost(layout) == pytest.approx(
        truth
    )
    days = replay(instance, layout, durations)
    parts = [usage.overtime_cost + usage.idle_cost for usage in days.usage.values()]
    assert days.waiting_cost + sum(parts) == pytest.approx(truth)
    assert instance.fixed_cost(instance.layout(plan)) == oracle.fixed_cost(day, plan.bookings)


def test_cvar_splits_the_day_on_the_threshold():
    costs = np.arange(1.0, 11.0)
    assert cvar(costs, 0) == pytest.approx(5.5)
    assert cvar(costs, 0.8) == pytest.approx(9.5)
    assert cvar(costs, 0.75) == pytest.approx((10 + 9 + 0.5 * 8) / 2.5)


def test_two_uniform_cases_match_the_closed_form():
    day = alike_day(cases=2, rooms=1, people=1)
    plan = orasp.Plan((orasp.Booking("C0", "R0", "P0", 480), orasp.Booking("C1", "R0", "P0", 580)))
    evaluation = orasp.evaluate(day, plan, "IIIa")
    assert evaluation.mean_waiting_min == pytest.approx(50**2 / 2 / 90, rel=0.03)
    assert evaluation.cases["C0"].late_end == pytest.approx(480 + 60 + 0.9 * 90, abs=1)
    promised = float(np.median(evaluation.total_cost))
    assert (evaluation.disappointment(promised) > 0).mean() == pytest.approx(0.5, abs=0.01)


def test_a_plan_that_breaks_rules_is_refused_with_all_of_them():
    day = alike_day(cases=3)
    plan = orasp.Plan((orasp.Booking("C0", "R0", "P0", 400), orasp.Booking("C1", "R9", "P0", 500)))
    with pytest.raises(orasp.InputError) as caught:
        orasp.evaluate(day, plan)
    for words in ("'C2' is not in the plan", "before room 'R0' opens", "no room 'R9'"):
        assert words in str(caught.value)
