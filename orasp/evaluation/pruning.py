"""Cut a network into sets of cases that cannot affect each other while durations are in range."""

import numpy as np

from orasp.evaluation.network import Network
from orasp.model.arrays import Floats
from orasp.model.linked import linked_sets

JOINED_CASES = 100  # the work on a part grows with the square of its size


def pruned(network: Network, low: Floats, high: Floats) -> Network:
    """The network for these ranges, by case, without links that something else always outlasts."""
    count, before = len(network.cases), network.before.copy()
    network = network._replace(low=low[network.cases], high=high[network.cases], before=before)
    soonest, latest = network.times(np.column_stack([network.low, network.high]))[1].T.tolist()
    behind = np.full((count, count), -np.inf)  # the least time by which one end follows another
    for case, (row, lags) in enumerate(zip(before.tolist(), network.lag.tolist(), strict=True)):
        live = {column: (other, lags[column]) for column, other in enumerate(row) if other >= 0}
        for column, (other, lag) in reversed(list(live.items())):
            rivals = [link for k, link in live.items() if k != column]
            if latest[other] + lag <= network.start[case] or any(
                latest[other] + lag <= soonest[rival] + gap or behind[rival, other] + gap >= lag
                for rival, gap in rivals
            ):
                before[case, column] = -1
                del live[column]
        for other, lag in live.values():
            np.maximum(behind[case], behind[other] + lag + network.low[case], out=behind[case])
        behind[case, case] = 0
    return network


def independent_parts(
    network: Network, low: Floats, high: Floats, joins_trees: bool = False
) -> list[Network]:
    """With `joins_trees`, the many small sets in which no delays merge come in a few parts."""
    live = pruned(network, low, high)
    links = live.links()
    sets = linked_sets(len(links), [(case, *link) for case, link in enumerate(links)])
    parts: list[list[int]] = []
    trees: list[int] = []
    for members in sets:
        if not joins_trees or any(len(links[case]) > 1 for case in members):
            parts.append(members)
        elif len(trees := trees + members) >= JOINED_CASES:
            parts.append(trees)
            trees = []
    return [live.part(np.array(members)) for members in (*parts, trees) if members]
