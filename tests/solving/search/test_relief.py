"""Moves that give people out anew, and the long day on which they are priced."""

from dataclasses import replace
from itertools import count

import numpy as np
import pytest

from benchmarks.synthetic import synthetic_day
from orasp.evaluation.replay import total_costs
from orasp.model.instance import Instance
from orasp.model.plan_check import plan_problems
from orasp.runtime.progress import Watch
from orasp.solving.search.annealer import Annealer
from orasp.solving.search.greedy import greedy_layout
from orasp.solving.search.runs import Meter, Run
from orasp.solving.search.stages import PROGRAMMES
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


def test_the_long_day_costs_its_delays_as_often_as_it_happens():
    instance = short_staffed(30)
    long_day = target_of(instance).long_day
    annealer = loaded(instance, long_day)
    annealer.choose_moves(restaffs=True)
    annealer.graph["tie_fee"] = 0
    annealer.reprice()
    annealer.run(5_000, 1, 0.1)
    layout = annealer.layout()
    fixed = instance.fixed_cost(layout)
    delays = total_costs(instance, layout, instance.high[:, None])[0] - fixed
    assert 0.3 < long_day.chance < 0.6 and delays > 1000
    lane_fees = 0.04 * annealer.unit * len(instance.rooms)
    assert annealer.total == pytest.approx(fixed + long_day.chance * delays, abs=lane_fees)


def test_on_the_long_day_surgeons_also_idle_as_on_an_average_one():
    instance = short_staffed(30, surgeon_idle_cost=120)
    long_day = target_of(instance).long_day
    annealer = loaded(instance, replace(long_day, shortfalls=0))
    without = annealer.total
    annealer.aim(long_day)
    order = annealer.layout().order
    last_of_lists = list({instance.lists[case]: case for case in order}.values())
    early = np.delete(instance.high - instance.mean, last_of_lists).sum()
    assert early > 100 and annealer.total - without == pytest.approx(2 * early, abs=1)


def test_restaffing_finds_cheaper_plans_where_people_are_short():
    instance = short_staffed(60)

    def cost(seed, restaffs, moves):
        annealer = loaded(instance, target_of(instance).long_day, seed)
        annealer.choose_moves(restaffs=restaffs)
        annealer.run(moves, 0.3, 0.03)
        return annealer.total

    with_it, without = (
        np.mean([cost(seed, *way) for seed in range(4)]) for way in ((True, 4e4), (False, 8e4))
    )
    assert with_it < without


@pytest.mark.parametrize("looks", [1, 3, 5])
def test_starts_are_on_the_step_when_time_runs_out_on_the_long_day(looks):
    instance, clock = short_staffed(30, start_step=15), count()
    run = Run(Annealer(instance, (0,)), 0, Meter(Watch(stop=lambda: next(clock) >= looks)))
    stages = PROGRAMMES["steep", "afresh"].heats[1].stages
    layout = run.improve(target_of(instance), stages, None)
    assert run.meter.watch.stop_reason == "stopped" and not (layout.start % 15).any()
