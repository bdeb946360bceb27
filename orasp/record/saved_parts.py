"""What all saved forms share: their JSON schema, the case log, and routine notes."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from orasp.durations.history import EVENT_COLUMNS, NUMBER_COLUMNS, TEXT_COLUMNS, History, parted
from orasp.files.meaning.remarks import Routine
from orasp.model.day import Day, unchecked


@dataclass(frozen=True)
class StoredLog:
    """The last rows, as many as `others`, teach no durations."""

    texts: dict[str, list[str]]
    numbers: dict[str, list[float | None]]
    dropped: dict[str, int]
    warnings: tuple[str, ...]
    date_doubt: str
    others: int = 0


def marked(notes: Iterable[str], routine: Collection[str]) -> tuple[str, ...]:
    """JSON forgets which notes are `Routine`, so a file lists those."""
    return tuple(Routine(text) if text in routine else text for text in notes)


def marked_day(day: Day, routine: Collection[str]) -> Day:
    return unchecked(day, warnings=marked(day.warnings, routine))


def stored_log(history: History) -> StoredLog:
    cases = history.rows
    known = [*NUMBER_COLUMNS, *(name for name in EVENT_COLUMNS if cases[name].notna().any())]
    texts = {name: cases[name].tolist() for name in TEXT_COLUMNS}
    texts["date"] = cases["date"].dt.strftime("%Y-%m-%d").fillna("").tolist()
    numbers = {name: [None if np.isnan(v) else v for v in cases[name].tolist()] for name in known}
    others = len(cases) - len(history.cases)
    return StoredLog(texts, numbers, history.dropped, history.warnings, history.date_doubt, others)


def history_of(log: StoredLog, routine: Collection[str]) -> History:
    cases = pd.DataFrame({name: log.texts[name] for name in TEXT_COLUMNS}, dtype=str)
    for name in NUMBER_COLUMNS:
        cases[name] = np.array(log.numbers[name], float)
    cases["date"] = pd.to_datetime(log.texts["date"], format="%Y-%m-%d")
    for name in EVENT_COLUMNS:
        cases[name] = np.array(log.numbers[name], float) if name in log.numbers else np.nan
    cases["teaches"] = cases.index < len(cases) - log.others
    done = cases["actual_min"][cases["teaches"] | (cases["cancelled"] != 1)]
    if not (cases["teaches"].any() and done.between(1e-9, 1e4).all()):
        raise ValueError("impossible durations")
    notes = marked(log.warnings, routine)
    return replace(parted(cases), dropped=log.dropped, warnings=notes, date_doubt=log.date_doubt)


@cache
def schema(kind: type) -> Any:
    """Validates a type's JSON, and writes it."""
    from pydantic import TypeAdapter  # slow to import

    return TypeAdapter(kind)
