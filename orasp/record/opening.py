"""A day or a plan for commands and Python, from a hospital's files or from a saved file."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from orasp.durations.fitting import Fit
from orasp.files.cells.grids import Source, single_file
from orasp.files.days.building import build_day
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.rows.log import load_history
from orasp.files.meaning.rows.one_day import chosen_dates, only_day
from orasp.files.reading import read_tables
from orasp.files.schedule import checked_plan, schedule_in
from orasp.model.day import Day, unchecked
from orasp.model.errors import InputError, Origin, Problem
from orasp.model.plan import Plan
from orasp.model.replanning.identity import described
from orasp.record.day_record import DayRecord
from orasp.record.editing import with_log
from orasp.record.saved_file import FIRST_WITH_RECORD, is_saved_file, open_saved


def read_day(
    *sources: Source,
    date: date | str | None = None,
    history: Source | None = None,
    columns: Mapping[str, str] | None = None,
    date_order: str | None = None,
    duration_unit: str | None = None,
    include_emergencies: bool = False,
    sheets: Sequence[str] | str = (),
    codes: Mapping[str, str] | None = None,
    **options: Any,
) -> Day:
    """Read a day from a folder, CSV files, a zip, a workbook or a saved plan.

    A source is a path or a (name, bytes) pair. A saved day that has begun is given as it stood.
    `date` picks one of many dates or dates a list, `history` is a case log to learn durations from,
    and `columns` maps headings to our columns. Other keywords override the settings table.
    Raises `InputError`, listing every fault.
    """
    choices = ImportChoices(
        columns=columns or {},
        date=None if date is None else str(date),
        date_order=date_order,
        duration_unit=duration_unit,
        include_emergencies=include_emergencies,
        sheets=(sheets,) if isinstance(sheets, str) else tuple(sheets),
        codes=codes or {},
    )
    logs = [history] if history else []
    if record := saved_record(sources):
        return day_in(adapted(record, choices, logs, options))
    return build_day(read_tables(sources, choices, logs), **options)


def read_plan(source: Source, day: Day, *, check: bool = True) -> Plan:
    """Read a schedule or a saved plan, ordered by `sequence` or, where any is blank, by `start`.

    Raises `InputError`, listing every fault, if it cannot be read or breaks a rule of the day.
    Without `check` it may be a plan for another version of the day, such as one to keep to.
    """
    record = saved_record([source])
    plan = (
        plan_in(record, source[0] if isinstance(source, tuple) else str(source))
        if record
        else schedule_in(source, day)
    )
    return checked_plan(day, plan) if check else plan


def saved_record(sources: Sequence[Source]) -> DayRecord | None:
    """The record, if the sources are one saved file. Older formats are read as of the morning."""
    file = single_file(sources)
    if file is None or not is_saved_file(file[1]):
        return None
    record, version = open_saved(*file)
    if version < FIRST_WITH_RECORD:
        record = replace(record, clock=None, is_replay=True)
    return record


def adapted(
    record: DayRecord, choices: ImportChoices, logs: Sequence[Source], options: Mapping[str, Any]
) -> DayRecord:
    """The record with a caller's date, log and options. The date may not contradict its cases'."""
    if choices.date:
        own, wanted = replace(record.tables, date=None).dates(), chosen_dates(choices, [0, 1])
        if own and not own & wanted:
            message = f"The saved cases are on {min(record.tables.dates())}, not on {choices.date}."
            raise InputError([Problem(message, "Leave out --date.")])
        record = replace(record, date=only_day(own & wanted or wanted, record.title))
    if logs:
        record = with_log(record, Fit(load_history(logs, choices)))
    return replace(record, options=record.options | dict(options)) if options else record


def day_in(record: DayRecord) -> Day:
    """The day as it stands. Until it begins, another plan is matched to it as to a list."""
    if record.day is None:
        raise InputError(record.present.problems)
    if record.now is not None:
        return record.day
    return unchecked(record.with_listed_ids(record.day), assumed=record.listed.assumed)


def plan_in(record: DayRecord, name: str) -> Plan:
    """The record's plan as it stands. `name` is where it came from, for a message."""
    if record.current is None:
        problem = Problem("It was saved without a plan.", "Make one first.", Origin(name))
        raise InputError([problem])
    return described(record.current.day, record.current.plan)
