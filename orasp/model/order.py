"""Which cases must come before which: first and last cases, and numbered lists."""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise, product

from orasp.model.records import POSITIONS, Case

MAX_TRIES = 5_000

Pair = tuple[int, int]


def has_order_rules(cases: Sequence[Case]) -> bool:
    return any(c.position or c.list_order is not None or c.room_order is not None for c in cases)


def rank(case: Case) -> int:
    """In a room, ranks never fall. What has begun is before all else."""
    return 0 if case.is_fixed_in_the_past else 1 + POSITIONS.index(case.position)


def must_precede(cases: Sequence[Case], rooms: Sequence[str]) -> list[Pair]:
    """Pairs of places in `cases`, given each case's room. A blank room is not yet known."""
    queues: dict[tuple[str, str], dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for k, (case, room) in enumerate(zip(cases, rooms, strict=True)):
        if room:
            queues["rank", room][rank(case)].append(k)
        if case.is_fixed_in_the_past:
            continue
        if room and case.room_order is not None:
            queues["room", room][case.room_order].append(k)
        if case.list_order is not None:
            for surgeon in case.surgeons:
                queues["surgeon", surgeon][case.list_order].append(k)
    return [
        pair
        for queue in queues.values()
        for turn, later in pairwise(sorted(queue))
        for pair in product(queue[turn], queue[later])
    ]


def circle(pairs: Iterable[Pair]) -> list[int]:
    """Cases of which each must precede the next, and the last the first. Empty if none do."""
    sorter: TopologicalSorter[int] = TopologicalSorter()
    for first, second in pairs:
        sorter.add(second, first)
    try:
        sorter.prepare()
    except CycleError as error:
        return error.args[1][:-1]
    return []


def in_order(wished: Sequence[int], pairs: Iterable[Pair]) -> list[int]:
    """The wished order, with cases moved later as the pairs require. They must form no cycle."""
    place = {case: k for k, case in enumerate(wished)}
    sorter: TopologicalSorter[int] = TopologicalSorter(dict.fromkeys(range(len(wished)), ()))
    for first, second in pairs:
        sorter.add(place[second], place[first])
    sorter.prepare()
    ready: list[int] = []
    order = []
    while sorter.is_active():
        for k in sorter.get_ready():
            heapq.heappush(ready, k)
        sorter.done(k := heapq.heappop(ready))
        order.append(wished[k])
    return order


def against_the_grain(cases: Sequence[Case]) -> list[int]:
    """Cases whose list order runs against their positions, so that they need different rooms."""
    pairs = must_precede(cases, [""] * len(cases))
    return sorted({k for a, b in pairs if rank(cases[a]) > rank(cases[b]) for k in (a, b)})


def workable_rooms(
    cases: Sequence[Case],
    choices: Sequence[Sequence[str]],
    accept: Callable[[list[str]], bool] = bool,
) -> list[str] | None:
    """Rooms for the numbered cases, with which the others may go anywhere, if any are found.

    `accept` may turn down the rooms chosen so far.
    """
    rooms = [own[0] if len(own) == 1 else "" for own in choices]
    if circle(must_precede(cases, rooms)):
        return None
    awkward = against_the_grain(cases)
    numbered = [k for k, case in enumerate(cases) if case.list_order is not None]
    pending = [k for k in dict.fromkeys(awkward + numbered) if not rooms[k]] if awkward else []
    tried: list[Iterator[str]] = []
    depth = 0
    for _ in range(MAX_TRIES):
        if not 0 <= depth < len(pending):
            return rooms if depth >= 0 else None
        case, tried = pending[depth], [*tried, iter(choices[pending[depth]])][: depth + 1]
        rooms[case] = next(tried[depth], "")
        if not rooms[case]:
            depth, tried = depth - 1, tried[:depth]
        elif not circle(must_precede(cases, rooms)) and accept(rooms):
            depth += 1
    return None
