"""The bytes of a CSV or text file as rows of cells, whatever its encoding and separator."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice

from orasp.files.cells import code_pages, quotes
from orasp.files.cells.formulas import unshield
from orasp.files.cells.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, check_count
from orasp.files.cells.places import row_list
from orasp.model.errors import InputError, Origin, Problem

SEPARATORS = ",;\t|"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_ROWS = 100


def decode(name: str, data: bytes) -> tuple[str, list[str]]:
    """The file's text, and a warning if its encoding had to be assumed."""
    warnings = []
    try:
        text = data.decode(_unicode_encoding(data))
    except UnicodeDecodeError:
        encoding, kind = code_pages.guess(data)
        text = data.decode(encoding, errors="replace")
        warnings.append(
            f"{name} is not UTF-8, so it was read as {kind}. "
            "If names look wrong, save it as CSV UTF-8."
        )
    text = text.rstrip("\0\x1a")
    if "\0" in text:  # fixed-width exports pad their cells with it
        text = re.sub(r'(?<!\0)\0+(?=[,;\t|"\r\n])', "", text)
    if "\0" in text or text.startswith("%PDF"):
        remedy = "Save it as CSV or as an Excel workbook."
        raise InputError([Problem("This file is not a table.", remedy, Origin(name))])
    return text, warnings


def _unicode_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        high_bytes = data[offset:400:2]
        if high_bytes.count(0) > len(high_bytes) / 2:
            return encoding
    return "utf-8-sig"


def split(name: str, text: str) -> tuple[list[list[str]], list[str]]:
    """The rows, and any warning. A `sep=` line is obeyed and, as in Excel, is not a row."""
    if declared := re.match(r'"?sep=([^\r\n" ])"?[,;\t]*(\r\n|\r|\n)', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(SEPARATORS, key=lambda candidate: _fit(text[:50_000], candidate))
    breaks = max(text.count("\n"), text.count("\r"))
    check_count(name, breaks, MAX_ROWS, "rows")
    check_count(name, text.count(separator), 4 * MAX_CELLS, "cells, with the blank ones")
    text = re.sub(rf'" +(?={re.escape(separator)}|\r|\n|\Z)', '"', text)
    mended: list[int] = []
    rows: list[list[str]] = []
    known: dict[str, str] = {}  # equal cells share their memory
    shielded, cells = "'" in text, 0
    try:
        for row in quotes.records(text, separator, mended):
            while row and not row[-1] and (len(rows) > _SAMPLE_ROWS or len(row) > MAX_COLUMNS):
                row.pop()
            check_count(name, len(row), MAX_COLUMNS, "columns")
            check_count(name, cells := cells + len(row), MAX_CELLS, "cells")
            row = list(map(unshield, row)) if shielded else row
            rows.append(list(map(known.setdefault, row, row))[:])
    except csv.Error:
        remedy = "Close or remove it, or save the file again from a spreadsheet."
        problem = Problem("A quotation mark is out of place.", remedy, Origin(name, len(rows) + 1))
        raise InputError([problem]) from None
    note = f"{name}: a quotation mark without a partner was read as text: {row_list(mended)}."
    return rows, [note] if mended else []


def _fit(sample: str, separator: str) -> tuple[int, int]:
    """How many rows a separator cuts into the same number of cells, and that number."""
    rows = islice(csv.reader(io.StringIO(sample, newline=""), delimiter=separator), _SAMPLE_ROWS)
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if separator == "|" and len(widths) > 1:  # it also joins lists, so it must fit every row
        return 0, 0
    return max(((count, width) for width, count in widths.items()), default=(0, 0))
