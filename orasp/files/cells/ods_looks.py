"""The merged cells and hidden rows of an ods file, which calamine does not tell."""

from xml.etree import ElementTree
from zipfile import ZipFile

from orasp.files.cells.looks import Merge, Sheet

CONTENT = "content.xml"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


def add_looks(archive: ZipFile, sheets: list[Sheet]) -> None:
    named, sheet, row = {sheet.name: sheet for sheet in sheets}, None, 0
    for event, node in ElementTree.iterparse(archive.open(CONTENT), ("start", "end")):
        if (event, node.tag) == ("start", f"{_TABLE}table"):
            sheet, row = named.get(node.get(f"{_TABLE}name", "")), 0
        elif (event, node.tag) == ("end", f"{_TABLE}table-row") and sheet:
            end = row + _count(node, "rows-repeated")
            if node.get(f"{_TABLE}visibility") in ("collapse", "filter"):
                sheet.looks.hidden_rows.update(range(row, min(end, len(sheet.rows))))
            sheet.looks.merges += _merges(node, row)
            row = end
            node.clear()


def _merges(cells: ElementTree.Element, row: int) -> list[Merge]:
    merges, column = [], 0
    for cell in cells:
        height, width = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
        if height * width > 1:
            merges.append(Merge(row, column, row + height - 1, column + width - 1))
        column += _count(cell, "columns-repeated")
    return merges


def _count(node: ElementTree.Element, what: str) -> int:
    return int(node.get(f"{_TABLE}number-{what}", 1))
