"""The kernel and the MILP against the network, on cases that hold many lanes."""

from dataclasses import replace

import numpy as np
import pytest

from orasp import Anesthesiologist, Case, Day, Room
from orasp.durations.scenarios import Scenarios
from orasp.evaluation.network import plan_network
from orasp.evaluation.replay import total_costs
from orasp.model.arrays.instance import Instance, Layout
from orasp.model.options import COST_PRESETS
from orasp.solving.milp.backend import Compiled
from orasp.solving.milp.first_stage import write_layout
from orasp.solving.milp.job import Switches
from orasp.solving.milp.master import Master
from orasp.solving.search.kernel.annealer import Annealer
from orasp.solving.search.kernel.objective import Objective
from orasp.solving.search.objectives import robust_target
from tests.tiny_days import random_plan, tiny_day

NO_SWITCHES = Switches(**dict.fromkeys(vars(Switches()), False))


def with_lanes(seed, cases, count, timed=True):
    """A day and plan in which each case also needs a third of `count` further lanes."""
    day = tiny_day(seed, cases=cases, rooms=4, people=4, **COST_PRESETS[3])
    instance, rng = Instance.of(day), np.random.default_rng(seed)
    none = {
        name: np.zeros(count, value.dtype)
        for name, value in vars(instance.needs).items()
        if np.ndim(value) == 1
    }
    own = {"needed": rng.random((cases, count)) < 1 / 3, "num_surgeons": 0}
    own["units"] = np.ones(count, int)
    if timed:
        own |= {"end": rng.uniform(600, 800, count), "turnover": rng.uniform(0, 30, count)}
        own |= {"overtime_rate": rng.uniform(0, 5, count), "timed": np.ones(count, bool)}
    instance = replace(instance, needs=replace(instance.needs, **none | own))
    return instance, instance.layout(random_plan(day, seed))


@pytest.mark.parametrize("seed", range(4))
def test_a_case_waits_for_every_earlier_case_that_shares_a_lane(seed):
    instance, layout = with_lanes(seed, 12, 20)
    held, turnover, ends = instance.held(layout), instance.lanes.turnover, {}
    for case in layout.order:
        free = [
            end + turnover[lane]
            for other, end in ends.items()
            for lane in set(held[case]) & set(held[other]) - {-1}
        ]
        ends[case] = max([layout.start[case], *free]) + instance.mean[case]
    found = plan_network(instance, layout).times(instance.mean[layout.order, None])[1]
    assert found[:, 0] == pytest.approx(list(ends.values()))


@pytest.mark.parametrize("count", [0, 3, 20])
@pytest.mark.parametrize("seed", range(3))
def test_the_kernel_prices_as_the_network_does(seed, count):
    instance, layout = with_lanes(seed, 12, count)
    sample = Scenarios(instance.day).sample(50, np.random.default_rng(seed))
    annealer = Annealer(instance, (seed,))
    annealer.graph["tie_fee"] = 0
    annealer.load(layout, Objective(sample))
    standing = sum(r.standing_cost @ ~r.optional for r in (instance.rooms, instance.staff))
    for _ in range(3):
        truth = total_costs(instance, annealer.layout(), sample).mean()
        assert standing + annealer.total == pytest.approx(truth, abs=30)  # the lanes' tie fees
        annealer.run(3_000, 3, 0.1)


@pytest.mark.parametrize("seed", range(3))
def test_the_milp_prices_as_the_network_does(seed):
    instance, layout = with_lanes(seed, 6, 5, timed=False)
    master = Master(instance, NO_SWITCHES, lambda _: 0)
    master.minimise(master.add_scenario(instance.high))
    write_layout(master.model, instance, layout)
    for case, start in master.model.start.items():
        start.bounds = layout.start[case], layout.start[case]
    assert Compiled(master.model).warm_start()
    truth = total_costs(instance, layout, instance.high[:, None])[0]
    assert master.model.objective() == pytest.approx(truth, abs=0.01)


@pytest.mark.parametrize("seed", range(3))
def test_slopes_are_those_of_the_cost(seed):
    instance, layout = with_lanes(seed, 8, 4)
    network, weights = plan_network(instance, layout), np.full(20, 1 / 20)
    durations = np.random.default_rng(seed).uniform(5, 60, (8, 20))
    cost, slopes = network.cost_and_slopes(durations, weights)
    moved = [network._replace(start=network.start + step) for step in 1e-6 * np.eye(8)]
    rises = [(other.cost(durations) @ weights - cost) / 1e-6 for other in moved]
    assert slopes == pytest.approx(rises, abs=1e-3)


def test_the_stand_in_lets_one_room_run_long_while_a_surgeon_waits_in_another():
    """Q does b1 and then a2. On the worst day b1 is long and a1 short, so a2's surgeon idles."""
    names = ["a1", "b1", "a2", "c", "d", "e", "f"]
    alike = {"specialty": "GEN", "mean_min": 100, "sd_min": 20, "low_min": 50, "high_min": 150}
    day = Day(
        cases=[Case(case_id=name, surgeon=name[0], **alike) for name in names],
        rooms=[Room(room_id=name, opens=480) for name in "ABCDEF"],
        anesthesiologists=[Anesthesiologist(anesthesiologist_id=name) for name in "PQRSTU"],
    )
    instance = Instance.of(day.with_options(preset="practice", preferences="off"))
    room, person = np.array([[0, 1, 0, 2, 3, 4, 5], [0, 1, 1, 2, 3, 4, 5]])
    layout = Layout(np.arange(7), room, person, np.array([480, 480, 560, 480, 480, 480, 480.0]))
    target, annealer = robust_target(instance, 0.95, None, lambda: False), Annealer(instance, (0,))
    annealer.load(layout, target.objective(1, 0, annealer.rng), keep_starts=True)
    waiting, idle = 70 * instance.waiting_rate[2], 100 * 150 / 60
    assert target.judge(layout) == pytest.approx(6 * 900 + waiting + idle)
    assert annealer.total == pytest.approx(target.judge(layout), rel=0.005)  # fees for ties
