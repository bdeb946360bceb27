"""Turn a workbook into rows of cells. To start quickly, this imports nothing of orasp.

It runs in a process of its own, with a cap on memory where the system has one: one stray cell far
out on a sheet makes the reader claim gigabytes at once, which would end the server.
"""

import io
import re
import sys
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook

if TYPE_CHECKING:
    from orasp.runtime.children import Channel
if sys.platform == "linux":
    import resource

MAX_MEMORY = 1_800_000_000
TOO_LARGE = 3  # exit status
_ERROR_CELL = re.compile(
    rb'<c (?=[^<>]*\bt="e")[^<>]*\br="([A-Z]{1,3})(\d+)"[^<>]*>(?:<f[^<]*(?:</f>)?)?<v>([^<]*)'
)


def error_cells(data: bytes) -> Iterator[tuple[str, int, int, str]]:
    """Sheet, row, column and text of an xlsx file's `#N/A` cells, which calamine reads as blank."""
    if not zipfile.is_zipfile(io.BytesIO(data)):
        return
    archive = zipfile.ZipFile(io.BytesIO(data))
    if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= set(archive.namelist()):
        return
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    paths = {link.get("Id"): link.get("Target", "").removeprefix("/xl/") for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        path = f"xl/{paths.get(link)}"
        if path in archive.namelist() and b't="e"' in (xml := archive.read(path)):
            for letters, row, text in _ERROR_CELL.findall(xml):
                column = sum((code - 64) * 26**k for k, code in enumerate(reversed(letters)))
                yield sheet.get("name", ""), int(row) - 1, column - 1, text.decode()


def serve(channel: "Channel") -> None:
    if sys.platform == "linux":
        soft, hard = resource.getrlimit(resource.RLIMIT_AS)
        cap = MAX_MEMORY if soft == resource.RLIM_INFINITY else min(soft, MAX_MEMORY)
        resource.setrlimit(resource.RLIMIT_AS, (cap, hard))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    data, max_cells = channel.receive()
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = {}
    for name in book.sheet_names:
        sheet = book.get_sheet_by_name(name)
        rows, columns = sheet.end or (0, 0)
        if (max_cells := max_cells - (rows + 1) * (columns + 1)) < 0:
            sys.exit(TOO_LARGE)
        sheets[name] = sheet.to_python(skip_empty_area=False)
    for name, row, column, text in error_cells(data):
        with suppress(LookupError):  # an error beyond the last value is in no table
            sheets[name][row][column] = text
    channel.send(sheets)
