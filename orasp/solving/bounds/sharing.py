"""The additive bound with cases shared out among kinds of lane, as if alike lanes were one."""

from collections.abc import Callable

import numpy as np

from orasp.model.arrays import Floats, Ints
from orasp.model.instance import Instance
from orasp.runtime.highs import INFINITY, Program
from orasp.solving.bounds.additive import Floors, Lists, lane_floors, priced_lists
from orasp.solving.bounds.lanes import lane_kinds
from orasp.solving.bounds.packing import Packing

MAX_SHARES = 12_000
MAX_NODES = 100


class AdditiveBound:
    """Rooms pay for waiting and for surgeons, and people for neither, so the two sides add up."""

    def __init__(self, group: Instance, values: Floats, ceiling: float) -> None:
        rooms, staff = lane_kinds(group, with_calls=True)
        self._lists, self._nobody = priced_lists(group), Lists(np.full(group.num_cases, -1))
        self._packing: Packing | None = None
        self.is_done = sum(int(lane.allowed.sum()) for lane in rooms + staff) > MAX_SHARES
        self._standing = self._for_rooms = self._for_staff = 0.0
        if self.is_done:
            return
        waiting_rate, self._ceiling = float(group.waiting_rate.min()), ceiling
        self._rooms = [lane_floors(lane, values, waiting_rate, self._lists) for lane in rooms]
        self._staff = [lane_floors(lane, values, 0, self._nobody) for lane in staff]
        self._standing = sum(
            float(r.standing_cost @ ~r.optional) for r in (group.rooms, group.staff)
        )
        self._for_rooms = shared_bound(self._rooms, self._lists, 0)
        self._for_staff = shared_bound(self._staff, self._nobody, 0)

    @property
    def value(self) -> float:
        return float(self._standing + self._for_rooms + self._for_staff)

    def step(self, over: Callable[[], bool]) -> None:
        """Count people in wholes, and then pack the rooms with whole cases."""
        if self._packing is None:
            self._for_staff = max(
                self._for_staff, shared_bound(self._staff, self._nobody, MAX_NODES)
            )
            ceiling = self._ceiling - self._standing - self._for_staff
            self._packing = Packing(self._rooms, self._lists, self._for_rooms, ceiling)
        self._packing.step(over)
        self._for_rooms, self.is_done = self._packing.value, self._packing.is_done


def shared_bound(side: list[Floors], lists: Lists, nodes: int) -> float:
    """A floor on what one side costs. With `nodes` to branch on, lanes are counted in wholes."""
    model = Program(mip_max_nodes=nodes or 1, mip_rel_gap=1e-3, mip_heuristic_effort=0.0)
    places: list[dict[int, float]] = [{} for _ in lists.of]
    for floors in side:
        used = model.variable(0, 0, floors.lane.copies, whole=nodes > 0)
        for case, shares in zip(
            floors.cases, _add_kind(model, floors, lists.of, used), strict=True
        ):
            places[case] |= dict.fromkeys(shares, 1.0)
    for terms in places:
        model.row(terms, 1, 1)
    return model.solve().bound - lists.refund


def _add_kind(model: Program, floors: Floors, lists: Ints, used: int) -> list[list[int]]:
    """For each case, its shares as a lane's last, as one that leaves, and as one that stays."""
    cost, count, own = (
        model.variable(1, -INFINITY, INFINITY),
        len(floors.cases),
        lists[floors.cases],
    )
    listed = np.flatnonzero(own >= 0)
    adds = np.vstack([floors.leave + floors.last, floors.leave, floors.stay[listed]])
    rows = [model.row({cost: -1, used: base}, high=0) for base in floors.base]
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
