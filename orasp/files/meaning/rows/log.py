"""Read a hospital's case log."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import partial

import numpy as np
import pandas as pd

from orasp.durations.history import TEXT_COLUMNS, History
from orasp.files.cells.grids import Source, read_grids
from orasp.files.meaning import values
from orasp.files.meaning.extract import MAX_PROBLEMS, Extract, extract
from orasp.files.meaning.headings.words import plain_words
from orasp.files.meaning.import_choices import (
    DATE_ORDERS,
    ImportChoices,
    is_matching,
    with_saved_matchings,
)
from orasp.files.meaning.layout.overlaps import without_overlap
from orasp.files.meaning.layout.sheet_choice import as_seen
from orasp.files.meaning.remarks import LeftOut, Routine
from orasp.files.meaning.rows.case_rows import called_off, without_placeholders
from orasp.files.meaning.rows.case_rules import with_surgeons
from orasp.files.meaning.rows.clocks import with_plain_clocks
from orasp.files.meaning.rows.columns import (
    Dates,
    elapsed,
    minutes_per_unit,
    parsed,
    prefers_stamps,
)
from orasp.files.meaning.rows.needs import durations_wanted
from orasp.files.meaning.urgency import due_within, is_elective
from orasp.model.clock import MINUTES_PER_DAY
from orasp.model.errors import InputError, Origin, Problem, refuse
from orasp.model.records import ANY_SPECIALTY, Urgent
from orasp.model.words import quoted

# The classes that teach no durations. Others that are urgent, such as add-ons, do.
_EMERGENCY = re.compile(
    r"(yes|y|true|1|1\.0|x|ja|j|oui|si|e)$|emerg|urgen|immediat|notfall|non.?elect|trauma|stat$"
)
_DETAILS = ("date", "specialty", "procedure")  # an id may be a patient's number
_ROW_REASONS = {"emergencies": "an emergency"}


def read_history(
    *sources: Source,
    columns: Mapping[str, str] | None = None,
    date_order: str | None = None,
    duration_unit: str | None = None,
    include_emergencies: bool = False,
    sheets: Sequence[str] | str = (),
) -> History:
    """Read a case log. The keywords are those of `read_day`."""
    choices = ImportChoices(
        columns=columns or {},
        date_order=date_order,
        duration_unit=duration_unit,
        include_emergencies=include_emergencies,
        sheets=(sheets,) if isinstance(sheets, str) else tuple(sheets),
    )
    return load_history(sources, choices)


def load_history(sources: Iterable[Source], choices: ImportChoices) -> History:
    return history_of(log_extracts(sources, choices, alone=True), choices)


def log_extracts(
    sources: Iterable[Source], choices: ImportChoices, alone: bool = False
) -> list[Extract]:
    """The tables in the sources, as logs. Sheets of notes beside a real log are left out."""
    grids = [grid for source in sources for grid in read_grids(source)]
    choices = with_saved_matchings(choices, grids)
    grids, matched = as_seen(grids, choices, alone), choices.matched()
    tables = [extract(grid, "history", matched) for grid in grids if not is_matching(grid)]
    return without_overlap(list(filter(is_log, tables)), grids, choices) or tables[:1]


def is_log(table: Extract) -> bool:
    return "actual_min" in table.cells or {"actual_start", "actual_end"} <= set(table.cells)


def history_of(tables: Sequence[Extract], choices: ImportChoices) -> History:
    """The usable rows. Raises `InputError` if there are none, or a needed column is missing."""
    return _read(tables, choices)[0]


def read_log(tables: Sequence[Extract], choices: ImportChoices) -> tuple[History, list[LeftOut]]:
    """As `history_of`, and each row that teaches no duration."""
    history, verdicts = _read(tables, choices)
    left_out: list[LeftOut] = []
    for table in tables:
        own, verdicts = verdicts[: len(table.rows)], verdicts[len(table.rows) :]
        details = [table.cells[column] for column in _DETAILS if column in table.cells]
        lengths = table.column("actual_min")
        left_out += (replace(row, table=table.table) for row in table.left_out)
        for k, (why, is_usable) in enumerate(own.tolist()):
            if not why:
                continue
            what = " · ".join(filter(None, (texts[k] for texts in details)))
            what += f" · duration {lengths[k]}" * bool(what and lengths[k])
            reason = _ROW_REASONS.get(why, why)
            left_out.append(LeftOut(table.origin(k), reason, what, is_usable, table.table))
    return history, left_out


def _read(tables: Sequence[Extract], choices: ImportChoices) -> tuple[History, np.ndarray]:
    """The history, and for each row why it is left out, if it is, and whether it could be used."""
    refuse(problem for table in tables for problem in table.problems[:MAX_PROBLEMS])
    origin = Origin(tables[0].label if tables else "")
    if not tables:
        raise InputError([Problem("There is no column of real durations.", "Give a case log.")])
    for table in (table for table in tables if not is_log(table)):
        raise durations_wanted(table, "actual_min")
    tables = [with_plain_clocks(without_placeholders(with_surgeons(table))) for table in tables]
    warnings = [warning for table in tables for warning in table.warnings]
    dates = [Dates(table, choices) for table in tables]
    frames = [
        _frame(table, days, choices, warnings) for table, days in zip(tables, dates, strict=True)
    ]
    rows = pd.concat(frames, ignore_index=True)
    why, dropped = _reasons(rows, choices)
    verdicts = pd.concat([why, _is_usable(rows)], axis=1).to_numpy()
    cases, others = _parted(rows, why == "")
    if cases.empty:
        reasons = ", ".join(f"{count:,} {reason}" for reason, count in dropped.items()) or "no rows"
        remedy = "Check the matching of its columns."
        raise InputError([Problem(f"No row of the log can be used: {reasons}.", remedy, origin)])
    for column in TEXT_COLUMNS:
        cases[column], others[column] = spelt_alike(cases[column], others[column])
    doubt = next((str(days.doubt()) for days in dates if len(days.orders) > 1), "")
    return History(cases, dropped, tuple(warnings), doubt, others), verdicts


def spelt_alike(names: pd.Series, others: pd.Series) -> tuple[pd.Series, pd.Series]:
    """Both in the spellings that are commonest among the first."""
    counts = dict.fromkeys(others.unique(), 0) | names.value_counts().to_dict()
    spellings = commonest_spellings(counts)
    return names.map(spellings), others.map(spellings).astype(str)


def commonest_spellings(counts: dict) -> dict[str, str]:
    """For names that differ only in letter case, the spelling that is used most."""
    best: dict[str, str] = {}
    for name, _ in Counter(counts).most_common():
        best.setdefault(name.casefold(), name)
    return {name: best[name.casefold()] for name in counts}


def _frame(
    table: Extract, dates: Dates, choices: ImportChoices, warnings: list[str]
) -> pd.DataFrame:
    order = dates.orders[0]
    frame = pd.DataFrame({name: table.column(name) for name in TEXT_COLUMNS}, dtype=str)
    for name in ("actual_min", "booked_min"):
        unit, guesses = minutes_per_unit(table, name, choices)
        warnings += guesses
        frame[name] = np.array(
            parsed(table.column(name), partial(values.minutes, unit=unit)), float
        )
    blank = frame["actual_min"].isna() | ((frame["actual_min"] > 0) & prefers_stamps(table))
    starts, ends = table.column("actual_start"), table.column("actual_end")
    spans = [elapsed(starts[k], ends[k], order) for k in np.flatnonzero(blank)]
    stated = frame.loc[blank, "actual_min"]
    frame.loc[blank, "actual_min"] = pd.Series(spans, stated.index, float).fillna(stated)
    for name in ("actual_start", "booked_start"):
        frame[name] = np.array(parsed(table.column(name), values.time_of_day), float)
    frame["date"] = pd.to_datetime(pd.Series(dates.read(order), dtype=object))
    flags = parsed(
        table.column("emergency"), lambda text: bool(_EMERGENCY.match(plain_words(text)))
    )
    frame["emergency"] = np.array(flags, bool)
    frame["within_min"] = _urgencies(table, frame["emergency"], warnings)
    frame["urgent"] = frame["within_min"].notna() * 1.0 if "emergency" in table.cells else np.nan
    frame["cancelled"] = np.array(called_off(table), bool) * 1.0
    if not (frame["cancelled"].any() or {"status", "cancelled"} & table.cells.keys()):
        frame["cancelled"] = np.nan
    kept = {origin.row for origin in choices.kept_rows if origin.file == table.label}
    frame["kept"] = np.isin(table.rows, list(filter(None, kept)))
    frame["repeated"] = _repeats(table, frame)
    if "specialty" not in table.cells:
        frame["specialty"] = ANY_SPECIALTY
    return frame


def _urgencies(table: Extract, emergency: pd.Series, warnings: list[str]) -> pd.Series:
    """The minutes within which each urgent case was due."""
    if "emergency" not in table.cells:
        return pd.Series(np.nan, emergency.index)
    texts, heading = table.column("emergency"), table.heading("emergency")
    due = pd.Series(parsed(texts, partial(due_within, heading=heading)), dtype=float)
    due = due.mask(due.isna() & emergency, Urgent.within_min)
    if odd := [text for text in pd.Series(texts)[due.isna()].unique() if not is_elective(text)]:
        note = f"{table.label}: under '{heading}', {quoted(odd)} is read as not urgent."
        warnings.append(Routine(note))
    return due


def _repeats(table: Extract, frame: pd.DataFrame) -> pd.Series:
    """Further rows of one case: its id, or its room and date, and the same times."""
    same = frame[["date", "actual_start", "actual_min", "room"]].assign(
        cancelled=frame["cancelled"] == 1
    )
    if "case_id" in table.cells:
        ids = np.array(table.cells["case_id"], object)
        return same.assign(case=pd.factorize(ids)[0]).duplicated() & (ids != "")
    placed = (frame["room"] != "") & frame["date"].notna() & frame["actual_start"].notna()
    return same.duplicated() & placed


def _reasons(cases: pd.DataFrame, choices: ImportChoices) -> tuple[pd.Series, dict[str, int]]:
    """The first reason why each row teaches no duration, or "", and the reasons' counts."""
    minutes, dropped = cases["actual_min"], {}
    reasons = {
        "cancelled": cases["cancelled"] == 1,
        "repeating an earlier row's case": cases["repeated"],
        "emergencies": cases["emergency"] & (not choices.include_emergencies),
        "without a specialty": cases["specialty"] == "",
        "without a readable duration": minutes.isna(),
        "with a duration of zero or less": minutes <= 0,
        "lasting more than a day": minutes > MINUTES_PER_DAY,
    }
    why = pd.Series("", cases.index, object)
    is_kept = cases["kept"] & _is_usable(cases)
    for reason, rows in reasons.items():
        if (rows := rows & ~is_kept & (why == "")).any():
            why[rows], dropped[reason] = reason, int(rows.sum())
    return why, dropped


def _is_usable(cases: pd.DataFrame) -> pd.Series:
    return (cases["specialty"] != "") & (cases["actual_min"] > 0)


def _parted(cases: pd.DataFrame, keep: pd.Series) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The rows that teach durations, and the urgent and cancelled others."""
    minutes = cases["actual_min"]
    cases.loc[keep & (cases["cancelled"] == 1), "cancelled"] = 0.0  # put back, so it was done
    cases["booked_min"] = cases["booked_min"].where(cases["booked_min"].between(1, MINUTES_PER_DAY))
    gone = cases["cancelled"] == 1
    done = (cases["urgent"] == 1) & minutes.between(0, MINUTES_PER_DAY, inclusive="right")
    other = ~keep & ~cases["repeated"] & (gone | done)
    cases = cases.drop(columns=["emergency", "repeated", "kept"])
    cases.loc[gone, ["actual_min", "actual_start"]] = 0.0, np.nan
    return cases[keep].reset_index(drop=True), cases[other].reset_index(drop=True)


def log_before(table: Extract, day: date, choices: ImportChoices) -> History | None:
    """The days before `day` in a case list, if they have real times."""
    if not is_log(table):
        return None
    dates = Dates(table, choices)
    days = dates.read(dates.orders[0])
    past = table.keeping([k for k, own in enumerate(days) if own and own < day])
    names = {"mean_min": "booked_min", "start": "booked_start"}
    log = replace(
        past,
        table="history",
        matching=tuple((heading, names.get(name, name)) for heading, name in past.matching),
        cells={names.get(name, name): texts for name, texts in past.cells.items()},
        warnings=(),
    )
    try:
        return history_of([log], replace(choices, date_order=DATE_ORDERS[dates.orders[0]]))
    except InputError:
        return None
