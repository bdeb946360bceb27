"""The preferences in the kernel: the fees of one case, and the starts that they rule out."""

from orasp.runtime.compiling import inlined, inner
from orasp.solving.search.kernel.links import is_case
from orasp.solving.search.kernel.state import NEW_SUPERVISOR, PERSON, ROOM, Graph
from orasp.solving.search.kernel.teams import has_teams, is_directed


@inlined
def _supervisor(g: Graph, case: int) -> int:
    return g.links[g.team, case].lane if has_teams(g) and is_directed(g, case) else g.nobody


@inner
def latest_wanted(g: Graph, case: int, first: float, held_until: float) -> float:
    """The last start that lets its people leave in time, and that opens its list on time.

    A list opens with a room's first case, or with the first after its window or session opens.
    """
    latest = 1e9
    for lane in (g.links[PERSON, case].lane, _supervisor(g, case)):
        if g.facts[lane].must_leave:
            latest = min(latest, g.facts[lane].end - g.facts[case].mean)
    if g.opens_on_time and g.facts[case].change_cost == 0:
        ready = 0.0
        for at in range(g.num_waits):
            ready = max(ready, g.nodes[g.waits[at].case].mean_end + g.waits[at].lag)
        before = g.links[ROOM, case].prev
        if ready <= first or not is_case(g, before) or g.nodes[before].start < first:
            latest = min(latest, max(first, ready, held_until) + g.step - 0.01)
    return max(latest, first)


@inner
def preference_fees(g: Graph, case: int, ready: float) -> float:
    """For a case that has its start, and is `ready` at this time on average."""
    fact, start, total = g.facts[case], g.nodes[case].start, 0.0
    begin, end = max(start, ready), start + fact.mean
    person, supervisor = g.links[PERSON, case].lane, _supervisor(g, case)
    for k, lane in enumerate((person, supervisor)):
        if lane != g.nobody and not fact.has_begun:
            leaves = g.facts[lane].end
            total += g.after_shift_fee * (leaves <= begin < fact.staffed_until[k])
            if g.facts[lane].must_leave and end > leaves:
                total += g.overstay_fee * (1 + (end - leaves) / 60)
    if g.new_team_fee == 0 or g.facts[person].is_nobody:
        return total
    before = g.links[ROOM, case].prev
    while is_case(g, before) and g.facts[g.links[PERSON, before].lane].is_nobody:
        before = g.links[ROOM, before].prev
    if is_case(g, before):
        was, directed = g.links[PERSON, before].lane, _supervisor(g, before)
        total += g.new_team_fee * (was != person and g.facts[was].end >= end)
        if directed != supervisor and g.nobody not in (directed, supervisor):
            total += NEW_SUPERVISOR * g.new_team_fee * (g.facts[directed].end >= end)
    return total
