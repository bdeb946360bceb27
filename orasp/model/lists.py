"""Surgeons' lists in a plan: how often they change rooms, and how long they are planned to wait."""

from itertools import pairwise
from typing import NamedTuple

from orasp.model.day import Day
from orasp.model.plan import Booking, Plan

LONG_GAP = 90  # minutes


class SurgeonList(NamedTuple):
    """`gaps` are the minutes from the surgeon's usual release to their next planned start.

    A surgeon who `flips` alternates between rooms by design, and so makes no `moves`.
    """

    bookings: tuple[Booking, ...]
    moves: int
    gaps: tuple[float, ...]
    flips: bool = False

    @property
    def rooms(self) -> list[str]:
        return list(dict.fromkeys(booking.room for booking in self.bookings))


def surgeon_lists(day: Day, plan: Plan) -> dict[str, SurgeonList]:
    lists: dict[str, list[Booking]] = {name: [] for name in day.surgeon_by_id}
    for booking in plan.bookings:
        for name in day.case_by_id[booking.case_id].surgeons:
            lists[name].append(booking)
    return {
        name: _list(day, own, day.surgeon_by_id[name].overlap_min or 0)
        for name, own in lists.items()
    }


def _list(day: Day, own: list[Booking], overlap: float) -> SurgeonList:
    changes = sum(a.room != b.room for a, b in pairwise(own))
    gaps = tuple(
        b.start - a.start - day.case_by_id[a.case_id].mean_min + overlap * (a.room != b.room)
        for a, b in pairwise(own)
    )
    return SurgeonList(tuple(own), 0 if overlap else changes, gaps, bool(overlap and changes))


def scattered(day: Day, plan: Plan) -> list[str]:
    """The surgeons who change rooms, or wait long between two cases."""
    lists = surgeon_lists(day, plan).items()
    return [name for name, own in lists if own.moves or max(own.gaps, default=0) > LONG_GAP]
