"""Turn a workbook into rows of cells. To start quickly, this imports little of orasp.

One stray cell far out on a sheet makes calamine claim gigabytes at once, so the extent of an xlsx
or ods sheet is checked first. What that misses must not end the server, so this runs in a process
of its own, with a cap on memory where the system has one.
"""

import io
import sys
from contextlib import suppress
from typing import TYPE_CHECKING, Any
from zipfile import ZipFile

import xlrd
from python_calamine import CalamineWorkbook, SheetVisibleEnum

from orasp.files.cells import ods_looks, xlsx_looks
from orasp.files.cells.looks import Looks, Merge, Sheet

if TYPE_CHECKING:
    from orasp.runtime.children import Channel
if sys.platform == "linux":
    import resource

MAX_MEMORY = 1_800_000_000


class TooFar(Exception):
    """A sheet has too many cells. The arguments are its name, last row and last column."""


def serve(channel: "Channel") -> None:
    """Answer with a list of sheets, or with the arguments of `TooFar` as a tuple."""
    if sys.platform == "linux":
        soft, hard = resource.getrlimit(resource.RLIMIT_AS)
        cap = MAX_MEMORY if soft == resource.RLIM_INFINITY else min(soft, MAX_MEMORY)
        resource.setrlimit(resource.RLIMIT_AS, (cap, hard))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    try:
        channel.send(_sheets(*channel.receive()))
    except TooFar as far:
        channel.send(far.args)


def _sheets(data: bytes, max_cells: int) -> list[Sheet]:
    archive = ZipFile(io.BytesIO(data)) if data.startswith(b"PK") else None
    layouts = _ods_layouts(archive, max_cells)
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = []
    for about in book.sheets_metadata:
        sheet = _sheet(book, about.name, archive, max_cells)
        sheet.looks.hidden = about.visible != SheetVisibleEnum.Visible
        if about.name in layouts:
            ods_looks.add_looks(sheet, layouts[about.name])
        max_cells -= sum(map(len, sheet.rows))
        sheets.append(sheet)
    if archive is None:
        _add_xls_looks(data, sheets)
    return sheets


def _ods_layouts(archive: ZipFile | None, max_cells: int) -> dict[str, ods_looks.Layout]:
    if archive is None or ods_looks.CONTENT not in archive.namelist():
        return {}
    layouts = ods_looks.layouts(archive)
    for name, layout in layouts:
        max_cells -= layout.rows * layout.columns
        if max_cells < 0:
            raise TooFar(name, layout.rows - 1, layout.columns - 1)
    return dict(layouts)


def _sheet(book: CalamineWorkbook, name: str, archive: ZipFile | None, max_cells: int) -> Sheet:
    xlsx = archive if archive and xlsx_looks.BOOK in archive.namelist() else None
    xml = xlsx_looks.sheet_xml(xlsx, name) if xlsx else b""
    if corner := xlsx_looks.far_corner(xml, max_cells):
        raise TooFar(name, *corner)
    sheet = book.get_sheet_by_name(name)
    last_row, last_column = sheet.end or (0, 0)
    if (last_row + 1) * (last_column + 1) > max_cells:
        raise TooFar(name, last_row, last_column)
    rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
    looks = Looks(merges=[Merge(*first, *last) for first, last in sheet.merged_cell_ranges or ()])
    xlsx_looks.add_hidden(xml, looks)
    for row, column, text in xlsx_looks.failed_cells(xlsx, xml) if xlsx else ():
        with suppress(LookupError):  # beyond the last value, it is in no table
            rows[row][column] = text
    return Sheet(name, rows, looks)


def _add_xls_looks(data: bytes, sheets: list[Sheet]) -> None:
    with suppress(Exception):  # xlrd is stricter than calamine, which has read the values
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        for name, _, looks in sheets:
            sheet = book.sheet_by_name(name)
            looks.hidden_rows = {k for k, row in sheet.rowinfo_map.items() if row.hidden}
            looks.hidden_columns = {k for k, column in sheet.colinfo_map.items() if column.hidden}
