"""Which cases can meet, and how large that makes the model."""

import numpy as np

from orasp.model.arrays import Bools
from orasp.model.arrays.instance import Instance
from orasp.model.linked import linked_sets

MAX_ROWS = 600_000


def always_meet(instance: Instance) -> Bools:
    """Which pairs of different cases hold one lane in every plan, as those of a surgeon do."""
    needed = instance.needs.needed
    return (needed @ needed.T) & ~np.eye(len(needed), dtype=bool)


def needers(instance: Instance, lane: int) -> list[int]:
    """The cases of a surgeon, or of a kind of equipment."""
    return np.flatnonzero(instance.needs.needed[:, lane]).tolist()


def may_meet(instance: Instance) -> Bools:
    """Which pairs of different cases may share a room, a person or equipment."""
    allowed = np.hstack([instance.rooms.allowed, instance.staff.allowed])
    meet = (allowed @ allowed.T) | always_meet(instance)
    np.fill_diagonal(meet, False)
    return meet


def linked_cases(instance: Instance) -> list[list[int]]:
    """The sets of cases among which a delay can spread."""
    return linked_sets(instance.num_cases, np.argwhere(may_meet(instance)).tolist())


def estimated_rows(instance: Instance, num_scenarios: int) -> int:
    """About how many constraints the model has with this many scenarios."""
    users = np.hstack([instance.rooms.allowed, instance.staff.allowed]).sum(axis=0)
    transitivity = sum(len(cases) ** 3 for cases in linked_cases(instance))
    sequencing = 2.5 * users @ (users - 1)
    scenario = may_meet(instance).sum() + instance.num_cases + users.sum() + 2 * len(users)
    needs, sizes = instance.needs, instance.needs.needed.sum(axis=0)
    scenario += sizes @ (np.sign([needs.gap_rate, needs.overtime_rate]).sum(axis=0))
    scenario += sizes**2 @ np.sign(needs.turnover)
    moves = needs.needed @ (sizes * np.sign(needs.move_cost)) @ instance.rooms.allowed.sum(axis=1)
    return int(transitivity + sequencing + moves + num_scenarios * scenario)
