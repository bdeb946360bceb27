"""The least waiting and overtime of one lane with its cases in a given order."""

from typing import NamedTuple

import numpy as np

from orasp.evaluation.network import Network
from orasp.model.arrays import Floats
from orasp.runtime.highs import INFINITY, Program
from orasp.solving.bounds.lanes import LaneKind

TOLERANCE = 0.004  # of the cost, or of a hundred minutes' delay if that is more
MAX_CUTS = 200


class Queue(NamedTuple):
    """Cases in order: `durations[position, scenario]`, and each one's waiting rate."""

    lane: LaneKind
    durations: Floats
    weights: Floats
    waiting_rates: Floats

    def network(self) -> Network:
        """The lane alone. Its last case meets both of its deadlines."""
        count = len(self.durations)
        rates, deadlines = np.array(self.lane.overtime_terms(count)).T
        place, none = np.arange(count), np.zeros(count)
        return Network(
            cases=place,
            start=none,
            held_back=none,
            low=none,
            high=none,
            waiting_rate=self.waiting_rates,
            idle_rate=none,
            start_rate=none,
            lane=np.tile([0, 1], (count, 1)),
            before=np.column_stack([place - 1, np.full(count, -1)]),
            lag=np.full((count, 2), self.lane.turnover),
            deadline=np.tile(deadlines, (count, 1)),
            overtime_rate=np.outer(place == count - 1, rates),
            units=np.zeros((count, 2), int),
        )


def least_cost(queue: Queue, enough: float = INFINITY) -> float:
    """A lower bound on the cost, by cutting planes: close to the least, or at least `enough`."""
    lane, count, network = queue.lane, len(queue.durations), queue.network()
    model = Program(presolve="off")
    for k in range(count):
        model.variable(0, lane.first_start, lane.last_start if k else lane.first_start)
    level = model.variable(1, 0, INFINITY)
    lengths = queue.durations @ queue.weights + lane.turnover
    point = best = np.minimum(lane.first_start + np.cumsum(lengths) - lengths, lane.last_start)
    lower, upper_bound = 0.0, np.inf
    scale = 100 * (lane.overtime_rate + lane.other_rate) * (len(queue.weights) > 64)
    for cut in range(MAX_CUTS):
        cost, slope = network._replace(start=point).cost_and_slopes(queue.durations, queue.weights)
        if cost < upper_bound:
            upper_bound, best = cost, point
        model.row({level: 1, **dict(enumerate(-slope))}, low=float(cost - slope @ point))
        answer = model.solve()
        lower, corner = answer.bound, answer.values[:count]
        if lower >= min(enough, upper_bound - TOLERANCE * max(upper_bound, scale) - 1e-6):
            break
        point = corner if cut % 4 == 3 else best + 0.3 * (corner - best)  # damps the zigzag
    return float(lower)
