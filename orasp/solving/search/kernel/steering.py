"""The preferences in the kernel: the fees of one case, and the starts that they rule out."""

import math

from orasp.runtime.compiling import inlined, inner
from orasp.solving.search.kernel.links import is_case
from orasp.solving.search.kernel.state import (
    LATE_OPENING,
    NEW_SUPERVISOR,
    OPENING_GRACE,
    PERSON,
    ROOM,
    Graph,
)
from orasp.solving.search.kernel.teams import has_teams, is_directed


@inlined
def _supervisor(g: Graph, case: int) -> int:
    return g.links[g.team, case].lane if has_teams(g) and is_directed(g, case) else g.nobody


@inlined
def _opens_a_list(g: Graph, case: int, first: float) -> bool:
    """Whether it is a room's first case, or the first after its window or session opens."""
    before = g.links[ROOM, case].prev
    return not is_case(g, before) or g.nodes[before].start < first


@inlined
def _ready_but_for_staff(g: Graph, case: int, first: float) -> float:
    """When its room, surgeon and equipment are free on average."""
    free = first + 0.0
    for column in range(g.team):
        link = g.links[column, case]
        if column != PERSON and is_case(g, link.prev):
            free = max(free, g.nodes[link.prev].mean_end + g.facts[link.lane].length)
    return free


@inner
def latest_wanted(g: Graph, case: int, first: float, held_until: float) -> float:
    """The last start that lets its people leave in time, and that opens its list on time."""
    latest = 1e9
    for lane in (g.links[PERSON, case].lane, _supervisor(g, case)):
        if g.facts[lane].must_leave:
            latest = min(latest, g.facts[lane].end - g.facts[case].mean)
    if g.opens_on_time and g.facts[case].change_cost == 0:
        ready = 0.0
        for at in range(g.num_waits):
            ready = max(ready, g.nodes[g.waits[at].case].mean_end + g.waits[at].lag)
        if ready <= first or _opens_a_list(g, case, first):
            latest = min(latest, max(first, ready, held_until) + g.step - 0.01)
    return max(math.floor(latest / g.step) * g.step, first)


@inner
def preference_fees(g: Graph, case: int, first: float, ready: float) -> float:
    """For a case that has its start, could have had the `first`, and is on average `ready`."""
    fact, start, total = g.facts[case], g.nodes[case].start, 0.0
    begin, end = max(start, ready), start + fact.mean
    person, supervisor = g.links[PERSON, case].lane, _supervisor(g, case)
    for k, lane in enumerate((person, supervisor)):
        if lane != g.nobody and not fact.has_begun:
            leaves = g.facts[lane].end
            total += g.after_shift_fee * (leaves <= begin < fact.staffed_until[k])
            if g.facts[lane].must_leave and end > leaves:
                total += g.overstay_fee * (1 + (end - leaves) / 60)
            elif g.facts[lane].must_leave and begin + fact.mean > leaves:
                total += g.after_shift_fee
    if g.new_team_fee == 0 or g.facts[person].is_nobody:
        return total
    if _opens_a_list(g, case, first):
        late = begin - _ready_but_for_staff(g, case, first) - OPENING_GRACE
        total += LATE_OPENING * g.new_team_fee * max(late, 0.0) / 60
    before = g.links[ROOM, case].prev
    while is_case(g, before) and g.facts[g.links[PERSON, before].lane].is_nobody:
        before = g.links[ROOM, before].prev
    if is_case(g, before):
        was, directed = g.links[PERSON, before].lane, _supervisor(g, before)
        total += g.new_team_fee * (was != person and g.facts[was].end >= end)
        if directed != supervisor and g.nobody not in (directed, supervisor):
            total += NEW_SUPERVISOR * g.new_team_fee * (g.facts[directed].end >= end)
    return total
