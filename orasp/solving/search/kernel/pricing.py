"""Price a move by going over the cases that it can affect, and no others."""

from orasp.runtime.compiling import inlined, inner, kernel
from orasp.solving.search.kernel.links import is_case, mark_dirty, precedes, touch
from orasp.solving.search.kernel.risk import post, risk_change, settle
from orasp.solving.search.kernel.state import (
    IMPOSSIBLE,
    MEAN,
    OTHERS,
    PERSON,
    QUEUE,
    RISK_PER_BURDEN,
    ROOM,
    TOUCHED,
    WORST,
    Graph,
    Sample,
)
from orasp.solving.search.kernel.teams import has_teams, update_limit
from orasp.solving.search.kernel.timing import fees, price_case


@inlined
def _enqueue(g: Graph, case: int) -> None:
    """Keep the queue sorted, with the earliest case last."""
    at = g.num_queued
    while at > 0 and precedes(g, g.lists[QUEUE, at - 1], case):
        g.lists[QUEUE, at] = g.lists[QUEUE, at - 1]
        at -= 1
    g.lists[QUEUE, at] = case
    g.num_queued += 1


@inner
def _enqueue_room(g: Graph, case: int) -> None:
    """Queue a case and those after it in its room."""
    while is_case(g, case) and not g.nodes[case].queued:
        touch(g, case)
        g.nodes[case].queued, g.nodes[case].least_change = True, 0.0
        _enqueue(g, case)
        case = g.links[ROOM, case].next


@inlined
def _least_change(g: Graph) -> float:
    """The change if the queued cases ran back to back, each for its mean duration.

    That is the best they can do, and takes no pass over the scenarios.
    """
    change, worth = 0.0, 1.0 if g.risk == MEAN else RISK_PER_BURDEN
    for k in range(g.num_queued - 1, -1, -1):
        case = g.lists[QUEUE, k]
        node = g.nodes[case]
        room, person = g.facts[g.links[ROOM, case].lane], g.facts[g.links[PERSON, case].lane]
        begin = 0.0 + max(room.start, person.start, g.facts[case].start)
        idle = 0.0
        for column in range(g.team):
            before, lane = g.links[column, case].prev, g.facts[g.links[column, case].lane]
            if is_case(g, before) and lane.units <= 1:
                free = g.nodes[before].next_key + g.facts[before].length + lane.length
                begin = max(begin, free - lane.overlap)
                if before == g.links[ROOM, case].prev:
                    idle += lane.gap_rate * room.length
        node.next_key = begin
        end = begin + g.facts[case].length
        overtime = (
            0.0
            if is_case(g, g.links[ROOM, case].next)
            else room.delay_rate * max(end - room.end, 0)
        )
        node.least_change = worth * (overtime + idle - node.burden) + fees(g, case) - node.fees
        change += node.least_change
    return change


@inlined
def _has_moved(g: Graph, case: int) -> bool:
    """Whether the case has other lanes or predecessors, or now ends a lane that it did not."""
    for column in range(g.num_columns):
        now, before = g.links[column, case], g.saved_links[column, case]
        if now.prev != before.prev or now.lane != before.lane:
            return True
        if is_case(g, now.next) != is_case(g, before.next) and g.facts[now.lane].delay_rate > 0:
            return True
    return g.nodes[case].key != g.saved[case].key


@inner
def _update_limits(g: Graph) -> None:
    """Where a physician's limit changes, so may all their cases."""
    for k in range(g.num_touched):
        case = g.lists[TOUCHED, k]
        if not is_case(g, case):
            continue
        now, was = g.links[g.team, case].lane, g.saved_links[g.team, case].lane
        is_new = g.links[PERSON, case].lane != g.saved_links[PERSON, case].lane
        if is_new or now != was or g.nodes[case].dirty:
            for lane in (now, was):
                if update_limit(g, lane):
                    _enqueue_room(g, g.links[g.team, lane].next)
            _enqueue_room(g, g.links[PERSON, case].next)  # for its fee on a split team


@inner
def price_move(g: Graph, s: Sample, limit: float) -> float:
    """The change in the objective from the recorded edits, unless it is surely over a limit."""
    change = 0.0
    g.num_queued = 0
    if has_teams(g):
        _update_limits(g)
    for k in range(g.num_touched):
        case = g.lists[TOUCHED, k]
        if is_case(g, case) and (g.nodes[case].dirty or _has_moved(g, case)):
            _enqueue_room(g, case)
            for column in range(OTHERS, g.team if g.list_share > 0 else 0):
                if g.facts[g.links[column, case].lane].units <= 1:  # its gap or move may go
                    _enqueue_room(g, g.links[column, case].next)
    bound = -IMPOSSIBLE if g.risk == WORST else _least_change(g)
    while g.num_queued > 0:
        if bound > limit + g.margin or change > IMPOSSIBLE / 2:
            return IMPOSSIBLE
        g.num_queued -= 1
        case = g.lists[QUEUE, g.num_queued]
        step = _reprice(g, s, case)
        change += step
        bound += step - g.nodes[case].least_change
        if g.risk != MEAN:
            bound += (RISK_PER_BURDEN - 1) * min(g.nodes[case].burden - g.saved[case].burden, 0)
    return change if g.risk == MEAN else change + risk_change(g, s)


@inlined
def _reprice(g: Graph, s: Sample, case: int) -> float:
    node, before = g.nodes[case], g.saved[case]
    node.row = before.row ^ 1
    node.cost = price_case(g, s, case)
    if g.risk != MEAN:
        post(g, s, before.account, before.row, -1.0)
        post(g, s, node.account, node.row, 1.0)
    for column in range(g.num_columns):
        _enqueue_room(g, g.links[column, case].next)
    return node.cost - before.cost


@inner
def commit(g: Graph, s: Sample, change: float) -> None:
    for k in range(g.num_touched):
        node = g.nodes[g.lists[TOUCHED, k]]
        node.key = node.next_key
        node.touched = node.dirty = node.queued = False
    g.num_touched = 0
    g.total += change
    settle(g, s, True)


@kernel
def price_all(graphs: Graph, s: Sample) -> None:
    """Price every case, from costs and accounts that the caller has cleared."""
    g = graphs[0]
    for case in range(g.num_cases):
        mark_dirty(g, case)
    commit(g, s, price_move(g, s, IMPOSSIBLE))
