"""The sheets of an xlsx, xls or ods workbook as rows of text."""

import io
from datetime import date, datetime, time, timedelta

from python_calamine import CalamineError, CalamineWorkbook

from orasp.clock import clock
from orasp.errors import InputError, Origin, Problem
from orasp.files.values import number_text

_SPREADSHEET_EPOCH = datetime(1899, 12, 31)


def read_sheets(name: str, data: bytes) -> dict[str, list[list[str]]]:
    """Each sheet's rows from row 1, with the values that formulas last had."""
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return {
            sheet: [
                [_text(cell) for cell in row]
                for row in book.get_sheet_by_name(sheet).to_python(skip_empty_area=False)
            ]
            for sheet in book.sheet_names
        }
    except CalamineError:
        remedy = "Remove any password, and save it again as .xlsx or CSV."
        problem = Problem("This workbook cannot be opened.", remedy, Origin(name))
        raise InputError([problem]) from None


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
