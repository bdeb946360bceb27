"""Tables as CSV files and workbooks in which text stays text."""

import io
import re
from collections.abc import Mapping

import pandas as pd
import xlsxwriter

from orasp.files.cells.formulas import shield
from orasp.files.hints import CHOICES, HINTS, MAIN_COLUMNS
from orasp.files.meaning.import_choices import MATCHING_COLUMNS
from orasp.files.meaning.tables import COLUMNS, DayTables
from orasp.files.meaning.values import PARSERS, minutes, money, whole
from orasp.files.reading import read_tables
from orasp.files.resources import data_path
from orasp.model.limits import MAX_CASES

_GREY = "#767676"
_NUMBER_COLUMNS = {name for name, parser in PARSERS.items() if parser in (minutes, money, whole)}


def csv_bytes(frame: pd.DataFrame) -> bytes:
    """UTF-8, with the mark that Excel needs if there are letters beyond ASCII."""
    safe = frame.map(_shielded).rename(columns=_shielded)
    text = safe.to_csv(index=False, lineterminator="\r\n")
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def matching_csv(
    columns: Mapping[str, str], codes: Mapping[str, str], tables: Mapping[str, str] | None = None
) -> bytes:
    """Matched headings, a roster's codes and the kinds of files, to give with the next files."""
    rows = [(*pair, "", "", "", "") for pair in columns.items()]
    rows += [("", "", *pair, "", "") for pair in codes.items()]
    rows += [("", "", "", "", *pair) for pair in (tables or {}).items()]
    frame = pd.DataFrame(rows, columns=list(MATCHING_COLUMNS))
    return csv_bytes(frame.iloc[:, : 6 if tables else 4 if codes else 2])


def _shielded(cell: object) -> object:
    return shield(cell) if isinstance(cell, str) else cell


def workbook_bytes(sheets: Mapping[str, pd.DataFrame], guided: bool = False) -> bytes:
    """An xlsx workbook with a sheet for each frame. No text becomes a formula or a link.

    A `guided` one holds a day's tables, with hints for filling them in.
    """
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        for name, frame in sheets.items():
            _add_sheet(book, name, frame)
            if guided:
                _guide(book, name, list(frame.columns))
    return output.getvalue()


def _add_sheet(book: xlsxwriter.Workbook, name: str, frame: pd.DataFrame) -> None:
    sheet = book.add_worksheet(name)
    sheet.freeze_panes(1, 0)
    bold, as_text = book.add_format({"bold": True}), book.add_format({"num_format": "@"})
    for place, (column, cells) in enumerate(frame.items()):
        numeric = column in _NUMBER_COLUMNS or pd.api.types.is_numeric_dtype(cells)
        width = min(
            max(len(str(cell)) for cell in (column, *cells)) + 2, 50 if frame.shape[1] > 1 else 160
        )
        sheet.set_column(place, place, width, None if numeric else as_text)  # keeps a typed 0041
        sheet.write_string(0, place, str(column), bold)
        for row, cell in enumerate(cells, start=1):
            if pd.isna(cell) or cell == "":
                continue
            if numeric and re.fullmatch(r"-?\d+(\.\d+)?(e[+-]\d+)?", str(cell)):
                sheet.write_number(row, place, float(cell))
            else:
                sheet.write_string(row, place, str(cell))


def _guide(book: xlsxwriter.Workbook, table: str, columns: list[str]) -> None:
    """Grey out what is optional, and show a hint, and any choices, on the selected cell."""
    sheet, grey = book.get_worksheet_by_name(table), book.add_format({"font_color": _GREY})
    if table not in MAIN_COLUMNS:
        sheet.set_tab_color(_GREY)
    for place, column in enumerate(columns):
        if column not in MAIN_COLUMNS.get(table, columns):
            sheet.write_string(0, place, column, grey)
        rule: dict[str, object] = {"validate": "any", "show_error": False}
        if column in CHOICES:
            rule |= {"validate": "list", "source": CHOICES[column]}
        if hint := HINTS.get((table, column)):
            rule["input_message"] = hint
        if hint or column in CHOICES:
            sheet.data_validation(0, place, MAX_CASES, place, rule)


def day_workbook(tables: DayTables) -> bytes:
    """A day's tables as one workbook, which `read_tables` reads back."""
    return workbook_bytes({table: getattr(tables, table) for table in COLUMNS}, guided=True)


def template_workbook() -> bytes:
    """Every table and column, with a few rows to type over."""
    return day_workbook(read_tables([data_path() / "template"]))
