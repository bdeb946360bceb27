"""Timetables of the day on which every case runs long."""

from dataclasses import replace
from itertools import count, product

import numpy as np
import pytest

from orasp import Anesthesiologist, Case, Day, Options, Room, solve
from orasp.evaluation.replay import total_costs
from orasp.model.instance import Instance
from orasp.model.plan_check import plan_problems
from orasp.model.records import Equipment
from orasp.runtime.progress import Watch
from orasp.solving.search.annealer import Annealer
from orasp.solving.search.greedy import greedy_layout
from orasp.solving.search.runs import Meter, Run, Start
from orasp.solving.search.stages import PROGRAMMES
from orasp.solving.search.timetable.facts import LongDay
from orasp.solving.search.timetable.timetabler import Timetabler
from tests.solving.search.test_relief import short_staffed, target_of
from tests.tiny_days import ruled_day, tiny_day


def first_plan(instance, seed=0):
    return greedy_layout(instance, instance.high, np.random.default_rng(seed))


def timetabled(instance, seed=0, moves=3000, cold=0.02, tolls=None, shortfalls=0):
    day = LongDay(0.5, np.zeros(instance.num_cases) + shortfalls)
    first, rng = first_plan(instance, seed), np.random.default_rng(seed)
    timetabler = Timetabler(instance, day, first, tolls, rng)
    list(timetabler.steps(moves * instance.num_cases, max(cold, 0.6), cold))
    return timetabler


def plain_day(lengths, rooms, people, case=lambda k: {}, closes=960, **tables):
    """Rooms that are open anyway, at 10 a minute of overtime, and people whose overtime is free."""
    ranges = [{"low_min": m - 20, "mean_min": m - 10, "high_min": m, "sd_min": 5} for m in lengths]
    room = {"fixed_cost": 0, "overtime_cost": 600, "turnover_min": 0, "closes": closes}
    return Day(
        cases=[Case(case_id=f"c{k}", specialty="A", **r, **case(k)) for k, r in enumerate(ranges)],
        rooms=[Room(room_id=f"r{k}", opens=480, **room) for k in range(rooms)],
        anesthesiologists=[
            Anesthesiologist(anesthesiologist_id=f"p{k}", overtime_cost=0) for k in range(people)
        ],
        options=Options(model="dro-e", start_step=1),
        **tables,
    )


def most_at_once(instance, layout, cases):
    starts, ends = layout.start[cases], (layout.start + instance.high)[cases]
    return max(np.sum((starts <= time) & (time < ends - 10)) for time in starts)


@pytest.mark.parametrize("seed", range(4))
def test_rooms_are_packed_as_well_as_by_brute_force(seed):
    lengths = np.random.default_rng(seed).integers(110, 260, 8)
    least = min(
        np.maximum(np.bincount(rooms, lengths) - 480, 0).sum()
        for rooms in product(range(3), repeat=8)
    )
    instance = Instance.of(plain_day(lengths.tolist(), rooms=3, people=3))
    timetabler = timetabled(instance, seed, cold=0.002)
    assert timetabler.total == pytest.approx(0.5 * 10 * least, abs=1)
    cost = total_costs(instance, timetabler.layout(), instance.high[:, None])[0]
    assert cost == pytest.approx(10 * least)


@pytest.mark.parametrize("seed", range(12))
def test_timetables_keep_the_rules_and_the_running_total(seed):
    sizes = {"cases": 9, "rooms": 4, "people": 3, "model": "dro-e", "start_step": 5}
    day = ruled_day(seed, pools=seed % 2, **sizes) if seed % 3 else tiny_day(seed, **sizes)
    instance = Instance.of(day)
    timetabler = timetabled(instance, seed, moves=300, cold=3, shortfalls=15)
    total = timetabler.total
    list(timetabler.steps(0, 1, 1))
    assert timetabler.total == pytest.approx(total, rel=1e-3)
    assert not list(plan_problems(day, instance.plan(timetabler.layout())))


def test_no_more_cases_run_at_once_than_there_are_people():
    instance = Instance.of(plain_day([100] * 8, rooms=4, people=2))
    assert most_at_once(instance, timetabled(instance).layout(), np.arange(8)) == 2


@pytest.mark.parametrize("need", [{"surgeon": "S"}, {"equipment": ("laser",)}])
def test_cases_that_share_a_surgeon_or_equipment_take_turns(need):
    def case(k):
        return {"pin_room": f"r{k % 3}"} | (need if k < 3 else {})

    day = plain_day([100] * 6, 3, 3, case, equipment=[Equipment(equipment_id="laser")])
    instance = Instance.of(day)
    assert most_at_once(instance, timetabled(instance).layout(), np.arange(3)) == 1


def test_a_surgeon_idles_by_what_each_case_but_the_last_falls_short():
    day = plain_day([100] * 3, 1, 1, lambda k: {"surgeon": "S"})
    instance = Instance.of(day.with_options(surgeon_idle_cost=120))
    assert timetabled(instance, shortfalls=30, cold=0.002).total == pytest.approx(2 * 60, abs=1)


def test_the_plan_costs_about_what_its_timetable_says():
    instance = short_staffed(40, start_step=1)
    timetabler = timetabled(instance)
    layout = timetabler.layout()
    delays = total_costs(instance, layout, instance.high[:, None])[0] - instance.fixed_cost(layout)
    rooms = instance.rooms.fixed_cost @ instance.rooms.in_use(layout.room)
    assert delays > 1000 and timetabler.total == pytest.approx(rooms + delays / 2, rel=0.05)


def test_a_timetable_keeps_off_the_rooms_and_people_with_a_toll():
    instance = Instance.of(plain_day([200] * 8, rooms=3, people=3))
    layout = timetabled(instance, tolls=np.array([0, 1, 0, 1, 0, 0])).layout()
    assert (set(layout.room), set(layout.person)) == ({0, 2}, {1, 2})


def test_a_room_with_more_cases_than_a_row_holds_is_still_planned():
    day = plain_day(range(25, 85), 1, 1, closes=1400)
    instance = Instance.of(day)
    long_day, rng = target_of(instance).long_day, np.random.default_rng(0)
    assert not Timetabler(instance, long_day, first_plan(instance), None, rng).fits
    assert not list(plan_problems(day, solve(day.with_options(time_limit=3)).plan))


def test_idle_costs_rule_out_the_long_day():
    day = plain_day([100] * 3, 1, 1)
    idle = replace(day, rooms=[replace(day.rooms[0], idle_cost=60)])
    assert target_of(Instance.of(day)).long_day.chance == pytest.approx(0.5)
    assert target_of(Instance.of(idle)).long_day is None


def test_there_is_no_long_day_if_no_case_can_run_long():
    day = plain_day([100] * 3, 1, 1)
    cases = [replace(case, low_min=case.mean_min) for case in day.cases]
    assert target_of(Instance.of(replace(day, cases=cases))).long_day is None


@pytest.mark.parametrize("looks", [0, 3, 9])
def test_the_plan_is_whole_when_time_runs_out_on_a_timetable(looks):
    instance, clock = short_staffed(30, start_step=15), count()
    run = Run(Annealer(instance, (0,)), 0, Meter(Watch(stop=lambda: next(clock) >= looks)))
    stages = PROGRAMMES["long", "afresh"].heats[0].stages
    start = Start(first_plan(instance), np.zeros(len(instance.rooms) + len(instance.staff)))
    layout = run.improve(target_of(instance), stages, start)
    assert run.meter.watch.stop_reason == "stopped" and not (layout.start % 15).any()
    assert not list(plan_problems(instance.day, instance.plan(layout)))
