"""A plan as a network of delays, cut into sets of cases that cannot affect each other."""

from typing import NamedTuple

import numpy as np

from orasp.model.instance import Floats, Instance, Ints, Layout
from orasp.model.linked import linked_sets


class Network(NamedTuple):
    """Cases in sequence. Where a field has columns, they are the room, the person, the surgeon.

    `before` holds positions in this network, or -1 where nobody can cause a delay.
    `overtime_rate` includes the idle rate, and is 0 unless the case is its lane's last.
    """

    cases: Ints
    start: Floats
    low: Floats
    high: Floats
    before: Ints
    turnover: Floats
    waiting_rate: Floats
    idle_rate: Floats
    deadline: Floats
    overtime_rate: Floats

    def ends(self, durations: Floats) -> Floats:
        """When each case (row) ends in each scenario (column)."""
        ends = np.empty_like(durations)
        for case, before in enumerate(self.before):
            ends[case] = self.start[case]
            for kind in np.flatnonzero(before >= 0):
                pause = self.turnover[case] if kind == 0 else 0
                np.maximum(ends[case], ends[before[kind]] + pause, out=ends[case])
            ends[case] += durations[case]
        return ends

    def cost(self, durations: Floats) -> Floats:
        """The part of each scenario's operating cost that depends on these cases."""
        ends = self.ends(durations)
        waiting = ends - durations - self.start[:, None]
        cost = (self.waiting_rate[:, None] * waiting - self.idle_rate[:, None] * durations).sum(0)
        for case, kind in zip(*np.nonzero(self.overtime_rate), strict=True):
            late = np.maximum(ends[case] - self.deadline[case, kind], 0)
            cost += self.overtime_rate[case, kind] * late
        return cost

    def cost_at(self, share_high: np.ndarray) -> Floats:
        """The cost where each case is low (0), high (1) or in between."""
        return self.cost(self.low[:, None] + (self.high - self.low)[:, None] * share_high)

    @property
    def merges(self) -> bool:
        """Whether some case can be delayed by two others."""
        return bool(((self.before >= 0).sum(axis=1) > 1).any())


def standing_idle_cost(instance: Instance, layout: Layout) -> float:
    """The operating cost that no network holds: idle time as if cases took no time."""
    cost = 0.0
    for resources, chosen in ((instance.rooms, layout.room), (instance.staff, layout.person)):
        turnovers = np.maximum(np.bincount(chosen, minlength=len(resources)) - 1, 0)
        minutes = resources.end - resources.start - resources.turnover * turnovers
        cost += float(resources.idle_rate * minutes @ resources.in_use(chosen))
    return cost


def networks(instance: Instance, layout: Layout, low: Floats, high: Floats) -> list[Network]:
    """The plan's independent parts, for durations between low and high."""
    whole = live_network(instance, layout, low, high)
    links = [(case, other) for case, row in enumerate(whole.before) for other in row if other >= 0]
    return [_part(whole, np.array(members)) for members in linked_sets(len(low), links)]


def live_network(instance: Instance, layout: Layout, low: Floats, high: Floats) -> Network:
    """The whole plan, without the links that can never delay a case."""
    network = whole_network(instance, layout, low, high)
    _drop_harmless_links(network)
    return network


def whole_network(instance: Instance, layout: Layout, low: Floats, high: Floats) -> Network:
    rooms, staff, room, person = instance.rooms, instance.staff, layout.room, layout.person
    before = instance.predecessors(layout)
    rates = [(r.overtime_rate + r.idle_rate)[k] for r, k in ((rooms, room), (staff, person))]
    is_last = [~np.isin(np.arange(len(low)), before[:, kind]) for kind in range(2)]
    by_case = Network(
        cases=np.arange(len(low)),
        start=layout.start,
        low=low,
        high=high,
        before=before,
        turnover=rooms.turnover[room],
        waiting_rate=instance.waiting_rate,
        idle_rate=rooms.idle_rate[room] + staff.idle_rate[person],
        deadline=np.column_stack([rooms.end[room], staff.end[person]]),
        overtime_rate=np.column_stack(rates) * np.column_stack(is_last),
    )
    return _part(by_case, layout.order)


def _part(network: Network, members: Ints) -> Network:
    position = np.full(len(network.cases) + 1, -1)
    position[members] = np.arange(len(members))
    part = Network._make(np.asarray(field)[members] for field in network)
    return part._replace(before=position[part.before])


def _drop_harmless_links(network: Network) -> None:
    """Remove each link that the planned start or another link always outlasts."""
    count = len(network.cases)
    soonest, latest = network.ends(np.column_stack([network.low, network.high])).T
    lag = np.full((count, count), -np.inf)  # the least time by which one end follows another
    for case, before in enumerate(network.before):
        pause = np.array([network.turnover[case], 0, 0])
        for kind in np.flatnonzero(before >= 0)[::-1]:
            others = [k for k in np.flatnonzero(before >= 0) if k != kind]
            floor = max([network.start[case], *(soonest[before[others]] + pause[others])])
            outlasted = (lag[before[others], before[kind]] + pause[others] >= pause[kind]).any()
            if outlasted or latest[before[kind]] + pause[kind] <= floor:
                before[kind] = -1
        for kind in np.flatnonzero(before >= 0):
            lag[case] = np.maximum(lag[case], lag[before[kind]] + pause[kind] + network.low[case])
        lag[case, case] = 0
