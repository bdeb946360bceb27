"""The least waiting and overtime of one lane with its cases in a given order."""

from typing import NamedTuple

import numpy as np

from orasp.model.instance import Floats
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

    def cost_and_slope(self, starts: Floats) -> tuple[float, Floats]:
        """The expected cost of planned starts, and a subgradient."""
        lane, count = self.lane, len(starts)
        ready, cost, waits = np.full(len(self.weights), lane.first_start), 0.0, []
        for start, duration, rate in zip(starts, self.durations, self.waiting_rates, strict=True):
            wait = np.maximum(ready - start, 0)
            cost += rate * (wait @ self.weights)
            waits.append(wait > 0)
            ready = wait + duration + (start + lane.turnover)
        pressure = np.zeros_like(ready)  # what a minute's delay would cost from here on
        for rate, deadline in lane.overtime_terms(count):
            late = np.maximum(ready - lane.turnover - deadline, 0)
            cost += rate * (late @ self.weights)
            pressure += rate * (late > 0)
        slope = np.empty(count)
        for k in reversed(range(count)):
            rate = self.waiting_rates[k]
            slope[k] = np.where(waits[k], -rate, pressure) @ self.weights
            pressure = (pressure + rate) * waits[k]
        return float(cost), slope


def least_cost(queue: Queue, enough: float = INFINITY) -> float:
    """A floor on the cost, by cutting planes: close to the least, or at least `enough`."""
    lane, count = queue.lane, len(queue.durations)
    model = Program(presolve="off")
    for k in range(count):
        model.variable(0, lane.first_start, lane.last_start if k else lane.first_start)
    level = model.variable(1, 0, INFINITY)
    lengths = queue.durations @ queue.weights + lane.turnover
    point = best = np.minimum(lane.first_start + np.cumsum(lengths) - lengths, lane.last_start)
    floor, ceiling = 0.0, np.inf
    scale = 100 * (lane.overtime_rate + lane.other_rate) * (len(queue.weights) > 64)
    for cut in range(MAX_CUTS):
        cost, slope = queue.cost_and_slope(point)
        if cost < ceiling:
            ceiling, best = cost, point
        model.row({level: 1, **dict(enumerate(-slope))}, low=float(cost - slope @ point))
        answer = model.solve()
        floor, corner = answer.bound, answer.values[:count]
        if floor >= min(enough, ceiling - TOLERANCE * max(ceiling, scale) - 1e-6):
            break
        point = corner if cut % 4 == 3 else best + 0.3 * (corner - best)  # damps the zigzag
    return float(floor)
