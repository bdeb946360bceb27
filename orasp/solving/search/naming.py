"""Choose among plans that differ only in the names of rooms or people."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment

from orasp.model.day import Day
from orasp.model.plan import Booking, Plan
from orasp.model.records import Case

_COLUMNS = {"room_id": ("room",), "anesthesiologist_id": ("anesthesiologist", "supervisor")}


def named_as_expected(day: Day, plan: Plan) -> Plan:
    """Swap the days of rooms, and of people, who are alike.

    Cases keep their booked room and person where they can. Otherwise the first are the busiest.
    """
    tables: dict[str, Mapping[str, Any]] = {"room_id": day.room_by_id}
    tables["anesthesiologist_id"] = day.anesthesiologist_by_id
    for id_column, records in tables.items():
        columns, work = _COLUMNS[id_column], defaultdict(list)
        for booking in plan.bookings:
            for column in columns:
                work[getattr(booking, column)].append((column, day.case_by_id[booking.case_id]))
        pinned = {getattr(case, f"pin_{column}") for case in day.cases for column in columns}
        alike = defaultdict(list)
        for name in (name for name in records if name not in pinned):
            alike[replace(records[name], specialties=(), **{id_column: ""})].append(name)
        renamed = {
            old: new for names in alike.values() for old, new in _matched(names, records, work)
        }
        plan = Plan(tuple(_renamed(booking, columns, renamed) for booking in plan.bookings))
    return plan


def _renamed(booking: Booking, columns: tuple[str, ...], names: Mapping[str, str]) -> Booking:
    old: dict[str, Any] = {column: getattr(booking, column) for column in columns}
    old |= {column: names[name] for column, name in old.items() if name in names}
    return replace(booking, **old)


def _matched(
    names: list[str], records: Mapping[str, Any], work: Mapping[str, list[tuple[str, Case]]]
) -> list[tuple[str, str]]:
    gain = np.zeros((len(names), len(names)))
    for row, name in zip(gain, names, strict=True):
        own = work.get(name, [])
        booked = Counter(getattr(case, column) for column, case in own)
        specialties, load = {case.specialty for _, case in own}, sum(c.mean_min for _, c in own)
        for k, other in enumerate(names):
            may = all(map(records[other].covers, specialties))
            row[k] = 1e7 * booked[other] - k * load if may else -np.inf
    rows, columns = linear_sum_assignment(gain, maximize=True)
    return [(names[old], names[new]) for old, new in zip(rows, columns, strict=True)]
