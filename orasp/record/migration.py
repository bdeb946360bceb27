"""Saved files of versions 1 and 2, which hold a day's tables as edited and no present time."""

import datetime
import json
from dataclasses import dataclass, replace

from orasp.durations.fitting import Fit
from orasp.files.days.estimates import ESTIMATED
from orasp.files.meaning.remarks import LeftOut
from orasp.files.meaning.tables import COLUMNS, DayTables
from orasp.model.day import Day, has_begun_cases, unchecked
from orasp.model.errors import Origin
from orasp.model.plan import Plan
from orasp.model.result import Result
from orasp.record.actuals import Actual
from orasp.record.day_record import Basis, DayRecord, Option, PlannedDay
from orasp.record.readings import reading_of
from orasp.record.rows import ADDED, Correction
from orasp.record.saved_parts import StoredLog, marked, marked_day
from orasp.record.updating import new_record

SAME_MEAN = 0.02  # a booked time whose estimate moved further than this was edited after planning
_OFF_DUTY = ("Off ", "No shift", "No date", "On call, but", "Takes no cases")


@dataclass(frozen=True)
class OldFile:
    """`result` was solved for the day `asked`. `draft` is the plan as last edited."""

    title: str
    tables: dict[str, list[tuple[Origin, dict[str, str]]]]
    warnings: tuple[str, ...]
    assumed: dict[str, str]
    options: dict[str, Option]
    log: StoredLog | None
    asked: Day | None
    result: Result | None
    draft: Plan | None
    routine: tuple[str, ...] = ()
    left_out: tuple[LeftOut, ...] = ()
    date: datetime.date | None = None

    __pydantic_config__ = {"allow_inf_nan": False}  # noqa: RUF012


def migrated(old: OldFile, version: int, fit: Fit | None) -> DayRecord:
    """The tables become the record's sources. Version 1 knew only the paper's rates."""
    rows = {t: [(replace(o, row=o.row or 0), c) for o, c in old.tables.get(t, ())] for t in COLUMNS}
    tables = replace(
        DayTables.of(rows, marked(old.warnings, old.routine)),
        assumed=old.assumed,
        fit=fit,
        left_out=tuple(replace(row, table=_table_of(row, old)) for row in old.left_out),
        date=old.date,
    )
    options = {"preset": "paper", **old.options} if version == 1 else old.options
    record = replace(new_record(reading_of(tables), old.title), options=options, is_replay=True)
    record = replace(record, corrections=_users_work(record))
    result = old.result and replace(old.result, day=marked_day(old.result.day, old.routine))
    draft, asked = old.draft or (result and result.plan), old.asked or (result and result.day)
    if not (asked and draft):
        return replace(record, draft=old.draft)
    if version == 1:
        record = _with_estimates_of(record, asked)
    is_current = _planning_inputs(record.listed) == _planning_inputs(asked)
    planned = PlannedDay(result.day, result.plan) if result else PlannedDay(asked, draft)
    made_for = Basis(record.basis.tables * is_current, asked.options)
    record = replace(record, draft=draft, result=result, made_for=made_for, last_valid=planned)
    if record.actuals:
        record = replace(record, is_replay=not _was_marked(record, draft, planned, asked))
    return with_past_of(record, planned.day)


def _table_of(row: LeftOut, old: OldFile) -> str:
    rosters = {origin.file for origin, _ in old.tables.get("anesthesiologists", ())}
    is_person = row.origin.file in rosters or row.reason.startswith(_OFF_DUTY)
    return "anesthesiologists" if is_person else "cases"


def _users_work(record: DayRecord) -> dict[str, dict[str, Correction]]:
    """Added cases, pins and absences, which a newer file must not undo. No other edit shows."""
    columns = "available", "must_open", "must_call", "earliest_start", "latest_start"
    corrections: dict[str, dict[str, Correction]] = {}
    for table, rows in record.sources.items():
        for key, row in rows.items():
            is_added = table == "cases" and key.startswith(ADDED) and row.origin.file == "cases"
            cells = {k: v for k, v in row.cells.items() if k in columns or k.startswith("pin_")}
            cells = {k: v for k, v in cells.items() if k != "available" or v == "no"}
            if is_added or cells:
                corrections.setdefault(table, {})[key] = Correction(cells, is_added=is_added)
    return corrections


def _with_estimates_of(record: DayRecord, asked: Day) -> DayRecord:
    """The estimates that the plan was made with, in place of those of today's way of fitting."""
    if record.log is None or not record.listed.cases:
        return record
    estimates = dict(record.log.estimates)
    for key, estimate in record.log.estimates.items():
        specialty, procedure, surgeon, mean, *spreads = json.loads(key)
        if any(spread is not None for spread in spreads):
            mean = estimate["mean_min"]
        elif mean is not None:
            lead = surgeon.partition("|")[0].strip()
            mean = record.log.fit.estimate(specialty, procedure, lead, mean, recent=False).mean_min
        for case in record.listed.cases:
            was = asked.case_by_id.get(case.case_id)
            names = [name.casefold() for name in (case.specialty, case.procedure, case.surgeon)]
            is_own = (
                names == [specialty, procedure, surgeon] and case.mean_min == estimate["mean_min"]
            )
            if was and is_own and (was.procedure, was.surgeon) == (case.procedure, case.surgeon):
                is_same = mean is None or abs(was.mean_min / mean - 1) <= SAME_MEAN
                if is_same and spreads[0] in (None, was.sd_min):
                    estimates[key] = {name: getattr(was, name) for name in ESTIMATED}
    return replace(record, log=replace(record.log, estimates=estimates))


def _planning_inputs(day: Day) -> Day:
    cases = (replace(case, actual_start=None, actual_end=None) for case in day.cases)
    return unchecked(day, cases=tuple(cases), options=None)


def _was_marked(record: DayRecord, draft: Plan, planned: PlannedDay, asked: Day) -> bool:
    """Whether real times were entered after the last plan. The board moved the starts to them."""
    known = {case.case_id: (case.actual_start, case.actual_end) for case in asked.cases}
    new = {k: a for k, a in record.actuals.items() if known.get(k) != (a.start, a.end)}
    has_begun = has_begun_cases(planned.day)
    starts = {booking.case_id: booking.start for booking in draft.bookings}
    return bool(new) and (has_begun or any(starts.get(k) == a.start for k, a in new.items()))


def with_past_of(record: DayRecord, day: Day) -> DayRecord:
    """The record at the time for which a day was planned, with where its cases had begun.

    Real times that the record has, and the day had not reached, leave it a replay.
    """
    bookings = {b.case_id: b for b in record.draft.bookings} if record.draft else {}
    begun = [case for case in day.cases if case.is_fixed_in_the_past]
    is_assumed = any(text.startswith("No real times are given") for text in day.warnings)
    actuals = dict(record.actuals)
    for case in () if is_assumed else begun:
        actuals.setdefault(case.case_id, Actual(case.actual_start or 0, case.actual_end))
    for name, booking in bookings.items():
        if name in actuals and actuals[name].start == booking.start:
            team = {k: getattr(booking, k) for k in ("room", "anesthesiologist", "supervisor")}
            actuals[name] = replace(actuals[name], **team)
    if not begun:
        return replace(record, actuals=actuals)
    running = [(c.actual_start or 0) + round(c.elapsed_min or 0) for c in begun if c.samples]
    to_come = [case.earliest_start or 0 for case in day.cases if not case.is_fixed_in_the_past]
    now = min(running or to_come or [max(c.actual_end or c.actual_start or 0 for c in begun)])
    is_replay = record.is_replay and any(max(a.measured_times) > now for a in actuals.values())
    return replace(record, actuals=actuals, clock=now, is_replay=is_replay)
