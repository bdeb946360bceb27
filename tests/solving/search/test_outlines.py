"""Outlines against enumeration and simulation, and the search that is built on them."""

from dataclasses import replace
from itertools import product
from unittest.mock import Mock

import numba
import numpy as np
import pytest

from benchmarks.synthetic import synthetic_day
from orasp.durations.scenarios import Scenarios
from orasp.model.instance import Instance, Layout
from orasp.model.plan_check import plan_problems
from orasp.runtime import packs
from orasp.solving.search import course, heats
from orasp.solving.search.annealer import cost_unit
from orasp.solving.search.greedy import greedy_layout
from orasp.solving.search.outline.outliner import Outliner
from orasp.solving.search.outline.prices import OPEN_ENDED
from orasp.solving.search.outline.survey import best_of_each_size, outfit, survey
from orasp.solving.search.stages import PROGRAMMES, Heat
from orasp.solving.solver import solve_unbounded
from tests.tiny_days import ruled_day, seeds, tiny_day


def outlined(day):
    instance, rng = Instance.of(day), np.random.default_rng(0)
    outliner = Outliner(instance, Scenarios(day).strata(64), OPEN_ENDED, rng)
    return outliner, outliner.draft(greedy_layout(instance, instance.mean, rng))


def surveyed(day):
    outliner, first = outlined(day)
    return outliner, survey(
        outliner, [outliner.improve(first, 1000, 2, 0.03)], 12, 2, lambda: False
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
    outliner, first = outlined(replace(day, rooms=rooms, anesthesiologists=people))
    first = first._replace(is_open=np.ones(3, bool))
    packings = (first._replace(room=np.array((0, *rest))) for rest in product(range(3), repeat=6))
    least = min(outliner.improve(draft, 0, 1, 1).cost for draft in packings)
    assert outliner.improve(first, 3000, 2, 0.001).cost == pytest.approx(least, abs=0.5)


def test_nobody_who_is_there_stands_by_while_a_room_has_a_float_or_someone_not_called():
    outliner, first = outlined(synthetic_day(40))
    backwards = first.opener[::-1]
    draft = first._replace(is_called=first.is_called & False, opener=backwards, closer=backwards)
    seated = outliner.improve(draft, 0, 1, 1)
    is_there, rooms = (outliner.people >= 0) & ~outliner.on_call, np.flatnonzero(seated.is_open)
    most = min(is_there.sum(), len(rooms))
    assert is_there[backwards[rooms]].sum() < most
    assert is_there[seated.opener[rooms]].sum() == is_there[seated.closer[rooms]].sum() == most


def test_fresh_runs_try_other_kinds_of_room_at_the_size_of_the_leader():
    outliner, drafts = surveyed(synthetic_day(60))
    size = max(
        {d.size for d in drafts},
        key=lambda s: len({outfit(outliner, d) for d in drafts if d.size == s}),
    )
    leader = heats._start(outliner, next(d for d in drafts if d.size == size))
    starts = heats._with_fresh([leader] * 3, heats.Field(outliner, None, drafts), 1)
    assert starts[0] is starts[1] is leader and len(starts) == 3
    led, fresh = (outliner.draft(start.layout) for start in starts[1:])
    assert fresh.size[0] == led.size[0] and outfit(outliner, fresh) != outfit(outliner, led)


@pytest.mark.parametrize("make", [tiny_day, ruled_day])
@pytest.mark.parametrize("seed", range(4))
def test_every_draft_becomes_a_plan_that_keeps_the_rules(make, seed):
    day = make(seed, cases=10, rooms=4, people=4)
    outliner, drafts = surveyed(day)
    for draft in drafts:
        assert (
            draft.is_open[draft.room].all()
            and (draft.is_open | outliner.group.rooms.optional).all()
        )
        layout = outliner.group.on_step(outliner.layout(draft))
        assert not list(plan_problems(day, outliner.group.plan(layout)))


def test_the_survey_tries_a_size_that_it_has_stepped_over():
    outliner, drafts = surveyed(synthetic_day(40))
    best = {draft.size: draft for draft in best_of_each_size(drafts)}
    rooms, calls = next((r, c) for r, c in best if (r + 2, c) in best)
    found = survey(outliner, [best[rooms, calls], best[rooms + 2, calls]], 0, 0, lambda: False)
    assert {draft.size for draft in found} == {(rooms + 1, calls)}


@pytest.mark.parametrize("preset", ["paper", "practice"])
def test_the_best_outline_foretells_the_cost_of_the_plan(preset):
    day = synthetic_day(24).with_options(preset=preset)
    outliner, drafts = surveyed(day)
    forecast = outliner.forecast(min(drafts, key=lambda draft: draft.cost))
    assert forecast == pytest.approx(solve_unbounded(day).objective, rel=0.05)


@pytest.mark.parametrize("seed", seeds(1, 3))
def test_outlines_lose_nothing_against_annealing_from_hot(seed, monkeypatch):
    day = synthetic_day(26, seed)
    by_outline = solve_unbounded(day).objective
    monkeypatch.setattr(course, "can_outline", lambda group: False)
    assert by_outline < 1.005 * solve_unbounded(day).objective


@pytest.mark.parametrize(("people", "trusted"), [(None, True), (3, False)])
def test_outlines_are_not_trusted_where_people_run_several_rooms(people, trusted, monkeypatch):
    day, done = synthetic_day(24), []

    def recorded(*arguments):
        done.append(heats.heats(*arguments))
        return done[-1]

    monkeypatch.setattr(course, "heats", recorded)
    solve_unbounded(replace(day, anesthesiologists=day.anesthesiologists[:people]))
    assert done == [{0} if trusted else set()]


def test_a_tilt_weighs_each_duration_by_its_odds():
    scenarios = Scenarios(synthetic_day(3))
    values = scenarios.strata(4096)
    odds = 1 + 3 * (values > values.mean(axis=1, keepdims=True))
    tilted = scenarios.tilted(lambda excess: 1.0 + 3 * (excess > 0)).strata(32)
    assert tilted.mean(axis=1) == pytest.approx(np.average(values, 1, odds), rel=1e-3)
    assert (np.diff(tilted) > 0).all()


def test_a_plan_that_is_short_of_people_stays_in_the_heats_while_a_little_behind():
    group = Instance.of(synthetic_day(4))
    staffed, short = (
        Layout(np.arange(4), np.arange(4), np.array(people), np.zeros(4))
        for people in ([0, 1, 2, 3], [0, 1, 0, 1])
    )
    unit = cost_unit(group)

    def leaders(behind):
        race = Mock(groups=[group], standings={0: [(0, staffed), (behind * unit, short)]})
        starts = heats._leaders(race, 0, Heat(2, (), credit=3), margin=unit)
        return [start.layout is short for start in starts]

    assert [leaders(behind) for behind in (4, 6.5, 8)] == [[True] * 2, [False, True], [False] * 2]


def test_the_heats_suit_the_size_of_the_day_and_always_end_cold():
    steep, even = PROGRAMMES["steep", "afresh"], PROGRAMMES["even", "afresh"]
    usual, huge = steep.heats_for(100), steep.heats_for(800)
    assert huge[0].runs < usual[0].runs and len(huge) < len(usual)
    assert usual[-1] == huge[-1]
    assert even.heats_for(40) == even.heats_for(800) == even.heats
