"""The rules, stated once: a plan as a network of who waits for whom, deadlines and rates."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from orasp.model.arrays import Bools, Floats, Ints
from orasp.model.arrays.instance import Instance, Layout


class Network(NamedTuple):
    """Cases in sequence, with a column for each lane that a case holds.

    A case begins at the latest of its `start` and, in each column, `lag` after the end of the
    case `before` it (a position in this network, or -1). Each minute that it begins late costs
    its `waiting_rate`, and each that it ends past a `deadline` costs that `overtime_rate`.
    Each minute that it lasts saves its `idle_rate`, and each of its start costs its `start_rate`.

    In a column with `units` above 0, the lane is a pool. The case then also waits until `lag`
    after all but `units` - 1 of the pool's earlier cases have ended. Its deadline is then
    shared: it is paid for once, by whichever of the pool's cases ends last.

    A `start` is `held_back` from the planned one while the case's supervisor begins another.
    """

    cases: Ints
    start: Floats
    held_back: Floats
    low: Floats
    high: Floats
    waiting_rate: Floats
    idle_rate: Floats
    start_rate: Floats
    lane: Ints
    before: Ints
    lag: Floats
    deadline: Floats
    overtime_rate: Floats
    units: Ints

    def links(self) -> list[dict[int, float]]:
        """For each case, the cases that it waits for, each with its longest lag."""
        links: list[dict[int, float]] = []
        for before, lags in zip(self.before.tolist(), self.lag.tolist(), strict=True):
            link: dict[int, float] = {}
            links.append(link)
            for other, lag in zip(before, lags, strict=True):
                if other >= 0:
                    link[other] = max(lag, link.get(other, lag))
        return links

    def dues(self) -> list[tuple[int, float, float]]:
        """Each deadline of one case that costs something: its case, time and rate."""
        at = np.nonzero(self.overtime_rate * (self.units == 0))
        columns = at[0], self.deadline[at], self.overtime_rate[at]
        return list(zip(*(column.tolist() for column in columns), strict=True))

    def shared_dues(self) -> list[tuple[Ints, int, float, float]]:
        """Each pool's deadline that costs something: its cases and column, time and rate."""
        dues = []
        for lane in np.unique(self.lane[(self.units > 0) & (self.overtime_rate > 0)]):
            cases, columns = np.nonzero((self.lane == lane) & (self.units > 0))
            at = cases[0], columns[0]
            dues.append((cases, int(columns[0]), self.deadline[at], self.overtime_rate[at]))
        return dues

    def times(self, durations: Floats) -> tuple[Floats, Floats]:
        """When each case (row) begins and ends in each scenario (column)."""
        begins, ends = np.empty_like(durations), np.empty_like(durations)
        pools = _Pools(self)
        for case, (begin, end, link) in enumerate(zip(begins, ends, self.links(), strict=True)):
            begin[:] = self.start[case]
            for other, lag in link.items():
                np.maximum(begin, ends[other] + lag, out=begin)
            pools.delay(case, begin)
            np.add(begin, durations[case], out=end)
            pools.take(case, end)
        return begins, ends

    def cost(self, durations: Floats) -> Floats:
        """The part of each scenario's operating cost that depends on these cases."""
        return self._cost(durations, *self.times(durations))

    def cost_at(self, share_high: np.ndarray) -> Floats:
        """The cost where each case is low (0), high (1) or in between."""
        return self.cost(self.low[:, None] + (self.high - self.low)[:, None] * share_high)

    def cost_and_slopes(self, durations: Floats, weights: Floats) -> tuple[float, Floats]:
        """The expected cost, and a subgradient of it in the planned starts. Without pools."""
        begins, ends = self.times(durations)
        pressure = np.zeros_like(ends)  # what a minute's delay of each end would cost
        for case, deadline, rate in self.dues():
            pressure[case] += rate * (ends[case] > deadline)
        for case, link in reversed(list(enumerate(self.links()))):
            pressure[case] += self.waiting_rate[case]
            for other, lag in link.items():
                passed_on = pressure[case] * (ends[other] + lag >= begins[case])
                pressure[other] += passed_on
                pressure[case] -= passed_on
        cost = self._cost(durations, begins, ends) @ weights
        return float(cost), pressure @ weights - self.waiting_rate

    def _cost(self, durations: Floats, begins: Floats, ends: Floats) -> Floats:
        cost = priced(self.waiting_rate, begins - self.start[:, None])
        cost -= priced(self.idle_rate, durations)
        for case, deadline, rate in self.dues():
            cost += rate * np.maximum(ends[case] - deadline, 0)
        for cases, _, deadline, rate in self.shared_dues() if self.units.any() else ():
            cost += rate * np.maximum(ends[cases].max(axis=0) - deadline, 0)
        return cost

    @property
    def merges(self) -> bool:
        """Whether some case can be delayed by two others."""
        return any(len(link) > 1 for link in self.links())

    def widened(self, columns: Mapping[str, np.ndarray]) -> "Network":
        """The network with further columns, given for each of the fields that have them."""
        return self._replace(
            **{name: np.column_stack([getattr(self, name), new]) for name, new in columns.items()}
        )

    def part(self, members: Ints) -> "Network":
        """These positions as a network, in the order given. Links to others are dropped."""
        position = np.full(len(self.cases) + 1, -1)
        position[members] = np.arange(len(members))
        part = Network._make(np.asarray(field)[members] for field in self)
        return part._replace(before=position[part.before])


class _Pools:
    """The latest ends so far in each pool, latest first."""

    def __init__(self, network: Network) -> None:
        self._places: dict[int, list[tuple[int, int, float]]] = defaultdict(list)
        self._ends: dict[int, list[Floats]] = defaultdict(list)
        self._sizes: dict[int, int] = defaultdict(int)
        for at in zip(*np.nonzero(network.units), strict=True):
            lane, units = network.lane[at], network.units[at]
            self._places[at[0]].append((lane, units, network.lag[at]))
            self._sizes[lane] = max(self._sizes[lane], units)

    def delay(self, case: int, begin: Floats) -> None:
        for lane, units, lag in self._places.get(case, ()):
            if len(self._ends[lane]) >= units:
                np.maximum(begin, self._ends[lane][units - 1] + lag, out=begin)

    def take(self, case: int, end: Floats) -> None:
        for lane, _, _ in self._places.get(case, ()):
            rest, latest = end, self._ends[lane]
            for k, other in enumerate(latest):
                latest[k], rest = np.maximum(other, rest), np.minimum(other, rest)
            latest += [rest][: self._sizes[lane] - len(latest)]


def plan_network(instance: Instance, layout: Layout) -> Network:
    """Overtime is charged to a lane's last case, together with the idle time that it adds.

    A surgeon's gaps are the span of their planned starts and the last case's waiting, less the
    durations of the other cases.
    """
    lanes, held, before = instance.lanes, instance.held(layout), instance.predecessors(layout)
    is_last = held >= 0
    is_last[before[before >= 0], np.nonzero(before >= 0)[1]] = False
    directs = np.isin(held, len(instance.rooms) + layout.supervisors[layout.supervisors >= 0])
    own = (held >= 0) & ~directs  # one who directs has no idle time, and a shared deadline
    gap_rate = lanes.gap_rate[held] * (held >= 0)
    units = lanes.units[held] * (held >= 0) * (lanes.units[held] > 1)
    by_case = Network(
        cases=np.arange(instance.num_cases),
        start=layout.start.astype(float),
        held_back=np.zeros(instance.num_cases),
        low=instance.low,
        high=instance.high,
        waiting_rate=instance.waiting_rate + (gap_rate * is_last).sum(axis=1),
        idle_rate=(lanes.idle_rate[held] * own + gap_rate * ~is_last).sum(axis=1),
        start_rate=(gap_rate * is_last - gap_rate * (before < 0)).sum(axis=1),
        lane=held,
        before=np.where(units, -1, before),
        lag=lanes.turnover[held] - lanes.overlap[held] * instance.moved(layout, before),
        deadline=lanes.end[held],
        overtime_rate=(lanes.overtime_rate + lanes.idle_rate)[held] * is_last * own,
        units=units,
    )
    network = by_case.part(layout.order)
    return _directed(instance, layout, network) if (layout.supervisors >= 0).any() else network


def _directed(instance: Instance, layout: Layout, network: Network) -> Network:
    """A further column, in which each physician who directs is a pool of all their cases."""
    teams, count = instance.teams, len(network.cases)
    assert teams is not None
    person, supervisor = layout.person[network.cases], layout.supervisors[network.cases]
    has_begun, start = teams.has_begun[network.cases], network.start.copy()
    owner, before, units = np.full(count, -1), np.full(count, -1), np.zeros(count, int)
    for physician in np.unique(supervisor[supervisor >= 0]):
        limit, release, in_person = teams.limit[physician], -np.inf, -1
        if teams.is_resident[person[supervisor == physician]].any():
            limit = min(limit, teams.resident_limit)
        for k in np.flatnonzero((supervisor == physician) | (person == physician)).tolist():
            owner[k] = physician
            if person[k] == physician:
                units[k], in_person = 1, k
            elif has_begun[k]:
                release = start[k]
            else:
                units[k], before[k] = limit, in_person
                start[k] = release = max(start[k], release + teams.induction)
    units[(owner >= 0) & has_begun] = count  # what has begun waits for nobody
    column = {
        "lane": np.where(owner < 0, -1, len(instance.rooms) + owner),
        "before": before,
        "lag": np.zeros(count),
        "deadline": instance.staff.end[owner],
        "overtime_rate": instance.staff.overtime_rate[owner] * (owner >= 0),
        "units": units,
    }
    return network.widened(column)._replace(start=start, held_back=start - network.start)


def directing(instance: Instance, network: Network) -> Bools:
    """The lanes of the physicians who direct: those of the staff in a column after the person's."""
    lanes, staff = np.arange(len(instance.lanes)), instance.spans["anesthesiologist"]
    return np.isin(lanes, network.lane[:, 2:]) & (lanes < staff.stop)


def spare_minutes(instance: Instance, network: Network) -> Floats:
    """Each lane's idle time if cases took no time. A closed room, or a person on call, has none."""
    lanes, linked = instance.lanes, (network.before >= 0) & (network.lane >= 0)
    turnovers = np.bincount(network.lane[linked], network.lag[linked], len(lanes))
    at_work = instance.at_work(network.lane) & ~directing(instance, network)
    return (lanes.end - lanes.start - turnovers) * at_work


def overlaps(instance: Instance, network: Network) -> Floats:
    """For each lane, by how many minutes in all it is released before its cases end."""
    early = network.lag < 0
    return np.bincount(network.lane[early], -network.lag[early], len(instance.lanes)).astype(float)


def standing_idle_cost(instance: Instance, network: Network) -> float:
    """The operating cost of a whole plan that its network's `cost` leaves out."""
    idle = instance.lanes.idle_rate @ spare_minutes(instance, network)
    idle += instance.lanes.gap_rate @ overlaps(instance, network)
    planned = network.start - network.held_back
    return float(idle + network.start_rate @ planned + network.waiting_rate @ network.held_back)


def priced(rates: Floats, minutes: Floats) -> Floats:
    # einsum stays on this thread, where a BLAS product would compete with the search for cores.
    return np.einsum("i,ij->j", rates, minutes)


def usual_starts(instance: Instance, layout: Layout) -> Floats:
    """When each case of the day really starts, if all take their mean time."""
    network = plan_network(instance, layout)
    return network.times(instance.mean[network.cases, None])[0][np.argsort(network.cases), 0]
