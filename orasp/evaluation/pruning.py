"""Cut a network into sets of cases that cannot affect each other while durations are in range."""

import numpy as np

from orasp.evaluation.network import Network
from orasp.model.arrays import Floats
from orasp.model.linked import linked_sets


def pruned(network: Network, low: Floats, high: Floats) -> Network:
    """The network for these ranges, by case, without links that something else always outlasts."""
    count, before = len(network.cases), network.before.copy()
    network = network._replace(low=low[network.cases], high=high[network.cases], before=before)
    soonest, latest = network.times(np.column_stack([network.low, network.high]))[1].T
    behind = np.full((count, count), -np.inf)  # the least time by which one end follows another
    for case, (row, lag) in enumerate(zip(before, network.lag, strict=True)):
        for column in np.flatnonzero(row >= 0)[::-1]:
            others = [k for k in np.flatnonzero(row >= 0) if k != column]
            floor = max([network.start[case], *(soonest[row[others]] + lag[others])])
            outlasted = (behind[row[others], row[column]] + lag[others] >= lag[column]).any()
            if outlasted or latest[row[column]] + lag[column] <= floor:
                row[column] = -1
        for column in np.flatnonzero(row >= 0):
            through = behind[row[column]] + lag[column] + network.low[case]
            behind[case] = np.maximum(behind[case], through)
        behind[case, case] = 0
    return network


def independent_parts(network: Network, low: Floats, high: Floats) -> list[Network]:
    live = pruned(network, low, high)
    links = [(case, *link) for case, link in enumerate(live.links())]
    return [live.part(np.array(members)) for members in linked_sets(len(live.cases), links)]
