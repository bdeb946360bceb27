"""The sheets of an xlsx, xls or ods workbook as rows of text."""

import re
from datetime import date, datetime, time, timedelta

from orasp.files.cells import cell_reader
from orasp.files.cells.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, check_count, too_large
from orasp.files.cells.looks import Sheet
from orasp.files.cells.places import column_letters
from orasp.model.clock import clock
from orasp.model.errors import InputError, Origin, Problem
from orasp.model.words import number_text
from orasp.runtime.children import ChildFailed, ask

SECONDS = 120
_EPOCHS = {1899: datetime(1899, 12, 31), 1900: datetime(1899, 12, 31), 1904: datetime(1904, 1, 1)}
_ODS_TIME = re.compile(r"PT(\d{1,4})H(\d\d)M(\d\d)(?:[.,]\d+)?S")


def read_sheets(name: str, data: bytes) -> list[Sheet]:
    """Each sheet's rows from row 1, with the values that formulas last had."""
    try:
        sheets = ask(cell_reader.__name__, (data, MAX_CELLS), SECONDS)
    except TimeoutError:
        raise too_large(name, f"can be read in {SECONDS} seconds") from None
    except ChildFailed as failure:
        raise _refusal(name, failure) from None
    if isinstance(sheets, tuple):
        raise _too_far(name, *sheets)
    for _, rows, _ in sheets:
        check_count(name, len(rows), MAX_ROWS, "rows")
        check_count(name, max(map(len, rows), default=0), MAX_COLUMNS, "columns")
        rows[:] = ([_text(cell) for cell in row] for row in rows)
    return sheets


def _too_far(name: str, sheet: str, row: int, column: int) -> InputError:
    message = f"It has more than {MAX_CELLS:,} cells, counting up to its last used row and column."
    remedy = "Delete any stray cell that far out, or export only the rows and columns you need."
    origin = Origin(f"{name}, sheet {sheet}", row + 1)
    return InputError([Problem(message, remedy, origin, column_letters(column))])


def _refusal(name: str, failure: ChildFailed) -> InputError:
    if re.search(rb"(?i)memory|cell limit", failure.errors):
        return too_large(name, f"{MAX_CELLS:,} cells, counting up to its last used row and column")
    remedy = "Remove any password, and save it again as .xlsx or CSV."
    return InputError([Problem("This workbook cannot be opened.", remedy, Origin(name))])


def _text(cell: object) -> str:
    match cell:
        case str():
            if cell.startswith("PT") and (span := _ODS_TIME.fullmatch(cell)):
                return clock(int(span[1]) * 60 + int(span[2]) + int(span[3]) / 60)
        case bool():
            return "yes" if cell else "no"
        case float():
            return number_text(float(f"{cell:.15g}"))
        case timedelta():
            return clock(cell.total_seconds() / 60)
        case time():
            return clock(cell.hour * 60 + cell.minute + cell.second / 60)
        case date() if cell.year in _EPOCHS:  # a time from midnight on, such as 26:00
            moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time())
            return _text(moment - _EPOCHS[cell.year])
    return str(cell)
