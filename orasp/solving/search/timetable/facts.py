"""Write into a timetable what no move changes."""

from typing import NamedTuple

import numpy as np

from orasp.model.arrays import Bools, Floats
from orasp.model.instance import Instance
from orasp.model.order import rank
from orasp.solving.search.annealer import TIE_FEE, cost_unit
from orasp.solving.search.outline.prices import deadlines
from orasp.solving.search.timetable.state import ARRIVED, BINS, FIRM, MAX_POOLS, ON_SHIFT, Timetable

OVERLAP_RATE, ORDER_FEE, MARGIN = 0.06, 100.0, 2.0  # in the long day's cost units
HASTE = 0.2  # of a case's range
LATEST = 360  # minutes after the last room closes, up to which pools are counted


class LongDay(NamedTuple):
    """How often all cases run long at worst, and by how much each is shorter on other days."""

    chance: float
    shortfalls: Floats


def describe(t: Timetable, group: Instance, day: LongDay, rooms: Bools, people: Bools) -> None:
    """`rooms[case]` and `people[case]` are its choices. A case without people needs nobody."""
    unit = cost_unit(group) * day.chance
    t["num_cases"], t["num_rooms"] = rooms.shape
    t["num_lanes"] = rooms.shape[1] + people.shape[1]
    t["overlap_rate"], t["order_fee"] = OVERLAP_RATE * unit, ORDER_FEE * unit
    t["margin"] = MARGIN * unit
    t["handover_fee"] = 2 * TIE_FEE * cost_unit(group)
    _cases(t, group, day)
    _lists(t, group, day.chance)
    _lanes(t, group, day.chance, rooms, people)
    _pools(t, group, day.chance, people)


def _turns(numbers: list[int | None]) -> list[int]:
    given = sorted({number for number in numbers if number is not None})
    return [0 if number is None else 1 + given.index(number) for number in numbers]


def _cases(t: Timetable, group: Instance, day: LongDay) -> None:
    cases, given, needs = t["cases"][: group.num_cases], group.day.cases, group.needs
    cases["length"], cases["shortfall"] = group.high, day.shortfalls
    cases["haste"] = HASTE * (group.high - group.low) * needs.gap_rate.any()
    cases["list"] = lists = np.unique(group.lists, return_inverse=True)[1]
    cases["run_fee"] = (np.bincount(lists)[lists] > 1) * needs.move_cost.max(initial=0)
    cases["rank"] = [rank(case) for case in given]
    cases["room_turn"] = _turns([case.room_order for case in given])
    cases["list_turn"] = _turns([case.list_order for case in given])
    t["windows"][: len(group.rooms), : len(cases)] = np.array(group.room_window).T


def _lists(t: Timetable, group: Instance, chance: float) -> None:
    cases, lists = t["cases"][: group.num_cases], t["lists"]
    t["members"][: len(cases)] = np.lexsort((cases["list_turn"], cases["list"]))
    sizes, (ends, rates) = np.bincount(cases["list"], minlength=len(lists)), deadlines(group)
    lists["last"] = np.cumsum(sizes)
    lists["first"] = lists["last"] - sizes
    lists["gap_rate"] = group.needs.gap_rate.max(initial=0)
    lists["deadline"][cases["list"]], lists["late_rate"][cases["list"]] = ends, chance * rates


def _lanes(t: Timetable, group: Instance, chance: float, rooms: Bools, people: Bools) -> None:
    lanes, given, count = t["lanes"][: t["num_lanes"]], group.lanes, group.num_cases
    for name in ("start", "end", "turnover"):
        lanes[name] = getattr(given, name)[: len(lanes)]
    lanes["late_rate"] = chance * given.overtime_rate[: len(lanes)]
    lanes["fee"][: len(group.rooms)] = group.rooms.fixed_cost * group.rooms.optional
    t["allowed"][: len(lanes), :count] = np.hstack([rooms, people]).T
    for kind, (first, allowed) in enumerate(((0, rooms), (len(group.rooms), people))):
        t["cases"]["num_choices"][:count, kind] = allowed.sum(axis=1)
        allowed_first = np.argsort(~allowed, axis=1, kind="stable")
        t["choices"][kind, :count, : allowed.shape[1]] = first + allowed_first


def _pools(t: Timetable, group: Instance, chance: float, people: Bools) -> None:
    """The staff come first. Pools beyond `MAX_POOLS` are left to the search on whole plans."""
    t["origin"], t["numbers"] = group.rooms.start.min(), np.arange(BINS)
    t["bin_minutes"] = max((group.rooms.end.max() + LATEST - t["origin"]) / BINS, 5)
    everyone, *crews = _crews(t, group, people)
    pools = [everyone, *_shared_needs(group), *crews][:MAX_POOLS]
    for k, pool in enumerate(pools):
        t["cases"]["claims"][: len(pool.claims)] |= pool.claims.astype(int) << k
        t["bins"][k, ARRIVED], t["bins"][k, ON_SHIFT] = pool.arrived, pool.on_shift
        t["pools"]["lag"][k], t["pools"]["weight"][k] = pool.lag, pool.weight
    rates = group.staff.overtime_rate[: people.shape[1]][people.any(axis=0)]
    t["pools"]["late_rate"][0] = chance * np.median(rates[rates > 0].tolist() or [0])


class Pool(NamedTuple):
    """The cases that draw on it, how many it can serve in each bin, and its pause after a case."""

    claims: Bools
    arrived: Floats
    on_shift: Floats
    lag: float = 0
    weight: float = 1


def _crews(t: Timetable, group: Instance, people: Bools) -> list[Pool]:
    """All who are there, then each set that a case can choose from."""
    staff, count = group.staff, people.shape[1]
    edges = t["origin"] + t["bin_minutes"] * np.arange(1, BINS + 1)
    ends = np.where(staff.overtime_rate > 0, staff.end, np.inf)  # free overtime never ends a shift
    arrived, left = (
        np.clip((edges - times[:count, None]) / t["bin_minutes"], 0, 1)
        for times in (staff.start, ends)
    )
    staffed, everyone = people.any(axis=1), people.any(axis=0)
    crews = [own for own in np.unique(people[staffed], axis=0) if (own != everyone).any()]
    return [
        Pool(staffed & (people @ ~crew == 0), crew @ arrived, crew @ (arrived - left))
        for crew in (everyone, *crews)
    ]


def _shared_needs(group: Instance) -> list[Pool]:
    """Equipment and surgeons that more lists need than they can serve at once."""
    needs = group.needs
    return [
        Pool(needed, np.full(BINS, units), np.full(BINS, units), lag, float(FIRM))
        for needed, units, lag in zip(needs.needed.T, needs.units, needs.turnover, strict=True)
        if len(np.unique(group.lists[needed])) > units
    ]
