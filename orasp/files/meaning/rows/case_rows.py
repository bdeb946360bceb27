"""What the rows of a case list mean: cases called off, placeholders, one case on several rows."""

from collections.abc import Callable, Collection
from dataclasses import replace

from orasp.files.meaning.cell_words import (
    is_called_off,
    is_going_ahead,
    is_local,
    is_placeholder,
    says_only_called_off,
)
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.headings.vocabulary import MORE_SURGEONS, RULE_COLUMNS
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.remarks import LeftOut, Routine
from orasp.files.meaning.rows.columns import parsed
from orasp.files.meaning.values import means_no
from orasp.model.errors import Origin
from orasp.model.words import counted, quoted

_MAY_BE_OPEN = ("surgeon", "anesthesiologist", "room", "start", "end")
_JOINS = {"procedure": " + ", "surgeon": "|", "equipment": "|"}
_MAY_DIFFER = (*_JOINS, *RULE_COLUMNS, *MORE_SURGEONS)


def called_off(table: Extract) -> list[str]:
    """For each row, the word that says it is called off, or nothing."""
    tests: dict[str, Callable[[str], bool]] = {
        "status": is_called_off,
        "cancelled": lambda text: not (means_no(text) or is_placeholder(text)),
        "room": says_only_called_off,
        "start": says_only_called_off,
    }
    reasons = [""] * len(table.rows)
    for column in (column for column in tests if column in table.cells):
        texts = table.cells[column]
        for k, gone in enumerate(parsed(texts, tests[column])):
            if gone and not reasons[k]:
                reasons[k] = "Cancelled" if column == "cancelled" else texts[k]
    return reasons


def without_called_off(table: Extract, choices: ImportChoices) -> Extract:
    reasons = called_off(table)
    gone = [k for k, why in enumerate(reasons) if why and table.origin(k) not in choices.kept_rows]
    statuses = dict.fromkeys(
        s for s, why in zip(table.column("status"), reasons, strict=True) if not why
    )
    if odd := [s for s in statuses if not (is_going_ahead(s) or is_placeholder(s))]:
        table = table.noting(f"cases with the status {quoted(odd)} are planned like the others.")
    if not gone:
        return table
    names = quoted([case_name(table, k) for k in gone], 10)
    table = table.noting(f"{counted(len(gone), 'case')} left out as cancelled or put off: {names}.")
    return leaving_out(table, {k: f"It is marked '{reasons[k][:40]}'" for k in gone})


def leaving_out(table: Extract, reasons: dict[int, str], is_layout: bool = False) -> Extract:
    rows = (
        LeftOut(table.origin(k), reason, case_name(table, k), is_layout=is_layout)
        for k, reason in reasons.items()
    )
    kept = table.keeping([k for k in range(len(table.rows)) if k not in reasons])
    return replace(kept, left_out=(*table.left_out, *rows))


def case_name(table: Extract, row: int) -> str:
    names = (table.cells[c][row] for c in ("case_id", "procedure") if c in table.cells)
    return next(filter(None, names), f"row {table.rows[row]}")


def without_placeholders(table: Extract) -> Extract:
    """TBD is no surgeon, and None is no anesthesiologist."""
    for column in (column for column in _MAY_BE_OPEN if column in table.cells):
        texts = table.cells[column]
        if column in ("start", "end") and table.table != "cases":
            continue
        blank = {
            text
            for text in set(texts) - {""}
            if is_placeholder(text)
            or says_only_called_off(text)
            or (column == "anesthesiologist" and is_local(text))
        }
        if blank:
            note = Routine(
                f"under '{table.heading(column)}', {quoted(sorted(blank))} is read as blank."
            )
            table = table.noting(note, **{column: ["" if t in blank else t for t in texts]})
    return table


def one_row_a_case(table: Extract, kept: Collection[Origin]) -> Extract:
    """Join the rows of a case that differ only in procedure, surgeon or what they need.

    A further row that is `kept` becomes a case of its own, with its row's number after the id.
    """
    if "case_id" not in table.cells:
        return table
    cells = {name: list(texts) for name, texts in table.cells.items()}
    same = [texts for name, texts in cells.items() if name not in _MAY_DIFFER]
    firsts: dict[tuple[str, ...], int] = {}
    joined: dict[int, int] = {}
    for k, traits in enumerate(zip(*same, strict=True)):
        first = firsts.setdefault(traits, k) if cells["case_id"][k] else k
        if first != k and table.origin(k) in kept and table.origin(first) not in kept:
            cells["case_id"][k] += f"-{table.rows[k]}"
            continue
        for name in (name for name in _JOINS if name in cells):
            parts = cells[name][first].split(_JOINS[name])
            if first != k and cells[name][k] not in ("", *parts):
                cells[name][first] = _JOINS[name].join(filter(None, [*parts, cells[name][k]]))
                joined[k] = first
        if k in joined:
            _join_rules(cells, first, k)
    if not joined:
        return table.with_cells(**cells)
    names = quoted(list(dict.fromkeys(cells["case_id"][k] for k in sorted(joined))))
    table = table.noting(f"{names} is on several rows, which are read as one case.", **cells)
    reasons = {k: f"Read as part of the case in row {table.rows[j]}" for k, j in joined.items()}
    return leaving_out(table, reasons, is_layout=True)


def _join_rules(cells: dict[str, list[str]], first: int, other: int) -> None:
    """A case needs no anesthesiologist only if none of its rows does."""
    for texts in (cells[name] for name in ("position", "list_order") if name in cells):
        texts[first] = texts[first] or texts[other]
    if kinds := cells.get("anesthesia"):
        kinds[first] = min(kinds[first], kinds[other], key=lambda kind: (kind == "none", not kind))
