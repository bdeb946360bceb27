"""The bytes of a CSV or text file as rows of cells, whatever its encoding and separator."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice

from charset_normalizer import from_bytes

from orasp.files.cells.formulas import unshield
from orasp.files.cells.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, check_count
from orasp.model.errors import InputError, Origin, Problem

SEPARATORS = ",;\t|"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "gb18030", "cp932", "cp949", "cp950"]
_SAMPLE_ROWS = 100


def decode(name: str, data: bytes) -> tuple[str, list[str]]:
    """The file's text, and a warning if its encoding had to be assumed."""
    warnings = []
    try:
        text = data.decode(_unicode_encoding(data))
    except UnicodeDecodeError:
        encoding, kind = _code_page(data)
        text = data.decode(encoding, errors="replace")
        warnings.append(
            f"{name} is not UTF-8, so it was read as {kind}. "
            "If names look wrong, save it as CSV UTF-8."
        )
    text = text.rstrip("\0\x1a")
    if "\0" in text or text.startswith("%PDF"):
        remedy = "Save it as CSV or as an Excel workbook."
        raise InputError([Problem("This file is not a table.", remedy, Origin(name))])
    return text, warnings


def _code_page(data: bytes) -> tuple[str, str]:
    """Western European, unless the file is UTF-8 with a flaw, or has words in another script."""
    sample = data[:200_000]
    flawed = sample.decode("utf-8", errors="replace")
    if (
        2 * (flaws := flawed.count("\ufffd"))
        < sum(not letter.isascii() for letter in flawed) - flaws
    ):
        return "utf-8-sig", "UTF-8 with a few unreadable characters"
    if re.search(rb"[\x80-\xff]{4}", sample):
        guess = from_bytes(sample, cp_isolation=_OTHER_SCRIPTS).best()
        if guess is not None:
            return guess.encoding, f"the code page {guess.encoding}"
    return "cp1252", "Western European text"


def _unicode_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        high_bytes = data[offset:400:2]
        if high_bytes.count(0) > len(high_bytes) / 2:
            return encoding
    return "utf-8-sig"


def split(name: str, text: str) -> list[list[str]]:
    """The rows of the text. A `sep=` line is obeyed and, as in Excel, is not counted as a row."""
    if declared := re.match(r'"?sep=([^\r\n" ])"?[,;\t]*(\r\n|\r|\n)', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(SEPARATORS, key=lambda candidate: _fit(text[:50_000], candidate))
    breaks = max(text.count("\n"), text.count("\r"))
    check_count(name, breaks, MAX_ROWS, "rows")
    check_count(name, text.count(separator), 4 * MAX_CELLS, "cells, with the blank ones")
    # Strict parsing catches an unclosed quote, which would swallow the rows below it.
    text = re.sub(rf'" +(?={re.escape(separator)}|\r|\n|\Z)', '"', text)
    lines = (line[0] for line in re.finditer(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+", text))
    rows: list[list[str]] = []
    shielded, cells = "'" in text, 0
    try:
        for row in csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True):
            while row and not row[-1] and (len(rows) > _SAMPLE_ROWS or len(row) > MAX_COLUMNS):
                row.pop()
            check_count(name, len(row), MAX_COLUMNS, "columns")
            check_count(name, cells := cells + len(row), MAX_CELLS, "cells")
            rows.append(list(map(unshield, row)) if shielded else row[:])
    except csv.Error:
        remedy = "Close or remove it, or save the file again from a spreadsheet."
        problem = Problem("A quotation mark is out of place.", remedy, Origin(name, len(rows) + 1))
        raise InputError([problem]) from None
    return rows


def _fit(sample: str, separator: str) -> tuple[int, int]:
    """How many rows a separator cuts into the same number of cells, and that number."""
    rows = islice(csv.reader(io.StringIO(sample, newline=""), delimiter=separator), _SAMPLE_ROWS)
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if separator == "|" and len(widths) > 1:  # it also joins lists, so it must fit every row
        return 0, 0
    return max(((count, width) for width, count in widths.items()), default=(0, 0))
