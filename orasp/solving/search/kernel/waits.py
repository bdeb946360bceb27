"""Whom a case waits for, and whether it may come where it does."""

from typing import Any

import numpy as np

from orasp.runtime.compiling import inlined, inner
from orasp.solving.search.kernel.links import is_case
from orasp.solving.search.kernel.state import LIST_TURN, OTHERS, RANK, ROOM, ROOM_TURN, Graph

ZERO: Any = np.float32(0)
BLOCK_GRACE = 30.0  # a case that is ready later than this after a block is planned in the next


@inlined
def list_waits(g: Graph, case: int) -> None:
    """List each case that this one waits for once, with its longest lag."""
    g.num_waits = 0
    for column in range(g.team):
        link = g.links[column, case]
        if is_case(g, link.prev):
            units = g.facts[link.lane].units + 0
            if units > 1:
                wait_in_pool(g, case, column, units, units + 1)
            else:
                wait_for(g, link.prev, g.facts[link.lane].length - overlap(g, case, column))


@inlined
def overlap(g: Graph, case: int, column: int) -> float:
    """How long before the end of the case before it in a lane this one may begin."""
    link = g.links[column, case]
    minutes = g.facts[link.lane].overlap
    if minutes > 0 and g.links[ROOM, link.prev].lane == g.links[ROOM, case].lane:
        return ZERO
    return minutes


@inlined
def wait_for(g: Graph, other: int, lag: float) -> None:
    at = 0
    while at < g.num_waits and g.waits[at].case != other:
        at += 1
    if at == g.num_waits or lag > g.waits[at].lag:
        g.waits[at].case, g.waits[at].row, g.waits[at].lag = other, g.nodes[other].row, lag
    g.num_waits = max(g.num_waits, at + 1)


@inner
def wait_in_pool(g: Graph, case: int, column: int, units: int, places: int) -> None:
    """Of the earlier cases in other rooms, those that usually end last keep their units.

    The case waits for the rest of the latest `places`, and for a unit's turnover in its own room.
    """
    pool, room = g.facts[g.links[column, case].lane], g.links[ROOM, case].lane
    ceiling, own = 1e30, -1
    for place in range(places):
        other, found, latest = g.links[column, case].prev, -1, -1.0
        for _ in range(3 * places + 3):
            if not is_case(g, other):
                break
            end = g.nodes[other].mean_end + 1e-7 * other
            if g.links[ROOM, other].lane == room:
                own = other if own < 0 else own
            elif latest < end < ceiling:
                found, latest = other, end
            other = g.links[column, other].prev
        if found < 0 and place < units - 1:
            return
        if found < 0:
            break
        if place >= units - 1 and (column < g.team or _can_delay(g, found)):
            wait_for(g, found, pool.length)
        ceiling = latest
    if own >= 0 and pool.length > g.facts[room].length:
        wait_for(g, own, pool.length)


@inner
def _can_delay(g: Graph, other: int) -> bool:
    """Whether a case may well end after those that are waited for already."""
    late, can = (g.nodes[other].mean_end + g.nodes[other].latest_end) / 2, True
    for at in range(g.num_waits):
        can &= late > g.nodes[g.waits[at].case].mean_end + g.waits[at].lag
    return can


@inner
def is_out_of_turn(g: Graph, case: int) -> bool:
    if _follows_later_turn(g, case, ROOM, RANK) or _follows_later_turn(g, case, ROOM, ROOM_TURN):
        return True
    for column in range(OTHERS, g.team):
        is_list = g.facts[g.links[column, case].lane].turns[LIST_TURN] > 0
        if is_list and _follows_later_turn(g, case, column, LIST_TURN):
            return True
    return False


@inner
def _follows_later_turn(g: Graph, case: int, column: int, which: int) -> bool:
    turn, other = g.facts[case].turns[which], g.links[column, case].prev
    while turn > 0 and is_case(g, other):
        if g.facts[other].turns[which] > 0:
            return bool(g.facts[other].turns[which] > turn)
        other = g.links[column, other].prev
    return False


@inner
def block_window(g: Graph, case: int, first: float, last: float, wanted: float) -> tuple:
    """A window cut down to the room's block that suits a wanted start. It may end up empty."""
    room, chosen = g.facts[g.links[ROOM, case].lane], (last + 1.0, last + 0.0)
    for at in range(room.blocks[0], room.blocks[1]):
        window = g.windows[at]
        since, until = max(first, window.first) + 0.0, min(last, window.last) + 0.0
        if window.kind == g.facts[case].kind and since <= until:
            chosen = since, until
            if wanted <= until:
                break
    return chosen
