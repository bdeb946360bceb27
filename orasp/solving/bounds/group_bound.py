"""The best bound so far on one group, and the work that could raise it."""

from collections.abc import Callable

from orasp.model.arrays import Floats
from orasp.model.arrays.instance import Instance
from orasp.solving.bounds.capacity import capacity_bound
from orasp.solving.bounds.distributions import Distribution
from orasp.solving.bounds.lanes import without_direction
from orasp.solving.bounds.partition import PartitionBound, fits, model_work
from orasp.solving.bounds.patterns import Classes
from orasp.solving.bounds.sharing import AdditiveBound

MAX_POURED = 24  # cases; with more, whole rooms count for less than the spread of durations
FEW_KINDS = 3  # of case, for which patterns are quick and better than the additive bound


class GroupBound:
    """`upper_bound` is the cost of a known plan, above which no bound needs to go.

    `marginals` are each case's equally likely durations, if they may be taken as independent.
    """

    def __init__(
        self,
        group: Instance,
        distributions: list[Distribution],
        marginals: Callable[[], Floats | None],
        upper_bound: float,
    ) -> None:
        self.group, self.upper_bound = group, upper_bound
        self._distributions, self._plain = distributions, without_direction(group)
        self._unopened = [
            (distribution, model_work(group, distribution))
            for distribution in distributions
            if fits(group, distribution)
        ]
        self._partitions: list[list[PartitionBound]] = []
        is_alike = self._unopened and len(Classes.of(group, distributions[0]).size) <= FEW_KINDS
        values = None if is_alike and not group.needs.gap_rate.any() else marginals()
        self.additive = None if values is None else AdditiveBound(self._plain, values, upper_bound)
        self._offered = [(0.0, False)]
        is_covered = self.additive and not self.additive.is_done and distributions[0].sampled
        if not is_covered or group.num_cases <= MAX_POURED:
            self.offer(
                max(
                    capacity_bound(self._plain, distribution.means)
                    for distribution in distributions
                ),
                False,
            )

    def best(self) -> tuple[float, bool]:
        """The bound, and whether it rests on a sample."""
        sampled = self._distributions[0].sampled
        patterns = [(min(p.value for p in pair), sampled) for pair in self._partitions]
        additive = [(self.additive.value, False)] if self.additive else []
        value, statistical = max(self._offered + additive + patterns, key=lambda bound: bound[0])
        return min(value, self.upper_bound), statistical

    @property
    def slack(self) -> float:
        return self.upper_bound - self.best()[0]

    def offer(self, value: float, statistical: bool) -> None:
        """Take a bound that was found elsewhere."""
        self._offered.append((value, statistical))

    @property
    def next_work(self) -> int:
        """About how many orders the next step would price; 0 if nothing is left to do."""
        if self._unopened:
            return 1 + 2 * self._unopened[0][1]
        return min((p.next_work for p in self._weakest()), default=0)

    def step(self, over: Callable[[], bool]) -> None:
        if self._unopened:
            distribution, _ = self._unopened.pop(0)
            choices = (False, True) if self.group.staff.optional.any() else (False,)
            pair = [
                PartitionBound(self._plain, distribution, c, self.upper_bound, over)
                for c in choices
            ]
            self._partitions.append(pair)
        else:
            min(self._weakest(), key=lambda partition: partition.next_work).step(over)

    def _weakest(self) -> list[PartitionBound]:
        """For each distribution, the half that holds its bound down, if that can be raised."""
        halves = (min(pair, key=lambda partition: partition.value) for pair in self._partitions)
        return [half for half in halves if half.next_work]
