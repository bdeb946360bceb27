"""The first stage: who works, which rooms open, and where, in what order and when cases go.

Rooms and anesthesiologists obey the same rules, so each is a block (a "side") with `takes` (the
paper's z and x), `used` (v and y) and `follows` (beta and alpha). `precedes` is u, `start` is s.
"""

from itertools import combinations, permutations
from typing import Any

import numpy as np
import pyomo.environ as pyo

from orasp.model.arrays.instance import Instance, Layout
from orasp.model.arrays.lanes import Resources
from orasp.solving.milp import list_rules
from orasp.solving.milp.structure import always_meet, linked_cases

Model = Any  # a Pyomo model or block


def first_stage(instance: Instance) -> Model:
    """A model of all feasible plans, with their `fixed_cost` and no objective yet."""
    model = pyo.ConcreteModel()
    pairs = [pair for cases in linked_cases(instance) for pair in permutations(cases, 2)]
    model.precedes = pyo.Var(pairs, domain=pyo.Binary)
    model.start = pyo.Var(range(instance.num_cases))
    model.rooms, model.staff = pyo.Block(), pyo.Block()
    for side, resources in sides(model, instance):
        _declare(side, resources)
        assign_once(side, resources)
        pay_for_use(side)
        sequence_shared_cases(model, side, resources)
    start_in_hours(model, instance)
    sequence_needed_lanes(model, instance)
    forbid_cycles(model, instance)
    list_rules.start_in_blocks(model, instance)
    list_rules.keep_fixed_orders(model, instance)
    list_rules.begin_lists(model, instance)
    model.fixed_cost = pyo.Expression(
        expr=list_rules.count_moves(model, instance)
        + sum(
            resources.fixed_cost[k] * paid(side, resources, k)
            for side, resources in sides(model, instance)
            for k in range(len(resources))
        )
    )
    return model


def sides(model: Model, instance: Instance) -> tuple[tuple[Model, Resources], ...]:
    return (model.rooms, instance.rooms), (model.staff, instance.staff)


def users(resources: Resources, k: int) -> list[int]:
    """The cases that may take a room or person."""
    return np.flatnonzero(resources.allowed[:, k]).tolist()


def choices(resources: Resources, case: int) -> list[int]:
    """The rooms or people that a case may take."""
    return np.flatnonzero(resources.allowed[case]).tolist()


def paid(side: Model, resources: Resources, k: int) -> Any:
    """1 where a room is open or a person is at work."""
    return side.used[k] if resources.optional[k] else 1


def chosen(side: Model, resources: Resources, case: int, values: Any) -> Any:
    """The value that belongs to the room or person whom the case takes."""
    return sum(float(values[k]) * side.takes[case, k] for k in choices(resources, case))


def _declare(side: Model, resources: Resources) -> None:
    every = range(len(resources))
    side.takes = pyo.Var([(i, k) for k in every for i in users(resources, k)], domain=pyo.Binary)
    side.used = pyo.Var(every, domain=pyo.Binary)
    triples = [(i, j, k) for k in every for i, j in permutations(users(resources, k), 2)]
    side.follows = pyo.Var(triples, bounds=(0, 1))  # whole once `takes` and `precedes` are


def assign_once(side: Model, resources: Resources) -> None:
    """Each case has one room and one person, among those its specialty and pins allow."""
    side.assign_once = rows = pyo.ConstraintList()
    for case in range(len(resources.allowed)):
        rows.add(sum(side.takes[case, k] for k in choices(resources, case)) == 1)


def pay_for_use(side: Model) -> None:
    """A case opens its room, and calls its anesthesiologist in."""
    side.pay_for_use = rows = pyo.ConstraintList()
    for case, k in side.takes:
        rows.add(side.takes[case, k] <= side.used[k])


def sequence_shared_cases(model: Model, side: Model, resources: Resources) -> None:
    """Of two cases that share a room or person, one goes first, as in the day's order."""
    side.sequence_shared_cases = rows = pyo.ConstraintList()
    for k in range(len(resources)):
        for i, j in combinations(users(resources, k), 2):
            either = side.follows[i, j, k] + side.follows[j, i, k]
            rows.add(either <= side.takes[i, k])
            rows.add(either <= side.takes[j, k])
            rows.add(either >= side.takes[i, k] + side.takes[j, k] - 1)
            rows.add(side.follows[i, j, k] <= model.precedes[i, j])
            rows.add(side.follows[j, i, k] <= model.precedes[j, i])


def start_in_hours(model: Model, instance: Instance) -> None:
    """A case is planned in its window and its room's hours, and not before its person's shift."""
    model.start_in_hours = rows = pyo.ConstraintList()
    rooms = instance.rooms
    for case, start in model.start.items():
        first = max(r.start[r.allowed[case]].min() for r in (rooms, instance.staff))
        start.setlb(float(max(instance.earliest[case], first)))
        start.setub(float(min(instance.latest[case], rooms.end[rooms.allowed[case]].max())))
        rows.add(start <= chosen(model.rooms, rooms, case, rooms.end))
        for side, resources in sides(model, instance):
            rows.add(start >= chosen(side, resources, case, resources.start))


def sequence_needed_lanes(model: Model, instance: Instance) -> None:
    """Of two cases that need one lane, such as a surgeon, one goes first."""
    model.sequence_needed_lanes = rows = pyo.ConstraintList()
    for i, j in np.argwhere(np.triu(always_meet(instance))).tolist():
        rows.add(model.precedes[i, j] + model.precedes[j, i] >= 1)


def forbid_cycles(model: Model, instance: Instance) -> None:
    """The day's order is antisymmetric and transitive, whatever the costs are."""
    model.forbid_cycles = rows = pyo.ConstraintList()
    precedes = model.precedes
    for cases in linked_cases(instance):
        for i, j in combinations(cases, 2):
            rows.add(precedes[i, j] + precedes[j, i] <= 1)
        for i, j, k in permutations(cases, 3):
            rows.add(precedes[i, j] + precedes[j, k] - precedes[i, k] <= 1)


def read_layout(model: Model, instance: Instance) -> Layout:
    """The plan in the model's variables, in order of start as far as precedence allows."""
    count = instance.num_cases
    taken = np.zeros((2, count), np.int64)
    for row, (side, _) in zip(taken, sides(model, instance), strict=True):
        for (case, k), takes in side.takes.items():
            if takes.value > 0.5:
                row[case] = k
    leads_to = np.eye(count, dtype=bool)
    for pair, precedes in model.precedes.items():
        leads_to[pair] = precedes.value > 0.5
    start = np.array([variable.value for variable in model.start.values()], float)
    order = np.lexsort((leads_to.sum(axis=0), (leads_to * start[:, None]).max(axis=0)))
    return Layout(order, taken[0], taken[1], start)


def write_layout(model: Model, instance: Instance, layout: Layout) -> None:
    """Give every whole-number variable of the first stage its value in this plan."""
    for side, taken in ((model.rooms, layout.room), (model.staff, layout.person)):
        for (case, k), takes in side.takes.items():
            takes.value = int(taken[case] == k)
        for k, used in side.used.items():
            used.value = int(k in taken)
    list_rules.write_spans(model, layout)
    before = instance.predecessors(layout)
    leads_to = np.eye(instance.num_cases, dtype=bool)
    for case in layout.order:
        leads_to[:, case] |= leads_to[:, before[case][before[case] >= 0]].any(axis=1)
    for pair, precedes in model.precedes.items():
        precedes.value = int(leads_to[pair])
