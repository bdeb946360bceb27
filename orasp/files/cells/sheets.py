"""The sheets of an xlsx, xls or ods workbook as rows of text."""

import re
from datetime import date, datetime, time, timedelta

from orasp.files.cells import cell_reader
from orasp.files.cells.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, check_count, too_large
from orasp.model.clock import clock
from orasp.model.errors import InputError, Origin, Problem
from orasp.model.words import number_text
from orasp.runtime.children import ChildFailed, ask

SECONDS = 120
_SPREADSHEET_EPOCH = datetime(1899, 12, 31)


def read_sheets(name: str, data: bytes) -> dict[str, list[list[str]]]:
    """Each sheet's rows from row 1, with the values that formulas last had."""
    try:
        sheets = ask(cell_reader.__name__, (data, MAX_CELLS), SECONDS)
    except TimeoutError:
        raise too_large(name, f"can be read in {SECONDS} seconds") from None
    except ChildFailed as failure:
        raise _refusal(name, failure) from None
    for rows in sheets.values():
        check_count(name, len(rows), MAX_ROWS, "rows")
        check_count(name, max(map(len, rows), default=0), MAX_COLUMNS, "columns")
        rows[:] = ([_text(cell) for cell in row] for row in rows)
    return sheets


def _refusal(name: str, failure: ChildFailed) -> InputError:
    if failure.status == cell_reader.TOO_LARGE or re.search(
        rb"(?i)memory|cell limit", failure.errors
    ):
        return too_large(name, f"{MAX_CELLS:,} cells, counting up to its last used row and column")
    remedy = "Remove any password, and save it again as .xlsx or CSV."
    return InputError([Problem("This workbook cannot be opened.", remedy, Origin(name))])


def _text(cell: object) -> str:
    match cell:
        case bool():
            return "yes" if cell else "no"
        case float():
            return number_text(float(f"{cell:.15g}"))
        case timedelta():
            return clock(cell.total_seconds() / 60)
        case time():
            return clock(cell.hour * 60 + cell.minute + cell.second / 60)
        case datetime() if cell.year <= 1900:  # a time past midnight, such as 26:00
            return _text(cell - _SPREADSHEET_EPOCH)
        case date():
            return str(cell)
    return str(cell)
