"""Play a plan through given durations: one row a case, and one column a day."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from orasp.durations.events import Events, no_events
from orasp.evaluation.dispatch.urgent_cases import UrgentCases
from orasp.evaluation.network import (
    Network,
    directing,
    overlaps,
    plan_network,
    priced,
    spare_minutes,
    standing_idle_cost,
)
from orasp.model.arrays import Bools, Floats
from orasp.model.arrays.instance import Instance, Layout

DAYS_AT_ONCE = 8192  # few enough to stay in the processor's cache
PLAYED_AT_ONCE = 2048
CELLS_AT_ONCE = 2_000_000


class Usage(NamedTuple):
    """Minutes and costs of one kind of lane: one row each, one column a day."""

    overtime: Floats
    idle: Floats
    overtime_cost: Floats
    idle_cost: Floats


class Replay(NamedTuple):
    """What happened on each day (the last axis). `usage` is by kind of lane.

    With events, there are the `urgent` cases, and a `cancelled` case ends as it was to start.
    """

    start: Floats
    end: Floats
    waiting: Floats
    waiting_cost: Floats
    late_cost: Floats
    usage: dict[str, Usage]
    cancelled: Bools | None = None
    urgent: UrgentCases | None = None

    @property
    def operating_cost(self) -> Floats:
        lanes = sum(usage.overtime_cost + usage.idle_cost for usage in self.usage.values())
        return self.waiting_cost + self.late_cost + lanes


class Times(NamedTuple):
    """When each case (row) starts and ends on each day, with any events as in `Replay`."""

    start: Floats
    end: Floats
    cancelled: Bools | None = None
    urgent: UrgentCases | None = None


def times(
    instance: Instance, layout: Layout, durations: Floats, events: Events | None = None
) -> Times:
    """As `replay`, without the costs and in a fraction of its memory. It overwrites `durations`."""
    network, start, parts = plan_network(instance, layout), np.empty_like(durations), []
    for days in day_slices(durations):
        at = network.cases, days
        if events:
            part = _played(instance, layout, durations[:, days], events.on(days))
            start[:, days], durations[:, days] = part.start, part.end
            parts.append(part.urgent._replace(day=part.urgent.day + days.start))
        else:
            start[at], durations[at] = network.times(durations[at])
    if events is None:
        return Times(start, durations)
    urgent = UrgentCases._make(map(np.concatenate, zip(*parts, strict=True)))
    return Times(start, durations, events.cancelled.T, urgent)


def day_slices(values: Floats) -> Iterator[slice]:
    """The days (columns) in runs that keep a large day's working copies small."""
    step = CELLS_AT_ONCE // len(values)
    return (slice(first, first + step) for first in range(0, values.shape[1], step))


def total_costs(
    instance: Instance, layout: Layout, durations: Floats, events: Events | None = None
) -> Floats:
    """Each day's fixed and operating cost."""
    if events or layout.holds is not None:
        runs = (slice(k, k + PLAYED_AT_ONCE) for k in range(0, durations.shape[1], PLAYED_AT_ONCE))
        days = (
            replay(instance, layout, durations[:, run], events and events.on(run)) for run in runs
        )
        return instance.fixed_cost(layout) + np.concatenate([part.operating_cost for part in days])
    network = plan_network(instance, layout)
    sure = instance.fixed_cost(layout) + standing_idle_cost(instance, network)
    parts = np.array_split(durations, durations.shape[1] // DAYS_AT_ONCE + 1, axis=1)
    costs = sure + np.concatenate([network.cost(part[network.cases]) for part in parts])
    return costs + late_costs(instance, network, durations) if instance.late_rate.any() else costs


def late_costs(instance: Instance, network: Network, durations: Floats) -> Floats:
    """The one part of a day's cost that the network leaves out."""
    return instance.late_costs(
        network.times(durations[network.cases])[0][np.argsort(network.cases)]
    )


def replay(
    instance: Instance, layout: Layout, durations: Floats, events: Events | None = None
) -> Replay:
    """The times and minutes behind the operating cost."""
    lanes, count, urgent = instance.lanes, durations.shape[1], None
    if events or layout.holds is not None:
        own = events or no_events(instance.num_cases, count)
        start, end, overtime, idle, urgent = _played(instance, layout, durations, own)
    else:
        start, end, overtime, idle = _by_network(instance, layout, durations)
    usage = {
        kind: Usage(
            overtime[span],
            idle[span],
            priced(lanes.overtime_rate[span], overtime[span]),
            priced((lanes.idle_rate + lanes.gap_rate)[span], idle[span]),
        )
        for kind, span in instance.spans.items()
    }
    waiting = start - layout.start[:, None]
    late = instance.late_costs(start * ~events.cancelled.T if events else start)
    days = Replay(start, end, waiting, priced(instance.waiting_rate, waiting), late, usage)
    if not (events and urgent):
        return days
    late = late + urgent.by_day(urgent.late, count) * instance.day.options.late_cost / 60
    return days._replace(late_cost=late, cancelled=events.cancelled.T, urgent=urgent)


def _played(instance: Instance, layout: Layout, durations: Floats, events: Events) -> Any:
    from orasp.evaluation.dispatch.playing import played  # numba is slow to import

    return played(instance, layout, durations, events)


def _by_network(
    instance: Instance, layout: Layout, durations: Floats
) -> tuple[Floats, Floats, Floats, Floats]:
    """Each case's start and end, and each lane's overtime and idle time."""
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
    idle += overlaps(instance, network)[:, None]
    position = np.argsort(network.cases)
    return begins[position], ends[position], overtime, idle
