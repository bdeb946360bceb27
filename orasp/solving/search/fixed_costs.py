"""Search which rooms open and who is called in.

Emptying a room takes many moves at once, which annealing alone rarely finds. So each such change
is forced, the plan is repaired around it, and the change is kept if the repaired plan is cheaper.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from orasp.model.arrays import Floats, Ints
from orasp.model.instance import Layout
from orasp.solving.search.annealer import Annealer
from orasp.solving.search.kernel.state import PERSON, ROOM
from orasp.solving.search.stages import Stage

NEIGHBOURHOOD = 40  # the most cases that a repair moves
MOVES_PER_CASE = 150
TOLLS = (1, 3, 10, 100)  # in cost units: the cheapest ways out of a lane are taken first


class Change(NamedTuple):
    """Lanes to empty, lanes to offer free of charge, and the cases to begin with."""

    closed: tuple[int, ...]
    offered: tuple[int, ...]
    cases: Ints


def thrift_tolls(annealer: Annealer, layout: Layout | None, stage: Stage) -> Floats:
    """What to charge on each case in each room, then of each person, to do with less.

    Called people work no overtime and so attract cases, which makes them hard to send home.
    Given a plan, all but its busiest are priced out, so that it must do with one call fewer.
    It must do with one room fewer instead if the stage asks for `fewer_rooms`, or if it calls
    nobody and the stage does not say that it `stays_open`.
    """
    group = annealer.instance
    room_fees, call_fees = (r.fixed_cost * r.optional for r in (group.rooms, group.staff))
    if layout is None:
        return np.concatenate([0 * room_fees, call_fees / 4])
    calls = np.where(call_fees > 0, np.bincount(layout.person, group.mean, len(call_fees)), 0.0)
    if stage.stays_open or (calls.any() and not stage.fewer_rooms):
        return np.concatenate([0 * room_fees, _all_but_busiest(call_fees, calls)])
    blur = annealer.rng.uniform(0.5, 1.5, len(room_fees))  # so that each try closes another
    load = np.bincount(layout.room, group.mean, len(room_fees)) * blur
    open_choices = group.rooms.allowed[:, load > 0].sum(axis=1)
    load[layout.room[open_choices == 1]] = load[(room_fees == 0) & (load > 0)] = np.inf
    return np.concatenate([_all_but_busiest(room_fees, load), 3 * call_fees * (calls == 0)])


def _all_but_busiest(fees: Floats, load: Floats) -> Floats:
    """High tolls on the idle lanes and the least busy one. An infinite load is indispensable."""
    tolls = 3 * fees * np.isfinite(load)
    tolls[np.argsort(-load)[: max(np.count_nonzero(load) - 1, 0)]] = 0
    return tolls


def search_fixed_costs(annealer: Annealer, trials: int, over: Callable[[], bool]) -> None:
    """Try up to `trials` changes, the likeliest first, and go round again after a success."""
    while trials > 0:
        improved = False
        for change in _changes(annealer):
            if trials == 0 or over():
                break
            trials -= 1
            improved |= _try(annealer, change)
        if not improved or over():
            break
    annealer.focus(np.arange(annealer.num_cases))


def _try(annealer: Annealer, change: Change) -> bool:
    before, score, facts = annealer.snapshot(), annealer.total, annealer.facts
    closed, offered = list(change.closed), list(change.offered)
    fees = facts["opening_cost"][offered]
    moves = MOVES_PER_CASE * min(annealer.num_cases, NEIGHBOURHOOD)
    annealer.focus(change.cases, grow_to=NEIGHBOURHOOD)
    facts["opening_cost"][offered] = 0
    for toll in TOLLS if closed else (0,):
        facts["toll"][closed] = toll * annealer.unit
        annealer.reprice()
        annealer.run(moves // 12, 0.2, 0.2, nudge_share=0.15)
    annealer.run(moves // 2, 0.2, 0.05)
    facts["toll"][closed], facts["opening_cost"][offered] = 0, fees
    annealer.reprice()
    if annealer.total < score + 3 * annealer.unit:
        annealer.run(moves // 2, 0.05, 0.002, nudge_share=0.5)
    if annealer.total < score + 0.5 * annealer.unit:
        annealer.run(moves, 0.05, 0.002, nudge_share=0.5)
    gain = score - annealer.total
    if gain <= 0:
        annealer.restore(before)
    return gain > 0.1 * annealer.unit


def _changes(annealer: Annealer) -> Iterator[Change]:
    """Closings and openings in turn. Each is worked out from the plan as it then stands."""
    closings, openings = _closings(annealer), _openings(annealer)
    while batch := [change for change in (next(closings, None), next(openings, None)) if change]:
        yield from batch


def _optional_lanes(annealer: Annealer, kind: int, used: bool) -> list[int]:
    """Lanes with a fee, one of each set that is alike in hours, costs, cover and load."""
    resources = (annealer.instance.rooms, annealer.instance.staff)[kind]
    facts, lanes = annealer.facts, annealer.lanes(kind)
    found: dict[tuple, int] = {}
    for idx in np.flatnonzero(resources.optional):
        lane = annealer.first_lane[kind] + int(idx)
        lengths = np.sort(annealer.instance.mean[lanes == lane])
        if bool(len(lengths)) == used:
            terms = facts[["start", "end", "length", "delay_rate"]][lane].tolist()
            cover = resources.allowed[:, idx].tobytes()
            found.setdefault((terms, resources.fixed_cost[idx], cover, lengths.tobytes()), lane)
    return list(found.values())


def _closings(annealer: Annealer) -> Iterator[Change]:
    """People before rooms, and the least busy first."""
    facts = annealer.facts
    for kind in (PERSON, ROOM):
        load = np.bincount(annealer.lanes(kind), annealer.instance.mean, len(facts))
        for lane in sorted(_optional_lanes(annealer, kind, used=True), key=lambda k: load[k]):
            cases = np.flatnonzero(annealer.lanes(kind) == lane)
            if len(cases) and (facts["num_choices"][cases, kind] > 1).all():
                yield Change((lane,), (), cases)


def _openings(annealer: Annealer) -> Iterator[Change]:
    """Each idle lane that could save its fee, and each idle room together with a called person."""
    people = _optional_lanes(annealer, PERSON, used=False)
    rooms = _optional_lanes(annealer, ROOM, used=False)
    allowed = annealer.graph["allowed"][:, : annealer.num_cases]
    offers: list[tuple[int, ...]] = [(lane,) for lane in rooms + people]
    for room in rooms:
        mates = [person for person in people if (allowed[room] & allowed[person]).any()]
        offers += [(room, mates[annealer.rng.integers(len(mates))])] if mates else []
    for offer in offers:
        burden = annealer.nodes["burden"][: annealer.num_cases]
        strain = np.bincount(annealer.lanes(ROOM), burden)[annealer.lanes(ROOM)]
        cases = np.flatnonzero(allowed[list(offer)].all(axis=0))
        at_stake = burden.sum() + annealer.graph["risk_cost"]
        if at_stake > annealer.facts["opening_cost"][list(offer)].sum():
            yield Change((), offer, cases[np.argsort(-strain[cases])[: NEIGHBOURHOOD // 2]])
