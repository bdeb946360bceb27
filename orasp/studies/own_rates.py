"""Where a cost of the day has no effect, because rows of its tables give their own."""

from collections.abc import Sequence
from typing import NamedTuple

from orasp.model.day import Day


class OwnRates(NamedTuple):
    """Of the `rows` that a cost could apply to, `own` have a figure in their `column`."""

    own: int
    rows: int
    noun: str
    column: str
    is_for_urgent: bool = False

    @property
    def is_all(self) -> bool:
        return self.own == self.rows and not self.is_for_urgent

    @property
    def note(self) -> str:
        column = self.column.replace("_", " ")
        if not self.rows:
            return f"The day has no {self.noun}, so this cost changes nothing."
        if self.is_all:
            return (
                f"All {self.noun} have their own {column} in their table, so this cost changes "
                "nothing. Clear that column to try it."
            )
        if self.own == self.rows:
            return f"Listed cases have their own {column}, so this applies only to urgent ones."
        return (
            f"This cost applies to only {self.rows - self.own} of the {self.rows} {self.noun}: "
            f"the table gives the rest their own {column}."
        )


def own_rates(day: Day, cost: str) -> OwnRates | None:
    """None if the option `cost` holds for every row that it could apply to."""
    rooms = [room for room in day.rooms if room.available]
    people = [person for person in day.anesthesiologists if person.available]
    regular = [person for person in people if not person.on_call]
    # A begun case waits no more, and its rate is the search's and not the table's.
    cases = [case for case in day.cases if not case.is_fixed_in_the_past]
    which = "cases" if len(cases) == len(day.cases) else "cases still to start"
    uses: dict[str, tuple[Sequence[object], str, str]] = {
        "waiting_cost": (cases, which, "waiting_cost"),
        "room_fixed_cost": (rooms, "rooms", "fixed_cost"),
        "room_overtime_cost": (rooms, "rooms", "overtime_cost"),
        "room_idle_cost": (rooms, "rooms", "idle_cost"),
        "anesthesiologist_overtime_cost": (regular, "people on regular duty", "overtime_cost"),
        "anesthesiologist_idle_cost": (regular, "people on regular duty", "idle_cost"),
        "call_cost": ([p for p in people if p.on_call], "people on call", "call_cost"),
    }
    if cost not in uses:
        return None
    rows, noun, column = uses[cost]
    own = sum(getattr(row, column) is not None for row in rows)
    is_for_urgent = cost == "waiting_cost" and bool(day.expected_urgent)
    if not own and (rows or is_for_urgent):
        return None
    return OwnRates(own, len(rows), noun, column, is_for_urgent)
