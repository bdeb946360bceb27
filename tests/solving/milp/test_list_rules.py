"""The MILP with surgeons' costs, orders, blocks and equipment, against the oracle."""

from dataclasses import replace

import numpy as np
import pytest

import orasp
from orasp.durations.sampling import draw
from orasp.model.arrays.instance import Instance
from orasp.model.options import COST_PRESETS
from orasp.model.records import Block
from orasp.model.replanning.may_change import within_booking
from orasp.solving.milp.backend import Compiled
from orasp.solving.milp.first_stage import write_layout
from orasp.solving.milp.master import Master
from orasp.solving.milp.subproblem import worst_durations
from orasp.solving.milp.symmetry import relabel
from tests import oracle
from tests.solving.milp.test_models import (
    ALL,
    MODELS,
    NONE,
    accepts,
    altered,
    assert_meets,
    corners,
    on_call_day,
    risk_of,
    solved,
)
from tests.tiny_days import booked_day, random_plan, ruled_day, seeds


@pytest.mark.parametrize("seed", seeds(2, 8))
def test_the_optimum_is_that_of_brute_force(seed):
    model, freedom = MODELS[seed % 4], ("all", "times", "all", "staff", "all")[seed % 5]
    day = ruled_day(seed, model=model, gap=0, gamma=0.4, **COST_PRESETS[seed % 3 + 1])
    day = booked_day(day, seed).with_options(may_change=freedom)
    scenarios = draw(day, "lognormal", 4) if model.startswith("sp") else None
    risk, instance = risk_of(day, scenarios), Instance.of(within_booking(day))
    optimum, incumbent = oracle.brute_force(day, risk)[0], solved(instance.day, ALL, scenarios)
    assert_meets(incumbent, optimum)
    plan = instance.plan(instance.on_step(incumbent.layout))
    assert oracle.keeps_rules(day, plan)
    assert oracle.value_of(day, plan, risk) == pytest.approx(optimum, rel=0.01)


@pytest.mark.parametrize("seed", seeds(6, 9))
def test_any_plan_costs_what_the_oracle_says(seed):
    day = ruled_day(seed, 6, 3, 3, **COST_PRESETS[seed % 3 + 1])
    instance, plan = Instance.of(day), random_plan(day, seed)
    layout, master = instance.layout(plan), Master(instance, NONE, lambda _: 0)
    master.minimise(master.add_scenario(instance.high))
    write_layout(master.model, instance, layout)
    for case, start in master.model.start.items():
        start.bounds = layout.start[case], layout.start[case]
    assert Compiled(master.model).warm_start()
    truth = oracle.fixed_cost(day, plan.bookings) + oracle.operating_cost(day, plan, instance.high)
    assert master.model.objective() == pytest.approx(truth, abs=0.01)


@pytest.mark.parametrize("seed", seeds(2, 6))
def test_the_subproblem_finds_the_worst_corner(seed):
    day = ruled_day(seed, cases=4, **COST_PRESETS[seed % 3 + 1])
    instance, plan = Instance.of(day), random_plan(day, seed)
    rho = np.random.default_rng(seed).uniform(-10, 30, 4)
    gains = {
        tuple(d): sum(oracle.simulate(day, plan, d).values()) - rho @ d for d in corners(day).T
    }
    durations, peak = worst_durations(instance, instance.layout(plan), rho)
    assert (peak, gains[tuple(durations)]) == pytest.approx([max(gains.values())] * 2, abs=0.01)


@pytest.mark.parametrize(
    ("table", "index", "changes"),
    [
        ("rooms", 0, {"blocks": (Block(specialty="A", opens=660, closes=720),)}),
        ("cases", 0, {"position": "last"}),
        ("cases", 4, {"position": "first"}),
        ("cases", 0, {"list_order": 2}),
        ("cases", 0, {"anesthesia": "none"}),
    ],
)
def test_relabelling_keeps_the_rules_and_the_cost(table, index, changes):
    day = on_call_day().with_options(preset="practice")
    day = replace(day, cases=[replace(case, surgeon="S", list_order=1) for case in day.cases])
    day = altered(day, table, index, **changes)
    instance = Instance.of(day)
    for plan in (random_plan(day, seed) for seed in range(6)):
        twin = instance.plan(layout := relabel(instance, instance.layout(plan)))
        assert oracle.keeps_rules(day, twin)
        assert oracle.moves(day, twin.bookings) == oracle.moves(day, plan.bookings)
        costs = [oracle.simulate(day, each, instance.high) for each in (plan, twin)]
        assert costs[0] == pytest.approx(costs[1])
    assert accepts(instance, ALL, layout)


def test_equipment_of_several_units_is_declined_by_name():
    with pytest.raises(orasp.InputError, match="milp cannot share out the 2 units of 'scope'"):
        orasp.solve(ruled_day(0, pools=True), method="milp")
