"""One case's planned start, end and cost in every scenario, given the cases before it."""

import math
from typing import Any

import numpy as np

from orasp.runtime.compiling import inlined, inner
from orasp.runtime.packs import WIDTH, load, pack, store, top, total
from orasp.solving.search.kernel.links import block, is_case
from orasp.solving.search.kernel.state import (
    COSTS,
    DRAWS,
    FREE,
    HELD_ONCE,
    IMPOSSIBLE,
    MEAN,
    OTHERS,
    PATTERN_DEPTH,
    PERSON,
    PHYSICIAN,
    READY,
    ROOM,
    TAIL,
    WEIGHTS,
    WORST,
    ZEROS,
    Graph,
    Sample,
)
from orasp.solving.search.kernel.steering import latest_wanted, preference_fees
from orasp.solving.search.kernel.teams import (
    add_team_overtime,
    has_teams,
    note_release,
    team_fees,
    wait_in_team,
)
from orasp.solving.search.kernel.waits import (
    BLOCK_GRACE,
    block_window,
    is_out_of_turn,
    list_waits,
    overlap,
)

F: Any = np.float32
ZERO = F(0)
SPARE_SLACK = 0.3  # kept beyond the point where nobody can wait, so that it survives a move
EARLY_FEE = 0.004  # for a minute of slack, in tie fees


@inlined
def price_case(g: Graph, s: Sample, case: int) -> float:
    """Plan the case's start, fill its rows of ends and costs, and return its expected cost."""
    node, fact = g.nodes[case], g.facts[case]
    room, person = g.facts[g.links[ROOM, case].lane], g.facts[g.links[PERSON, case].lane]
    first = max(fact.start, room.start, person.start)
    last = min(fact.end, room.end)
    list_waits(g, case)
    held_until = ZERO
    if has_teams(g):
        first = max(first, g.facts[g.links[g.team, case].lane].start)
        held_until = wait_in_team(g, case)
    if room.blocks[1] > 0 and fact.kind >= 0:
        since, until = _in_block(g, case, first, last)
        first, last = F(since), F(until)
    node.fees = fees(g, case)
    if first > last or node.fees > IMPOSSIBLE / 2:
        return IMPOSSIBLE
    if g.risk == WORST and g.list_share > 0 and g.num_cases > PATTERN_DEPTH:
        held_until = max(held_until, _latest_elsewhere(g, case))
    last = min(last, F(latest_wanted(g, case, first, held_until)))
    mean, deviation = _readiness(g, s, max(first, held_until))
    latest = _follow(g, case, max(first, held_until))
    _choose_start(g, case, mean, deviation, first, min(last, _round_up(g, latest)), last)
    node.latest_end = max(latest, node.start) + fact.longest
    if g.merge_weight > 0 and g.num_waits > 1:
        _add_merging_delays(g, s, max(node.start, held_until))
    if has_teams(g):
        note_release(g, case, held_until)
    early = g.tie_fee * EARLY_FEE * (node.start - mean)
    node.fees += fact.change_cost if node.start != fact.old_start else ZERO
    node.fees += preference_fees(g, case, first, mean)
    return _run(g, s, case) + node.fees + early


@inner
def _in_block(g: Graph, case: int, first: float, last: float) -> tuple:
    """The window in the block that the case leans to. A start that is held sets the lean."""
    node, wanted = g.nodes[case], first + 0.0
    for at in range(g.num_waits):
        wanted = max(wanted, g.nodes[g.waits[at].case].mean_end + g.waits[at].lag - BLOCK_GRACE)
    if node.hold != FREE:
        since, until = block_window(g, case, first, last, wanted)
        node.lean = 0 if since <= node.start <= until else node.start - wanted
    return block_window(g, case, first, last, wanted + node.lean - 0.01)


@inner
def _latest_elsewhere(g: Graph, case: int) -> float:
    """Patterns by depth cannot make another room run long while this one runs short."""
    latest = ZERO
    for at in range(g.num_waits):
        other = g.waits[at].case
        if g.links[ROOM, other].lane != g.links[ROOM, case].lane:
            latest = max(latest, g.nodes[other].latest_end + g.waits[at].lag)
    return latest


@inlined
def _readiness(g: Graph, s: Sample, first: float) -> tuple:
    """Write when the case could begin to the scratch row; return its mean and deviation."""
    delays = squares = pack(0)
    for k in range(0, s.shape[1], WIDTH):
        ready = pack(first)
        for at in range(g.num_waits):
            ready = top(ready, load(s, g.waits[at].row, k) + g.waits[at].lag)
        store(s, READY, k, ready)
        weighted = load(s, WEIGHTS, k) * (ready - first)
        delays, squares = delays + weighted, squares + weighted * (ready - first)
    mean = total(delays)
    return first + mean, math.sqrt(max(total(squares) - mean * mean, ZERO))


@inlined
def _follow(g: Graph, case: int, first: float) -> float:
    """Take depth, account and key from the cases before; return the latest time of readiness."""
    node = g.nodes[case]
    node.depth, node.account, node.next_key = 0, case, 0.0
    latest, lead = first, -1.0
    for at in range(g.num_waits):
        before = g.nodes[g.waits[at].case]
        end = before.latest_end + g.waits[at].lag
        latest = max(latest, end)
        node.depth = max(node.depth, before.depth + 1)
        if end > lead:
            lead, node.account = end, before.account
    for column in range(g.num_columns):  # a pool keeps its order, though not all of it waits
        ahead = g.links[column, case].prev
        if is_case(g, ahead):
            node.next_key = max(node.next_key, g.nodes[ahead].next_key + 1e-3)
    if g.risk == WORST and g.list_share > 0:  # patterns by depth cannot set two rooms apart
        ahead = g.links[ROOM, case].prev
        node.account = g.nodes[ahead].account if is_case(g, ahead) else case
    if g.risk == TAIL or g.num_cases <= PATTERN_DEPTH:
        node.account = 0
    return latest


@inner
def _round_up(g: Graph, time: float) -> float:
    step = g.step
    return F(math.ceil(time / step - 1e-3)) * step


@inlined
def _choose_start(
    g: Graph, case: int, mean: float, deviation: float, first: float, useful: float, last: float
) -> None:
    """Start `slack` spreads after the mean readiness: on the step, and no later than is useful."""
    node, step = g.nodes[case], g.step
    node.spread = deviation + step
    node.leads = g.list_share > 0 and _leads_a_list(g, case)
    if not node.leads:
        node.delay = 0
    elif node.hold != FREE:
        node.delay = max(node.start - useful, 0)
    if node.hold == FREE:
        wanted = min(mean + node.slack * node.spread, useful) + node.delay
        start = max(F(math.floor(wanted / step + 0.5)) * step, _round_up(g, first))
        if start > last:
            start = F(math.floor(last / step)) * step
        node.start = start if start >= first else first  # a window may hold no step
        if deviation > 0.5:
            node.slack = min(node.slack, (useful - mean) / node.spread + SPARE_SLACK)
    else:
        node.start = min(max(node.start, first), last)
        if node.depth > 0:
            node.slack = min(max((node.start - mean) / node.spread, -4.0), 8.0)
        if node.hold == HELD_ONCE:
            node.hold = FREE


@inlined
def _leads_a_list(g: Graph, case: int) -> bool:
    for column in range(OTHERS, g.team):
        link = g.links[column, case]
        if g.facts[link.lane].gap_rate > 0 and is_case(g, link.next) and not is_case(g, link.prev):
            return True
    return False


@inner
def _add_merging_delays(g: Graph, s: Sample, start: float) -> None:
    """Let delays from different cases add up, as a worst distribution can make them take turns."""
    for k in range(0, s.shape[1], WIDTH):
        ready = start + (F(1) - g.merge_weight) * top(load(s, READY, k) - start, 0)
        for at in range(g.num_waits):
            ready += g.merge_weight * top(load(s, g.waits[at].row, k) + g.waits[at].lag - start, 0)
        store(s, READY, k, ready)


@inlined
def _run(g: Graph, s: Sample, case: int) -> float:
    """Waiting, the overtime of lanes that end with this case, and the idle time that it fills."""
    node, fact = g.nodes[case], g.facts[case]
    room, person = g.facts[g.links[ROOM, case].lane], g.facts[g.links[PERSON, case].lane]
    room_rate = ZERO if is_case(g, g.links[ROOM, case].next) else room.delay_rate
    person_rate = ZERO if is_case(g, g.links[PERSON, case].next) else person.delay_rate
    waiting_rate, idle_rate = fact.delay_rate, room.idle_rate + person.idle_rate + fact.idle_rate
    if has_teams(g) and g.nodes[g.links[PERSON, case].lane].limit > 0:
        person_rate, idle_rate = ZERO, idle_rate - person.idle_rate
    start, closes, leaves, base, scale = node.start, room.end, person.end, fact.base, fact.scale
    by_depth = g.risk == WORST and g.num_cases > PATTERN_DEPTH
    draws, row = block(node.depth % PATTERN_DEPTH if by_depth else case) + DRAWS, node.row
    costs = waits = pack(0)
    for k in range(0, s.shape[1], WIDTH):
        wait, duration = top(load(s, READY, k) - start, 0), base + scale * load(s, draws, k)
        end, weight = start + duration + wait, load(s, WEIGHTS, k)
        cost = waiting_rate * wait - idle_rate * duration
        cost += room_rate * top(end - closes, 0) + person_rate * top(end - leaves, 0)
        store(s, row, k, end)
        store(s, row + COSTS, k, cost)
        costs, waits = costs + weight * cost, waits + weight * wait
    expected, waiting = total(costs), total(waits)
    node.mean_end = start + waiting + fact.length
    if fact.late_rate > 0:
        expected += _add_lateness(s, node.row, fact.late_rate, start, fact.start_by)
    for column in range(OTHERS, g.team):
        lane = g.facts[g.links[column, case].lane]
        if lane.delay_rate > 0 and not is_case(g, g.links[column, case].next):
            expected += _add_overtime(s, node.row, lane.delay_rate, lane.end)
        if lane.gap_rate > 0:
            expected += _add_gap(g, s, case, column, waiting)
    if has_teams(g):
        expected += add_team_overtime(g, s, case)
    node.next_key = max(node.next_key, start + waiting)
    node.burden = expected + idle_rate * fact.length
    return expected


@inner
def _add_overtime(s: Sample, row: int, rate: float, deadline: float) -> float:
    """Add a further lane's overtime to the costs of its last case; return the mean."""
    costs = pack(0)
    for k in range(0, s.shape[1], WIDTH):
        cost = rate * top(load(s, row, k) - deadline, 0)
        store(s, row + COSTS, k, load(s, row + COSTS, k) + cost)
        costs += load(s, WEIGHTS, k) * cost
    return total(costs)


@inner
def _add_lateness(s: Sample, row: int, rate: float, start: float, due: float) -> float:
    """Add what it costs that the case really starts after it is due; return the mean."""
    costs = pack(0)
    for k in range(0, s.shape[1], WIDTH):
        cost = rate * top(top(load(s, READY, k), start) - due, 0)
        store(s, row + COSTS, k, load(s, row + COSTS, k) + cost)
        costs += load(s, WEIGHTS, k) * cost
    return total(costs)


@inlined
def _add_gap(g: Graph, s: Sample, case: int, column: int, waiting: float) -> float:
    """A surgeon is idle from their last case's end, or from this one's planned start."""
    node, link = g.nodes[case], g.links[column, case]
    rate, start, follows = g.facts[link.lane].gap_rate, node.start, is_case(g, link.prev)
    early = overlap(g, case, column)
    if g.risk != MEAN:  # only then are the scenarios' costs read
        since, shift = g.nodes[link.prev].row if follows else ZEROS, -early if follows else start
        for k in range(0, s.shape[1], WIDTH):
            gap = top(load(s, READY, k), start) - load(s, since, k) - shift
            store(s, node.row + COSTS, k, load(s, node.row + COSTS, k) + rate * gap)
    return rate * (waiting + (start + early - g.nodes[link.prev].mean_end if follows else ZERO))


@inner
def fees(g: Graph, case: int) -> float:
    """What does not depend on durations: opening lanes, moves, changes, and fees to break ties."""
    if g.ordered and is_out_of_turn(g, case):
        return IMPOSSIBLE
    fact, tie_fee = g.facts[case], g.tie_fee
    room = g.facts[g.links[ROOM, case].lane]
    fee = -float(room.length * room.idle_rate) if is_case(g, g.links[ROOM, case].prev) else 0.0
    for column in range(2):
        lane, before = g.facts[g.links[column, case].lane], g.links[column, case].prev
        fee += lane.penalty
        if not is_case(g, before):
            fee += ZERO if lane.role == PHYSICIAN else lane.opening_cost
        elif g.links[1 - column, before].lane != g.links[1 - column, case].lane:
            fee += tie_fee * (g.handover_fee if column == ROOM else 1)  # a handover, or a move
        if g.links[column, case].lane != fact.old_lane[column]:
            fee += fact.change_cost
    for column in range(OTHERS, g.team):
        link = g.links[column, case]
        if is_case(g, link.prev) and g.links[ROOM, link.prev].lane != g.links[ROOM, case].lane:
            fee += g.facts[link.lane].move_cost
    return fee + team_fees(g, case) if has_teams(g) else fee
