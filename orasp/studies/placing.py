"""Where can one more case go? Openings are screened at usual times, and the leaders simulated."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from orasp.durations.events import draw_events
from orasp.durations.sampling import draw
from orasp.evaluation.replay import replay
from orasp.model.arrays import Floats
from orasp.model.arrays.instance import Instance
from orasp.model.clock import clock
from orasp.model.day import Day, unchecked
from orasp.model.editing.openings import SUPERVISORS, Opening, allowed, best_first, openings
from orasp.model.plan import Plan, called_in, open_rooms
from orasp.model.records import Case, Room
from orasp.model.words import listed, money, percent

DAYS = 1000
SHOWN = 3
NAMED = 3  # of the delayed cases
LEADERS = 5  # from each of three orders
IN_TIME = 0.9  # the chance from which a place counts as in time
COST_NOTE = "The added cost counts the minutes by which other cases are put back as waiting."


@dataclass(frozen=True)
class Place:
    """What an opening comes to on simulated days. `start` is the mean of the real start.

    `delayed` has the mean minutes for each case that starts later by more than the grace.
    """

    opening: Opening
    start: float
    chance_in_time: float
    added_cost: float
    delayed: dict[str, float]
    opens_room: bool
    calls: tuple[str, ...]

    @property
    def is_in_time(self) -> bool:
        return self.chance_in_time >= IN_TIME


def places(
    day: Day, plan: Plan, case: Case, now: int, rooms: Sequence[Room] | None = None
) -> list[Place]:
    """Up to three distinct places, best first. The day, as it stands now, has the case already."""
    found = openings(day, plan, case, now, rooms or day.rooms)
    days = _Days(day, plan, case)
    ranked = best_first(day, case, now, [days.judge(one) for one in _leaders(day, plan, found)])
    if not ranked:
        return []
    in_use = open_rooms(day, plan)
    rivals = allowed(day, plan, _with_other_supervisors(found, [p.opening for p in ranked], in_use))
    ranked = best_first(day, case, now, [*ranked, *map(days.judge, rivals)])
    cheapest = min(ranked, key=lambda place: place.added_cost)
    soonest = min(ranked, key=lambda place: round(place.start))
    elsewhere = {id(one) for one in _distinct((p.opening for p in ranked), in_use)}
    wanted = [ranked[0], cheapest, soonest, *(p for p in ranked if id(p.opening) in elsewhere)]
    chosen: dict[tuple, Place] = {}
    for place in (*wanted, *ranked):
        chosen.setdefault(_slot(place.opening, in_use), place)
    shown = list(chosen.values())[:SHOWN]
    return [place for place in ranked if place in shown]


def _slot(opening: Opening, in_use: Sequence[str]) -> tuple:
    """A room and a turn in it. Empty rooms differ only by when the case can start."""
    room = opening.booking.room
    if room not in in_use:
        return "", opening.booking.start
    return room, sum(b.room == room for b in opening.plan.bookings[: opening.turn])


def _distinct(found: Iterable[Opening], in_use: Sequence[str]) -> Iterable[Opening]:
    """The first for each room in use, and the first in an empty one."""
    seen = set()
    for opening in found:
        room = opening.booking.room * (opening.booking.room in in_use)
        if room not in seen:
            seen.add(room)
            yield opening


def _leaders(day: Day, plan: Plan, found: list[Opening]) -> list[Opening]:
    """The best, the cheapest and the soonest, each in different rooms, and then the next best."""
    in_use = open_rooms(day, plan)
    cheapest = sorted(found, key=lambda one: one.added_cost)
    soonest = sorted(cheapest, key=lambda one: one.start)
    leaders = {
        id(one): one
        for order in (found, cheapest, soonest)
        for one in islice(_distinct(allowed(day, plan, order[: 20 * LEADERS]), in_use), LEADERS)
    }
    rest = allowed(day, plan, (one for one in found if id(one) not in leaders))
    return [*leaders.values(), *islice(rest, 3 * LEADERS - len(leaders))]


def _with_other_supervisors(
    found: list[Opening], ranked: list[Opening], in_use: Sequence[str]
) -> Iterable[Opening]:
    """The best of the `ranked` under others. Usual times hide who may come to be at their limit."""

    def place(one: Opening) -> tuple:
        return _slot(one, in_use), one.booking.anesthesiologist

    tried = set(map(id, ranked))
    for leader in islice(_distinct(ranked, in_use), LEADERS):
        alike = (one for one in found if one.booking.room == leader.booking.room)
        alike = (one for one in alike if one.booking.supervisor and place(one) == place(leader))
        yield from islice((one for one in alike if id(one) not in tried), SUPERVISORS - 1)


class _Days:
    """The same simulated days for the plan without the case, and for each opening."""

    def __init__(self, day: Day, plan: Plan, case: Case) -> None:
        self.day, self.plan, self.case = day, plan, case
        self.instance, self.row = Instance.of(day), day.cases.index(case)
        self.durations = draw(day, day.options.setting, DAYS)
        self.events = events = draw_events(day, day.options.setting, DAYS)
        self.others = others = np.arange(len(day.cases)) != self.row
        without = Instance.of(unchecked(day, cases=tuple(c for c in day.cases if c != case)))
        layout = without.layout(plan)
        events = events and events._replace(cancelled=events.cancelled[:, others])
        days = replay(without, layout, self.durations[others], events)
        self.cost = without.fixed_cost(layout) + days.operating_cost.mean()
        self.planned, self.starts = layout.start, days.start.mean(axis=1)
        self.names = list(without.day.case_by_id)
        going_ahead = 1 - events.cancelled.mean(axis=0) if events else 1
        self.waiting_rate: Floats = without.waiting_rate * going_ahead

    def judge(self, opening: Opening) -> Place:
        day, layout = self.day, self.instance.layout(opening.plan)
        days = replay(self.instance, layout, self.durations, self.events)
        cost = self.instance.fixed_cost(layout) + days.operating_cost.mean()
        cost += self.waiting_rate @ (layout.start[self.others] - self.planned)
        start = days.start[self.row]
        if self.events and not (cancelled := self.events.cancelled[:, self.row]).all():
            start = start[~cancelled]
        later = zip(self.names, days.start[self.others].mean(axis=1) - self.starts, strict=True)
        delays = {name: float(delay) for name, delay in later if delay > day.options.grace_min}
        called = called_in(day, self.plan)
        return Place(
            opening,
            start=float(start.mean()),
            chance_in_time=1
            if (due := self.case.start_by) is None
            else float(np.mean(start <= due)),
            added_cost=float(cost - self.cost),
            delayed=dict(sorted(delays.items(), key=lambda pair: -pair[1])),
            opens_room=opening.booking.room not in open_rooms(day, self.plan),
            calls=tuple(name for name in called_in(day, opening.plan) if name not in called),
        )


def in_words(place: Place, case: Case, sign: str) -> tuple[str, str, str]:
    """Where and when, with whom, and what follows."""
    booking = place.opening.booking
    where = f"{booking.room} at about {clock(place.start)}"
    if case.start_by is not None:
        where += f": {percent(place.chance_in_time)} chance to start by {clock(case.start_by)}"
    who = f"With {booking.anesthesiologist}" if booking.anesthesiologist else "Needs no anesthesia"
    who += f", directed by {booking.supervisor}." if booking.supervisor else "."
    who += " Opens the room." * place.opens_room
    who += f" Calls in {listed(place.calls)}." * bool(place.calls)
    delays = [f"{name} by {minutes:.0f} min" for name, minutes in place.delayed.items()]
    delays[NAMED:] = [f"{len(delays) - NAMED} more"] * (len(delays) > NAMED)
    cost = f"Added cost {money(place.added_cost, sign)}"
    return where, who, f"Delays {listed(delays) or 'no other case'}. {cost}."
