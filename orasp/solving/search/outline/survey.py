"""Search for the best outline of each size: so many rooms, and so many calls."""

from collections.abc import Callable

import numpy as np

from orasp.model.instance import Layout
from orasp.solving.search.outline.outliner import Draft, Outliner

FEWER, MORE, OTHER, SAME = range(4)
ROOM_CHANCES, CALL_CHANCES = (0.4, 0.25, 0.25, 0.1), (0.3, 0.2, 0.1, 0.4)
REACH = 3.0  # in cost units: a size that is this much dearer is built on a third as often
QUICK, CAREFUL = (300, 0.7, 0.04), (2000, 2.0, 0.03)  # moves for each case, hot and cold
DRAWS = 4  # of a change, to find one that has not been tried
LEADERS = 3  # sizes beside which a hole is worth filling


def first_draft(outliner: Outliner, layout: Layout) -> Draft:
    """A plan's rooms and calls, repacked."""
    moves, hot, cold = CAREFUL
    return outliner.improve(outliner.draft(layout), moves / 2, hot, cold)


def survey(
    outliner: Outliner, known: list[Draft], changes: int, sizes: int, over: Callable[[], bool]
) -> list[Draft]:
    """New drafts: some with other rooms or calls, and then the best sizes, repacked with care."""
    drafts, tried = list(known), {outfit(outliner, draft) for draft in known}
    for _ in range(changes):
        if not over():
            drafts.append(_varied(outliner, best_of_each_size(drafts), tried))
            tried.add(outfit(outliner, drafts[-1]))
    drafts += [outliner.improve(d, *QUICK) for d in _into_holes(outliner, drafts) if not over()]
    leaders = best_of_each_size(drafts)[: 0 if over() else sizes]
    drafts += [outliner.improve(draft, *CAREFUL) for draft in leaders]
    return drafts[len(known) :]


def _varied(outliner: Outliner, parents: list[Draft], tried: set[bytes]) -> Draft:
    """Change a good draft, if possible in a new way, and repack it."""
    costs = np.array([draft.cost for draft in parents]) / (REACH * outliner.unit)
    for _ in range(DRAWS):
        parent = parents[np.argmin(costs - outliner.rng.gumbel(size=len(costs)))]
        draft = _changed(outliner, parent)
        if outfit(outliner, draft) not in tried:
            break
    return outliner.improve(draft, *QUICK)


def _into_holes(outliner: Outliner, drafts: list[Draft]) -> list[Draft]:
    """A size that is dearer than with a room more and with a room fewer has had bad luck."""
    best = {draft.size: draft for draft in best_of_each_size(drafts)}
    found = []
    for (rooms, calls), fewer in list(best.items())[:LEADERS]:
        own, more = (best.get((rooms + extra, calls)) for extra in (1, 2))
        if more and (own is None or own.cost > max(fewer.cost, more.cost)):
            found += [_opened(outliner, fewer), _closed(outliner, more)]
    return found


def outfit(outliner: Outliner, draft: Draft) -> bytes:
    """How many rooms each case can choose from, and how many people are called."""
    return np.append(outliner.allowed[:, draft.is_open].sum(axis=1), draft.size).tobytes()


def best_of_each_size(drafts: list[Draft]) -> list[Draft]:
    """The cheapest first."""
    best: dict[tuple[int, int], Draft] = {}
    for draft in sorted(drafts, key=lambda draft: draft.cost):
        best.setdefault(draft.size, draft)
    return list(best.values())


def _changed(outliner: Outliner, draft: Draft) -> Draft:
    """Each of rooms and calls may get one fewer, one more, or another for one of them."""
    rng = outliner.rng
    rooms, calls = (rng.choice(4, p=chances) for chances in (ROOM_CHANCES, CALL_CHANCES))
    draft = _opened(outliner, draft) if rooms in (MORE, OTHER) else draft
    draft = _closed(outliner, draft) if rooms in (FEWER, OTHER) else draft
    is_called = draft.is_called.copy()
    for change, pool in ((FEWER, draft.is_called), (MORE, outliner.on_call & ~draft.is_called)):
        if calls in (change, OTHER) and pool.any():
            is_called[rng.choice(np.flatnonzero(pool))] ^= True
    return draft._replace(is_called=is_called)


def _opened(outliner: Outliner, draft: Draft) -> Draft:
    closed = np.flatnonzero(~draft.is_open & outliner.allowed.any(axis=0))
    is_open = draft.is_open.copy()
    if len(closed):
        is_open[outliner.rng.choice(closed)] = True
    return draft._replace(is_open=is_open)


def _closed(outliner: Outliner, draft: Draft) -> Draft:
    """Without a room whose cases have others to go to. It is likelier where those have time."""
    rooms, rng = outliner.group.rooms, outliner.rng
    choices = outliner.allowed & draft.is_open
    can_close = draft.is_open & rooms.optional
    can_close[draft.room[choices.sum(axis=1) == 1]] = False
    if not can_close.any():
        return draft
    hours = rooms.end - rooms.start
    spare = hours - np.bincount(draft.room, outliner.minutes, len(rooms))
    others = (np.arange(len(rooms))[:, None] == draft.room) @ choices
    left_over = (others @ spare + spare * ~others.diagonal() - hours) / hours
    room = np.argmax(np.where(can_close, left_over + 0.4 * rng.gumbel(size=len(rooms)), -np.inf))
    homes, is_open, choices[:, room] = draft.room.copy(), draft.is_open.copy(), False
    for case in np.flatnonzero(homes == room):
        homes[case] = np.argmax(np.where(choices[case], spare, -np.inf))
        spare[homes[case]] -= outliner.minutes[case]
    is_open[room] = False
    return draft._replace(room=homes, is_open=is_open)
