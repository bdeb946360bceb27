"""The annealing loop."""

import math

from orasp.runtime.compiling import inner, kernel
from orasp.solving.search.kernel.chance import below, uniform
from orasp.solving.search.kernel.links import undo
from orasp.solving.search.kernel.moves import exchange, nudge, overtake, reorder
from orasp.solving.search.kernel.pricing import commit, price_move
from orasp.solving.search.kernel.risk import settle
from orasp.solving.search.kernel.state import PERSON, ROOM, Graph, Sample
from orasp.solving.search.kernel.teams import has_teams
from orasp.solving.search.kernel.trades import redirect, trade


@kernel
def anneal(graphs: Graph, s: Sample, moves: int, hot: float, cold: float) -> None:
    """Try moves, while the temperature falls from hot to cold."""
    g = graphs[0]
    temperature, cooling = hot, (cold / hot) ** (1 / max(moves, 1))
    for _ in range(moves):
        g.temperature = temperature = temperature * cooling
        if not _propose(g, below(g, g.num_cases)):
            continue
        limit = -temperature * math.log(1 - uniform(g))
        change = price_move(g, s, limit)
        if change < limit:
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
    if g.keeps_rooms:
        return reorder(g, case) if pick < 0.4 else trade(g, case, PERSON)
    if pick < 0.55:
        return exchange(g, case)
    if pick < 0.67:
        return reorder(g, case)
    if pick < 0.96:
        return trade(g, case, PERSON if pick < 0.88 else ROOM)
    return overtake(g, case)
