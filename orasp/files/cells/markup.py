"""Web pages and Excel 2003 XML, which many systems export under the name .xls."""

import codecs
import email
import re
from contextlib import suppress
from html.parser import HTMLParser
from xml.etree import ElementTree

from orasp.files.cells.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, check_count
from orasp.files.cells.looks import UNCALCULATED, Looks, Merge, Sheet
from orasp.model.errors import InputError, Origin, Problem

_EXCEL = "urn:schemas-microsoft-com:office:spreadsheet"
_SS = f"{{{_EXCEL}}}"
_BLOCKS = {"p", "div", "br", "caption", "h1", "h2", "h3", "h4", "h5", "h6", "li"}
_UNSEEN = {"script", "style", "title", "xml"}
_REMEDY = "Open it in Excel, and save it as .xlsx or CSV."


def as_stated(data: bytes) -> bytes:
    """A page as UTF-8, if it states another encoding or is packed as a web archive."""
    if data[:13].lower() == b"mime-version:":
        parts = email.message_from_bytes(data).walk()
        pages = [p.get_payload(decode=True) for p in parts if p.get_content_type() == "text/html"]
        data = b"".join(page for page in pages if isinstance(page, bytes)) or data
    stated = re.search(rb"""(?i)(?:charset|encoding)=["']?([\w-]+)""", data[:3000])
    if stated and data[:100].lstrip().startswith(b"<"):
        with suppress(LookupError, ValueError):
            name = codecs.lookup(stated[1].decode()).name
            if name.startswith(("cp", "iso8859")):
                return data.decode("cp1252" if name == "iso8859-1" else name).encode()
    return data


def markup_sheets(name: str, text: str) -> list[Sheet] | None:
    """The sheets in the text, or `None` if it is not markup."""
    if not re.match(
        r"(?i)\s*<(\?xml|!|(html|head|body|meta|table|div|style|h\d|p|workbook)\b)", text
    ):
        return None
    try:
        if _EXCEL in text[:5000] and re.search(r"<(\w+:)?Workbook\b", text[:5000]):
            book = ElementTree.fromstring(text.lstrip())
            return [_worksheet(name, sheet) for sheet in book.iter(f"{_SS}Worksheet")]
        if re.search(r"(?i)<t[dh]\b", text):
            return [_Page(name).read(text)]
    except InputError:
        raise
    except (ElementTree.ParseError, ValueError, AssertionError):
        raise InputError([Problem("This file is damaged.", _REMEDY, Origin(name))]) from None
    raise InputError([Problem("This web page or XML file holds no table.", _REMEDY, Origin(name))])


class _Table:
    """Rows that grow cell by cell, within the limits."""

    def __init__(self, file: str) -> None:
        self.file, self.looks, self.cells = file, Looks(), 0
        self.rows: list[list[str]] = []
        self._covered: dict[int, int] = {}  # the last row that a merge takes of each column

    def add_row(self, number: int = 0, hidden: bool = False) -> None:
        check_count(self.file, number := max(number, len(self.rows) + 1), MAX_ROWS, "rows")
        self.rows += [[] for _ in range(number - len(self.rows))]
        if hidden:
            self.looks.hidden_rows.add(number - 1)

    def add_cell(self, text: str, height: int = 1, width: int = 1, number: int = 0) -> None:
        row, top = self.rows[-1], len(self.rows) - 1
        left = max(len(row), number - 1)
        while self._covered.get(left, -1) >= top:
            left += 1
        check_count(self.file, left + width, MAX_COLUMNS, "columns")
        self.cells += (left + width - len(row)) * height
        check_count(self.file, self.cells, MAX_CELLS, "cells")
        row += [""] * (left - len(row)) + [text] + [""] * (width - 1)
        if height * width > 1:
            self.looks.merges.append(Merge(top, left, top + height - 1, left + width - 1))
            self._covered |= dict.fromkeys(range(left, left + width), top + height - 1)


def _worksheet(file: str, sheet: ElementTree.Element) -> Sheet:
    table = _Table(file)
    for row in sheet.iter(f"{_SS}Row"):
        table.add_row(_number(row, "Index"), row.get(f"{_SS}Hidden") == "1")
        for cell in row.iterfind(f"{_SS}Cell"):
            height, width = _number(cell, "MergeDown") + 1, _number(cell, "MergeAcross") + 1
            table.add_cell(_value(cell), height, width, _number(cell, "Index"))
    table.looks.hidden = "Hidden" in sheet.findtext("{*}WorksheetOptions/{*}Visible", "")
    return Sheet(sheet.get(f"{_SS}Name", ""), table.rows, table.looks)


def _number(node: ElementTree.Element, attribute: str) -> int:
    return max(int(node.get(_SS + attribute, 0)), 0)


def _value(cell: ElementTree.Element) -> str:
    if (data := cell.find(f"{_SS}Data")) is None:
        return UNCALCULATED if cell.get(f"{_SS}Formula") else ""
    text, kind = "".join(data.itertext()), data.get(f"{_SS}Type")
    if kind == "Boolean":
        return "yes" if text == "1" else "no"
    if kind != "DateTime" or not (stamp := re.match(r"(.{10})T(\d\d)(:\d\d)", text)):
        return text
    if days := {"1899-12-30": "0", "1899-12-31": "0", "1900-01-01": "1"}.get(stamp[1]):
        return f"{int(days) * 24 + int(stamp[2]):02}{stamp[3]}"
    return f"{stamp[1]} {stamp[2]}{stamp[3]}".removesuffix(" 00:00")


class _Page(HTMLParser):
    """All tables of a page as one sheet. Text between them becomes rows of one cell."""

    def __init__(self, file: str) -> None:
        super().__init__()
        self._table = _Table(file)
        self._words: list[str] = []
        self._span: tuple[int, int] | None = None  # of the open cell
        self._unseen = False

    def read(self, text: str) -> Sheet:
        self.feed(text)
        self.close()
        self._flush()
        return Sheet("", self._table.rows, self._table.looks)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._boundary(tag)
        self._unseen |= tag in _UNSEEN
        given = {name: value or "" for name, value in attrs}
        if tag == "tr":
            style = given.get("style", "").replace(" ", "").lower()
            self._table.add_row(hidden="hidden" in given or "display:none" in style)
        elif tag in ("td", "th"):
            self._span = _span(given.get("rowspan", "")), _span(given.get("colspan", ""))

    def handle_endtag(self, tag: str) -> None:
        self._boundary(tag)
        self._unseen &= tag not in _UNSEEN

    def handle_data(self, data: str) -> None:
        if not self._unseen:
            self._words.append(data)

    def _boundary(self, tag: str) -> None:
        if tag in ("table", "tr", "td", "th") or (tag in _BLOCKS and not self._span):
            self._flush()
        elif tag in _BLOCKS:
            self._words.append(" ")

    def _flush(self) -> None:
        text = " ".join("".join(self._words).split())
        if self._span or text:
            if not (self._span and self._table.rows):
                self._table.add_row()
            self._table.add_cell(text, *self._span or (1, 1))
        self._words, self._span = [], None


def _span(text: str) -> int:
    return max(int(text), 1) if text.isdecimal() else 1
