"""The room-assignment surrogate against enumeration, and the search that is built on it."""

from dataclasses import replace
from itertools import product

import numba
import numpy as np
import pytest

from benchmarks.synthetic import synthetic_day
from orasp.durations.scenarios import Scenarios
from orasp.model.arrays.instance import Instance
from orasp.model.checks.plan_check import plan_problems
from orasp.runtime import packs
from orasp.solving.search.construct import candidates
from orasp.solving.search.construct.greedy import greedy_layout
from orasp.solving.search.construct.surrogate.counts import (
    best_of_each_size,
    vary_counts,
)
from orasp.solving.search.construct.surrogate.prices import OPEN_ENDED
from orasp.solving.search.construct.surrogate.surrogate import Surrogate
from orasp.solving.solver import solve_unbounded
from tests.tiny_days import ruled_day, seeds, tiny_day


def first_assigned(day):
    instance, rng = Instance.of(day), np.random.default_rng(0)
    surrogate = Surrogate(instance, Scenarios(day).strata(64), OPEN_ENDED, rng)
    return surrogate, surrogate.assignment(greedy_layout(instance, instance.mean, rng))


def searched(day):
    surrogate, first = first_assigned(day)
    return surrogate, vary_counts(
        surrogate, [surrogate.improve(first, 1000, 2, 0.03)], 12, 2, lambda: False
    )


def test_packs_compute_as_numpy_does():
    @numba.njit
    def both(matrix):
        mixed = packs.top(2 * packs.load(matrix, 0, 16) - 1, packs.load(matrix, 1, 0)) + 0.5
        packs.store(matrix, 2, 16, mixed)
        return packs.total(mixed), packs.highest(mixed * packs.pack(-1))

    matrix = packs.aligned_zeros((3, 32))
    matrix[:2] = np.random.default_rng(0).normal(size=(2, 32))
    mixed = np.maximum(2 * matrix[0, 16:] - 1, matrix[1, :16]) + 0.5
    assert both(matrix) == pytest.approx((mixed.sum(), -mixed.min()), abs=1e-4)
    assert matrix[2] == pytest.approx(np.append(np.zeros(16), mixed), abs=1e-5)
    assert matrix.ctypes.data % 64 == 0


def test_annealing_finds_the_cheapest_packing_of_all():
    day = synthetic_day(7)
    rooms = [replace(day.rooms[0], room_id=name, specialties=()) for name in "ABC"]
    people = [replace(day.anesthesiologists[0], anesthesiologist_id=name) for name in "PQR"]
    surrogate, first = first_assigned(replace(day, rooms=rooms, anesthesiologists=people))
    first = first._replace(is_open=np.ones(3, bool))
    packings = (first._replace(room=np.array((0, *rest))) for rest in product(range(3), repeat=6))
    least = min(surrogate.improve(assignment, 0, 1, 1).cost for assignment in packings)
    assert surrogate.improve(first, 3000, 2, 0.001).cost == pytest.approx(least, abs=0.5)


def test_nobody_who_is_there_stands_by_while_a_room_has_a_float_or_someone_not_called():
    surrogate, first = first_assigned(synthetic_day(40))
    backwards = first.opener[::-1]
    assignment = first._replace(
        is_called=first.is_called & False, opener=backwards, closer=backwards
    )
    seated = surrogate.improve(assignment, 0, 1, 1)
    is_there, rooms = (surrogate.people >= 0) & ~surrogate.on_call, np.flatnonzero(seated.is_open)
    most = min(is_there.sum(), len(rooms))
    assert is_there[backwards[rooms]].sum() < most
    assert is_there[seated.opener[rooms]].sum() == is_there[seated.closer[rooms]].sum() == most


@pytest.mark.parametrize("make", [tiny_day, ruled_day])
@pytest.mark.parametrize("seed", range(4))
def test_every_assignment_becomes_a_plan_that_keeps_the_rules(make, seed):
    day = make(seed, cases=10, rooms=4, people=4)
    surrogate, assignments = searched(day)
    for assignment in assignments:
        assert (
            assignment.is_open[assignment.room].all()
            and (assignment.is_open | surrogate.group.rooms.optional).all()
        )
        layout = surrogate.group.on_step(surrogate.layout(assignment))
        assert not list(plan_problems(day, surrogate.group.plan(layout)))


def test_the_search_tries_a_size_that_it_has_stepped_over():
    surrogate, assignments = searched(synthetic_day(40))
    best = {assignment.size: assignment for assignment in best_of_each_size(assignments)}
    rooms, calls = next((r, c) for r, c in best if (r + 2, c) in best)
    found = vary_counts(
        surrogate, [best[rooms, calls], best[rooms + 2, calls]], 0, 0, lambda: False
    )
    assert {assignment.size for assignment in found} == {(rooms + 1, calls)}


@pytest.mark.parametrize("seed", seeds(1, 3))
def test_the_surrogate_loses_nothing_against_annealing_alone(seed, monkeypatch):
    day = synthetic_day(26, seed)
    with_it = solve_unbounded(day).objective
    monkeypatch.setattr(candidates, "has_surrogate", lambda group: False)
    assert with_it < 1.005 * solve_unbounded(day).objective


def test_a_tilt_weighs_each_duration_by_its_odds():
    scenarios = Scenarios(synthetic_day(3))
    values = scenarios.strata(4096)
    odds = 1 + 3 * (values > values.mean(axis=1, keepdims=True))
    tilted = scenarios.tilted(lambda excess: 1.0 + 3 * (excess > 0)).strata(32)
    assert tilted.mean(axis=1) == pytest.approx(np.average(values, 1, odds), rel=1e-3)
    assert (np.diff(tilted) > 0).all()
