"""What calamine does not tell of an xlsx file: errors, empty formulas, hidden rows, its extent."""

import re
from collections.abc import Iterator
from xml.etree import ElementTree
from zipfile import ZipFile

from orasp.files.cells.limits import MAX_COLUMNS
from orasp.files.cells.looks import UNCALCULATED, Looks

BOOK, _LINKS = "xl/workbook.xml", "xl/_rels/workbook.xml.rels"
_PLACE = rb'(?=[^<>]*\br="([A-Z]{1,3})(\d+)")'
_ERROR = re.compile(rb'<c (?=[^<>]*\bt="e")' + _PLACE + rb"[^<>]*>(?:<f[^<]*(?:</f>)?)?<v>([^<]*)")
_FORMULA = re.compile(
    rb"<c " + _PLACE + rb"([^<>]*)>\s*<f\b[^<]*(?:</f>)?\s*(?:<v\b[^<>]*>([^<]*))?"
)
_FILLED = re.compile(rb"<c " + _PLACE + rb"[^<>]*(?<!/)>(?!</c>)")
_DIMENSION = re.compile(rb'<dimension ref="[A-Z]+\d+:([A-Z]{1,3})(\d+)"')
_HIDDEN = rb'(?=[^<>]*\b(?:hidden="(?:1|true)"|ht="0"))'
_HIDDEN_ROW = re.compile(rb"<row " + _HIDDEN + rb'[^<>]*\br="(\d+)"')
_HIDDEN_COLUMNS = re.compile(rb"<col " + _HIDDEN + rb'(?=[^<>]*\bmin="(\d+)")[^<>]*\bmax="(\d+)"')


def sheet_xml(archive: ZipFile, name: str) -> bytes:
    """A sheet's XML, without the prefix that some programs give each tag."""
    links = ElementTree.fromstring(archive.read(_LINKS))
    paths = {link.get("Id"): link.get("Target", "").removeprefix("/xl/") for link in links}
    for sheet in ElementTree.fromstring(archive.read(BOOK)).iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        if sheet.get("name") == name and (path := f"xl/{paths.get(link)}") in archive.namelist():
            xml = archive.read(path)
            if prefix := re.search(rb"<(\w+:)worksheet\b", xml[:1000]):
                return xml.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</")
            return xml
    return b""


def far_corner(xml: bytes, max_cells: int) -> tuple[int, int] | None:
    """The last row and column with a value, if there are too many cells up to there."""
    stated = _DIMENSION.search(xml[:5000])
    if stated and int(stated[2]) * (_column(stated[1]) + 1) <= max_cells:
        return None
    rows, columns = 0, {b"A"}
    for cell in _FILLED.finditer(xml):
        rows = max(rows, int(cell[2]))
        columns.add(cell[1])
    last = max(map(_column, columns))
    return (rows - 1, last) if rows * (last + 1) > max_cells else None


def add_hidden(xml: bytes, looks: Looks) -> None:
    if b'hidden="' in xml or b' ht="0"' in xml:
        looks.hidden_rows = {int(row) - 1 for row in _HIDDEN_ROW.findall(xml)}
        for first, last in _HIDDEN_COLUMNS.findall(xml):
            looks.hidden_columns.update(range(int(first) - 1, min(int(last), MAX_COLUMNS)))


def failed_cells(archive: ZipFile, xml: bytes) -> Iterator[tuple[int, int, str]]:
    """Row, column and text of cells such as `#N/A`, and of formulas without a value."""
    if b't="e"' in xml:
        for letters, row, text in _ERROR.findall(xml):
            yield int(row) - 1, _column(letters), text.decode()
    formulas = _FORMULA.findall(xml) if re.search(rb"<f[ >/]", xml) else []
    # A program that cannot calculate may store 0 for every formula, and ask Excel to do it.
    zeros = b'fullCalcOnLoad="1"' in archive.read(BOOK) and all(f[3] == b"0" for f in formulas)
    for letters, row, attributes, value in formulas:
        if zeros or (not value and b't="str"' not in attributes):
            yield int(row) - 1, _column(letters), UNCALCULATED


def _column(letters: bytes) -> int:
    return sum((code - 64) * 26**k for k, code in enumerate(reversed(letters))) - 1
