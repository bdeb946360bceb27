"""Moves that give people out anew."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.synthetic import synthetic_day
from orasp.model.instance import Instance
from orasp.model.plan_check import plan_problems
from orasp.solving.search.annealer import Annealer
from orasp.solving.search.greedy import greedy_layout
from orasp.solving.search.objective import Objective
from orasp.solving.search.targets import robust_target
from tests.tiny_days import ruled_day, tiny_day


def target_of(instance):
    return robust_target(instance, instance.day.options.tail_level, lambda: False)


def loaded(instance, objective, seed=0):
    annealer = Annealer(instance, (seed,))
    annealer.load(greedy_layout(instance, instance.high, np.random.default_rng(seed)), objective)
    return annealer


def short_staffed(cases, **options):
    day = synthetic_day(cases).with_options(model="dro-e", **options)
    regulars = [person for person in day.anesthesiologists if not person.on_call]
    return Instance.of(replace(day, anesthesiologists=regulars[: len(day.rooms) * 3 // 4]))


@pytest.mark.parametrize("seed", range(6))
def test_restaffing_keeps_the_rules_and_the_running_total(seed):
    day = (ruled_day if seed % 2 else tiny_day)(seed, cases=9, rooms=4, people=3, model="dro-e")
    instance = Instance.of(day)
    annealer = loaded(instance, target_of(instance).objective(1, 0, None), seed)
    annealer.choose_moves(restaffs=True)
    people = set()
    for _ in range(10):
        annealer.run(500, 5, 0.5)
        people.add(annealer.layout().person.tobytes())
        assert not list(plan_problems(day, instance.plan(annealer.layout())))
        total = annealer.total
        annealer.reprice()
        assert annealer.total == pytest.approx(total, abs=0.02 * annealer.unit * 9)
    assert len(people) > 1


def test_restaffing_finds_cheaper_plans_where_people_are_short():
    instance = short_staffed(60)

    def cost(seed, restaffs, moves):
        annealer = loaded(instance, Objective(instance.high[:, None]), seed)
        annealer.choose_moves(restaffs=restaffs)
        annealer.run(moves, 0.6, 0.06)
        return annealer.total

    with_it, without = (
        np.mean([cost(seed, *way) for seed in range(4)]) for way in ((True, 4e4), (False, 8e4))
    )
    assert with_it < without
