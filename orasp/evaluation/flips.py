"""A compiled hill climb over the corners of a network's box of durations."""

from typing import Any

from orasp.model.arrays import Floats
from orasp.runtime.compiling import inner, kernel

Network = Any  # not imported, since a kernel is compiled anew whenever its imports change


@kernel
def climb(network: Network, prices: Floats, corners: Floats, work: Floats) -> None:
    """Flip cases in each corner (a row of 0s and 1s) while cost minus prices rises."""
    for row in range(len(corners)):
        corner = corners[row]
        best, failures, case = _gain(network, prices, corner, work, row * 0), 0, 0
        while failures < len(corner):
            corner[case] = 1 - corner[case]
            gain = _gain(network, prices, corner, work, case)
            if gain > best + 1e-7:
                best, failures = gain, 0
            else:
                corner[case], failures = 1 - corner[case], failures + 1
                _gain(network, prices, corner, work, case)
            case = (case + 1) % len(corner)


@inner
def _gain(network: Network, prices: Floats, corner: Floats, work: Floats, first: int) -> float:
    """Cost minus prices. `work` keeps each case's end and running total, valid before `first`."""
    total = work[1, first - 1] if first > 0 else 0.0
    for case in range(first, len(corner)):
        begin = network.start[case]
        for column in range(network.before.shape[1]):
            other = network.before[case, column]
            if other >= 0:
                begin = max(begin, work[0, other] + network.lag[case, column])
        duration = network.high[case] if corner[case] else network.low[case]
        total += network.waiting_rate[case] * (begin - network.start[case])
        total -= network.idle_rate[case] * duration + prices[case] * corner[case]
        for column in range(network.before.shape[1]):
            late = max(begin + duration - network.deadline[case, column], 0.0)
            total += network.overtime_rate[case, column] * late
        work[0, case], work[1, case] = begin + duration, total
    return total
