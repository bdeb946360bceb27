"""The merged cells, hidden rows and extent of an ods file's sheets, read without calamine.

calamine lays out every sheet as it opens the file, so the extent must be known before that.
"""

from dataclasses import dataclass, field
from xml.etree import ElementTree
from zipfile import ZipFile

from orasp.files.cells.looks import Merge, Sheet

CONTENT = "content.xml"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_VALUES = ("value-type", "value", "string-value", "date-value", "time-value", "boolean-value")
_FILLED = frozenset([f"{_TABLE}formula", *(_OFFICE + name for name in _VALUES)])


@dataclass
class Layout:
    """`rows` and `columns` count up to a sheet's last value or formula."""

    rows: int = 0
    columns: int = 0
    merges: list[Merge] = field(default_factory=list)
    hidden: list[range] = field(default_factory=list)


def layouts(archive: ZipFile) -> list[tuple[str, Layout]]:
    """Each sheet's name and layout."""
    found, layout, row = [], Layout(), 0
    for event, node in ElementTree.iterparse(archive.open(CONTENT), ("start", "end")):
        if (event, node.tag) == ("start", f"{_TABLE}table"):
            layout, row = Layout(), 0
            found.append((node.get(f"{_TABLE}name", ""), layout))
        elif (event, node.tag) == ("end", f"{_TABLE}table-row"):
            rows = range(row, row + _count(node, "rows-repeated"))
            _add_row(layout, node, rows)
            row = rows.stop
            node.clear()
    return found


def add_looks(sheet: Sheet, layout: Layout) -> None:
    sheet.looks.merges += layout.merges
    for rows in layout.hidden:
        sheet.looks.hidden_rows.update(range(rows.start, min(rows.stop, len(sheet.rows))))


def _add_row(layout: Layout, cells: ElementTree.Element, rows: range) -> None:
    if cells.get(f"{_TABLE}visibility") in ("collapse", "filter"):
        layout.hidden.append(rows)
    top, column = rows.start, 0
    for cell in cells:
        height, width = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
        if height * width > 1:
            layout.merges.append(Merge(top, column, top + height - 1, column + width - 1))
        column += _count(cell, "columns-repeated")
        if not _FILLED.isdisjoint(cell.attrib):
            layout.rows, layout.columns = rows.stop, max(layout.columns, column)


def _count(node: ElementTree.Element, what: str) -> int:
    return int(node.get(f"{_TABLE}number-{what}", 1))
