"""What the MILP cannot state: a wait for whichever of several units is free first."""

from collections.abc import Iterator
from dataclasses import replace

from orasp.model.day import Day
from orasp.model.errors import Problem
from orasp.model.records import Equipment


def beyond_the_milp(day: Day) -> Iterator[Problem]:
    for kind in _pools(day):
        message = (
            f"The method milp cannot share out the {kind.units} units of '{kind.equipment_id}', "
            "which more cases need."
        )
        yield Problem(message, "Use the method auto or prove.", kind.origin, "units")


def within_the_milp(day: Day) -> Day:
    """The day without those waits. It has the same plans, and none of them costs more."""
    if not (pools := _pools(day)):
        return day
    return replace(day, equipment=tuple(kind for kind in day.equipment if kind not in pools))


def _pools(day: Day) -> list[Equipment]:
    return [
        kind
        for kind in day.equipment
        if 1 < kind.units < sum(kind.equipment_id in case.equipment for case in day.cases)
    ]
