"""Search over the numbers of open rooms and of calls, which make an assignment's *size*."""

from collections.abc import Callable

import numpy as np

from orasp.model.arrays.instance import Layout
from orasp.solving.search.construct.surrogate.surrogate import Assignment, Surrogate

FEWER, MORE, OTHER, SAME = range(4)
ROOM_CHANCES, CALL_CHANCES = (0.4, 0.25, 0.25, 0.1), (0.3, 0.2, 0.1, 0.4)
REACH = 3.0  # in cost units: a size that is this much dearer is built on a third as often
QUICK, CAREFUL = (300, 0.7, 0.04), (2000, 2.0, 0.03)  # moves for each case, hot and cold
DRAWS = 4  # of a change, to find one that has not been tried
LEADERS = 3  # best sizes, beside which a skipped one is worth trying


def first_assignment(surrogate: Surrogate, layout: Layout) -> Assignment:
    """A plan's rooms and calls, repacked."""
    moves, hot, cold = CAREFUL
    return surrogate.improve(surrogate.assignment(layout), moves / 2, hot, cold)


def vary_counts(
    surrogate: Surrogate,
    known: list[Assignment],
    changes: int,
    sizes: int,
    over: Callable[[], bool],
) -> list[Assignment]:
    """New assignments: `changes` of rooms or calls, then the best `sizes` repacked with care."""
    assignments, tried = list(known), {signature(surrogate, assignment) for assignment in known}
    for _ in range(changes):
        if not over():
            assignments.append(_varied(surrogate, best_of_each_size(assignments), tried))
            tried.add(signature(surrogate, assignments[-1]))
    assignments += [
        surrogate.improve(d, *QUICK) for d in _skipped_sizes(surrogate, assignments) if not over()
    ]
    leaders = best_of_each_size(assignments)[: 0 if over() else sizes]
    assignments += [surrogate.improve(assignment, *CAREFUL) for assignment in leaders]
    return assignments[len(known) :]


def _varied(surrogate: Surrogate, parents: list[Assignment], tried: set[bytes]) -> Assignment:
    """Change a good assignment, if possible in a new way, and repack it."""
    costs = np.array([assignment.cost for assignment in parents]) / (REACH * surrogate.unit)
    for _ in range(DRAWS):
        parent = parents[np.argmin(costs - surrogate.rng.gumbel(size=len(costs)))]
        assignment = _changed(surrogate, parent)
        if signature(surrogate, assignment) not in tried:
            break
    return surrogate.improve(assignment, *QUICK)


def _skipped_sizes(surrogate: Surrogate, assignments: list[Assignment]) -> list[Assignment]:
    """Try again a size that is missing, or dearer than both its neighbours in number of rooms."""
    best = {assignment.size: assignment for assignment in best_of_each_size(assignments)}
    found = []
    for (rooms, calls), fewer in list(best.items())[:LEADERS]:
        own, more = (best.get((rooms + extra, calls)) for extra in (1, 2))
        if more and (own is None or own.cost > max(fewer.cost, more.cost)):
            found += [_opened(surrogate, fewer), _closed(surrogate, more)]
    return found


def signature(surrogate: Surrogate, assignment: Assignment) -> bytes:
    """How many rooms each case can choose from, and how many people are called."""
    return np.append(
        surrogate.allowed[:, assignment.is_open].sum(axis=1), assignment.size
    ).tobytes()


def best_of_each_size(assignments: list[Assignment]) -> list[Assignment]:
    """The cheapest first."""
    best: dict[tuple[int, int], Assignment] = {}
    for assignment in sorted(assignments, key=lambda assignment: assignment.cost):
        best.setdefault(assignment.size, assignment)
    return list(best.values())


def _changed(surrogate: Surrogate, assignment: Assignment) -> Assignment:
    """Each of rooms and calls may get one fewer, one more, or another for one of them."""
    rng = surrogate.rng
    rooms, calls = (rng.choice(4, p=chances) for chances in (ROOM_CHANCES, CALL_CHANCES))
    assignment = _opened(surrogate, assignment) if rooms in (MORE, OTHER) else assignment
    assignment = _closed(surrogate, assignment) if rooms in (FEWER, OTHER) else assignment
    is_called = assignment.is_called.copy()
    for change, pool in (
        (FEWER, assignment.is_called),
        (MORE, surrogate.on_call & ~assignment.is_called),
    ):
        if calls in (change, OTHER) and pool.any():
            is_called[rng.choice(np.flatnonzero(pool))] ^= True
    return assignment._replace(is_called=is_called)


def _opened(surrogate: Surrogate, assignment: Assignment) -> Assignment:
    closed = np.flatnonzero(~assignment.is_open & surrogate.allowed.any(axis=0))
    is_open = assignment.is_open.copy()
    if len(closed):
        is_open[surrogate.rng.choice(closed)] = True
    return assignment._replace(is_open=is_open)


def _closed(surrogate: Surrogate, assignment: Assignment) -> Assignment:
    """Close a room whose cases can go elsewhere, most likely one whose alternatives have time."""
    rooms, rng = surrogate.group.rooms, surrogate.rng
    choices = surrogate.allowed & assignment.is_open
    can_close = assignment.is_open & rooms.optional
    can_close[assignment.room[choices.sum(axis=1) == 1]] = False
    if not can_close.any():
        return assignment
    hours = rooms.end - rooms.start
    spare = hours - np.bincount(assignment.room, surrogate.minutes, len(rooms))
    others = (np.arange(len(rooms))[:, None] == assignment.room) @ choices
    left_over = (others @ spare + spare * ~others.diagonal() - hours) / hours
    room = np.argmax(np.where(can_close, left_over + 0.4 * rng.gumbel(size=len(rooms)), -np.inf))
    homes, is_open, choices[:, room] = assignment.room.copy(), assignment.is_open.copy(), False
    for case in np.flatnonzero(homes == room):
        homes[case] = np.argmax(np.where(choices[case], spare, -np.inf))
        spare[homes[case]] -= surrogate.minutes[case]
    is_open[room] = False
    return assignment._replace(room=homes, is_open=is_open)
