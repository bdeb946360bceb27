"""The sheets of an xlsx, xls or ods workbook as rows of text."""

import pickle
import re
import subprocess
import sys
from datetime import date, datetime, time, timedelta

from orasp.files.cells import cell_reader
from orasp.files.cells.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, check_count, too_large
from orasp.model.clock import clock
from orasp.model.errors import InputError, Origin, Problem
from orasp.model.words import number_text

SECONDS = 120
_SPREADSHEET_EPOCH = datetime(1899, 12, 31)


def read_sheets(name: str, data: bytes) -> dict[str, list[list[str]]]:
    """Each sheet's rows from row 1, with the values that formulas last had."""
    command = [sys.executable, "-P", cell_reader.__file__, str(MAX_CELLS)]
    try:
        done = subprocess.run(
            command, input=data, capture_output=True, timeout=SECONDS, check=False
        )
    except subprocess.TimeoutExpired:
        raise too_large(name, f"can be read in {SECONDS} seconds") from None
    if done.returncode == cell_reader.TOO_LARGE or re.search(
        rb"(?i)memory|cell limit", done.stderr
    ):
        raise too_large(name, f"{MAX_CELLS:,} cells, counting up to its last used row and column")
    if done.returncode:
        remedy = "Remove any password, and save it again as .xlsx or CSV."
        raise InputError([Problem("This workbook cannot be opened.", remedy, Origin(name))])
    sheets = pickle.loads(done.stdout)  # from our own script
    for rows in sheets.values():
        check_count(name, len(rows), MAX_ROWS, "rows")
        check_count(name, max(map(len, rows), default=0), MAX_COLUMNS, "columns")
        rows[:] = ([_text(cell) for cell in row] for row in rows)
    return sheets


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
