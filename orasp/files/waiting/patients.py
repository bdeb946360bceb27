"""The rows of a waiting list: who each is, how soon they are due, and whether they are ready."""

import re
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from itertools import chain, count
from typing import Any

from orasp.files.cells.grids import Grid
from orasp.files.cells.places import row_list
from orasp.files.meaning.cell_words import is_placeholder
from orasp.files.meaning.extract import Extract, extract
from orasp.files.meaning.findings import Findings
from orasp.files.meaning.headings.vocabulary import key
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.layout.header_rows import header_of
from orasp.files.meaning.remarks import Ask, Question, Routine
from orasp.files.meaning.rows.case_list import as_cases
from orasp.files.meaning.rows.case_rows import leaving_out
from orasp.files.meaning.rows.patients import PATIENT_NUMBER
from orasp.files.meaning.tables import tidy
from orasp.files.meaning.values import yes_or_no
from orasp.files.meaning.waiting_columns import WAITS, waiting_matching
from orasp.files.waiting import words
from orasp.files.waiting.dating import date_in
from orasp.model.errors import Origin, Problem
from orasp.model.words import quoted

_BOOKING = ("date", "room")


def waiting_extract(grid: Grid, choices: ImportChoices) -> Extract:
    """Raises `Question` before it keeps a hospital number."""
    matched = choices.matched()
    found = waiting_matching(grid, matched)
    matched |= {key(heading): column for heading, column in found.items()}
    if heading := _only_id(grid, matched):
        if choices.patient_numbers is None:
            raise _may_keep(grid.label, heading)
        matched[key(heading)] = "patient_number"  # if dropped, it only finds who is booked
        found |= {heading: "patient_number"} if choices.patient_numbers == "keep" else {}
    table = extract(grid, "cases", matched, sparse=_BOOKING)
    if read := [f"'{tidy(h)}' as {column}" for h, column in found.items() if h != column]:
        table = table.noting(Routine(f"read {', '.join(read)}."))
    return table


def _only_id(grid: Grid, matched: Mapping[str, str]) -> str:
    """The heading of the patients' numbers, if the cases have no id. A row's count is none."""
    header = header_of(grid, "cases", matched)
    if "case_id" in header.found - header.vague:
        return ""
    pairs = zip(grid.rows[header.index], header.columns, strict=True)
    free = (heading for heading, column in pairs if not column and key(heading) not in matched)
    return next((heading for heading in free if PATIENT_NUMBER.fullmatch(key(heading))), "")


def _may_keep(label: str, heading: str) -> Question:
    message = f"Only '{tidy(heading)}' tells the patients apart, and it identifies them."
    remedy = (
        "Keep it in the bookings (--patient-numbers keep), "
        "or name each patient by their row in the file (--patient-numbers drop)."
    )
    stored = "A remembered department then stores it too."
    answers = {"keep": "Yes, show it in the bookings", "drop": "No, use the file's row numbers"}
    ask = Ask("patient_numbers", f"{message} May it be kept? {stored}", answers)
    return Question([Problem(message, remedy, Origin(label))], [ask])


def as_patients(tables: Sequence[Extract], choices: ImportChoices) -> list[Extract]:
    """Those who wait or are booked, each once and with an id."""
    lists = [_noted(as_cases(_with_statuses(table, choices), choices)) for table in tables]
    is_alone = sum("case_id" not in table.cells for table in lists) < 2
    lists = [_with_row_ids(table, "Row" if is_alone else f"{table.label} row") for table in lists]
    lists = [_without_booked(table, lists) for table in lists]
    return lists if choices.patient_numbers == "drop" else _with_numbers(lists)


def _noted(table: Extract) -> Extract:
    if any(table.column("pin_room")):
        table = table.noting("pin_room is not used in filling sessions.")
    places = list(zip(table.rows, *map(table.column, _BOOKING), strict=True))
    if loose := [row for row, day, room in places if day and not room]:
        table = table.noting(
            f"with a date under '{table.heading('date')}' but no room, these are taken to be "
            f"still waiting: {row_list(loose)}. If they are booked, give each a room."
        )
    unknown = [t for t in dict.fromkeys(table.column("priority")) if words.priority(t) is None]
    if unknown := [text for text in unknown if not is_placeholder(text)]:
        table = table.noting(
            f"under '{table.heading('priority')}', {quoted(unknown)} is read as blank. "
            "Write P1 to P4, or urgent, soon or routine."
        )
    if table.heading("ready") != "ready":
        pairs = zip(table.rows, table.cells["ready"], strict=True)
        if blank := [row for row, text in pairs if _is_blank(text)]:
            heading = table.heading("ready")
            table = table.noting(
                f"with nothing under '{heading}', taken as ready: {row_list(blank)}."
            )
    return table


def _is_blank(text: str) -> bool:
    return text.casefold().strip(" -") in ("", "n/a", "na", "null")


def _with_statuses(table: Extract, choices: ImportChoices) -> Extract:
    if not (statuses := table.cells.get("status")):
        return table
    held = list(map(words.is_held, statuses))
    table = table.with_cells(
        suspended=["yes" if h else t for h, t in zip(held, table.column("suspended"), strict=True)],
        status=["" if h or words.is_waiting(t) else t for h, t in zip(held, statuses, strict=True)],
    )
    gone = {
        k: f"It is marked '{status[:40]}'"
        for k, status in enumerate(statuses)
        if words.is_treated(status) and table.origin(k) not in choices.kept_rows
    }
    if not gone:
        return table
    rows = row_list([table.rows[k] for k in gone])
    return leaving_out(table.noting(f"left out, as they no longer wait: {rows}."), gone)


def _with_row_ids(table: Extract, word: str) -> Extract:
    ids = zip(table.column("case_id"), table.rows, strict=True)
    numbers = ["" if is_placeholder(text) else text for text in table.column("patient_number")]
    return table.with_cells(
        case_id=[own or f"{word} {row}" for own, row in ids], patient_number=numbers
    )


def _without_booked(table: Extract, lists: Sequence[Extract]) -> Extract:
    """A patient whom another file has booked for the same operation waits no more."""
    booked = {
        name
        for other in lists
        if other is not table
        for _, cells in other.records()
        if all(map(cells.get, _BOOKING))
        for name in _names(cells)
    }
    gone = {
        k: "It is booked in another file"
        for k, (_, cells) in enumerate(table.records())
        if booked & _names(cells) and not all(map(cells.get, _BOOKING))
    }
    if not gone:
        return table
    rows = row_list([table.rows[k] for k in gone])
    return leaving_out(table.noting(f"booked in another file, and not booked again: {rows}."), gone)


def _names(cells: Mapping[str, str]) -> set[tuple[str, str]]:
    operation = (cells.get("procedure") or cells.get("specialty", "")).casefold()
    names = re.sub(r" \(\d+\)$", "", cells["case_id"]), cells["patient_number"]
    return {(name, operation) for name in names if name}


def _with_numbers(lists: Sequence[Extract]) -> list[Extract]:
    """A patient's second operation has (2) after their number."""
    rows = (cells for table in lists for _, cells in table.records())
    taken = {cells["case_id"] for cells in rows if not cells["patient_number"]}

    def name(number: str, own: str) -> str:
        if not number:
            return own
        names = chain([number], (f"{number} ({k})" for k in count(2)))
        taken.add(free := next(name for name in names if name not in taken))
        return free

    return [
        t.with_cells(case_id=list(map(name, t.cells["patient_number"], t.cells["case_id"])))
        for t in lists
    ]


def needs_of(
    tables: Sequence[Extract], today: date, findings: Findings
) -> dict[Origin, dict[str, Any]]:
    """The fields of each row's `Patient`, but for its case. A wait counts back from `today`."""
    return {
        origin: _needs(table, origin, cells, today, findings)
        for table in tables
        for origin, cells in table.records()
    }


def _needs(
    table: Extract, origin: Origin, cells: Mapping[str, str], today: date, findings: Findings
) -> dict[str, Any]:
    def value(column: str, parser: Any) -> Any:
        if _is_blank(text := cells.get(column, "")):
            return None
        return findings.value(parser, text, origin, table.heading(column))

    listed, weeks = date_in(cells.get("listed", "")), None
    for column, days in WAITS.items():
        if not listed and (length := value(column, words.wait)) is not None:
            listed, weeks = today - timedelta(round(days * length)), days * length / 7
    return {
        "due": date_in(cells.get("due", "")),
        "listed": listed,
        "weeks_waiting": weeks,
        "priority": words.priority(cells.get("priority", "")),
        "ready": value("ready", words.is_fit) is not False and not value("suspended", yes_or_no),
        "date": date_in(cells.get("date", "")) if cells.get("room") else None,
    }
