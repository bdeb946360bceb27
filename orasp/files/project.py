"""One file that holds a day, its settings, pins and plan. It is JSON, with a format version."""

import json
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from orasp.durations.fitting import Fit
from orasp.durations.history import NUMBER_COLUMNS, TEXT_COLUMNS, History
from orasp.files.cells.limits import check_size
from orasp.files.meaning.tables import COLUMNS, DayTables
from orasp.model.day import Day
from orasp.model.errors import InputError, Origin, Problem
from orasp.model.options import Options
from orasp.model.plan import Plan, plan_problems
from orasp.model.result import Result

FORMAT, VERSION = "orasp", 1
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
    """Version 1. A change to this, or to a record in it, needs a default or a migration."""

    title: str
    tables: dict[str, list[tuple[Origin, dict[str, str]]]]
    warnings: tuple[str, ...]
    assumed: dict[str, str]
    options: dict[str, str | int | float | None]
    log: _Log | None
    asked: Day | None
    result: Result | None
    draft: Plan | None

    __pydantic_config__ = {"allow_inf_nan": False}  # noqa: RUF012


@cache
def _schema() -> Any:
    from pydantic import TypeAdapter  # slow to import

    return TypeAdapter(_Stored)


def is_project(data: bytes) -> bool:
    return data[:100].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{")


def project_bytes(project: Project) -> bytes:
    tables = project.tables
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
        options=project.options,
        log=_stored_log(tables.fit.history) if tables.fit else None,
        asked=project.asked,
        result=project.result,
        draft=project.draft,
    )
    content = _schema().dump_python(stored, mode="json", warnings=False)
    return json.dumps(
        {"format": FORMAT, "version": VERSION, **content}, separators=(",", ":")
    ).encode()


def open_project(name: str, data: bytes) -> Project:
    """Raises `InputError` if the file is damaged, or from a newer release."""
    check_size(name, len(data))
    try:
        content = json.loads(data)
        version = content["version"] if content["format"] == FORMAT else None
        if type(version) is int and version > VERSION:
            message = f"A newer orasp saved it, in format {version}; this one reads {VERSION}."
            raise InputError([Problem(message, "Upgrade orasp to open it.", Origin(name))])
        if version != VERSION:
            raise ValueError(version)
        return _project(_schema().validate_python(content))
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, OverflowError, RecursionError):
        message, remedy = "This is not a saved plan, or it is damaged.", "Open another copy of it."
        raise InputError([Problem(message, remedy, Origin(name))]) from None


def _project(stored: _Stored) -> Project:
    if stored.result and next(plan_problems(stored.result.day, stored.result.plan), None):
        raise ValueError("the plan does not fit its day")
    rows = {
        t: [(replace(o, row=o.row or 0), cells) for o, cells in stored.tables.get(t, ())]
        for t in COLUMNS
    }
    fit = Fit(_history(stored.log)) if stored.log else None
    tables = replace(DayTables.of(rows, stored.warnings), assumed=stored.assumed, fit=fit)
    if unknown := stored.options.keys() - vars(Options()).keys():
        raise KeyError(unknown)
    return Project(tables, stored.options, stored.title, stored.asked, stored.result, stored.draft)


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
