"""Edits to the lanes' lists, recorded so that they can be undone."""

from orasp.runtime.compiling import inlined, inner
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
def _save(g: Graph, node: int) -> None:
    g.saved[node] = g.nodes[node]
    for column in range(g.num_columns):
        g.saved_links[column, node] = g.links[column, node]
    g.lists[TOUCHED, g.num_touched] = node
    g.num_touched += 1
    g.nodes[node].touched = True


@inlined
def touch(g: Graph, node: int) -> None:
    """Save a node before it first changes."""
    if not g.nodes[node].touched:
        _save(g, node)


@inner
def mark_dirty(g: Graph, node: int) -> None:
    """Mark a case as needing to be priced again."""
    touch(g, node)
    g.nodes[node].dirty = is_case(g, node)


@inner
def _join(g: Graph, column: int, first: int, second: int) -> None:
    touch(g, first)
    touch(g, second)
    g.links[column, first].next = second
    g.links[column, second].prev = first


@inner
def unlink(g: Graph, case: int, column: int) -> None:
    touch(g, case)
    own = g.links[column, case]
    if own.lane != g.nobody:
        _join(g, column, own.prev, own.next)


@inner
def link(g: Graph, case: int, column: int, lane: int) -> None:
    """Put a case into a lane, at the place that its key gives it."""
    if lane == g.nobody:
        return
    before = g.links[column, lane].prev
    while before != lane and precedes(g, case, before):
        before = g.links[column, before].prev
    after = g.links[column, before].next
    _join(g, column, before, case)
    _join(g, column, case, after)
    g.links[column, case].lane = lane


@inner
def undo(g: Graph) -> None:
    for k in range(g.num_touched):
        node = g.lists[TOUCHED, k]
        g.nodes[node] = g.saved[node]
        for column in range(g.num_columns):
            g.links[column, node] = g.saved_links[column, node]
    g.num_touched = 0
