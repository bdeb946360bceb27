"""The pattern bound: share the cases among rooms, and again among people.

Any plan gives such a pair of partitions. It pays the plain costs of both, and at least the delay
costs of the dearer one. So the cheapest pair is a lower bound, whatever the patterns' bounds are.
"""

from collections.abc import Callable
from math import prod

import numpy as np

from orasp.model.arrays.instance import Instance
from orasp.runtime.highs import INFINITY, Program
from orasp.solving.bounds.distributions import Distribution
from orasp.solving.bounds.lanes import lane_kinds, standing_cost
from orasp.solving.bounds.patterns import Classes, Patterns

MAX_PATTERNS = 6_000
MAX_NODES = 2_000
ENTRIES_AN_ORDER = 2_000
EVENNESS = 1e-3  # of equal partitions prefer short lists, which are quick to price
# Presolve, sub-MIPs and strong branching take longer than they save here, and delay a stop.
BRANCH_ONLY = {
    "presolve": "off",
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 0,
}


def fits(group: Instance, distribution: Distribution) -> bool:
    """Whether the cases are few or alike enough for all patterns to be listed."""
    return _num_patterns(group, Classes.of(group, distribution)) <= MAX_PATTERNS


def model_work(group: Instance, distribution: Distribution) -> int:
    """About how many orders could be priced while the partitions are chosen once."""
    classes = Classes.of(group, distribution)
    return _num_patterns(group, classes) * (len(classes.size) - 1) ** 2 // ENTRIES_AN_ORDER


def _num_patterns(group: Instance, classes: Classes) -> int:
    rooms, staff = lane_kinds(group, with_calls=True)
    return sum(prod(classes.limits(lane)) for lane in rooms + staff)


class PartitionBound:
    """A lower bound for the plans that call somebody in, or for those that do not."""

    def __init__(
        self,
        group: Instance,
        distribution: Distribution,
        with_calls: bool,
        upper_bound: float,
        over: Callable[[], bool],
    ) -> None:
        self._group, self._with_calls, self._upper_bound = group, with_calls, upper_bound
        self._classes = Classes.of(group, distribution)
        # A pattern whose delays cost more than this is in no plan below the ceiling.
        busy = distribution.means.sum() + group.num_cases * group.rooms.turnover.max()
        dearest = upper_bound + busy * (group.rooms.idle_rate.max() + group.staff.idle_rate.max())
        self._sides = [
            [
                Patterns(lane, self._classes, distribution, group.waiting_rate, dearest)
                for lane in kinds
            ]
            for kinds in lane_kinds(group, with_calls)
        ]
        self.value = 0.0
        self._pending: list[tuple[Patterns, int]] = []
        self._model_work = model_work(group, distribution)
        self._solve(over)

    @property
    def next_work(self) -> int:
        """How many orders the next step would price; 0 once the bound is final."""
        orders = sum(patterns.orders(k) for patterns, k in self._pending)
        return orders and orders + self._model_work

    def step(self, over: Callable[[], bool]) -> None:
        for patterns, k in self._pending:
            patterns.settle(k, over)
        self._solve(over)

    def _solve(self, over: Callable[[], bool]) -> None:
        model = Program(mip_max_nodes=MAX_NODES, mip_rel_gap=1e-4, **BRANCH_ONLY)
        model.stop_when(over)
        delay = model.variable(1, 0, INFINITY)
        columns = [self._add_side(model, side, delay) for side in self._sides]
        if self._with_calls:
            called = [c for patterns, cs in columns[1] if patterns.lane.optional for c in cs]
            model.row(dict.fromkeys(called, 1), low=1)
        answer, self._pending = model.solve(may_be_infeasible=True), []
        lower = standing_cost(self._group) + answer.bound - EVENNESS * self._group.num_cases**2
        self.value = min(max(self.value, lower), self._upper_bound)
        if self.value < self._upper_bound and answer.found is not None:
            self._choose_work(columns, answer.found > 0.5)

    def _choose_work(self, columns: list[list[tuple[Patterns, range]]], used: np.ndarray) -> None:
        """The unsettled patterns in use: the rooms' first, and of those the quickest."""
        for side in columns:
            loose = [(p, int(k)) for p, cs in side for k in np.flatnonzero(used[cs] & ~p.settled)]
            if loose:
                quickest = min(patterns.orders(k) for patterns, k in loose)
                self._pending = [(p, k) for p, k in loose if p.orders(k) <= 4 * quickest]
                return

    def _add_side(
        self, model: Program, side: list[Patterns], delay: int
    ) -> list[tuple[Patterns, range]]:
        """One partition: its lanes cover every case, and their delay costs are at most `delay`."""
        first_row, sizes = model.num_rows, self._classes.size
        for size in sizes:
            model.row({}, size, size)
        model.row({delay: -1}, high=0)
        columns = []
        for patterns in side:
            rows = [*range(first_row, first_row + len(sizes) + 1)]
            rows.append(model.row({}, high=patterns.lane.copies))
            values = np.column_stack(
                [patterns.counts, patterns.delay, np.ones(len(patterns.counts))]
            )
            costs = patterns.plain + EVENNESS * patterns.sizes**2 * (side is self._sides[1])
            variables = model.variables(costs, 0, patterns.lane.copies, np.array(rows), values)
            model.make_whole(variables)
            columns.append((patterns, variables))
        return columns
