"""What must hold alike under a list's rules and with care teams, against the oracle."""

import numpy as np
import pytest

import orasp
from orasp.durations.scenarios import Scenarios
from orasp.model.arrays.instance import Instance
from orasp.model.checks.plan_check import plan_problems
from orasp.model.options import BASELINES, FREEDOMS, MODELS
from orasp.model.replanning.may_change import within_booking
from orasp.solving.search.kernel.annealer import Annealer
from orasp.solving.search.kernel.facts import describe
from orasp.solving.search.kernel.objective import Objective
from orasp.solving.solver import assess, solve_unbounded
from tests import oracle
from tests.solving.bounds.test_bounds import full_bound
from tests.tiny_days import booked_day, costs, random_plan, ruled_day, seeds, slow, team_day


def each(**kinds):
    """Run a test on these seeds of each kind of day."""
    params = [
        pytest.param(kind, *getattr(seed, "values", [seed]), marks=getattr(seed, "marks", ()))
        for kind, own in kinds.items()
        for seed in own
    ]
    return pytest.mark.parametrize(("kind", "seed"), params)


def has_guesses(day, plan):
    """Whether a case may wait for one of a physician's rooms: the kernel guesses for which."""
    for name, team in oracle.teams_in(plan.bookings).items():
        in_person = any(booking.anesthesiologist == name for booking in plan.bookings)
        if in_person or len({booking.room for booking in team}) > oracle.limit_of(day, team):
            return True
    return False


@each(lists=seeds(4, 7), teams=seeds(4, 10))
def test_the_kernel_prices_as_the_oracle_does_and_keeps_the_rules(kind, seed):
    if kind == "lists":
        day = ruled_day(seed, 10, 4, 4, pools=seed % 2 == 1, **costs(seed))
    else:
        day = team_day(seed, 10, 5, 6, lists=seed % 2 == 1, **costs(seed))
    instance = Instance.of(day)
    sample = Scenarios(day).sample(8, np.random.default_rng(seed))
    annealer = Annealer(instance, (seed,))
    annealer.graph["tie_fee"] = annealer.graph["after_shift_fee"] = 0
    describe(annealer.graph, instance)
    annealer.load(instance.layout(random_plan(day, seed)), Objective(sample))
    standing = sum(r.standing_cost @ ~r.optional for r in (instance.rooms, instance.staff))
    for heat in (300, 30, 3, 0.3):
        plan = instance.plan(annealer.layout())
        assert oracle.keeps_rules(day, plan)
        truth = np.mean([sum(oracle.simulate(day, plan, d).values()) for d in sample.T])
        truth += oracle.fixed_cost(day, plan.bookings)
        if kind == "lists":
            slack = 0.1 if seed % 2 else 1e-5  # in a pool, it guesses which unit is free first
        else:
            slack = 0.05 if has_guesses(day, plan) else 1e-3
        assert standing + annealer.total == pytest.approx(truth, rel=slack)
        annealer.run(2_000, heat, 0.1)


# On days 14 and 22, delays from two lanes meet, or the best plan is several moves from a good one.
@each(lists=[14, 22, 62, *seeds(0, 12)], teams=[3, 14, 22, *seeds(0, 3), *slow(*range(4, 8))])
def test_the_search_is_as_good_as_brute_force_and_no_bound_passes_it(kind, seed):
    options = {"model": MODELS[seed % 4], "gamma": 0.7}
    if kind == "lists":
        day, scenarios = ruled_day(100 + seed, **options), 24
    else:
        day, scenarios = team_day(100 + seed, lists=seed % 5 == 4, **options), 16
    day = booked_day(day, seed // 4).with_options(may_change=FREEDOMS[seed % 3], **costs(seed // 4))
    gamma, result = day.options.tail_level, orasp.solve(day)
    assert oracle.keeps_rules(day, result.plan)
    if day.options.family == "dro":
        optimum = oracle.brute_force(day, oracle.robust_risk(gamma))[0]
        bound = max(result.lower_bound, full_bound(day)[0])
        assert bound - 0.02 <= optimum <= result.objective + 0.02
    else:
        sample = Scenarios(day).sample(scenarios, np.random.default_rng(seed))
        best = oracle.brute_force(day, oracle.sampled_risk(sample, gamma))[1]
        optimum = assess(day, best).objective
    assert result.objective <= 1.005 * optimum


@each(lists=seeds(2, 8), teams=seeds(2, 6))
def test_the_baselines_keep_the_rules(kind, seed):
    if kind == "lists":
        day = ruled_day(seed, 5, pools=seed % 4 < 2, model=BASELINES[seed % 6])
    else:
        day = team_day(seed, 5, 3, 4, lists=seed % 4 == 3, model=BASELINES[seed % 6])
    day = booked_day(day, seed).with_options(may_change=FREEDOMS[seed // 6 % 3])
    assert oracle.keeps_rules(day, orasp.solve(day).plan)


@each(lists=seeds(1, 8), teams=seeds(1, 4))
def test_replanning_keeps_the_past_and_the_rules(kind, seed):
    if kind == "lists":
        day = ruled_day(seed, 6, 3, 3, pools=seed % 2 == 1, model=MODELS[seed % 4])
    else:
        day = team_day(seed, 6, 3, 5, lists=seed % 2 == 1, model=MODELS[seed % 4])
    day = booked_day(day, seed).with_options(may_change=FREEDOMS[seed % 3])
    plan = solve_unbounded(day).plan
    kept = orasp.solve(day, keep=plan)
    assert oracle.keeps_rules(day, kept.plan)
    assert kept.objective <= 1.002 * assess(day, plan).objective
    later = orasp.solve(day, keep=plan, now=515)
    assert not list(plan_problems(within_booking(later.day), later.plan))
    assert {b for b in later.plan.bookings if b.start < 515} == {
        b for b in plan.bookings if b.start < 515
    }
