"""First-stage rules that the paper lacks: blocks, fixed orders, and surgeons' lists."""

from itertools import combinations, permutations
from typing import Any

import numpy as np
import pyomo.environ as pyo

from orasp.model.arrays.instance import Instance, Layout
from orasp.model.order import must_precede
from orasp.solving.milp.structure import may_meet, needers

Model = Any  # a Pyomo model or block


def start_in_blocks(model: Model, instance: Instance) -> None:
    """`in_span` chooses one of the spans in which a case may start in its room."""
    pairs = list(model.rooms.takes) if instance.has_blocks else []
    spans = {pair: instance.windows(*pair) for pair in pairs}
    keys = [(*pair, float(first), float(last)) for pair in pairs for first, last in spans[pair]]
    model.in_span = in_span = pyo.Var(keys, domain=pyo.Binary)
    model.start_in_blocks = rows = pyo.ConstraintList()
    for pair, own in spans.items():
        rows.add(model.rooms.takes[pair] == sum(in_span[(*pair, *span)] for span in own))
    for case in dict.fromkeys(case for case, _ in pairs):
        options = [key for key in keys if key[0] == case]
        rows.add(model.start[case] >= sum(key[2] * in_span[key] for key in options))
        rows.add(model.start[case] <= sum(key[3] * in_span[key] for key in options))


def write_spans(model: Model, layout: Layout) -> None:
    for (case, room, first, last), in_span in model.in_span.items():
        inside = first - 0.5 < layout.start[case] < last + 0.5
        in_span.value = int(layout.room[case] == room and inside)


def keep_fixed_orders(model: Model, instance: Instance) -> None:
    """A list's order always holds. First and last cases, and a booked order, hold in a room."""
    model.keep_fixed_orders = rows = pyo.ConstraintList()
    if not instance.has_order_rules:
        return
    cases, allowed, takes = instance.day.cases, instance.rooms.allowed, model.rooms.takes
    for i, j in np.argwhere(may_meet(instance)).tolist():
        pair = cases[i], cases[j]
        if (0, 1) in must_precede(pair, ("", "")):
            rows.add(model.precedes[i, j] == 1)
        elif (0, 1) in must_precede(pair, ("same", "same")):
            for room in np.flatnonzero(allowed[i] & allowed[j]).tolist():
                rows.add(model.precedes[i, j] >= takes[i, room] + takes[j, room] - 1)


def begin_lists(model: Model, instance: Instance) -> None:
    """`list_start` is at most the planned start of a surgeon's first case. Later is cheaper."""
    lanes = np.flatnonzero(instance.needs.gap_rate).tolist()
    model.list_start = pyo.Var(lanes)
    model.begin_lists = rows = pyo.ConstraintList()
    for lane in lanes:
        cases = needers(instance, lane)
        latest = max(model.start[case].ub for case in cases)
        for case in cases:
            earlier = sum(model.precedes[other, case] for other in cases if other != case)
            big = latest - model.start[case].lb
            rows.add(model.list_start[lane] <= model.start[case] + big * earlier)


def count_moves(model: Model, instance: Instance) -> Any:
    """A surgeon moves to a case if the one just before it is in another room. Return the cost."""
    fees, takes = instance.needs.move_cost, model.rooms.takes
    lists = {lane: needers(instance, lane) for lane in np.flatnonzero(fees).tolist()}
    lists = {lane: cases for lane, cases in lists.items() if len(cases) > 1}
    steps = [(lane, *pair) for lane, cases in lists.items() for pair in permutations(cases, 2)]
    model.is_next = pyo.Var(steps, bounds=(0, 1))  # whole once `precedes` is
    model.moves = pyo.Var([(lane, i) for lane in lists for i in lists[lane]], bounds=(0, 1))
    model.count_moves = rows = pyo.ConstraintList()
    for lane, cases in lists.items():
        _chain(model, rows, lane, cases)
    for lane, i, j in steps:
        for room in np.flatnonzero(instance.rooms.allowed[i]).tolist():
            stays = takes[j, room] if instance.rooms.allowed[j, room] else 0
            rows.add(model.moves[lane, j] >= model.is_next[lane, i, j] + takes[i, room] - stays - 1)
    return sum(float(fees[lane]) * moves for (lane, _), moves in model.moves.items())


def _chain(model: Model, rows: Model, lane: int, cases: list[int]) -> None:
    """Only one chain through all the cases never steps back: that of each case to the next."""
    is_next = model.is_next
    for case in cases:
        rows.add(sum(is_next[lane, case, other] for other in cases if other != case) <= 1)
        rows.add(sum(is_next[lane, other, case] for other in cases if other != case) <= 1)
    for i, j in permutations(cases, 2):
        rows.add(is_next[lane, i, j] <= model.precedes[i, j])
    links = sum(is_next[lane, i, j] + is_next[lane, j, i] for i, j in combinations(cases, 2))
    rows.add(links == len(cases) - 1)
