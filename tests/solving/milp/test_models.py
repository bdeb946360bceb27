"""The models, solved in this process, against brute force."""

from dataclasses import fields, replace
from itertools import product

import numpy as np
import pytest

from orasp import solve
from orasp.durations.sampling import draw
from orasp.model.arrays.instance import Instance
from orasp.model.checks.plan_check import plan_problems
from orasp.model.options import COST_PRESETS, COSTS
from orasp.solving.milp.backend import Compiled
from orasp.solving.milp.first_stage import write_layout
from orasp.solving.milp.job import Job, Ledger, Switches
from orasp.solving.milp.master import Master
from orasp.solving.milp.structure import estimated_rows
from orasp.solving.milp.subproblem import worst_durations
from orasp.solving.milp.symmetry import FAMILIES, alike_cases, alike_people, relabel
from orasp.solving.milp.worker import solve_job
from orasp.solving.models import model_of
from tests import oracle
from tests.tiny_days import alike_day, random_plan, tiny_day

MODELS = ("sp-e", "sp-cvar", "dro-e", "dro-cvar")
NAMES = [field.name for field in fields(Switches)]
NONE = Switches(**dict.fromkeys(NAMES, False))
ALL = Switches(**dict.fromkeys(NAMES, True))


def solved(day, switches, scenarios=None):
    ledger, instance = Ledger(), Instance.of(day)
    formulation = model_of(day).formulation(instance)._replace(scenarios=scenarios)
    solve_job(Job(instance, switches, formulation), ledger)
    return ledger.incumbent


def risk_of(day, scenarios):
    gamma = day.options.tail_level
    return oracle.robust_risk(gamma) if scenarios is None else oracle.sampled_risk(scenarios, gamma)


def corners(day):
    """Scenarios that treat alike cases exactly alike."""
    return np.array(list(product(*(case.support(20) for case in day.cases))), float).T


def assert_meets(incumbent, optimum):
    assert (incumbent.bound, incumbent.value) == pytest.approx((optimum, optimum), abs=0.02)


def altered(day, table, index, **changes):
    rows = list(getattr(day, table))
    rows[index] = replace(rows[index], **changes)
    return replace(day, **{table: rows})


@pytest.mark.parametrize(("seed", "setup"), list(enumerate(product(MODELS, COST_PRESETS))))
def test_the_optimum_is_that_of_brute_force(seed, setup):
    model, costs = setup
    day = tiny_day(seed, model=model, gap=0, gamma=0.4, **COST_PRESETS[costs])
    scenarios = draw(day, "lognormal", 5) if model.startswith("sp") else None
    risk = risk_of(day, scenarios)
    optimum, _ = oracle.brute_force(day, risk)
    incumbent, instance = solved(day, Switches(), scenarios), Instance.of(day)
    assert_meets(incumbent, optimum)
    plan = instance.plan(instance.on_step(incumbent.layout))
    assert not list(plan_problems(day, plan))
    assert oracle.value_of(day, plan, risk) == pytest.approx(optimum, rel=0.01)
    if scenarios is None:  # the search draws a sample of its own
        assert solve(day).objective == pytest.approx(optimum, rel=0.01)


@pytest.fixture(scope="module")
def alike_optimum():
    day = alike_day(3, model="dro-cvar", gamma=0.3, gap=0, room_fixed_cost=100, **COST_PRESETS[3])
    return day, oracle.brute_force(day, risk_of(day, None))[0]


@pytest.mark.parametrize("name", [None, "idle_time", "mean_scenario", "rho_bounds",
                                  "rho_bounds_by_plan", "comonotone_start"])  # fmt: skip
def test_no_inequality_cuts_off_the_optimum(alike_optimum, name):
    day, optimum = alike_optimum
    assert_meets(solved(day, replace(NONE, **{name: True}) if name else NONE), optimum)


DIFFERENCES = [
    ("rooms", 0, {}),
    ("rooms", 0, {"fixed_cost": 2000}),
    ("rooms", 0, {"closes": 560}),
    ("rooms", 0, {"turnover_min": 60}),
    ("rooms", 1, {"must_open": True}),
    ("anesthesiologists", 0, {"shift_start": 660}),
    ("anesthesiologists", 0, {"duty": "on-call"}),
    ("cases", 0, {"pin_room": "R1"}),
    ("cases", 0, {"pin_anesthesiologist": "P1"}),
    ("cases", 0, {"earliest_start": 640}),
    ("cases", 2, {"waiting_cost": 2000}),
    ("cases", 0, {"high_min": 300}),
]


@pytest.mark.parametrize(("table", "index", "changes"), DIFFERENCES[1::2])
def test_symmetry_breaking_keeps_the_optimum_when_things_differ(table, index, changes):
    day = altered(alike_day(3, gap=0, room_fixed_cost=300), table, index, **changes)
    assert_meets(solved(day, ALL, corners(day)), solved(day, NONE, corners(day)).value)


def accepts(instance, switches, layout):
    master = Master(instance, switches, lambda _: 0)
    master.minimise(master.add_scenario(instance.mean))
    write_layout(master.model, instance, layout)
    return Compiled(master.model).warm_start()


def on_call_day():
    day = alike_day(5, rooms=4, people=4)
    for person in (2, 3):
        day = altered(day, "anesthesiologists", person, duty="on-call")
    return day


@pytest.mark.parametrize("seed", range(len(DIFFERENCES)))
def test_any_plan_has_an_equal_twin_that_obeys_every_family(seed):
    table, index, changes = DIFFERENCES[seed]
    day = altered(on_call_day(), table, index, **changes)
    instance, plan = Instance.of(day), random_plan(day, seed)
    twin, risk = relabel(instance, instance.layout(plan)), risk_of(day, instance.high[:, None])
    assert accepts(instance, ALL, twin)
    assert not list(plan_problems(day, instance.plan(twin)))
    value = oracle.value_of(day, instance.plan(twin), risk)
    assert value == pytest.approx(oracle.value_of(day, plan, risk))


@pytest.mark.parametrize("family", FAMILIES)
def test_each_family_rules_some_plans_out(family):
    day = on_call_day()
    instance, switches = Instance.of(day), replace(NONE, **{family.__name__: True})
    layouts = (instance.layout(random_plan(day, seed)) for seed in range(40))
    ruled_out = next(layout for layout in layouts if not accepts(instance, switches, layout))
    assert accepts(instance, NONE, ruled_out)


def test_only_what_is_the_same_throughout_is_alike():
    instance = Instance.of(altered(on_call_day(), "cases", 1, surgeon="S"))
    assert alike_cases(instance) == [[0, 2, 3, 4], [1]]
    assert alike_people(instance) == [[0, 1], [2, 3]]


@pytest.mark.parametrize("seed", range(6))
def test_the_subproblem_finds_the_worst_corner(seed):
    day = tiny_day(seed, cases=4, **COST_PRESETS[seed % 3 + 1])
    instance, plan = Instance.of(day), random_plan(day, seed)
    rho = np.random.default_rng(seed).uniform(-5, 20, 4)
    gains = {tuple(d): oracle.operating_cost(day, plan, d) - rho @ d for d in corners(day).T}
    durations, peak = worst_durations(instance, instance.layout(plan), rho)
    assert (peak, gains[tuple(durations)]) == pytest.approx([max(gains.values())] * 2, abs=0.01)


@pytest.mark.parametrize("model", MODELS)
def test_a_day_without_costs_still_gets_a_feasible_plan(model):
    day = alike_day(4, model=model, **dict.fromkeys(COSTS, 0))
    incumbent = solved(day, Switches(), corners(day) if model.startswith("sp") else None)
    assert incumbent.value == 0
    assert not list(plan_problems(day, Instance.of(day).plan(incumbent.layout)))


def test_the_size_estimate_is_near_the_truth():
    instance = Instance.of(tiny_day(0, cases=10, rooms=3, people=4, **COST_PRESETS[3]))
    master = Master(instance, Switches(), lambda _: 0)
    for _ in range(10):
        master.add_scenario(instance.mean)
    assert estimated_rows(instance, 10) == pytest.approx(master.model.nconstraints(), rel=0.25)
