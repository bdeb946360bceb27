"""Recognise cases that have no id of their own in a plan for an earlier version of their list."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import count

import numpy as np
from scipy.optimize import linear_sum_assignment

from orasp.model.day import Day
from orasp.model.plan import Booking, Plan, Traits
from orasp.model.records import Case
from orasp.model.words import listed

DIFFERENT = 1.0  # cases that are at least this far apart are not the same


def traits_of(case: Case) -> Traits:
    return Traits(
        case.specialty, case.surgeon, case.procedure, case.mean_min, case.room, case.start
    )


def described(day: Day, plan: Plan) -> Plan:
    """The plan, with each booking knowing its case."""
    return plan.with_bookings(
        replace(b, traits=traits_of(day.case_by_id[b.case_id])) for b in plan.bookings
    )


def with_earlier_ids(day: Day, plan: Plan) -> Day:
    """The day, with each case under the id that it has in the plan. New cases get unused ids."""
    if not (cases := _nameless(day, plan)):
        return day
    earlier = _matches(day, cases, plan)
    taken = {b.case_id for b in plan.bookings} | {c.case_id for c in day.cases if c.has_own_id}
    fresh = (name for k in count(len(plan.bookings) + 1) if (name := f"C{k:02}") not in taken)
    names = {case.case_id: earlier.get(case.case_id) or next(fresh) for case in cases}
    if len(earlier) == len(plan.bookings) and all(old == new for new, old in earlier.items()):
        return day
    renamed = tuple(replace(c, case_id=names.get(c.case_id, c.case_id)) for c in day.cases)
    return replace(
        day, cases=renamed, warnings=(*day.warnings, *_notes(plan, set(earlier.values())))
    )


def in_ids_of(day: Day, plan: Plan) -> Plan:
    """A plan for this very list, under the list's ids, which differ after a re-plan."""
    cases = _nameless(day, plan)
    if not cases or all(_is_plainly(day.case_by_id.get(b.case_id), b) for b in plan.bookings):
        return plan
    names = {old: new for new, old in _matches(day, cases, plan).items()}
    lost = {case.case_id: f"{case.case_id} (of another list)" for case in cases}
    return plan.with_bookings(
        replace(b, case_id=(lost | names).get(b.case_id, b.case_id)) for b in plan.bookings
    )


def _nameless(day: Day, plan: Plan) -> list[Case]:
    known = any(booking.traits for booking in plan.bookings)
    return [case for case in day.cases if known and not case.has_own_id]


def _is_plainly(case: Case | None, booking: Booking) -> bool:
    old = booking.traits
    if case is None or old is None or case.has_own_id:
        return case is not None
    same_people = (old.specialty, old.surgeon) == (case.specialty, case.surgeon)
    return same_people and old.procedure in (None, case.procedure)


def _matches(day: Day, cases: Sequence[Case], plan: Plan) -> dict[str, str]:
    """For each case that is in the plan, its id there. Of equal choices, the list's order wins."""
    own = {case.case_id for case in day.cases if case.has_own_id}
    bookings = sorted(
        (b for b in plan.bookings if b.case_id not in own),
        key=lambda b: (len(b.case_id), b.case_id),
    )
    unknown = [[(b.case_id != case.case_id) * DIFFERENT for b in bookings] for case in cases]
    apart = [
        [
            distance(traits_of(case), b.traits) if b.traits else row[j]
            for j, b in enumerate(bookings)
        ]
        for case, row in zip(cases, unknown, strict=True)
    ]
    return {cases[k].case_id: bookings[j].case_id for k, j in closest_pairs(apart)}


def closest_pairs(distances: Sequence[Sequence[float]]) -> list[tuple[int, int]]:
    """Pair rows with columns that are less than `DIFFERENT` apart. In a tie, the order stays."""
    apart = np.array(distances, float)
    if not apart.size:
        return []
    shift = np.subtract.outer(*map(np.arange, apart.shape)) / len(apart)
    pairs = linear_sum_assignment(np.where(apart < DIFFERENT, apart + 1e-3 * shift**2, DIFFERENT))
    return [(int(k), int(j)) for k, j in zip(*pairs, strict=True) if apart[k, j] < DIFFERENT]


def distance(new: Traits, old: Traits) -> float:
    """One changed detail leaves a case the same. Another operation, or several changes, do not."""
    if old.specialty != new.specialty or old.procedure not in (None, new.procedure):
        return DIFFERENT
    named = bool(old.procedure)  # without a procedure, surgeon and length must tell more
    apart = (old.surgeon != new.surgeon) * (0.7 if named else DIFFERENT)
    if old.minutes and new.minutes:
        stretch = abs(old.minutes - new.minutes) / max(old.minutes, new.minutes)
        apart += stretch * (0.8 if named else 1.8)
    if old.procedure is not None:
        apart += 0.2 * (old.room != new.room)
        apart += 0.2 * min(abs((old.start or 0) - (new.start or 0)) / 240, 1)
    return apart


def _notes(plan: Plan, kept: set[str]) -> list[str]:
    notes = ["The list has no ids, so its cases were matched to the kept plan by their details."]
    alike = Counter(b.traits for b in plan.bookings if b.case_id in kept)
    if unsure := [b.case_id for b in plan.bookings if b.case_id not in kept and alike[b.traits]]:
        notes.append(
            f"Other cases are just like {listed(unsure)}, so check that the right one was taken "
            "off. A column of case ids would tell them apart."
        )
    return notes
