"""A day's record as one file. It is JSON, with a format version."""

import datetime
import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, fields, replace
from typing import Any

from orasp.durations.fitting import Fit
from orasp.files.cells.limits import check_size
from orasp.files.meaning.remarks import LeftOut, Routine
from orasp.files.meaning.tables import COLUMNS, Recent
from orasp.model.checks.plan_check import plan_problems
from orasp.model.errors import InputError, Origin, Problem
from orasp.model.options import Options, Usual
from orasp.model.plan import Plan
from orasp.model.result import Result
from orasp.model.words import quoted
from orasp.record.actuals import Actual
from orasp.record.day_record import Basis, CaseLog, DayRecord, Option, PlannedDay
from orasp.record.migration import OldFile, migrated
from orasp.record.rows import Correction, SourceRow
from orasp.record.saved_parts import StoredLog, history_of, marked, marked_day, schema, stored_log

FORMAT, VERSION = "orasp", 3
FIRST_WITH_RECORD = 3
SUFFIX = ".orasp"
_WITH_DAYS = ("result", "last_valid", "forecast")


@dataclass(frozen=True)
class _Estimate:
    mean_min: float
    sd_min: float
    samples: tuple[float, ...]
    source: str


@dataclass(frozen=True)
class _File:
    """The fields of `DayRecord`. A new one needs a default; any other change, a new version.

    `routine` has those of the notes, here or in a day, that ask for no attention.
    """

    title: str
    date: datetime.date | None
    sources: dict[str, dict[str, SourceRow]]
    assumed: dict[str, str]
    notes: tuple[str, ...]
    skipped: tuple[LeftOut, ...]
    log: StoredLog | None
    estimates: dict[str, _Estimate]
    corrections: dict[str, dict[str, Correction]]
    options: dict[str, Option]
    defaults: dict[str, Option]
    issued_ids: tuple[str, ...]
    actuals: dict[str, Actual]
    clock: int | None
    follows_clock: bool
    is_replay: bool
    draft: Plan | None
    result: Result | None
    made_for: Basis | None
    last_valid: PlannedDay | None
    forecast: PlannedDay | None
    routine: tuple[str, ...]
    recent: Recent = field(default_factory=dict)

    __pydantic_config__ = {"allow_inf_nan": False}  # noqa: RUF012


_SHARED = [own.name for own in fields(_File) if own.name not in ("estimates", "routine")]


def is_saved_file(data: bytes) -> bool:
    return data[:100].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{")


def record_bytes(record: DayRecord, with_log: bool = True) -> bytes:
    """Without its log, the file still has the estimates that the log gave."""
    planned = {name: own for name in _WITH_DAYS if (own := getattr(record, name))}
    notes = [*record.notes, *(text for own in planned.values() for text in own.day.warnings)]
    notes += record.fit.history.warnings if record.fit else ()
    estimates = dict(record.log.estimates) if record.log and record.listed else {}
    values: dict[str, Any] = {name: getattr(record, name) for name in _SHARED} | {
        "log": stored_log(record.fit.history) if record.fit and with_log else None,
        "estimates": {key: _Estimate(**estimate) for key, estimate in estimates.items()},
        "skipped": tuple(replace(row, can_be_kept=False) for row in record.skipped),  # no cells
        "options": {k: v for k, v in record.options.items() if not isinstance(v, Usual)},
        "issued_ids": tuple(sorted(record.issued_ids)),
        "routine": tuple(dict.fromkeys(text for text in notes if isinstance(text, Routine))),
    }
    content = schema(_File).dump_python(_File(**values), mode="json", warnings=False)
    written = [(own.day.options, content[name]["day"]) for name, own in planned.items()]
    written += [(record.made_for.options, content["made_for"])] if record.made_for else []
    for options, holder in written:  # a rate that nobody stated follows the preset again
        for name in (k for k, v in vars(options).items() if isinstance(v, Usual)):
            del holder["options"][name]
    content = {"format": FORMAT, "version": VERSION, **content}
    return json.dumps(content, separators=(",", ":")).encode()


def open_saved(name: str, data: bytes, fit: Fit | None = None) -> tuple[DayRecord, int]:
    """A file's record and format version. `fit` is its log, if that was kept apart.

    Raises `InputError` if the file is damaged, or from a newer release.
    """
    check_size(name, len(data))
    try:
        content = json.loads(data)
        version = content["version"] if content["format"] == FORMAT else 0
        if type(version) is int and version > VERSION:
            raise _too_new(name, f"in format {version}; this one reads {VERSION}")
        if version not in range(1, VERSION + 1):
            raise ValueError(version)
        stored = schema(_File if version >= FIRST_WITH_RECORD else OldFile).validate_python(content)
        if unknown := {c for table, c in _columns(stored) if c not in COLUMNS.get(table, ())}:
            raise _too_new(name, f"with the column {quoted(sorted(unknown))}")
        _check(stored)
        fit = Fit(history_of(stored.log, stored.routine)) if stored.log else fit
        is_old = isinstance(stored, OldFile)
        return migrated(stored, version, fit) if is_old else _record(stored, fit), version
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, OverflowError, RecursionError):
        message, remedy = "This is not a saved plan, or it is damaged.", "Open another copy of it."
        raise InputError([Problem(message, remedy, Origin(name))]) from None


def _too_new(name: str, how: str) -> InputError:
    message = f"A newer orasp saved it, {how}."
    return InputError([Problem(message, "Upgrade orasp to open it.", Origin(name))])


def _columns(stored: _File | OldFile) -> Iterator[tuple[str, str]]:
    """Each table and column in use. To plan without an unknown one would be to plan another day."""
    rows: Iterable[tuple[str, Iterable[str]]]
    if isinstance(stored, OldFile):
        rows = ((table, cells) for table, own in stored.tables.items() for _, cells in own)
    else:
        tables: list[Any] = [*stored.sources.items(), *stored.corrections.items()]
        rows = ((table, row.cells) for table, own in tables for row in own.values())
    return ((table, column) for table, cells in rows for column in cells)


def _check(stored: _File | OldFile) -> None:
    for planned in filter(None, (getattr(stored, name, None) for name in _WITH_DAYS)):
        if next(plan_problems(planned.day, planned.plan), None):
            raise ValueError("the plan does not fit its day")
    if unknown := {*stored.options, *getattr(stored, "defaults", ())} - vars(Options()).keys():
        raise KeyError(unknown)


def _record(stored: _File, fit: Fit | None) -> DayRecord:
    estimates = {key: vars(estimate) for key, estimate in stored.estimates.items()}
    values: dict[str, Any] = {name: getattr(stored, name) for name in _SHARED} | {
        "log": CaseLog(fit, estimates) if fit else None,
        "notes": marked(stored.notes, stored.routine),
        "issued_ids": frozenset(stored.issued_ids),
    }
    for name in (name for name in _WITH_DAYS if values[name]):
        values[name] = replace(values[name], day=marked_day(values[name].day, stored.routine))
    return DayRecord(**values)
