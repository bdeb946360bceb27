"""Edits to the lanes' lists, recorded so that they can be undone."""

from orasp.runtime.compiling import inner
from orasp.solving.search.kernel.state import BLOCK, TOUCHED, Graph


@inner
def is_case(g: Graph, node: int) -> bool:
    return node < g.num_cases


@inner
def block(case: int) -> int:
    """The first of a case's rows in the sample."""
    return BLOCK * (case + 1)


@inner
def precedes(g: Graph, first: int, second: int) -> bool:
    a, b = g.nodes[first].key, g.nodes[second].key
    return a < b or (a == b and first < second)


@inner
def touch(g: Graph, node: int) -> None:
    """Save a node before it first changes."""
    if not g.nodes[node].touched:
        g.saved[node] = g.nodes[node]
        g.lists[TOUCHED, g.num_touched] = node
        g.num_touched += 1
        g.nodes[node].touched = True


@inner
def soil(g: Graph, node: int) -> None:
    """Mark a case as needing to be priced again."""
    touch(g, node)
    g.nodes[node].dirty = is_case(g, node)


@inner
def _join(g: Graph, kind: int, first: int, second: int) -> None:
    touch(g, first)
    touch(g, second)
    g.nodes[first].next[kind] = second
    g.nodes[second].prev[kind] = first


@inner
def unlink(g: Graph, case: int, kind: int) -> None:
    touch(g, case)
    _join(g, kind, g.nodes[case].prev[kind], g.nodes[case].next[kind])


@inner
def link(g: Graph, case: int, kind: int, lane: int) -> None:
    """Put a case into a lane, at the place that its key gives it."""
    before = g.nodes[lane].prev[kind]
    while before != lane and precedes(g, case, before):
        before = g.nodes[before].prev[kind]
    after = g.nodes[before].next[kind]
    _join(g, kind, before, case)
    _join(g, kind, case, after)
    g.nodes[case].lane[kind] = lane


@inner
def undo(g: Graph) -> None:
    for k in range(g.num_touched):
        node = g.lists[TOUCHED, k]
        g.nodes[node] = g.saved[node]
    g.num_touched = 0
