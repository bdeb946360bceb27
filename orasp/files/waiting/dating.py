"""The dates of a waiting list and its sessions, which are usually written the same way."""

from collections.abc import Sequence
from datetime import date

from orasp.files.meaning.cell_words import is_placeholder
from orasp.files.meaning.dates import DATE_REMEDY, readings, split_stamp
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.findings import Findings
from orasp.files.meaning.import_choices import DATE_ORDERS, ImportChoices
from orasp.files.meaning.rows.columns import Dates
from orasp.model.errors import Problem

_COLUMNS = ("date", "due", "listed")


def with_iso_dates(
    tables: Sequence[Extract], choices: ImportChoices, findings: Findings
) -> list[Extract]:
    """A file whose dates read both ways follows the others. Raises `DateOrderUnknown`."""
    dates = [Dates(_one_column(table), choices) for table in tables]
    shown = {
        own.orders[0]: table.label
        for table, own in zip(tables, dates, strict=True)
        if len(own.orders) == 1 and any(None in (p := readings(t)) and any(p) for t in own.texts)
    }
    dated = []
    for table, own in zip(tables, dates, strict=True):
        order = own.orders[0]
        if len(own.orders) > 1:
            if len(shown) != 1:
                raise own.doubt()
            ((order, other),) = shown.items()
            table = table.noting(f"its dates are read as {DATE_ORDERS[order]}, as in {other}.")
        columns = (column for column in _COLUMNS if column in table.cells)
        dated.append(table.with_cells(**{c: _iso(table, c, order, findings) for c in columns}))
    return dated


def date_in(text: str) -> date | None:
    """From a cell that `with_iso_dates` has written."""
    return date.fromisoformat(text) if text else None


def _one_column(table: Extract) -> Extract:
    texts = sorted({text for column in _COLUMNS for text in table.column(column)})
    return Extract(table.label, table.table, (), [0] * len(texts), {"date": texts})


def _iso(table: Extract, column: str, order: int, findings: Findings) -> list[str]:
    texts = table.cells[column]
    days = {text: readings(split_stamp(text)[0])[order] for text in set(texts)}
    findings.problems += (
        Problem(
            f"'{text[:60]}' is not a date.", DATE_REMEDY, table.origin(k), table.heading(column)
        )
        for k, text in enumerate(texts)
        if not days[text] and not is_placeholder(text)
    )
    return [str(days[text] or "") for text in texts]
