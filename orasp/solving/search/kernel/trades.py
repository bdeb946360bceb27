"""Moves that hand cases to another person, room or supervisor, and leave their times alone."""

from orasp.runtime.compiling import inner
from orasp.solving.search.kernel.chance import any_lane, below, uniform
from orasp.solving.search.kernel.links import is_case, link, unlink
from orasp.solving.search.kernel.state import (
    FIRST,
    PERSON,
    SECOND,
    SUPERVISOR,
    Graph,
)
from orasp.solving.search.kernel.teams import has_teams, is_directed, join_team, suits


@inner
def spare_person(g: Graph, case: int) -> int:
    """Of a handful of people, the one who is free first. Calling someone in counts as late."""
    count = g.facts[case].num_choices[PERSON]
    offset, best, best_time = below(g, count), -1, 1e30
    for k in range(min(count, 2 + below(g, 24))):
        person = g.choices[PERSON, (offset + k) % count, case] + 0
        last = g.links[PERSON, person].prev
        if is_case(g, last):
            time = g.nodes[last].key + g.facts[last].length
        else:
            time = g.facts[person].start + uniform(g) * g.facts[person].opening_cost
        if time < best_time:
            best, best_time = person, time
    return best


@inner
def _between(
    g: Graph, row: int, column: int, lane: int, to: int, since: float, until: float
) -> int:
    """List a lane's cases that begin in a span; return how many, or -1 if one may not move."""
    count, case = 0, g.links[column, lane].next
    while is_case(g, case) and g.nodes[case].key <= until:
        if g.nodes[case].key >= since:
            if not g.allowed[to, case]:
                return -1
            g.lists[row, count] = case
            count += 1
        case = g.links[column, case].next
    return count


@inner
def _relink(g: Graph, row: int, count: int, column: int, lane: int) -> None:
    for k in range(count):
        unlink(g, g.lists[row, k], column)
        link(g, g.lists[row, k], column, lane)


@inner
def trade(g: Graph, case: int, column: int) -> bool:
    """Let two people, or two rooms, swap or hand over their cases for a span of the day."""
    node = g.nodes[case]
    here = g.links[column, case].lane
    there = _partner(g, case, column)
    if there == here:
        return False
    before = g.links[column, case].prev
    since = (node.key + g.nodes[before].key) / 2 if is_case(g, before) else 0.0
    since = 0.0 if uniform(g) < 0.3 else since + uniform(g) * (node.key - since)
    until = 1e9 if uniform(g) < 0.6 else node.key + uniform(g) * g.facts[case].length
    going = _between(g, FIRST, column, here, there, since, until)
    coming = _between(g, SECOND, column, there, here, since, until) if uniform(g) < 0.7 else 0
    if going <= 0 or coming < 0:
        return False
    _relink(g, FIRST, going, column, there)
    _relink(g, SECOND, coming, column, here)
    if has_teams(g):
        _rejoin(g, FIRST, going)
        _rejoin(g, SECOND, coming)
    return True


@inner
def _rejoin(g: Graph, row: int, count: int) -> None:
    for k in range(count):
        unlink(g, g.lists[row, k], g.team)
        join_team(g, g.lists[row, k])


@inner
def _team_of(g: Graph, row: int, case: int, to: int, since: float) -> int:
    """List the cases that share a case's person and supervisor, from a time on, and may move."""
    count, here = 0, g.links[g.team, case].lane
    other = g.links[PERSON, g.links[PERSON, case].lane].next
    while is_case(g, other):
        if g.links[g.team, other].lane == here and g.nodes[other].key >= since:
            g.lists[row, count] = other
            count += g.may_direct[to, other]
        other = g.links[PERSON, other].next
    return count


@inner
def redirect(g: Graph, case: int) -> bool:
    """Give a nurse's cases to another physician, perhaps for those of another nurse."""
    if not is_directed(g, case):
        return False
    here, there = g.links[g.team, case].lane, any_lane(g, case, SUPERVISOR)
    if g.facts[case].old_lane[SUPERVISOR] >= 0 and uniform(g) < 0.3:
        there = g.facts[case].old_lane[SUPERVISOR]
    if there == here or not suits(g, there, case):
        return False
    since = 0.0 if uniform(g) < 0.6 else g.nodes[case].key
    going, coming = _team_of(g, FIRST, case, there, since), 0
    other = g.links[g.team, there].next
    for _ in range(below(g, 6)):
        other = g.links[g.team, other].next
    if is_case(g, other) and is_directed(g, other) and uniform(g) < 0.7:
        coming = _team_of(g, SECOND, other, here, since)
    _relink(g, FIRST, going, g.team, there)
    _relink(g, SECOND, coming, g.team, here)
    return going + coming > 0


@inner
def _partner(g: Graph, case: int, column: int) -> int:
    """A lane to trade with: a neighbour's, the old one, a free person's, or any."""
    pick = uniform(g)
    if pick < 0.25:
        other = g.links[1 - column, case].prev if pick < 0.15 else g.links[1 - column, case].next
        if is_case(g, other):
            return g.links[column, other].lane
    if pick < 0.35 and g.facts[case].old_lane[column] >= 0:
        return int(g.facts[case].old_lane[column])
    return spare_person(g, case) if column == PERSON and pick < 0.5 else any_lane(g, case, column)
