"""Turn down an exchange between two rooms before any link is touched. Most overfill a room."""

import math

from orasp.runtime.compiling import inlined, inner
from orasp.solving.search.kernel.links import is_case
from orasp.solving.search.kernel.state import (
    FIRST,
    MEAN,
    RISK_PER_BURDEN,
    ROOM,
    SECOND,
    WORST,
    Graph,
)

MAX_UNSCREENED = 12  # cases, among which every move is tried in full
STEEPNESS = 1.6  # how fast a minute of a room gains in worth, as its spare time shrinks by a spread
LEAST_SPREAD = 10.0


@inlined
def is_screened_out(g: Graph, here: int, there: int, going: int, coming: int, more: float) -> bool:
    """Whether an exchange is too dear to be worth pricing.

    `going` cases leave the room `here` and `coming` ones enter, which adds `more` minutes to it.
    """
    if g.num_cases <= MAX_UNSCREENED or g.risk == WORST:
        return False
    wider = _spread(g, SECOND, coming) - _spread(g, FIRST, going)
    least_here, likely_here = _changes(g, here, more, wider)
    least_there, likely_there = _changes(g, there, -more, -wider)
    if g.facts[here].idle_rate == 0 and least_here + least_there > 3 * g.temperature + g.margin:
        return True
    cuts = _cuts(g, FIRST, going) + _cuts(g, SECOND, coming)
    return likely_here + likely_there + cuts > g.screen_limit * (g.temperature + g.margin / 4)


@inner
def _spread(g: Graph, row: int, count: int) -> float:
    spread = 0.0
    for k in range(count):
        spread += g.facts[g.lists[row, k]].spread
    return spread


@inner
def _cuts(g: Graph, row: int, count: int) -> float:
    """The move that a surgeon must make, if the listed cases are cut out of their run."""
    if count == 0:
        return 0.0
    first, last = g.lists[row, 0], g.lists[row, count - 1]
    ahead, behind = (
        g.links[g.facts[first].list_column, first],
        g.links[g.facts[last].list_column, last],
    )
    if ahead.prev == g.links[ROOM, first].prev:
        return g.facts[ahead.lane].move_cost + 0.0
    return g.facts[behind.lane].move_cost if behind.next == g.links[ROOM, last].next else 0.0


@inner
def _changes(g: Graph, room: int, more: float, wider: float) -> tuple[float, float]:
    """How a room's cost changes with more work: at best, and as is likely. Its fees may go."""
    fact, case = g.facts[room], g.links[ROOM, room].next
    begins = g.nodes[case].start if is_case(g, case) else fact.start
    load, spread, burden, fees, rate = 0.0, LEAST_SPREAD, 0.0, 0.0, 0.0
    while is_case(g, case):
        load, spread = load + g.facts[case].length + fact.length, spread + g.facts[case].spread
        burden, fees = burden + g.nodes[case].burden, fees + g.nodes[case].fees
        rate, case = max(rate, g.facts[case].delay_rate), g.links[ROOM, case].next
    fees = (fact.opening_cost if load + more > 1 else 0) - fees
    overtime = fact.delay_rate * max(fact.start + load + more - fact.length - fact.end, 0)
    spare, worth = (
        fact.end - begins - load + fact.length,
        1.0 if g.risk == MEAN else RISK_PER_BURDEN,
    )
    before = _room_cost(spare, spread, rate, fact.delay_rate)
    after = _room_cost(spare - more, spread + wider, rate, fact.delay_rate)
    return worth * (overtime - burden) + fees, after - before + fees


@inlined
def _room_cost(spare: float, spread: float, waiting_rate: float, overtime_rate: float) -> float:
    """About what waiting and overtime cost in a room with well chosen starts."""
    level = min(0.8 * waiting_rate, overtime_rate / 2)  # of a minute, where none is spare
    tightness = -STEEPNESS * spare / spread
    growth = math.exp(tightness) if tightness < 0.7 else 2 * (0.3 + tightness)
    return level * spread * growth / STEEPNESS
