"""Play a plan's network through given durations: one row a case, and one column a day."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from orasp.evaluation.network import (
    directing,
    plan_network,
    priced,
    spare_minutes,
    standing_idle_cost,
)
from orasp.model.arrays import Floats
from orasp.model.arrays.instance import Instance, Layout

DAYS_AT_ONCE = 8192  # few enough to stay in the processor's cache
CELLS_AT_ONCE = 2_000_000


class Usage(NamedTuple):
    """Minutes and costs of one kind of lane: one row each, one column a day."""

    overtime: Floats
    idle: Floats
    overtime_cost: Floats
    idle_cost: Floats


class Replay(NamedTuple):
    """What happened on each day (the last axis). `usage` is by kind of lane."""

    start: Floats
    end: Floats
    waiting: Floats
    waiting_cost: Floats
    usage: dict[str, Usage]


class Times(NamedTuple):
    """When each case (row) starts and ends on each day."""

    start: Floats
    end: Floats


def times(instance: Instance, layout: Layout, durations: Floats) -> Times:
    """As `replay`, without the costs and in a fraction of its memory. It overwrites `durations`."""
    network, start = plan_network(instance, layout), np.empty_like(durations)
    for days in day_slices(durations):
        at = network.cases, days
        start[at], durations[at] = network.times(durations[at])
    return Times(start, durations)


def day_slices(values: Floats) -> Iterator[slice]:
    """The days (columns) in runs that keep a large day's working copies small."""
    step = CELLS_AT_ONCE // len(values)
    return (slice(first, first + step) for first in range(0, values.shape[1], step))


def total_costs(instance: Instance, layout: Layout, durations: Floats) -> Floats:
    """Each day's fixed and operating cost."""
    network = plan_network(instance, layout)
    sure = instance.fixed_cost(layout) + standing_idle_cost(instance, network)
    parts = np.array_split(durations, durations.shape[1] // DAYS_AT_ONCE + 1, axis=1)
    return sure + np.concatenate([network.cost(part[network.cases]) for part in parts])


def replay(instance: Instance, layout: Layout, durations: Floats) -> Replay:
    """The times and minutes behind the operating cost."""
    network, lanes = plan_network(instance, layout), instance.lanes
    lengths = durations[network.cases]
    begins, ends = network.times(lengths)
    overtime = np.zeros((len(lanes), durations.shape[1]))
    idle = overtime + spare_minutes(instance, network)[:, None]
    for case, column in np.argwhere((network.lane >= 0) & lanes.timed[network.lane]):
        lane = network.lane[case, column]
        np.maximum(overtime[lane], ends[case] - network.deadline[case, column], out=overtime[lane])
        idle[lane] -= lengths[case]
    idle += overtime
    surgeons = instance.spans["surgeon"]
    idle[surgeons.start :] = idle[directing(instance, network)] = 0
    for lane in range(surgeons.start, surgeons.stop):
        own = np.flatnonzero((network.lane == lane).any(axis=1))
        idle[lane] = ends[own[-1]] - layout.start[network.cases[own[0]]] - lengths[own].sum(axis=0)
    usage = {
        kind: Usage(
            overtime[span],
            idle[span],
            priced(lanes.overtime_rate[span], overtime[span]),
            priced((lanes.idle_rate + lanes.gap_rate)[span], idle[span]),
        )
        for kind, span in instance.spans.items()
    }
    position = np.argsort(network.cases)
    waiting = begins[position] - layout.start[:, None]
    waiting_cost = priced(instance.waiting_rate, waiting)
    return Replay(begins[position], ends[position], waiting, waiting_cost, usage)
