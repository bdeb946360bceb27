"""What follows from any change to a day: assumed tables, places for new cases, the valid plan."""

from dataclasses import replace

from orasp.files.days.proposing import with_proposals
from orasp.model.day import Day
from orasp.model.editing.moving import first_opening, fits_so_far, may_start
from orasp.model.editing.openings import allowed, openings
from orasp.model.editing.staffing import staffed
from orasp.model.plan import Booking, Plan, rebooked
from orasp.model.records import Case
from orasp.record.day_record import DayRecord
from orasp.record.editing import with_plan
from orasp.record.rostered_posts import with_posts_kept
from orasp.record.rows import source_rows


def settled(before: DayRecord, after: DayRecord) -> DayRecord:
    """`after` with all that its change brings about. `before` is the record that it replaces."""
    issued = frozenset({*before.issued_ids, *after.issued_ids, *after.rows["cases"]})
    after = _with_every_case_placed(_with_assumed_tables(before, with_posts_kept(before, after)))
    last_valid = None if after.draft is None or after.is_valid else before.current
    forecast = None
    if after.now is not None:
        forecast = before.current if before.now is None else before.forecast
    new = {"issued_ids": issued, "last_valid": last_valid, "forecast": forecast}
    if all(getattr(after, name) == value for name, value in new.items()):
        return after
    final = replace(after, **new)  # type: ignore[arg-type]
    vars(final)["present"] = after.present  # none of these bears on it
    return final


def _with_assumed_tables(before: DayRecord, record: DayRecord) -> DayRecord:
    """Assumed rooms and people follow the cases. Once they are in use, only if they fall short."""
    missing = {t: "" for t in ("rooms", "anesthesiologists") if not record.rows[t]}
    is_in_use = record.draft or any(map(record.corrections.get, record.assumed))
    is_unchanged = (before.rows, before.log) == (record.rows, record.log)
    if not missing and (not record.assumed or is_unchanged or (is_in_use and record.day)):
        return record
    tables = replace(record.tables, assumed=record.assumed | missing)
    tables = with_proposals(tables, planned=record.draft.bookings if record.draft else ())
    sources = record.sources | {table: source_rows(tables, table) for table in tables.assumed}
    proposed = replace(record, sources=sources, assumed=dict(tables.assumed))
    return record if is_in_use and not (missing or proposed.day) else proposed


def _with_every_case_placed(record: DayRecord) -> DayRecord:
    """A case that is new to the plan goes where it is booked, or else to the first opening.

    One that has a `start_by` and no booked start takes the best opening, the first due first.
    """
    day, plan = record.present.day, record.present.plan
    if day is None or plan is None:
        return record
    planned = {booking.case_id for booking in plan.bookings}
    new = [case for case in day.cases if case.case_id not in planned]
    if not new or not fits_so_far(day, plan):
        return record
    for case in sorted(new, key=lambda case: (_is_urgent(case), case.start_by or 0)):
        if _is_urgent(case) and (urgent := _with_urgent(day, plan, case, record.now or 0)):
            plan = urgent
        elif booking := _place(day, plan, case):
            plan = rebooked(plan, staffed(day, plan, booking, keep=False))
    return with_plan(record, plan)


def _is_urgent(case: Case) -> bool:
    return case.start_by is not None and not (case.room and case.start is not None)


def _with_urgent(day: Day, plan: Plan, case: Case, now: int) -> Plan | None:
    booked = [room for room in day.rooms if room.room_id == case.room]
    found = (one for rooms in (booked, day.rooms) for one in openings(day, plan, case, now, rooms))
    return next((one.plan for one in allowed(day, plan, found)), None)


def _place(day: Day, plan: Plan, case: Case) -> Booking | None:
    room = day.room_by_id.get(case.room)
    if room and case.start is not None and may_start(day, case, room, case.start):
        return Booking(case.case_id, room.room_id, case.anesthesiologist, case.start)
    there = first_opening(day, plan, case, [room]) if room else None
    return there or first_opening(day, plan, case, day.rooms)
