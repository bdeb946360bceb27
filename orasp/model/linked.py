"""Sets of things that links hold together."""

from collections.abc import Iterable, Sequence

from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from orasp.model.alike import classes


def linked_sets(count: int, links: Iterable[Sequence[int]]) -> list[list[int]]:
    """Split 0 to count - 1 into the connected components that the links make."""
    edges = [(link[0], item) for link in links for item in link]
    ends = [first for first, _ in edges], [second for _, second in edges]
    graph = coo_array(([1] * len(edges), ends), shape=(count, count))
    return classes(connected_components(graph, directed=False)[1])
