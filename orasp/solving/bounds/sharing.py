"""The additive bound with cases shared out among kinds of lane, as if alike lanes were one."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from orasp.model.arrays import Floats, Ints
from orasp.model.arrays.instance import Instance
from orasp.runtime.highs import INFINITY, Program
from orasp.solving.bounds.additive import LEVELS, LaneBound, LanePrices, Lists, priced_lists
from orasp.solving.bounds.lanes import LaneKind, lane_kinds
from orasp.solving.bounds.multipliers import Multipliers
from orasp.solving.bounds.packing import Packing
from orasp.solving.bounds.staff_prices import StaffPrices, Tariff

MAX_SHARES = 12_000
MAX_NODES = 100
PACKINGS = 3


class _Relaxation(NamedTuple):
    """A bound, its part that does not depend on the rooms, and their bounds."""

    value: float
    rest: float
    rooms: list[LaneBound]


class AdditiveBound:
    """Rooms pay for waiting and for surgeons. People are bounded beside them, or priced in."""

    def __init__(self, group: Instance, values: Floats, upper_bound: float) -> None:
        rooms, staff = lane_kinds(group, with_calls=True)
        self._lists, self._nobody = priced_lists(group), Lists(np.full(group.num_cases, -1))
        self.is_done = sum(int(lane.allowed.sum()) for lane in rooms + staff) > MAX_SHARES
        self.value, self._upper_bound = 0.0, upper_bound
        if self.is_done:
            return
        self._standing = sum(
            float(r.standing_cost @ ~r.optional) for r in (group.rooms, group.staff)
        )
        self._rooms = _prices(rooms, values, float(group.waiting_rate.min()), self._lists)
        self._staff = [own.bounds for own in _prices(staff, values, 0, self._nobody)]
        self._group, self._values = group, values
        self._tried: dict[Tariff | None, _Relaxation] = {}
        self._beside(nodes=0)
        self._work = self._steps()

    def step(self, over: Callable[[], bool]) -> None:
        self._over = over
        self.is_done = next(self._work, True)

    def _beside(self, nodes: int) -> None:
        people = shared_bound(self._staff, self._nobody, nodes)
        self._tried[None] = self._relaxed([own.bounds for own in self._rooms], people)

    def _priced(self, prices: StaffPrices, tariff: Tariff) -> float:
        if tariff not in self._tried:
            rooms = [own.with_staff(prices, tariff) for own in self._rooms]
            self._tried[tariff] = self._relaxed(rooms, -prices.rebate(tariff))
        return self._tried[tariff].value

    def _relaxed(self, rooms: list[LaneBound], people: float) -> _Relaxation:
        rest = self._standing + people
        value = rest + shared_bound(rooms, self._lists, 0)
        self.value = max(self.value, value)
        return _Relaxation(value, rest, rooms)

    def _steps(self) -> Iterator[bool]:
        """Count people in wholes, look for good tariffs, and pack rooms with whole cases."""
        self._beside(MAX_NODES)
        prices, best = StaffPrices(self._group, self._values), Tariff()
        for name in Tariff._fields:
            for tariff in prices.variations(best, name):
                yield False
                best = max(best, tariff, key=partial(self._priced, prices))
        for value, rest, rooms in sorted(self._tried.values(), key=lambda own: -own.value)[
            :PACKINGS
        ]:
            yield False
            lower = max(value - rest, shared_bound(rooms, self._lists, MAX_NODES))
            packing = Packing(rooms, self._lists, lower, self._upper_bound - rest)
            while not packing.is_done:
                self.value = max(self.value, rest + packing.value)
                yield False
                packing.step(self._over)
            self.value = max(self.value, rest + packing.value)


def _prices(
    kinds: list[LaneKind], values: Floats, waiting_rate: float, lists: Lists
) -> list[LanePrices]:
    rates = {lane.overtime_rate for lane in kinds}
    multipliers = {rate: Multipliers(values, LEVELS * rate, waiting_rate) for rate in rates}
    return [LanePrices(lane, values, multipliers[lane.overtime_rate], lists) for lane in kinds]


def shared_bound(side: list[LaneBound], lists: Lists, nodes: int) -> float:
    """A lower bound on one side's cost. With `nodes` to branch on, lanes are counted in wholes."""
    model = Program(mip_max_nodes=nodes or 1, mip_rel_gap=1e-3, mip_heuristic_effort=0.0)
    places: list[dict[int, float]] = [{} for _ in lists.of]
    for bounds in side:
        used = model.variable(0, 0, bounds.lane.copies, whole=nodes > 0)
        for case, shares in zip(
            bounds.cases, _add_kind(model, bounds, lists.of, used), strict=True
        ):
            places[case] |= dict.fromkeys(shares, 1.0)
    for terms in places:
        model.row(terms, 1, 1)
    return model.solve().bound - lists.refund


def _add_kind(model: Program, bounds: LaneBound, lists: Ints, used: int) -> list[list[int]]:
    """For each case, its shares as a lane's last, as one that leaves, and as one that stays."""
    cost, count, own = (
        model.variable(1, -INFINITY, INFINITY),
        len(bounds.cases),
        lists[bounds.cases],
    )
    listed = np.flatnonzero(own >= 0)
    adds = np.vstack([bounds.leave + bounds.last, bounds.leave, bounds.stay[listed]])
    rows = [model.row({cost: -1, used: base}, high=0) for base in bounds.base]
    first = model.variables(np.zeros(len(adds)), 0, 1, np.array(rows), adds).start
    model.row({used: -1, **dict.fromkeys(range(first, first + count), 1)}, 0, 0)
    shares = [[first + k, first + count + k] for k in range(count)]
    for place, k in enumerate(listed, start=first + 2 * count):
        mates = np.flatnonzero(own == own[k])
        model.row({place: 1, **{v: -1 for m in mates if m != k for v in shares[m][:2]}}, high=0)
        shares[k].append(place)
    for own_shares in shares:
        model.row({used: -1, **dict.fromkeys(own_shares, 1)}, high=0)
    return shares
