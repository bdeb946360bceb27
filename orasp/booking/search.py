"""Fill one group of sessions: book in order of need, then empty a few at a time and book again."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import combinations

import numpy as np

from orasp.booking.overrun import EMPTY, Durations, Load
from orasp.model.alike import classes
from orasp.model.arrays import Bools, Floats, Ints

ROUNDS = (15, 50)  # for each session: on the patients who are due, and then on all
MIN_SESSIONS = 4  # a smaller group gets the rounds of this many
MOST_EMPTIED = 3
DISORDERS = (1, 1, 4, 12)  # by how many places a patient may move in the order of need
CACHE = 4096  # lists whose loads are remembered

Lists = list[tuple[int, ...]]  # each session's patients


class Group:
    """Sessions in order of date, and patients in order of need, that share nothing with others.

    `takes` and `in_time` are `[session, patient]`. `rank` is equal for patients of equal need.
    Those who are `due` by the last session never give way. `fixed` bookings stay.
    """

    def __init__(
        self,
        durations: Durations,
        hours: Sequence[tuple[int, float]],
        takes: Bools,
        in_time: Bools,
        due: Bools,
        rank: Ints,
        minutes: Floats,
        fixed: Lists,
        limit: float,
    ) -> None:
        self.takes, self.in_time, self.due, self.rank = takes, in_time & takes, due, rank
        self.minutes, self.fixed = minutes, fixed

        @lru_cache(CACHE)
        def load(cases: tuple[int, ...]) -> Load:
            return durations.with_case(load(cases[:-1]), cases[-1]) if cases else EMPTY

        @lru_cache(CACHE)
        def fitting(cases: tuple[int, ...], length: int, turnover: float) -> Bools:
            return durations.overruns_with(load(cases), length, turnover) <= limit

        self._fitting, self.hours = fitting, hours

    def fitting(self, session: int, cases: tuple[int, ...]) -> Bools:
        """Who may be added to these patients and the fixed ones."""
        return (
            self._fitting(self.fixed[session] + cases, *self.hours[session]) & self.takes[session]
        )

    def left(self, lists: Lists) -> Bools:
        left = np.ones(len(self.due), bool)
        left[[patient for own in lists for patient in own]] = False
        return left

    def value(self, lists: Lists, sessions: Iterable[int]) -> tuple[int, float]:
        """The patients in time, and the minutes."""
        pairs = [(s, patient) for s in sessions for patient in lists[s]]
        in_time = sum(bool(self.in_time[pair]) for pair in pairs)
        return in_time, round(sum(self.minutes[patient] for _, patient in pairs), 6)


def filled(
    group: Group, rng: np.random.Generator, goes_on: Callable[[float], bool], earlier: Lists
) -> Lists:
    """`goes_on` is told the share of the work that is done, and may cut the rest short.

    The result is no worse than what still fits of the `earlier` lists.
    """
    every = list(range(len(group.fixed)))
    lists: Lists = [() for _ in every]
    _book(group, lists, every, np.arange(len(group.due)), group.in_time, None)
    due_rounds, all_rounds = (count * max(len(every), MIN_SESSIONS) for count in ROUNDS)
    for number in range(due_rounds):
        if not (group.in_time.any(axis=0) & group.left(lists)).any() or not goes_on(
            0.3 * number / due_rounds
        ):
            break
        trial, emptied = _rebooked(group, lists, rng, only_due=True)
        (new, more), (old, less) = (group.value(own, emptied) for own in (trial, lists))
        lists = (
            trial if (new, -more) >= (old, -less) or (new == old and rng.random() < 0.3) else lists
        )
    _book(group, lists, every, np.arange(len(group.due)), group.takes, None)
    _pass_nobody_over(group, lists, every)
    for number in range(all_rounds):
        if not (group.takes.any(axis=0) & group.left(lists)).any() or not goes_on(
            0.3 + 0.7 * number / all_rounds
        ):
            break
        trial, emptied = _rebooked(group, lists, rng, only_due=False)
        if group.value(trial, emptied) >= group.value(lists, emptied):
            freed = [
                p for s in emptied for p in lists[s] if not any(p in trial[e] for e in emptied)
            ]
            changed = _pass_nobody_over(group, trial, emptied, freed)
            lists = trial if group.value(trial, changed) >= group.value(lists, changed) else lists
    if any(earlier):
        lists = max(lists, _topped_up(group, earlier), key=lambda own: group.value(own, every))
    _bring_forward(group, lists)
    return lists


def _topped_up(group: Group, earlier: Lists) -> Lists:
    """Those who still fit where they were, and then the others in order of need."""
    every = list(range(len(earlier)))
    lists: Lists = [() for _ in every]
    for session, own in enumerate(earlier):
        for patient in own:
            if group.fitting(session, lists[session])[patient]:
                lists[session] += (patient,)
    for allowed in (group.in_time, group.takes):
        _book(group, lists, every, np.arange(len(group.due)), allowed, None)
    _pass_nobody_over(group, lists, every)
    return lists


def _bring_forward(group: Group, lists: Lists) -> None:
    """Sessions that are alike swap lists, so that the neediest come first and none become late."""
    kinds = zip(group.hours, group.fixed, (row.tobytes() for row in group.takes), strict=True)
    for alike in classes(kinds):
        for pair in combinations(alike, 2):
            trial, (first, second) = list(lists), pair
            trial[first], trial[second] = lists[second], lists[first]
            if _waiting(group, trial, pair) < _waiting(group, lists, pair):
                lists[:] = trial


def _waiting(group: Group, lists: Lists, pair: tuple[int, int]) -> tuple[int, int, float]:
    """Lower is better: by those in time, the late in the later session, and need in the earlier."""
    first, second = pair
    late = sum(group.due[p] and not group.in_time[second, p] for p in lists[second])
    need = min((group.rank[patient] for patient in lists[first]), default=np.inf)
    return -group.value(lists, pair)[0], late, need


def _rebooked(
    group: Group, lists: Lists, rng: np.random.Generator, only_due: bool
) -> tuple[Lists, list[int]]:
    """A few sessions that could exchange patients are emptied, and booked again in another way."""
    first, trial = int(rng.integers(len(lists))), list(lists)
    related = group.takes[:, list(lists[first])].any(axis=1) | (not lists[first])
    others = rng.permutation(np.flatnonzero(related))[: rng.integers(1, MOST_EMPTIED + 1)]
    emptied = sorted({first, *others[: MOST_EMPTIED - (first not in others)].tolist()})
    for session in emptied:
        trial[session] = ()
    choices = group.in_time[emptied].sum(axis=0)
    size = group.minutes / group.minutes.mean()
    order = (
        rng.random() * choices + rng.uniform(-1, 2) * size + rng.random(len(size)) * rng.random()
    )
    was_booked = ~group.left(lists)
    _book(
        group,
        trial,
        emptied,
        np.argsort(order - rng.integers(2) * 9 * was_booked),
        group.in_time,
        rng,
    )
    if not only_due:
        noise = rng.choice(DISORDERS) * rng.random(len(size))
        _book(group, trial, emptied, np.argsort(group.rank + noise), group.takes, rng)
    return trial, emptied


def _book(
    group: Group,
    lists: Lists,
    sessions: list[int],
    order: Ints,
    allowed: Bools,
    rng: np.random.Generator | None,
) -> None:
    """Give each patient in turn a session with room: mostly the earliest if they are late."""
    order = order[(group.left(lists) & allowed[sessions].any(axis=0))[order]]
    fits = np.array([(group.fitting(s, lists[s]) & allowed[s])[order] for s in sessions])
    places = fits.sum(axis=0)
    while places.any():
        turn = int((places > 0).argmax())
        patient, rows = int(order[turn]), np.flatnonzero(fits[:, turn])
        is_late = group.due[patient] and allowed is group.takes
        row = (
            rows[0]
            if rng is None or (is_late and rng.random() < 0.8)
            else rows[rng.integers(len(rows))]
        )
        session = sessions[row]
        lists[session] = tuple(sorted((*lists[session], patient)))
        still = fits[row] & group.fitting(session, lists[session])[order]
        places -= fits[row] ^ still
        fits[row], fits[:, turn], places[turn] = still, False, 0


def _pass_nobody_over(
    group: Group, lists: Lists, sessions: list[int], freed: Sequence[int] = ()
) -> set[int]:
    """Book whoever fits, as a session stands or in the place of someone who can wait longer.

    Only these sessions, and those that could take the `freed` patients, can have such a place.
    Returns the sessions that may have changed.
    """
    left, changed = group.left(lists), set(sessions)
    pending = changed | set(np.flatnonzero(group.takes[:, list(freed)].any(axis=1)).tolist())
    while pending:
        session = min(pending)
        patient, other = _claim(group, session, lists[session], left)
        if patient < 0:
            pending.remove(session)
            continue
        lists[session] = tuple(sorted({*lists[session], patient} - {other}))
        left[patient] = False
        changed.add(session)
        if other >= 0:
            left[other] = True
            pending |= set(np.flatnonzero(group.takes[:, other]).tolist())
    return changed


def _claim(group: Group, session: int, own: tuple[int, ...], left: Bools) -> tuple[int, int]:
    """The neediest patient with a claim on the session, and who gives way. -1 is nobody."""
    claims = [(group.fitting(session, own) & left, -1)]
    for other in (patient for patient in reversed(own) if not group.due[patient]):
        if (earlier := left & (group.rank < group.rank[other]) & group.takes[session]).any():
            rest = tuple(patient for patient in own if patient != other)
            claims.append((group.fitting(session, rest) & earlier, other))
    found = [(int(fits.argmax()), other) for fits, other in claims if fits.any()]
    return min(found, key=lambda claim: claim[0], default=(-1, -1))
