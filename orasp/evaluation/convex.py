"""A plan's network without pools, for worst cases, which need a cost that is convex.

A case in a pool waits for all earlier cases but the few that end last. Choosing those few
beforehand, by their usual ends, leaves plain links. That is never cheaper.
"""

import numpy as np

from orasp.evaluation.network import Network, plan_network
from orasp.model.arrays import Floats, Ints
from orasp.model.arrays.instance import Instance, Layout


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
    added = {"lane": 0 * before - 1, "before": before, "lag": lag, "units": 0 * before}
    plain = _own_deadlines(instance, network)._replace(units=0 * network.units)
    return plain.widened(added | {"deadline": none, "overtime_rate": none})


def is_convex(instance: Instance, layout: Layout) -> bool:
    """Whether no pool can matter while durations are in range, so that nothing is overstated."""
    network = plan_network(instance, layout)
    if not network.units.any():
        return True
    latest = network.times(network.high[:, None])[1][:, 0]
    dues = network.shared_dues()
    shares = any(
        len(set(network.lane[cases[latest[cases] > due], 0])) > 1 for cases, _, due, _ in dues
    )
    return not (shares or any(_pool_links(instance, network)))


def _own_deadlines(instance: Instance, network: Network) -> Network:
    """A shared deadline, as one for the last case in each room.

    The case that usually ends last pays in full. The others pay from when that ends at the soonest.
    """
    mean = instance.mean[network.cases]
    shortest = np.minimum(network.low, np.maximum(2 * mean - network.high, 0))
    usual, soonest = network.times(np.column_stack([mean, shortest]))[1].T
    deadline, rates = network.deadline.copy(), network.overtime_rate * (network.units == 0)
    for cases, column, due, rate in network.shared_dues():
        last = _last_in_each_room(network, cases)
        lead = max(last, key=lambda case: usual[case])
        deadline[last, column], rates[last, column] = max(due, soonest[lead]), rate
        deadline[lead, column] = due
    return network._replace(deadline=deadline, overtime_rate=rates)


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
    return _last_in_each_room(network, awaited)


def _last_in_each_room(network: Network, cases: Ints) -> list[int]:
    return list(dict(zip(network.lane[cases, 0].tolist(), cases.tolist(), strict=True)).values())
