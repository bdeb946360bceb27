"""Care teams in the kernel: whom a case waits for, what a physician costs, and who directs."""

from typing import Any

import numpy as np

from orasp.runtime.compiling import inner
from orasp.solving.search.kernel.chance import any_lane, uniform
from orasp.solving.search.kernel.links import is_case, link, touch
from orasp.solving.search.kernel.state import (
    COSTS,
    IMPOSSIBLE,
    NURSE,
    PERSON,
    PHYSICIAN,
    RESIDENT,
    ROOM,
    SPARE,
    SUPERVISOR,
    WEIGHTS,
    Graph,
    Sample,
    arguments,
)
from orasp.solving.search.kernel.waits import wait_for, wait_in_pool

F: Any = np.float32
LOAD_FEE = 0.1  # in tie fees, for each pair of cases that one physician directs
ONE_UNIT, ALL_ROOMS = arguments(1, 4)


@inner
def has_teams(g: Graph) -> bool:
    return g.team < g.num_columns


@inner
def is_directed(g: Graph, case: int) -> bool:
    return g.facts[g.links[PERSON, case].lane].role >= NURSE


@inner
def _zone(g: Graph, case: int) -> int:
    return g.facts[g.links[ROOM, case].lane].zone


@inner
def update_limit(g: Graph, lane: int) -> bool:
    """Work out a physician's limit from whom they direct; return whether it has changed."""
    limit, case = 0, g.links[g.team, lane].next
    while lane != g.nobody and is_case(g, case):
        role = g.facts[g.links[PERSON, case].lane].role
        if role == RESIDENT:
            limit = min(g.facts[lane].limit, g.resident_limit)
        elif role == NURSE and limit == 0:
            limit = g.facts[lane].limit + 0
        case = g.links[g.team, case].next
    if limit == g.nodes[lane].limit:
        return False
    touch(g, lane)
    g.nodes[lane].limit = limit
    return True


@inner
def wait_in_team(g: Graph, case: int) -> float:
    """Add the case's waits for its physician; return the time before which it is held back."""
    own = g.links[g.team, case]
    limit = g.nodes[own.lane].limit + 0
    if limit == 0 or g.facts[case].has_begun or not is_case(g, own.prev):
        return F(0)
    if not is_directed(g, case):
        wait_in_pool(g, case, g.team, ONE_UNIT, ALL_ROOMS)
        return F(0)
    other = own.prev
    while is_case(g, other) and is_directed(g, other):
        other = g.links[g.team, other].prev
    if is_case(g, other):
        wait_for(g, other, F(0))
    wait_in_pool(g, case, g.team, limit, limit + 1)
    return g.nodes[own.prev].release + g.induction


@inner
def note_release(g: Graph, case: int, held_until: float) -> None:
    node, before = g.nodes[case], g.links[g.team, case].prev
    if is_directed(g, case):
        node.release = max(node.start, held_until)
    else:
        node.release = g.nodes[before].release if is_case(g, before) else F(-1e4)


@inner
def add_team_overtime(g: Graph, s: Sample, case: int) -> float:
    """A physician who directs stays until the last of their cases ends. Their last one pays."""
    own, expected = g.links[g.team, case], F(0)
    rate, leaves = g.facts[own.lane].delay_rate - g.facts[own.lane].idle_rate, g.facts[own.lane].end
    if is_case(g, own.next) or g.nodes[own.lane].limit == 0 or rate <= 0:
        return expected
    latest, costs, weights, other = s[SPARE], s[g.nodes[case].row + COSTS], s[WEIGHTS], case
    for k in range(len(latest)):
        latest[k] = leaves
    while is_case(g, other):
        after = g.links[ROOM, other].next
        is_outlasted = is_case(g, after) and g.links[g.team, after].lane == own.lane
        if not is_outlasted and (other == case or g.nodes[other].latest_end > leaves):
            ends = s[g.nodes[other].row]
            for k in range(len(latest)):
                latest[k] = ends[k] if ends[k] > latest[k] else latest[k]
        other = g.links[g.team, other].prev
    for k in range(len(latest)):
        costs[k] += rate * (latest[k] - leaves)
        expected += weights[k] * rate * (latest[k] - leaves)
    return expected


@inner
def team_fees(g: Graph, case: int) -> float:
    """A physician's call, the idle time that directing spares, and fees for untidy teams."""
    own, fact, total = g.links[g.team, case], g.facts[case], 0.0
    lane = g.facts[own.lane]
    if own.lane != g.nobody and not is_case(g, own.prev):
        spared = lane.idle_rate * (lane.end - lane.start) if g.nodes[own.lane].limit else F(0)
        total += lane.opening_cost - spared
    if not is_directed(g, case):
        return total + (fact.change_cost if fact.old_lane[SUPERVISOR] >= 0 else F(0))
    if own.lane == g.nobody or not g.may_direct[own.lane, case]:
        return IMPOSSIBLE
    other, is_nearest = own.prev, fact.binds_zone
    while is_case(g, other):
        if is_directed(g, other):
            if is_nearest and g.facts[other].binds_zone:
                if _zone(g, other) != _zone(g, case):
                    return IMPOSSIBLE
                is_nearest = False
            total += LOAD_FEE * g.tie_fee
        other = g.links[g.team, other].prev
    before = g.links[PERSON, case].prev
    if is_case(g, before) and g.links[g.team, before].lane != own.lane:
        total += g.handover_fee * g.tie_fee
    return (
        total + lane.penalty + (fact.change_cost if own.lane != fact.old_lane[SUPERVISOR] else F(0))
    )


@inner
def join_team(g: Graph, case: int) -> None:
    """Link a case that has just got its room and person to the physician who goes with them."""
    person = g.links[PERSON, case].lane
    lane = person if g.facts[person].role == PHYSICIAN else g.nobody
    if is_directed(g, case):
        lane = _likely_supervisor(g, case)
    own = g.links[g.team, case]
    own.lane, own.prev, own.next = g.nobody, g.nobody, g.nobody
    link(g, case, g.team, lane)


@inner
def _likely_supervisor(g: Graph, case: int) -> int:
    """Its own, if it is in the same room; else a neighbour's; else one in its zone."""
    was = g.saved_links[g.team, case].lane
    may_stay = was != g.nobody and g.may_direct[was, case]
    is_put = may_stay and g.saved_links[ROOM, case].lane == g.links[ROOM, case].lane
    if is_put and (was != g.saved_links[PERSON, case].lane or uniform(g) < 0.4):
        return was
    for k in range(4):
        near = g.links[k // 2, case]
        other = near.next if k % 2 else near.prev
        if is_case(g, other) and is_directed(g, other) and _zone(g, other) == _zone(g, case):
            lane = g.links[g.team, other].lane
            if lane != g.nobody and g.may_direct[lane, case]:
                return lane
    lane = was if may_stay and uniform(g) < 0.6 else any_lane(g, case, SUPERVISOR)
    for _ in range(4):
        if suits(g, lane, case):
            break
        lane = any_lane(g, case, SUPERVISOR)
    return lane


@inner
def suits(g: Graph, lane: int, case: int) -> bool:
    """Whether a physician directs in the case's zone, or nowhere yet."""
    other = g.links[g.team, lane].next
    while is_case(g, other) and not (is_directed(g, other) and g.facts[other].binds_zone):
        other = g.links[g.team, other].next
    return not is_case(g, other) or _zone(g, other) == _zone(g, case)
