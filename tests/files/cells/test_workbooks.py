"""Merged, hidden and overlapping parts of workbooks."""

import io
import zipfile

import openpyxl
import pytest
import xlsxwriter
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900

import orasp
from orasp.files.cells.grids import read_grids
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.remarks import Question
from orasp.files.reading import read_tables

HEADER = ["Case", "Service", "Duration"]
LIST = [HEADER, ["a", "ENT", 50], ["b", "ENT", 60], ["c", "GYN", 70]]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def saved(book):
    book.save(content := io.BytesIO())
    return "book.xlsx", content.getvalue()


def ids(source, **keywords):
    return "".join(case.case_id for case in orasp.read_day(source, **keywords).cases)


def test_merged_headings_rooms_and_cases():
    book = workbook(
        S=[
            ["Room", "Case", "Service", "Procedure", "Scheduled"],
            [None, None, None, None, "Start", "End"],
            ["N1", "a", "ENT", "Tonsils", "08:00", "09:00"],
            [None, None, None, "Adenoids"],
            [None, "b", "ENT", "Septum", "09:00", "09:30"],
        ]
    )
    for cells in ("A1:A2", "B1:B2", "C1:C2", "D1:D2", "E1:F1", "A3:A5", "B3:B4"):
        book["S"].merge_cells(cells)
    assert [(c.room, c.procedure, c.mean_min) for c in orasp.read_day(saved(book)).cases] == [
        ("N1", "Tonsils + Adenoids", 60),
        ("N1", "Septum", 30),
    ]


def test_a_hidden_sheet_is_read_only_by_name():
    book = workbook(New=LIST, Old=[HEADER, ["z", "ENT", 50]])
    book["Old"].sheet_state = "hidden"
    assert ids(saved(book)) == "abc"
    assert any("hidden sheets" in warning for warning in orasp.read_day(saved(book)).warnings)
    assert ids(saved(book), sheets="old") == "z"
    with pytest.raises(Question, match="no sheet 'older'"):
        ids(saved(book), sheets="older")


def test_a_hidden_row_is_left_out_unless_kept_and_stays_in_a_log():
    book = workbook(S=LIST)
    book["S"].row_dimensions[3].hidden = True
    (row,) = read_tables([saved(book)]).left_out
    assert (row.origin.row, row.what) == (3, "b")
    kept = read_tables([saved(book)], ImportChoices(kept_rows=frozenset({row.origin})))
    assert list(kept.cases["case_id"]) == ["a", "b", "c"]
    assert len(orasp.read_history(saved(book)).cases) == 3


def test_overlapping_sheets_are_asked_about():
    source = saved(workbook(Draft=LIST[:3], Final=LIST, Rooms=[["Room"], ["N1"]]))
    with pytest.raises(Question, match="--sheet") as caught:
        orasp.read_day(source)
    day = orasp.read_day(source, sheets=list(caught.value.asks[0].answers)[1])
    assert (len(day.cases), [room.room_id for room in day.rooms]) == (3, ["N1"])
    with pytest.raises(Question, match="--sheet"):
        orasp.read_history(source)
    assert len(orasp.read_history(source, sheets="Draft").cases) == 2


def test_a_sheet_a_room():
    source = saved(workbook(**{"Theatre 1": LIST[:3], "Theatre 2": [HEADER, LIST[3]]}))
    assert [case.room[-1] for case in orasp.read_day(source).cases] == ["1", "1", "2"]


@pytest.mark.parametrize("names", [("Mon", "Tuesday"), ("4 May", "5 May")])
def test_a_sheet_a_day(names):
    source = saved(workbook(**{names[0]: LIST[:3], names[1]: [HEADER, LIST[3]]}))
    assert ids(source, date="2026-05-05") == "c"
    with pytest.raises(Question, match="different days"):
        ids(source)


@pytest.mark.parametrize("stored", ["", 0, 90])
def test_a_formula_needs_its_value(stored):
    with xlsxwriter.Workbook(content := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        sheet.write_row(1, 0, ["a", "ENT"])
        sheet.write_formula(1, 2, "=2*45", None, stored)
    source = "book.xlsx", content.getvalue()
    if stored:
        assert orasp.read_day(source).cases[0].mean_min == 90
    else:
        with pytest.raises(orasp.InputError, match="row 2, column mean_min: The formula"):
            orasp.read_day(source)


@pytest.mark.parametrize("epoch", [CALENDAR_WINDOWS_1900, CALENDAR_MAC_1904])
@pytest.mark.parametrize("shown", ["hh:mm", "[h]:mm"])
def test_times_from_midnight_on(epoch, shown):
    book = workbook(S=[[0.5, 1, 26 / 24]])
    book.epoch = epoch
    for cell in book["S"][1]:
        cell.number_format = shown
    assert next(read_grids(saved(book))).rows == [["12:00", "24:00", "26:00"]]


def test_a_stray_far_cell_is_named():
    book = workbook(S=LIST)
    book["S"]["AX1048576"] = "x"
    with pytest.raises(orasp.InputError, match="row 1048576, column AX"):
        orasp.read_day(saved(book))


def test_an_ods_file_with_merged_and_filtered_rows():
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    late = '<table:table-cell office:value-type="time" office:time-value="PT26H00M00S"/>'
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        '<table:table table:name="S"><table:table-row><table:table-cell office:value-type="string" '
        f'table:number-rows-spanned="2"><text:p>N1</text:p></table:table-cell>{late}'
        '</table:table-row><table:table-row table:visibility="filter"><table:covered-table-cell/>'
        f"{late}</table:table-row></table:table></office:spreadsheet></office:body>"
        "</office:document-content>"
    )
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", content)
    (grid,) = read_grids(("book.ods", data.getvalue()))
    assert (grid.rows, grid.looks.hidden_rows) == ([["N1", "26:00"]] * 2, {1})
