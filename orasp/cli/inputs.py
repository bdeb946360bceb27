"""The day and the plans that a command is given: as files, saved, or stored in the department."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

import click

from orasp.department.store import Department
from orasp.files.days.building import build_day
from orasp.files.examples import example_log, example_path
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.tables import DayTables
from orasp.files.reading import day_of, read_upload
from orasp.files.schedule import checked_plan
from orasp.model.day import Day
from orasp.model.errors import InputError, Problem, refuse
from orasp.model.plan import Plan
from orasp.record.day_record import DayRecord
from orasp.record.editing import with_times
from orasp.record.opening import adapted, day_in, plan_in, read_plan, saved_record
from orasp.record.readings import reading_of
from orasp.record.updating import new_record

EXAMPLE, STORED = "example:", "stored:"


@dataclass(frozen=True, eq=False)
class DayInput:
    """A command's day. It has a `record` if it was saved or stored, and else only its `tables`."""

    day: Day
    tables: DayTables
    options: dict[str, Any]
    department: Department
    record: DayRecord | None = None
    is_stored: bool = False
    files: tuple[Extract, ...] = ()  # as they were read

    @property
    def title(self) -> str:
        return self.record.title if self.record else ""

    @property
    def now(self) -> int | None:
        """The time at which `day` stands, if it has begun."""
        return self.record.now if self.record else None

    def as_record(self) -> DayRecord:
        """Real times in plain files make no day begin: only `--now` does."""
        if self.record:
            return self.record
        return replace(new_record(reading_of(self.tables)), options=self.options, is_replay=True)

    def other_plan(self, name: Path) -> Plan:
        """A plan that may be for another version of the day."""
        if str(name).startswith(STORED):
            return plan_in(_stored(self.department, str(name)), str(name))
        return read_plan(name, self.day, check=False)

    def with_plan(self, name: Path) -> tuple["DayInput", Plan]:
        """The day and the plan, which must obey its rules."""
        given, plan = self.at(None, self.other_plan(name))
        assert plan is not None
        return given, checked_plan(given.day, plan)

    def at(self, now: int | None, plan: Plan | None) -> tuple["DayInput", Plan | None]:
        """A day that has begun, or a stored one at a given time, and the plan as it then stands.

        Any other day is left as it is, for the caller to apply `now` to.
        """
        record = self.record
        if record is None or (record.now is None and (now is None or not self.is_stored)):
            return self, plan
        record = replace(record, draft=plan or record.draft, clock=max(now or 0, record.clock or 0))
        for booking in plan.bookings if plan else ():
            name, start = booking.case_id, booking.actual_start
            if start is not None and name in self.day.case_by_id and name not in record.actuals:
                record = with_times(record, name, start, booking.actual_end)
        return replace(self, day=day_in(record), record=record), plan and record.present.plan


def read_input(
    names: Sequence[str],
    logs: Sequence[str],
    choices: ImportChoices,
    options: dict[str, Any],
    department: Department,
    fills_in: bool,
) -> DayInput:
    """`fills_in` lets the department give what plain files lack."""
    is_stored, log_paths = any(name.startswith(STORED) for name in names), [*map(log_source, logs)]
    if is_stored and len(names) > 1:
        remedy = "Give it alone. To change it, use orasp department update."
        refuse([Problem("A stored day cannot be joined with other files.", remedy)])
    sources = [] if is_stored else list(map(day_source, names))
    if record := _stored(department, names[0]) if is_stored else saved_record(sources):
        record = adapted(record, choices, log_paths, options)
        given = DayInput(day_in(record), record.tables, options, department, record, is_stored)
    else:
        if fills_in:
            department.check_kept()
        upload = (department.read_upload if fills_in else read_upload)(sources, choices, log_paths)
        tables = (department.day_of if fills_in else day_of)(upload, choices)
        day = build_day(tables, **options)
        given = DayInput(day, tables, options, department, files=upload.tables)
    for warning in given.day.warnings:
        click.echo(f"Note: {warning}", err=True)
    return given


def _stored(department: Department, name: str) -> DayRecord:
    try:
        when = date.fromisoformat(name.removeprefix(STORED))
    except ValueError:
        remedy = f"Write it as {STORED}2026-03-02. orasp department show lists the stored days."
        raise InputError([Problem(f"'{name[:60]}' names no date.", remedy)]) from None
    return department.load_day(when).record


def log_source(name: str) -> Path:
    return example_log() if name == f"{EXAMPLE}log" else Path(name)


def day_source(name: str) -> Path:
    return example_path(name.removeprefix(EXAMPLE)) if name.startswith(EXAMPLE) else Path(name)
