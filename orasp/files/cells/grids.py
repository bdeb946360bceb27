"""Folders, files, zips and workbooks as grids of text, before any header is understood."""

import io
import lzma
import os
import re
import struct
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath

from orasp.files.cells.delimited import decode, split
from orasp.files.cells.limits import MAX_FILES, check_count, check_size
from orasp.files.cells.looks import Looks, Sheet, spread
from orasp.files.cells.markup import as_stated, markup_sheets
from orasp.files.cells.sheets import read_sheets
from orasp.model.errors import InputError, Origin, Problem

Source = str | os.PathLike[str] | tuple[str, bytes]

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_ZIP, _OLD_EXCEL = (b"PK\x03\x04", b"PK\x05\x06"), b"\xd0\xcf\x11\xe0"
_HL7 = re.compile(  # version 2, and the XML forms
    r"""(?m)(^|[\r\v"])(MSH|FHS|BHS)[^\w\s]\^~|xmlns(:\w+)?=["'](urn:hl7-org|http://hl7\.org/)"""
)


@dataclass(frozen=True)
class Grid:
    """One file or sheet. `label` names it in messages; `title` may tell which table it is.

    A merged value is repeated down its first column. `book` and `sheet` are a workbook's names.
    `kept` are the numbers of the rows that the user wants read as records, whatever they look like.
    """

    label: str
    title: str
    rows: list[list[str]]
    warnings: tuple[str, ...] = ()
    looks: Looks = field(default_factory=Looks)
    book: str = ""
    sheet: str = ""
    kept: frozenset[int] = frozenset()

    def spread_across(self) -> "Grid":
        """The grid with each merged value in every cell of its range."""
        rows = [row[:] for row in self.rows]
        spread(rows, self.looks.merges, across=True)
        return replace(self, rows=rows)


def read_grids(source: Source) -> Iterator[Grid]:
    """Every grid in a source. A file's kind is told by its content."""
    if isinstance(source, tuple):
        yield from _grids(*source)
        return
    path = Path(source)
    try:
        inside = (
            (file for file in path.iterdir() if _is_table(file.name)) if path.is_dir() else None
        )
        for file in [path] if inside is None else sorted(inside):
            check_size(file.name, file.stat().st_size)
            yield from _grids(file.name, file.read_bytes())
    except OSError as error:
        message = f"It cannot be read: {error.strerror}."
        origin = Origin(str(error.filename or path))
        raise InputError([Problem(message, "Check the path.", origin)]) from None


def single_file(sources: Sequence[Source]) -> tuple[str, bytes] | None:
    """The name and content of the only source, if that is one readable file."""
    if len(sources) != 1:
        return None
    if isinstance(sources[0], tuple):
        return sources[0]
    path = Path(sources[0])
    try:
        check_size(path.name, path.stat().st_size)
        return (path.name, path.read_bytes()) if path.is_file() else None
    except OSError:
        return None


def _is_table(name: str) -> bool:
    path = PurePosixPath(name)
    return path.suffix.lower() in SUFFIXES and not path.name.startswith((".", "~$"))


def _grids(name: str, data: bytes, zipped: bool = False) -> Iterator[Grid]:
    check_size(name, len(data))
    if data.startswith(_ZIP) and (members := _members(name, data)) is not None:
        if zipped:
            raise InputError([Problem("It is a zip in a zip.", "Unpack it first.", Origin(name))])
        for member, content in members:
            yield from _grids(member, content, zipped=True)
    elif data.startswith((*_ZIP, _OLD_EXCEL)):
        yield from _sheet_grids(name, read_sheets(name, data), [])
    else:
        text, warnings = decode(name, as_stated(data))
        if _HL7.search(text[:5_000]):
            remedy = "Export the list from the booking system as CSV or as an Excel workbook."
            message = "This is an HL7 file, which holds messages between systems and no table."
            raise InputError([Problem(message, remedy, Origin(name))])
        if (sheets := markup_sheets(name, text)) is not None:
            yield from _sheet_grids(name, sheets, warnings)
        else:
            rows, notes = split(name, text)
            yield Grid(name, PurePosixPath(name).stem, rows, (*warnings, *notes))


def _sheet_grids(name: str, sheets: list[Sheet], warnings: list[str]) -> Iterator[Grid]:
    for sheet, rows, looks in sheets:
        width = max(map(len, rows), default=0)
        looks.merges = [m._replace(right=min(m.right, width - 1)) for m in looks.merges]
        spread(rows, looks.merges)
        label = f"{name}, sheet {sheet}" if sheet else name
        title = f"{PurePosixPath(name).stem} {sheet}".strip() if len(sheets) == 1 else sheet
        yield Grid(label, title, rows, tuple(warnings), looks, name, sheet)


def _members(name: str, data: bytes) -> list[tuple[str, bytes]] | None:
    """The tables in a zip, or `None` if the zip is itself a workbook."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            check_size(name, sum(member.file_size for member in archive.infolist()), unpacked=True)
            names = archive.namelist()
            if {"[Content_Types].xml", "mimetype"} & set(names):
                return None
            tables = sorted(filter(_is_table, names))
            check_count(name, len(tables), MAX_FILES, "tables")
            return [(member, archive.read(member)) for member in tables]
    except InputError:
        raise
    except (
        zipfile.BadZipFile,
        zlib.error,
        lzma.LZMAError,
        RuntimeError,
        EOFError,
        OSError,
        ValueError,
        OverflowError,
        struct.error,
    ):
        remedy = "Save it again, without a password."
        problem = Problem("This file is damaged or locked.", remedy, Origin(name))
        raise InputError([problem]) from None
