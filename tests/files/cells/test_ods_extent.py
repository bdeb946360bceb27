"""An ods file's far cells are found before calamine lays its sheets out."""

import io
import zipfile

import pytest

import orasp
from orasp.files.cells import cell_reader
from orasp.files.cells.grids import read_grids
from orasp.files.cells.limits import MAX_CELLS

TEXT = '<table:table-cell office:value-type="string"><text:p>x</text:p></table:table-cell>'
NUMBER = '<table:table-cell office:value-type="float" office:value="1"/>'
FORMULA = '<table:table-cell table:formula="of:=1+1"/>'


def blanks(count):
    return f'<table:table-cell table:style-name="ce1" table:number-columns-repeated="{count}"/>'


def row(cells, times=1):
    return f'<table:table-row table:number-rows-repeated="{times}">{cells}</table:table-row>'


def reaching(rows, columns, cell=TEXT):
    return row(TEXT) + row(blanks(columns), rows - 2) + row(blanks(columns - 1) + cell)


def ods(**sheets):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    tables = "".join(f'<table:table table:name="{k}">{v}</table:table>' for k, v in sheets.items())
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>{tables}"
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return data.getvalue()


def test_a_stray_far_cell_is_named():
    with pytest.raises(orasp.InputError, match="sheet S, row 1048576, column AX"):
        orasp.read_day(("book.ods", ods(S=reaching(1_048_576, 50))))


@pytest.mark.parametrize(
    ("sheets", "place"),
    [
        *(
            ({"S": reaching(1_048_576, 50, cell)}, ("S", 1_048_575, 49))
            for cell in (TEXT, NUMBER, FORMULA)
        ),
        ({"S": row(NUMBER * 20, 1_000_000)}, ("S", 999_999, 19)),
        ({"S": reaching(100_000, 100), "T": reaching(100_000, 60)}, ("T", 99_999, 59)),
    ],
)
def test_too_many_cells_never_reach_calamine(sheets, place, monkeypatch):
    monkeypatch.delattr(cell_reader, "CalamineWorkbook")
    with pytest.raises(cell_reader.TooFar) as refusal:
        cell_reader._sheets(ods(**sheets), MAX_CELLS)
    assert refusal.value.args == place


def test_formatted_blanks_to_the_sheets_edge_do_not_count():
    rows = row(TEXT + NUMBER + blanks(16_382), 2) + row(blanks(16_384), 1_048_574)
    (grid,) = read_grids(("book.ods", ods(S=rows)))
    assert grid.rows == [["x", "1"]] * 2
