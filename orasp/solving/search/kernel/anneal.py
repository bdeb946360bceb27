"""The annealing loop."""

import math

from orasp.runtime.compiling import inner, kernel
from orasp.solving.search.kernel.chance import below, uniform
from orasp.solving.search.kernel.links import is_case, undo
from orasp.solving.search.kernel.moves import exchange, nudge, overtake, reorder
from orasp.solving.search.kernel.pricing import commit, price_move
from orasp.solving.search.kernel.relief import relieve
from orasp.solving.search.kernel.risk import settle
from orasp.solving.search.kernel.state import FOCUS, PERSON, ROOM, TOUCHED, Graph, Sample
from orasp.solving.search.kernel.teams import has_teams
from orasp.solving.search.kernel.trades import redirect, trade


@kernel
def anneal(graphs: Graph, s: Sample, moves: int, hot: float, cold: float) -> None:
    """Try moves on the cases in focus, while the temperature falls from hot to cold."""
    g = graphs[0]
    temperature, cooling = hot, (cold / hot) ** (1 / max(moves, 1))
    for _ in range(moves):
        g.temperature = temperature = temperature * cooling
        if not _propose(g, int(g.lists[FOCUS, below(g, g.num_focus)])):
            continue
        limit = -temperature * math.log(1 - uniform(g))
        change = price_move(g, s, limit)
        if change < limit:
            if g.num_focus < g.max_focus and change < -temperature:
                _widen_focus(g)
            commit(g, s, change)
        else:
            undo(g)
            settle(g, s, False)


@inner
def _propose(g: Graph, case: int) -> bool:
    if uniform(g) < g.nudge_share:
        return nudge(g, case)
    if has_teams(g) and uniform(g) < 0.25:
        return redirect(g, case) if uniform(g) < 0.6 else overtake(g, case)
    pick = uniform(g)
    if g.restaffs:
        return _propose_with_relief(g, case, pick)
    if g.keeps_rooms:
        return reorder(g, case) if pick < 0.4 else trade(g, case, PERSON)
    if pick < 0.55:
        return exchange(g, case)
    if pick < 0.67:
        return reorder(g, case)
    if pick < 0.96:
        return trade(g, case, PERSON if pick < 0.88 else ROOM)
    return overtake(g, case)


@inner
def _propose_with_relief(g: Graph, case: int, pick: float) -> bool:
    if pick < (0.5 if g.keeps_rooms else 0.1):
        return relieve(g, case)
    if g.keeps_rooms:
        return reorder(g, case) if pick < 0.85 else trade(g, case, PERSON)
    if pick < 0.17:
        return trade(g, case, PERSON if pick < 0.15 else ROOM)
    return reorder(g, case) if pick < 0.28 else exchange(g, case)


@inner
def _widen_focus(g: Graph) -> None:
    """Follow an improvement to the cases that it changed."""
    for k in range(g.num_touched):
        case = g.lists[TOUCHED, k]
        if is_case(g, case) and not g.facts[case].in_focus:
            g.facts[case].in_focus = True
            g.lists[FOCUS, g.num_focus] = case
            g.num_focus += 1
