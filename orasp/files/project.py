"""One file that holds a day, its settings, pins and plan. It is JSON, with a format version."""

import datetime
import json
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from orasp.durations.fitting import Fit
from orasp.durations.history import NUMBER_COLUMNS, TEXT_COLUMNS, History
from orasp.files.cells.limits import check_size
from orasp.files.meaning.remarks import LeftOut, Routine
from orasp.files.meaning.tables import COLUMNS, DayTables
from orasp.model.day import Day
from orasp.model.errors import InputError, Origin, Problem
from orasp.model.options import Options, Usual
from orasp.model.plan import Plan
from orasp.model.plan_check import plan_problems
from orasp.model.result import Result
from orasp.model.words import quoted

FORMAT, VERSION = "orasp", 2
SUFFIX = ".orasp"


@dataclass(frozen=True, eq=False)
class Project:
    """`options` override the settings table. `result` was solved for the day `asked`.

    `draft` is the plan as last edited, which may break rules.
    """

    tables: DayTables
    options: dict[str, Any] = field(default_factory=dict)
    title: str = ""
    asked: Day | None = None
    result: Result | None = None
    draft: Plan | None = None


@dataclass(frozen=True)
class _Log:
    texts: dict[str, list[str]]
    numbers: dict[str, list[float | None]]
    dropped: dict[str, int]
    warnings: tuple[str, ...]
    date_doubt: str


@dataclass(frozen=True)
class _Stored:
    """A new table, column or field needs only a default. Any other change needs a new version.

    `routine` has those of the warnings, here or in a day, that ask for no attention.
    """

    title: str
    tables: dict[str, list[tuple[Origin, dict[str, str]]]]
    warnings: tuple[str, ...]
    assumed: dict[str, str]
    options: dict[str, str | int | float | None]
    log: _Log | None
    asked: Day | None
    result: Result | None
    draft: Plan | None
    routine: tuple[str, ...] = ()
    left_out: tuple[LeftOut, ...] = ()
    date: datetime.date | None = None

    __pydantic_config__ = {"allow_inf_nan": False}  # noqa: RUF012


Warned = TypeVar("Warned", DayTables, Day, _Log)


@cache
def _schema() -> Any:
    from pydantic import TypeAdapter  # slow to import

    return TypeAdapter(_Stored)


def is_project(data: bytes) -> bool:
    return data[:100].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{")


def project_bytes(project: Project) -> bytes:
    tables, days = project.tables, (project.asked, project.result.day if project.result else None)
    warnings = [*tables.warnings, *(text for day in days if day for text in day.warnings)]
    warnings += tables.fit.history.warnings if tables.fit else ()
    stored = _Stored(
        title=project.title,
        tables={
            table: [
                (origin, {k: v for k, v in cells.items() if v})
                for origin, cells in tables.rows(table)
            ]
            for table in COLUMNS
        },
        warnings=tables.warnings,
        assumed=dict(tables.assumed),
        options={k: v for k, v in project.options.items() if not isinstance(v, Usual)},
        log=_stored_log(tables.fit.history) if tables.fit else None,
        asked=project.asked,
        result=project.result,
        draft=project.draft,
        routine=tuple(dict.fromkeys(text for text in warnings if isinstance(text, Routine))),
        left_out=tuple(replace(row, can_be_kept=False) for row in tables.left_out),  # no cells
        date=tables.date,
    )
    content = _schema().dump_python(stored, mode="json", warnings=False)
    for day, written in zip(days, _days_in(content), strict=True):
        if day:  # a rate that nobody stated is left out, and so follows the preset again
            for name in (k for k, v in vars(day.options).items() if isinstance(v, Usual)):
                del written["options"][name]
    return json.dumps(
        {"format": FORMAT, "version": VERSION, **content}, separators=(",", ":")
    ).encode()


def _days_in(content: dict[str, Any]) -> tuple[Any, Any]:
    return content["asked"], content["result"] and content["result"]["day"]


def open_project(name: str, data: bytes) -> Project:
    """Raises `InputError` if the file is damaged, or from a newer release."""
    check_size(name, len(data))
    try:
        content = json.loads(data)
        version = content["version"] if content["format"] == FORMAT else None
        if type(version) is int and version > VERSION:
            message = f"A newer orasp saved it, in format {version}; this one reads {VERSION}."
            raise InputError([Problem(message, "Upgrade orasp to open it.", Origin(name))])
        if version not in range(1, VERSION + 1):
            raise ValueError(version)
        stored = _schema().validate_python(content)
        if unknown := _unknown_columns(stored):
            message = f"A newer orasp saved it, with the column {quoted(unknown)}."
            raise InputError([Problem(message, "Upgrade orasp to open it.", Origin(name))])
        if version == 1:
            stored = replace(stored, options={"preset": "paper", **stored.options})
        return _project(stored)
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, OverflowError, RecursionError):
        message, remedy = "This is not a saved plan, or it is damaged.", "Open another copy of it."
        raise InputError([Problem(message, remedy, Origin(name))]) from None


def _unknown_columns(stored: _Stored) -> list[str]:
    """To plan without them would be to plan another day."""
    used = ((t, name) for t, rows in stored.tables.items() for _, cells in rows for name in cells)
    return sorted({name for table, name in used if name not in COLUMNS.get(table, ())})


def _marked(record: Warned, routine: Collection[str]) -> Warned:
    warnings = tuple(Routine(text) if text in routine else text for text in record.warnings)
    return replace(record, warnings=warnings)


def _project(stored: _Stored) -> Project:
    if stored.result and next(plan_problems(stored.result.day, stored.result.plan), None):
        raise ValueError("the plan does not fit its day")
    rows = {
        t: [(replace(o, row=o.row or 0), cells) for o, cells in stored.tables.get(t, ())]
        for t in COLUMNS
    }
    routine = set(stored.routine)
    fit = Fit(_history(_marked(stored.log, routine))) if stored.log else None
    tables = _marked(DayTables.of(rows, stored.warnings), routine)
    tables = replace(
        tables, assumed=stored.assumed, fit=fit, left_out=stored.left_out, date=stored.date
    )
    asked = stored.asked and _marked(stored.asked, routine)
    result = stored.result and replace(stored.result, day=_marked(stored.result.day, routine))
    if unknown := stored.options.keys() - vars(Options()).keys():
        raise KeyError(unknown)
    return Project(tables, stored.options, stored.title, asked, result, stored.draft)


def _stored_log(history: History) -> _Log:
    cases = history.cases
    texts = {name: cases[name].tolist() for name in TEXT_COLUMNS}
    texts["date"] = cases["date"].dt.strftime("%Y-%m-%d").fillna("").tolist()
    numbers = {
        name: [None if np.isnan(v) else v for v in cases[name].tolist()] for name in NUMBER_COLUMNS
    }
    return _Log(texts, numbers, history.dropped, history.warnings, history.date_doubt)


def _history(log: _Log) -> History:
    cases = pd.DataFrame({name: log.texts[name] for name in TEXT_COLUMNS}, dtype=str)
    for name in NUMBER_COLUMNS:
        cases[name] = np.array(log.numbers[name], float)
    cases["date"] = pd.to_datetime(log.texts["date"], format="%Y-%m-%d")
    if cases.empty or not cases["actual_min"].between(1e-9, 1e4).all():
        raise ValueError("impossible durations")
    return History(cases, log.dropped, log.warnings, log.date_doubt)
