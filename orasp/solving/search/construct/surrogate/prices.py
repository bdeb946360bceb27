"""Write the surrogate's prices, from the lanes' rates. They follow `bounds/additive.py`."""

from typing import NamedTuple

import numpy as np

from orasp.model.arrays import Floats, Ints
from orasp.model.arrays.instance import Instance
from orasp.model.limits import MAX_MINUTES
from orasp.model.order import rank
from orasp.solving.newsvendor import newsvendor, tail_means
from orasp.solving.search.construct.surrogate.state import LEVELS, Tables
from orasp.solving.search.kernel.annealer import cost_unit

SPLIT_FEE = 0.2  # in cost units: for the clashes of a list of `SPLIT_MINUTES` in one more room
SPLIT_MINUTES, SPLIT_GAP = 250, 50
FLOAT_DELAY = 120  # a float counts as someone whose shift begins this much later
MARKS = 16  # of the durations of a case, near which buffers are tried
SPLITS = np.linspace(0, 1, 7)  # of a level, between the room's overtime and its closer's


class Corrections(NamedTuple):
    """What the bound of a room leaves out. The figures were fitted to searches on whole plans."""

    pile_up: float  # widens each spread, since delays add up along a room
    hopping: float  # of the minutes of a room that has nobody of its own, which other rooms lose
    borrowed: float  # minutes by which a room can open before its opener arrives


# People can move between rooms far more freely where no duration passes a known high.
OPEN_ENDED, BOUNDED = Corrections(1.35, 0.95, 50), Corrections(1.3, 0.35, 70)


def running_order(group: Instance, values: Floats) -> Ints:
    """The cases with each list together: by their windows, then the least variable first."""
    allowed, (first, last) = group.rooms.allowed, group.room_window
    last = np.minimum(last, (deadlines(group)[0] - group.mean)[:, None])
    opens, closes = (
        np.where(allowed, t, 0).sum(axis=1) / allowed.sum(axis=1) for t in (first, last)
    )
    usual = (allowed @ (group.rooms.start + group.rooms.end)) / allowed.sum(axis=1)
    ranks = np.array([rank(case) for case in group.day.cases])
    lean = np.round((opens + closes - usual) / 60) + 100 * ranks
    lists, spread = group.lists, values.std(axis=1)
    leans, spreads = (
        np.bincount(lists, key)[lists] / np.bincount(lists)[lists] for key in (lean, spread)
    )
    turns = np.array([case.list_order or 0 for case in group.day.cases])
    return np.lexsort((spread, lean, turns, lists, spreads, leans))


def describe(
    o: Tables, group: Instance, values: Floats, order: Ints, people: Ints, corrections: Corrections
) -> None:
    """`values[case]` are equally likely durations, in rising order. Floats are -1 in `people`."""
    unit, mean = cost_unit(group), values.mean(axis=1)
    top_rate = sum((r.overtime_rate + r.idle_rate).max() for r in (group.rooms, group.staff))
    o["levels"] = top_rate * np.linspace(0, 1, LEVELS) ** 1.4
    o["num_cases"], o["num_slots"] = len(order), len(people)
    o["waiting_rate"], o["unfit_rate"] = np.median(group.waiting_rate), top_rate / 2
    o["handover_fee"] = 0.05 * unit
    o["list_share"] = 0.8 if group.needs.move_cost.any() else 0.3
    excess = corrections.pile_up * (values - mean[:, None])
    _cases(o, group, mean, order, unit)
    _adds(o, group, mean[order], excess[order])
    _rooms(o, group, order)
    _people(o, group, mean, order, people, corrections.borrowed)
    _bases(o, group, tail_means(excess), people)


def deadlines(group: Instance) -> tuple[Floats, Floats]:
    """When each case's surgeons' hours end, and what a minute past that costs."""
    needs = group.needs
    ends = np.where(needs.needed, needs.end, MAX_MINUTES).min(axis=1, initial=MAX_MINUTES)
    return ends, _of_surgeons(group, needs.overtime_rate)


def _of_surgeons(group: Instance, rates: Floats) -> Floats:
    """For each case, the highest rate among the surgeons and equipment that it needs."""
    return (group.needs.needed * rates).max(axis=1, initial=0)


def _cases(o: Tables, group: Instance, mean: Floats, order: Ints, unit: float) -> None:
    cases, needs, lists = o["cases"][: len(order)], group.needs, group.lists
    is_listed = np.bincount(lists)[lists] > 1
    gap_rate, move_cost = (_of_surgeons(group, rate) for rate in (needs.gap_rate, needs.move_cost))
    clash = SPLIT_FEE * unit + SPLIT_GAP * gap_rate
    clashes = clash * (np.bincount(lists, mean)[lists] / SPLIT_MINUTES) ** 2
    cases["run_fee"] = (is_listed * (move_cost + clashes))[order]
    cases["length"], cases["list"] = mean[order], lists[order]
    cases["gap_rate"] = gap_rate[order]
    cases["deadline"], cases["late_rate"] = (column[order] for column in deadlines(group))
    cases["num_choices"] = group.rooms.allowed.sum(axis=1)[order]


def _adds(o: Tables, group: Instance, mean: Floats, excess: Floats) -> None:
    """Each case's newsvendor cost, where the time set aside for it is a number of steps."""
    level, waiting = o["levels"].astype(float), float(o["waiting_rate"])
    step, marks = (
        group.day.options.start_step,
        np.linspace(0, excess.shape[1] - 1, MARKS).astype(int),
    )
    nearest = (mean[:, None] + excess[:, marks]) / step
    buffers = step * np.hstack([np.floor(nearest), np.ceil(nearest)]) - mean[:, None]
    overruns = np.maximum(excess[:, None] - buffers[:, :, None], 0).mean(axis=2)
    gap_rate = np.minimum(o["cases"]["gap_rate"][: len(mean), None, None], waiting)
    for leaves, gap in enumerate((gap_rate, 0)):
        costs = overruns[:, :, None] * (waiting + level + gap)
        o["adds"][: len(mean), leaves] = (costs + buffers[:, :, None] * (level + gap)).min(axis=1)


def _rooms(o: Tables, group: Instance, order: Ints) -> None:
    rooms, count = group.rooms, len(order)
    facts, allowed = o["rooms"][: len(rooms)], rooms.allowed[order]
    facts["turnover"], facts["idle_rate"] = rooms.turnover, rooms.idle_rate
    facts["fee"] = rooms.standing_cost + rooms.idle_rate * rooms.turnover
    facts["optional"] = rooms.optional
    o["allowed"][: len(rooms), :count] = allowed.T
    o["choices"][:count, : len(rooms)] = np.argsort(~allowed, axis=1, kind="stable")
    o["windows"][: len(rooms), :count] = np.array(group.room_window)[:, order].T


def _of(values: Floats, people: Ints, group: Instance) -> Floats:
    """Each person's value. A float has the usual one."""
    return np.where(
        people < 0, np.median(values[: len(group.day.anesthesiologists)]), values[people]
    )


def _people(
    o: Tables, group: Instance, mean: Floats, order: Ints, people: Ints, borrowed: float
) -> None:
    staff, opens = group.staff, group.rooms.start[:, None]
    arrives = _of(staff.start, people, group) + FLOAT_DELAY * (people < 0)
    wait = np.maximum(arrives - opens, 0)
    o["starts"][: len(opens), : len(people)] = (
        opens + wait - borrowed * np.minimum(wait / FLOAT_DELAY, 1)
    )
    allowed = staff.allowed[:, : len(group.day.anesthesiologists)] | (group.stand_ins >= 0)[:, None]
    able = np.where(people < 0, allowed.mean(axis=1, keepdims=True) >= 0.5, allowed[:, people])
    o["unfit"][: len(people), : len(order)] = (~able * mean[:, None])[order].T


def _bases(o: Tables, group: Instance, tails: Floats, people: Ints) -> None:
    """A room's overtime and its closer's: the last case runs into these, not into a next case."""
    rooms, staff, level = group.rooms, group.staff, o["levels"].astype(float)
    ends, rates = (
        _of(v, people, group) for v in (staff.end, staff.overtime_rate + staff.idle_rate)
    )
    closers, kind = np.unique(np.column_stack([ends, rates]), axis=0, return_inverse=True)
    end, rate = closers.T[:, :, None, None]
    usual = (rooms.allowed.T @ tails) / np.maximum(rooms.allowed.sum(axis=0), 1)[:, None]
    passed_on = newsvendor(usual, o["waiting_rate"] + level, level)
    for room, own in enumerate(rooms.overtime_rate + rooms.idle_rate):
        least, most = np.maximum(level - own, 0), np.minimum(level, rate)
        theirs = least + SPLITS[:, None] * (most - least)
        last = newsvendor(usual[[room]], own + 0 * theirs, level - theirs)[0]
        last += newsvendor(usual[[room]], rate + 0 * theirs, np.minimum(theirs, rate))[0]
        base = (last - (level - theirs) * rooms.end[room] - theirs * end).max(axis=1)
        base = np.where(level <= own + rate[:, 0] + 1e-3, base - passed_on[room], -1e9)
        o["bases"][room, : len(people)] = base[kind]
