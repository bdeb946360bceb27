"""The annealer's moves. Each edits the graph and returns False if it found nothing to do."""

from typing import Any

from orasp.runtime.compiling import inner
from orasp.solving.search.kernel.chance import any_lane, below, uniform
from orasp.solving.search.kernel.links import is_case, link, mark_dirty, unlink
from orasp.solving.search.kernel.screen import is_screened_out
from orasp.solving.search.kernel.state import (
    FIRST,
    FREE,
    HELD,
    HELD_ONCE,
    PERSON,
    ROOM,
    SECOND,
    Graph,
    arguments,
)
from orasp.solving.search.kernel.teams import has_teams, join_team
from orasp.solving.search.kernel.trades import spare_person

MINUTES_PER_SLACK = 200.0  # about the extra load at which a room's cases give up one spread
NONE, ONE, WHOLE = arguments(0, 1, 1 << 20)


@inner
def nudge(g: Graph, case: int) -> bool:
    """Start a case earlier or later. The cases after it follow, or keep their starts."""
    node, fact, step = g.nodes[case], g.facts[case], g.step
    if fact.change_cost > 0 and node.start != fact.old_start and uniform(g) < 0.3:
        mark_dirty(g, case)
        node.hold, node.start = HELD, fact.old_start
        return True
    if g.split_blocks and node.hold == FREE and uniform(g) < 0.1:
        return _lean(g, case)
    if node.leads and node.hold == FREE and (node.depth == 0 or uniform(g) < 0.3):
        return _delay(g, case)
    if node.depth == 0 and node.hold == FREE:
        return False
    mark_dirty(g, case)
    node.hold = FREE
    size = uniform(g)
    minutes = step + 1.5 * size**3 * node.spread
    node.slack = max(node.slack + (minutes if uniform(g) < 0.5 else -minutes) / node.spread, -4.0)
    if uniform(g) < 0.4:
        for column in range(2):
            after = g.links[column, case].next
            if is_case(g, after) and g.nodes[after].hold == FREE:
                mark_dirty(g, after)
                g.nodes[after].hold = HELD_ONCE
    return True


@inner
def _lean(g: Graph, case: int) -> bool:
    """Try another of the room's blocks for a case."""
    mark_dirty(g, case)
    node = g.nodes[case]
    node.lean, node.delay = 0.0 if node.lean != 0 else 480 * uniform(g) ** 2 - 90, 0
    return True


@inner
def _delay(g: Graph, case: int) -> bool:
    """Begin a surgeon's list later, or less late."""
    node, minutes = g.nodes[case], g.step + 120 * uniform(g) ** 4
    earlier = uniform(g) < 0.7
    if earlier and node.delay == 0:
        return False
    mark_dirty(g, case)
    node.delay = max(node.delay + (-minutes if earlier else minutes), 0)
    return True


@inner
def _gather(g: Graph, into: int, count: int, case: int, most: int) -> tuple[int, int]:
    """Append up to `most` cases of a room to a list; return its length and the next node."""
    while is_case(g, case) and most > 0:
        g.lists[into, count] = case
        count, most, case = count + 1, most - 1, g.links[ROOM, case].next
    return count, case


@inner
def _on_list(g: Graph, case: int) -> Any:
    """The case's link in its surgeon's list."""
    return g.links[g.facts[case].list_column, case]


@inner
def _head(g: Graph, node: int) -> int:
    """The first case of the surgeon's run that a case is in. A room stays itself."""
    while is_case(g, node) and g.links[ROOM, node].prev == _on_list(g, node).prev:
        node = g.links[ROOM, node].prev
    return node


@inner
def _run_length(g: Graph, case: int, by_lists: bool) -> int:
    """How many cases to take: one, a few, a surgeon's run, or the rest of the room."""
    pick = 0.75 + 0.25 * uniform(g) if by_lists else uniform(g)
    if pick < 0.5:
        return 1
    if pick < 0.65:
        return 2 + below(g, 2)
    if pick < 0.8:
        return WHOLE
    length = 1
    while is_case(g, case) and g.links[ROOM, case].next == _on_list(g, case).next:
        length, case = length + 1, g.links[ROOM, case].next
    return length


@inner
def _time_at(g: Graph, room: int, node: int) -> float:
    """When a case put before this node of the room would begin."""
    if is_case(g, node):
        return g.nodes[node].key
    last = g.links[ROOM, room].prev
    if is_case(g, last):
        return g.nodes[last].key + g.facts[last].length + g.facts[room].length
    return float(g.facts[room].start)


@inner
def _lift(g: Graph, row: int, count: int) -> None:
    for k in range(count):
        for column in range(g.num_columns):
            unlink(g, g.lists[row, k], column)


@inner
def _own_slack(g: Graph, case: int, slack: float) -> float:
    """The slack of a case that its latest start holds back would suit no other place."""
    return max(slack, 0.0) if g.saved[case].start + g.step > g.facts[case].end else slack + 0.0


@inner
def _stack(g: Graph, row: int, count: int, room: int, time: float) -> None:
    """Put lifted cases into a room, back to back from a time, each with the person it has."""
    pick = uniform(g) if g.anchored else 0.0
    for k in range(count):
        case = g.lists[row, k]
        node = g.nodes[case]
        node.key, node.delay, node.lean = time, 0, 0
        node.slack = _own_slack(g, case, node.slack)
        time += g.facts[case].length + g.facts[room].length
        g.links[ROOM, case].lane = room
        if g.facts[case].change_cost > 0:  # keep all old starts, those in their old room, or none
            keeps = pick < 0.4 or (pick < 0.75 and room == g.facts[case].old_lane[ROOM])
            node.hold, node.start = HELD if keeps else FREE, g.facts[case].old_start
            mark_dirty(g, case)
        for column in range(g.team):
            link(g, case, column, g.links[column, case].lane)
        if has_teams(g):
            join_team(g, case)


@inner
def _host(g: Graph, room: int, node: int) -> int:
    """The case whose person a newcomer before this node would join, or the empty room itself."""
    return node if is_case(g, node) else g.links[ROOM, room].prev


@inner
def _hand_over(g: Graph, row: int, count: int, person: int) -> None:
    for k in range(count):
        case = g.lists[row, k]
        if g.allowed[person, case]:
            g.links[PERSON, case].lane = person


@inner
def _load(g: Graph, row: int, count: int, room: int) -> float:
    """The minutes that listed cases would take in a room; negative if one may not go there."""
    load = 0.0
    for k in range(count):
        case = g.lists[row, k]
        if not g.allowed[room, case]:
            return -1.0
        load += g.facts[case].length + g.facts[room].length
    return load


@inner
def _loosen(g: Graph, room: int, slack: float) -> None:
    case = g.links[ROOM, room].next
    while is_case(g, case):
        mark_dirty(g, case)
        g.nodes[case].slack = max(g.nodes[case].slack + slack, -4.0)
        case = g.links[ROOM, case].next


@inner
def _target(g: Graph, case: int) -> tuple[int, int]:
    """A room and a node in it: anywhere, or next to another case of the same surgeon."""
    if uniform(g) < 0.25:
        ahead = uniform(g) < 0.5
        other = _on_list(g, case).next if ahead else _on_list(g, case).prev
        if is_case(g, other):
            node = other if ahead else g.links[ROOM, other].next
            return g.links[ROOM, other].lane, node
    room = any_lane(g, case, ROOM)
    size, node = 0, g.links[ROOM, room].next
    while is_case(g, node):
        size, node = size + 1, g.links[ROOM, node].next
    for _ in range(1 + below(g, size + 1)):
        node = g.links[ROOM, node].next
    return room, node


@inner
def exchange(g: Graph, case: int) -> bool:
    """Move a run of cases to another room, perhaps for a run there. Later cases close up."""
    here = g.links[ROOM, case].lane
    there, other = _target(g, case)
    if there == here:
        return reorder(g, case)
    by_lists = g.list_share > 0 and uniform(g) < g.list_share
    if by_lists:
        case, other = _head(g, case), _head(g, other)
    going, rest_here = _gather(g, FIRST, NONE, case, _run_length(g, case, by_lists))
    most = _run_length(g, other, by_lists) if uniform(g) < 0.6 else 0
    coming, rest_there = _gather(g, SECOND, NONE, other, most)
    load_out = _load(g, FIRST, going, there)
    load_in = _load(g, SECOND, coming, here)
    if load_out < 0 or load_in < 0:
        return False
    if is_screened_out(g, here, there, going, coming, load_in - load_out):
        return False
    time_here, time_there = _time_at(g, here, case), _time_at(g, there, other)
    person_here, host = g.links[PERSON, case].lane, _host(g, there, other)
    person_there = g.links[PERSON, host].lane if is_case(g, host) else spare_person(g, case)
    size_there, _ = _gather(g, FIRST, going, rest_there, WHOLE)
    size_here, _ = _gather(g, SECOND, coming, rest_here, WHOLE)
    _lift(g, FIRST, size_there)
    _lift(g, SECOND, size_here)
    pick = uniform(g)
    if pick < 0.8:
        _hand_over(g, FIRST, going, person_there if pick < 0.75 else spare_person(g, case))
        _hand_over(g, SECOND, coming, person_here)
    elif pick < 0.9 and not is_case(g, host):
        time_there = time_here
    _stack(g, FIRST, size_there, there, time_there)
    _stack(g, SECOND, size_here, here, time_here)
    if abs(load_out - load_in) > 20 and uniform(g) < 0.6:
        slack = 1.5 * uniform(g) * (load_out - load_in) / MINUTES_PER_SLACK
        _loosen(g, here, slack)
        _loosen(g, there, -slack)
    return True


@inner
def reorder(g: Graph, case: int) -> bool:
    """Swap a run of cases with the run after it in the same room."""
    by_lists = g.list_share > 0 and uniform(g) < g.list_share / 2
    case = _head(g, case) if by_lists else case
    room, time = g.links[ROOM, case].lane, g.nodes[case].key
    length = _run_length(g, case, by_lists)
    _, middle = _gather(g, SECOND, NONE, case, length)
    if not is_case(g, middle):
        return False
    count, _ = _gather(g, FIRST, NONE, middle, _run_length(g, middle, by_lists))
    count, _ = _gather(g, FIRST, count, case, length)
    _gather(g, SECOND, NONE, case, count)
    _lift(g, FIRST, count)
    keep_people = uniform(g) < 0.5
    for k in range(count):  # slack, and perhaps the person, belongs to the place in the room
        new, old = g.lists[FIRST, k], g.lists[SECOND, k]
        g.nodes[new].slack = _own_slack(g, old, g.saved[old].slack)
        person = g.saved_links[PERSON, old].lane
        if not keep_people and g.allowed[person, new]:
            g.links[PERSON, new].lane = person
    _stack(g, FIRST, count, room, time)
    return True


@inner
def overtake(g: Graph, case: int) -> bool:
    """Put a case before the one that is ahead of it in another of its lanes, in another room."""
    ahead = g.links[PERSON + below(g, g.num_columns - PERSON), case].prev
    if not is_case(g, ahead) or ahead == g.links[ROOM, case].prev:
        return False
    g.lists[FIRST, 0] = case
    _lift(g, FIRST, ONE)
    _stack(g, FIRST, ONE, g.links[ROOM, case].lane, g.nodes[ahead].key - 1e-4)
    return True
