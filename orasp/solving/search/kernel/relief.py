"""Find the person who can best take over the rest of another's day.

Where people are short, they go from room to room, and any change to a room upsets their days.
Times here are those of a day on which every case runs long. Care teams are not seen.
"""

from orasp.runtime.compiling import inlined, inner
from orasp.solving.search.kernel.chance import uniform
from orasp.solving.search.kernel.links import is_case, link, unlink
from orasp.solving.search.kernel.state import PERSON, ROOM, TAILS, Graph

LATE_FEE = 5.0  # in tie fees, for a minute that a case waits for its person
KNOCK_ON = 0.6  # how much that counts for the case that the relieved person goes to
OVERTIME_SHARE = 0.4  # how much overtime counts, as later changes may remove it
GRACE = 2.0  # minutes of waiting that need no relief


@inner
def relieve(g: Graph, case: int) -> bool:
    """Try to staff a case sooner after its room is ready."""
    before, room = g.links[ROOM, case].prev, g.facts[g.links[ROOM, case].lane]
    ready = _free_at(g, before) + (room.length if is_case(g, before) else 0.0)
    wanted = ready + uniform(g) ** 2 * max(g.nodes[case].key - ready, 0.0)
    return _swap_with_best(g, case, wanted, g.temperature)


@inner
def restaff(g: Graph, row: int, count: int) -> None:
    """Relieve people whom the listed cases, at their new times, would have in two rooms at once."""
    for k in range(count):
        case = g.lists[row, k]
        _mend(g, case)
        _mend(g, g.links[PERSON, case].next)


@inner
def _mend(g: Graph, case: int) -> None:
    if is_case(g, case) and _free_at(g, g.links[PERSON, case].prev) > g.nodes[case].key + GRACE:
        _swap_with_best(g, case, g.nodes[case].key, 0.0)


@inlined
def _free_at(g: Graph, node: int) -> float:
    """When a case ends, or a lane opens."""
    if is_case(g, node):
        return g.nodes[node].key + g.facts[node].longest
    return float(g.facts[node].start)


@inlined
def _overtime(g: Graph, person: int, last: int) -> float:
    return g.facts[person].delay_rate * max(_free_at(g, last) - g.facts[person].end, 0.0)


@inner
def _swap_with_best(g: Graph, case: int, wanted: float, noise: float) -> bool:
    """Swap days, from a case on, with the person who suits its wanted start best, if any does."""
    here, before = g.links[PERSON, case].lane, g.links[PERSON, case].prev
    free, last, rate = _free_at(g, before), g.links[PERSON, here].prev, LATE_FEE * g.tie_fee
    least, best = rate * max(free - wanted, 0.0) + noise, -1
    for k in range(g.facts[case].num_choices[PERSON]):
        there = g.choices[PERSON, k, case] + 0
        other = other_last = g.links[PERSON, there].prev
        if there == here or (other == there and g.facts[there].opening_cost > 0):
            continue
        while is_case(g, other) and g.nodes[other].key > wanted:
            other = g.links[PERSON, other].prev
        cost = rate * max(_free_at(g, other) - wanted, 0.0)
        if cost >= least:
            continue
        rest, new_last = g.links[PERSON, other].next, before
        if is_case(g, rest):
            cost, new_last = cost + KNOCK_ON * rate * max(free - g.nodes[rest].key, 0.0), other_last
        cost += noise * uniform(g) + OVERTIME_SHARE * (
            (_overtime(g, there, last) + _overtime(g, here, new_last))
            - (_overtime(g, here, last) + _overtime(g, there, other_last))
        )
        if cost < least and _may_take(g, there, case) and _may_take(g, here, rest):
            least, best = cost, rest
    if best >= 0:
        _swap_tails(g, case, best)
    return best >= 0


@inner
def _may_take(g: Graph, person: int, case: int) -> bool:
    """Whether someone may do a case, and all that follow it in its person's day."""
    while is_case(g, case) and g.allowed[person, case]:
        case = g.links[PERSON, case].next
    return not is_case(g, case)


@inner
def _swap_tails(g: Graph, case: int, other: int) -> None:
    """`other` is a case of another person's, or that person if they have no more."""
    here, there = g.links[PERSON, case].lane, other
    if is_case(g, other):
        there = g.links[PERSON, other].lane
    count = 0
    for node in (case, other):
        while is_case(g, node):
            g.lists[TAILS, count] = node
            unlink(g, node, PERSON)
            count, node = count + 1, g.links[PERSON, node].next
    for k in range(count):
        node = g.lists[TAILS, k]
        link(g, node, PERSON, there if g.links[PERSON, node].lane == here else here)
