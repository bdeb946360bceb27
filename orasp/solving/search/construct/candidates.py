"""Plans to anneal from, with different rooms and calls."""

from itertools import chain
from math import ceil

import numpy as np

from orasp.model.arrays.instance import Instance, Layout
from orasp.solving.search import params
from orasp.solving.search.construct.surrogate.counts import first_assignment, vary_counts
from orasp.solving.search.construct.surrogate.prices import BOUNDED, OPEN_ENDED
from orasp.solving.search.construct.surrogate.surrogate import Assignment, Surrogate, has_surrogate
from orasp.solving.search.multistart import MultiStart, Targets, doubt
from orasp.solving.search.objectives import Target
from orasp.solving.search.run import Start, variety

STRATA = 128  # equally likely durations of a case, by which the surrogate prices it
Phases = tuple[tuple[int, int], ...]


def room_candidates(
    runs: MultiStart, targets: Targets, effort: params.Effort
) -> dict[int, list[Start]]:
    """For each group, the starts of the first round: its best plan so far, and the surrogate's.

    The best plan makes up for what the surrogate does not see, such as a shortage of people.
    """
    starts = {}
    for g, target in targets.items():
        if has_surrogate(runs.groups[g]) and not runs.watch.over():
            surrogates = _surrogates(runs, g, target)
            found = _assignments(runs, surrogates, runs.best[g], effort.count_phases)
            others = _most_promising(surrogates[0], found, effort.rounds[0].runs - 1)
            starts[g] = [Start(runs.best[g]), *others]
        else:
            starts[g] = call_candidates(runs.groups[g], runs.best[g])
    return starts


def call_candidates(group: Instance, layout: Layout) -> list[Start]:
    """Where there is no surrogate: the plan, and the plan with its least busy call priced out.

    Annealing alone rarely drops a call, since only the last of the person's cases saves the fee.
    """
    fees = group.staff.fixed_cost * group.staff.optional
    people = np.append(layout.person, layout.supervisors[layout.supervisors >= 0])
    load = np.bincount(people, minlength=len(fees)) * (fees > 0)
    if not load.any():
        return [Start(layout)]
    fees[np.argsort(-load, kind="stable")[: np.count_nonzero(load) - 1]] = 0
    return [Start(layout), Start(layout, np.append(np.zeros(len(group.rooms)), 3 * fees))]


def _surrogates(runs: MultiStart, g: int, target: Target) -> list[Surrogate]:
    """One for each thread. They price alike, so that they can share their assignments."""
    rngs = [np.random.default_rng([runs.options.seed, g, k]) for k in range(params.THREADS)]
    values = target.guide(STRATA, 0, rngs[0]).strata(STRATA)
    corrections = BOUNDED if target.is_bounded else OPEN_ENDED
    group = runs.groups[g]
    return list(runs.pool.map(lambda rng: Surrogate(group, values, corrections, rng), rngs))


def _assignments(
    runs: MultiStart, surrogates: list[Surrogate], first: Layout, phases: Phases
) -> list[Assignment]:
    """All that were tried, the cheapest first. The threads share them after every phase."""
    known = list(runs.pool.map(lambda surrogate: first_assignment(surrogate, first), surrogates))
    for phase in phases[: ceil(len(phases) * variety(surrogates[0].group))]:
        tries = [
            runs.pool.submit(vary_counts, s, known, *phase, runs.watch.over) for s in surrogates
        ]
        known = sorted(chain(known, *(own.result() for own in tries)), key=lambda a: a.cost)
    return known


def _most_promising(surrogate: Surrogate, found: list[Assignment], count: int) -> list[Start]:
    """The best assignment for each number of rooms and calls that could win, then further ones.

    After the first three come those with one room more and one fewer, however dear they look:
    the surrogate can be biased in the number of rooms.
    """
    sizes, margin = [assignment.size for assignment in found], doubt(surrogate.group)
    ranks = [a.cost + margin * sizes[:k].count(a.size) ** 0.5 for k, a in enumerate(found)]
    order, rooms = np.argsort(ranks).tolist(), [size[0] for size in sizes]
    beside = [rooms.index(other) for other in (rooms[0] + 1, rooms[0] - 1) if other in rooms]
    chosen = [found[k] for k in dict.fromkeys([*order[:3], *beside, *order])][:count]
    return [Start(surrogate.layout(own), surrogate.penalties(own)) for own in chosen]
