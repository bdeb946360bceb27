"""Choose among plans that differ only in the names of rooms or people."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment

from orasp.model.alike import interchangeable
from orasp.model.clock import MINUTES_PER_DAY
from orasp.model.day import Day
from orasp.model.plan import Booking, Plan

KEPT_CASE = 1e7  # outweighs all that follows
LEAVE_ORDER, FAIR_SHARE = 1e5, 1e3  # for a whole day of work, each far above the next


def named_as_expected(day: Day, plan: Plan, earlier: Plan | None = None) -> Plan:
    """Swap the days of rooms, and of people, who are interchangeable.

    As many cases as can keep the room and person that they have in an `earlier` plan, or else
    in the booking. Where that leaves a choice, people finish in their `leave_order`. Then more work
    goes to those who lately had less, and a late finish to those who had fewer. Last, those listed
    first are the busiest.
    """
    expected = {b.case_id: b for b in earlier.bookings} if earlier else day.case_by_id
    tables: dict[tuple[str, ...], Mapping[str, Any]] = {
        ("room",): day.room_by_id,
        ("anesthesiologist", "supervisor"): day.anesthesiologist_by_id,
    }
    for columns, records in tables.items():
        names = list(records)
        renamed: dict[str, str] = {}
        pinned = {getattr(case, f"pin_{column}") for case in day.cases for column in columns}
        for same in interchangeable(list(records.values()), (n in pinned and n for n in names)):
            alike = {names[k]: records[names[k]] for k in same}
            renamed |= _best_swaps(day, plan, columns, alike, expected)
        plan = Plan(tuple(_renamed(booking, columns, renamed) for booking in plan.bookings))
    return plan


def _best_swaps(
    day: Day,
    plan: Plan,
    columns: Sequence[str],
    alike: Mapping[str, Any],
    expected: Mapping[str, Any],
) -> dict[str, str]:
    """For each of the alike rooms or people, the one who should take over their cases."""
    names, gain = list(alike), np.zeros((len(alike), len(alike)))
    starts = {booking.case_id: booking.start for booking in plan.bookings}
    turn, worked, late = (
        _ranks([getattr(record, name, None) for record in alike.values()])
        for name in ("leave_order", "recent_work_min", "recent_late_finishes")
    )
    for row, name in zip(gain, names, strict=True):
        work = [(c, b.case_id) for b in plan.bookings for c in columns if getattr(b, c) == name]
        wanted = Counter(getattr(expected.get(case), column, "") for column, case in work)
        cases = [day.case_by_id[case] for _, case in work]
        load = sum(case.mean_min for case in cases) / MINUTES_PER_DAY
        ends = (starts[case.case_id] + case.mean_min for case in cases)
        finish = max(ends, default=0) / MINUTES_PER_DAY
        row[:] = finish * (LEAVE_ORDER * turn - FAIR_SHARE * late) - load * (
            FAIR_SHARE * worked + np.linspace(0, 1, len(names))
        )
        for k, other in enumerate(names):
            may = all(alike[other].covers(case.specialty) for case in cases)
            row[k] += KEPT_CASE * wanted[other] if may else -np.inf
    rows, columns_chosen = linear_sum_assignment(gain, maximize=True)
    return {names[old]: names[new] for old, new in zip(rows, columns_chosen, strict=True)}


def _ranks(values: Sequence[float | None]) -> np.ndarray:
    """From 0 to 1 in rising order. A blank stands in the middle."""
    known = [value for value in values if value is not None]
    middle = np.median(known) if known else 0
    filled = np.array([middle if value is None else value for value in values])
    return np.searchsorted(np.sort(filled), filled) / len(filled)


def _renamed(booking: Booking, columns: Sequence[str], names: Mapping[str, str]) -> Booking:
    old: dict[str, Any] = {column: getattr(booking, column) for column in columns}
    old |= {column: names[name] for column, name in old.items() if name in names}
    return replace(booking, **old)
