"""Symmetry breaking and variable fixing, among things that are alike in every respect.

`relabel` turns any plan into an equally good one that obeys all the families at once, which is
why no choice of them can cut off the optimum.
"""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np
import pyomo.environ as pyo

from orasp.model.alike import classes, interchangeable
from orasp.model.arrays.instance import Instance, Layout
from orasp.model.arrays.lanes import Resources
from orasp.model.order import rank
from orasp.solving.milp.first_stage import Model, choices, users
from orasp.solving.milp.job import Switches


def break_symmetry(model: Model, instance: Instance, switches: Switches) -> None:
    """Add each family whose switch, of the same name, is on."""
    for family in FAMILIES:
        if getattr(switches, family.__name__):
            rows = pyo.ConstraintList()
            model.add_component(family.__name__, rows)
            for row in family(model, instance):
                rows.add(row)


def room_order(model: Model, instance: Instance) -> Iterable[Model]:
    """Alike rooms open in order."""
    for rooms in alike_rooms(instance):
        for first, second in pairwise(rooms):
            yield model.rooms.used[first] >= model.rooms.used[second]


def room_load(model: Model, instance: Instance) -> Iterable[Model]:
    """Of alike rooms, an earlier one has at least as many cases."""
    takes = model.rooms.takes
    for rooms in alike_rooms(instance):
        cases = users(instance.rooms, rooms[0])
        for first, second in pairwise(rooms):
            yield sum(takes[case, first] - takes[case, second] for case in cases) >= 0


def case_rooms(model: Model, instance: Instance) -> Iterable[Model]:
    """Of alike cases, a later one never has an earlier room."""
    takes = model.rooms.takes
    for cases in alike_cases(instance):
        rooms = choices(instance.rooms, cases[0])
        for first, second in pairwise(cases):
            for k, room in enumerate(rooms):
                yield takes[second, room] <= sum(takes[first, r] for r in rooms[: k + 1])
                yield takes[first, room] <= sum(takes[second, r] for r in rooms[k:])


def case_rooms_adjacent(model: Model, instance: Instance) -> Iterable[Model]:
    """Where alike cases have alike rooms to themselves, the next case skips no room."""
    takes = model.rooms.takes
    for cases, rooms in _dedicated(instance):
        for first, second in pairwise(cases):
            for room, next_room in pairwise(rooms):
                yield takes[second, next_room] <= takes[first, room] + takes[first, next_room]
                yield takes[first, room] <= takes[second, room] + takes[second, next_room]


def case_order(model: Model, instance: Instance) -> Iterable[Model]:
    """Alike cases in one room go in order."""
    takes = model.rooms.takes
    for cases in alike_cases(instance):
        for first, second in pairwise(cases):
            for room in choices(instance.rooms, first):
                yield model.precedes[first, second] >= takes[first, room] + takes[second, room] - 1


def call_order(model: Model, instance: Instance) -> Iterable[Model]:
    """Alike on-call anesthesiologists are called in order."""
    for people in alike_people(instance):
        if instance.staff.optional[people[0]]:
            for first, second in pairwise(people):
                yield model.staff.used[first] >= model.staff.used[second]


def fix_case_rooms(model: Model, instance: Instance) -> Iterable[Model]:
    """Where alike cases have alike rooms to themselves, the k-th case has one of the first k."""
    for cases, rooms in _dedicated(instance):
        for k, case in enumerate(cases):
            for room in rooms[k + 1 :]:
                yield model.rooms.takes[case, room] == 0


def fix_first_room(model: Model, instance: Instance) -> Iterable[Model]:
    """Where some case has only alike rooms to choose from, the first of them opens."""
    for rooms in alike_rooms(instance):
        if any(choices(instance.rooms, case) == rooms for case in range(instance.num_cases)):
            yield model.rooms.used[rooms[0]] == 1


def fix_first_person(model: Model, instance: Instance) -> Iterable[Model]:
    """The first case that alike anesthesiologists may take goes to none but the first of them."""
    for people in alike_people(instance):
        case = users(instance.staff, people[0])[0]
        for person in people[1:]:
            yield model.staff.takes[case, person] == 0


FAMILIES = (
    room_order,
    room_load,
    case_rooms,
    case_rooms_adjacent,
    case_order,
    call_order,
    fix_case_rooms,
    fix_first_room,
    fix_first_person,
)


def relabel(instance: Instance, layout: Layout) -> Layout:
    """The same plan with alike rooms, cases and people exchanged so that every family holds."""
    load = np.bincount(layout.room, minlength=len(instance.rooms))
    new_room = np.arange(len(instance.rooms))
    for rooms in alike_rooms(instance):
        new_room[sorted(rooms, key=lambda k: -load[k])] = rooms
    room, position = new_room[layout.room], np.argsort(layout.order)

    old_case = np.arange(instance.num_cases)
    for cases in alike_cases(instance):
        old_case[cases] = sorted(cases, key=lambda case: (room[case], position[case]))
    person = layout.person[old_case]

    new_person = np.arange(len(instance.staff))
    for people in alike_people(instance):
        by_first_case = dict.fromkeys([*(k for k in person.tolist() if k in people), *people])
        new_person[list(by_first_case)] = people
    order = np.argsort(position[old_case])
    return Layout(order, room[old_case], new_person[person], layout.start[old_case])


def alike_rooms(instance: Instance) -> list[list[int]]:
    return _usable_sets(instance.day.rooms, instance.rooms)


def alike_people(instance: Instance) -> list[list[int]]:
    return _usable_sets(instance.day.anesthesiologists, instance.staff)


def _usable_sets(records: tuple, resources: Resources) -> list[list[int]]:
    """The sets of interchangeable rooms or people, without those that no case may take."""
    sets = interchangeable(records, map(tuple, resources.allowed.T))
    return [same for same in sets if users(resources, same[0])]


def alike_cases(instance: Instance) -> list[list[int]]:
    """The sets of cases with the same durations, cost, needs, turn, window and choices."""
    durations = instance.mean, instance.low, instance.high
    rules = instance.waiting_rate, instance.needs.needed, instance.earliest, instance.latest
    traits = np.column_stack([*durations, *rules, instance.rooms.allowed, instance.staff.allowed])
    return classes(
        (
            case.specialty,
            case.session,
            case.half_day,
            case.procedure,
            case.sd_min,
            rank(case),
            case.list_order,
            case.room_order,
            *row,
        )
        for case, row in zip(instance.day.cases, traits, strict=True)
    )


def _dedicated(instance: Instance) -> Iterable[tuple[list[int], list[int]]]:
    """Alike cases with alike rooms, where neither has any other choice."""
    case_sets = alike_cases(instance)
    for rooms in alike_rooms(instance):
        cases = users(instance.rooms, rooms[0])
        if cases in case_sets and choices(instance.rooms, cases[0]) == rooms:
            yield cases, rooms
