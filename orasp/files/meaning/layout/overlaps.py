"""Sheets that must not be added up: those with the same cases, and those of different days."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from orasp.files.cells.grids import Grid
from orasp.files.meaning.dates import readings
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.layout.captions import WEEKDAYS, names_a_day
from orasp.files.meaning.layout.sheet_choice import JOINT, chosen_sheets, sheet_key
from orasp.files.meaning.remarks import Ask, Question, Routine
from orasp.model.errors import Origin, Problem
from orasp.model.words import counted, quoted


def without_overlap(
    tables: Sequence[Extract], grids: Sequence[Grid], choices: ImportChoices
) -> list[Extract]:
    """The tables, less the sheets of other days. Raises `Question` where the user must choose."""
    kept, wanted = list(tables), chosen_sheets(choices)
    for book in dict.fromkeys(grid.book for grid in grids if grid.sheet):
        names = {grid.label: grid.sheet for grid in grids if grid.book == book}
        if wanted & set(map(sheet_key, names.values())):
            continue
        kept = _of_one_day(kept, book, names, choices)
        lists = [t for t in kept if t.label in names and t.table in ("cases", "history")]
        pairs = [pair for pair in combinations(lists, 2) if _overlap(*pair)]
        if rivals := [table for table in lists if any(table in pair for pair in pairs)]:
            raise _question(book, names, rivals, "hold some of the same cases")
    return kept


def _of_one_day(
    tables: list[Extract], book: str, names: dict[str, str], choices: ImportChoices
) -> list[Extract]:
    days = [t for t in tables if t.table == "cases" and names_a_day(names.get(t.label, ""))]
    if len(days) < 2:
        return tables
    fitting = [table for table in days if _is_on(names[table.label], choices)]
    if len(fitting) != 1:
        raise _question(book, names, days, "are for different days")
    note = Routine(
        f"{book}: of its sheets for {len(days)} days, '{names[fitting[0].label]}' was read."
    )
    chosen = replace(fitting[0], warnings=(*fitting[0].warnings, note))
    return [chosen if t in fitting else t for t in tables if t in fitting or t not in days]


def _is_on(sheet: str, choices: ImportChoices) -> bool:
    day, other = readings(choices.date or "")
    if day is None or day != other:
        return False
    if not re.search(r"\d", sheet):
        return bool(re.fullmatch(WEEKDAYS[day.weekday()], sheet_key(sheet)))
    found = readings(sheet) if any(readings(sheet)) else readings(f"{sheet} {day.year}")
    orders = {"day-first": found[:1], "month-first": found[1:]}
    return day in orders.get(choices.date_order or "", found)


def _overlap(first: Extract, second: Extract) -> bool:
    shared = [c for c in first.cells if any(first.cells[c]) and any(second.cells.get(c, ()))]
    if first.table != second.table or not shared:
        return False
    by_id = "case_id" in shared and not (_counts_rows(first) and _counts_rows(second))
    if by_id:
        shared = [column for column in shared if column in ("case_id", "date", "specialty")]
    elif first.table == "cases" and {"case_id", "procedure"} <= set(shared):
        shared = [column for column in shared if column not in ("start", "end", "mean_min")]
    ones, others = (
        Counter(zip(*(table.cells[column] for column in shared), strict=True))
        for table in (first, second)
    )
    both, fewer = ones & others, min(len(first.rows), len(second.rows))
    if by_id:
        return any(row[shared.index("case_id")] for row in both)
    if {"case_id", "start", "actual_start", "date"} & set(shared):
        return 2 * both.total() >= fewer + (fewer < 3)
    return both.total() == fewer > 1  # rows that say so little are often alike by chance


def _counts_rows(table: Extract) -> bool:
    return all(text in ("", str(k)) for k, text in enumerate(table.cells["case_id"], start=1))


def _question(book: str, names: dict[str, str], rivals: list[Extract], fault: str) -> Question:
    """Each answer keeps the workbook's other sheets, such as its rooms."""
    sheets = {names[table.label]: table for table in rivals}
    others = [name for name in names.values() if name not in sheets]
    message = f"The sheets {quoted(list(sheets), 20)} {fault}."
    flags = " ".join(f'--sheet "{name}"' for name in [next(iter(sheets)), *others])
    answers = {
        JOINT.join([name, *others]): f"{name} ({counted(len(table.rows), 'row')})"
        for name, table in sheets.items()
    }
    problem = Problem(message, f"Choose the sheets to read (such as {flags}).", Origin(book))
    return Question([problem], [Ask("sheets", f"{message} Which is to be read?", answers)])
