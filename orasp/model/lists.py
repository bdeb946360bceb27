"""Surgeons' lists in a plan: how often they change rooms, and how long they are planned to wait."""

from itertools import pairwise
from typing import NamedTuple

from orasp.model.day import Day
from orasp.model.plan import Booking, Plan

LONG_GAP = 90  # minutes


class SurgeonList(NamedTuple):
    """`gaps` are the minutes from each case's usual end to the next one's planned start."""

    bookings: tuple[Booking, ...]
    moves: int
    gaps: tuple[float, ...]


def surgeon_lists(day: Day, plan: Plan) -> dict[str, SurgeonList]:
    lists: dict[str, list[Booking]] = {name: [] for name in day.surgeon_by_id}
    for booking in plan.bookings:
        for name in day.case_by_id[booking.case_id].surgeons:
            lists[name].append(booking)
    return {
        name: SurgeonList(
            tuple(own),
            sum(a.room != b.room for a, b in pairwise(own)),
            tuple(b.start - a.start - day.case_by_id[a.case_id].mean_min for a, b in pairwise(own)),
        )
        for name, own in lists.items()
    }


def scattered(day: Day, plan: Plan) -> list[str]:
    """The surgeons who change rooms, or wait long between two cases."""
    lists = surgeon_lists(day, plan).items()
    return [name for name, own in lists if own.moves or max(own.gaps, default=0) > LONG_GAP]
