"""A plan's network without pools, for worst cases, which need a cost that is convex.

A case in a pool waits for all earlier cases but the few that end last. Choosing those few
beforehand, by their usual ends, leaves plain links. That is never cheaper.
"""

import numpy as np

from orasp.evaluation.network import Network, plan_network
from orasp.model.arrays import Floats, Ints
from orasp.model.instance import Instance, Layout


def convex_network(instance: Instance, layout: Layout) -> Network:
    network = plan_network(instance, layout)
    if not network.units.any():
        return network
    links = _pool_links(instance, network)
    width = max(map(len, links))
    before, lag = np.full((len(links), width), -1), np.zeros((len(links), width))
    for case, own in enumerate(links):
        before[case, : len(own)], lag[case, : len(own)] = list(own), list(own.values())
    none = np.zeros_like(lag)
    added = {"lane": 0 * before - 1, "before": before, "lag": lag, "deadline": none}
    columns = {
        name: np.hstack([getattr(network, name), more])
        for name, more in (added | {"overtime_rate": none}).items()
    }
    return network._replace(**columns, units=0 * columns["before"])


def is_convex(instance: Instance, layout: Layout) -> bool:
    """Whether no pool can be short while durations are in range, so that nothing is overstated."""
    network = plan_network(instance, layout)
    return not (network.units.any() and any(_pool_links(instance, network)))


def _pool_links(instance: Instance, network: Network) -> list[dict[int, float]]:
    """For each case, the links that stand in for its pools and can ever delay it."""
    usual = network.times(instance.mean[network.cases, None])[1][:, 0]
    links, plain = [{} for _ in network.cases], network.links()  # type: ignore[var-annotated]
    latest = np.zeros(len(links))
    for case, own in enumerate(links):
        for column in np.flatnonzero(network.units[case]).tolist():
            lag = network.lag[case, column]
            for other in _awaited(network, usual, case, column):
                if latest[other] + lag > network.start[case] and plain[case].get(other, -1) < lag:
                    own[other] = max(lag, own.get(other, lag))
        waits = (latest[other] + lag for other, lag in [*plain[case].items(), *own.items()])
        latest[case] = max([network.start[case], *waits]) + network.high[case]
    return links


def _awaited(network: Network, usual: Floats, case: int, column: int) -> list[int]:
    """The last awaited case in each room. Those in its own room are awaited anyway."""
    rooms: Ints = network.lane[:, 0]
    earlier = np.flatnonzero(network.lane[:case, column] == network.lane[case, column])
    by_end = earlier[np.lexsort((-usual[earlier], rooms[earlier] == rooms[case]))]
    awaited = np.sort(by_end[network.units[case, column] - 1 :])
    return list(dict(zip(rooms[awaited].tolist(), awaited.tolist(), strict=True)).values())
