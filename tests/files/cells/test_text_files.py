"""Code pages, stray quotation marks, and markup that is named as a workbook."""

import pytest

import orasp
from orasp.files.cells.grids import read_grids


def rows(data, name="list.csv"):
    (grid,) = read_grids((name, data if isinstance(data, bytes) else data.encode()))
    return grid.rows


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", "Müller,Muñoz,Søren,Hélène"),
        ("cp1252", "Søren,Hélène"),
        ("cp1252", "Durée prévue,N° cas,Lefèvre,O\u2019Neil"),
        ("cp1252", "João,Conceição,Niccolò"),
        ("cp1252", "Bjørn,Kjær,Åse"),
        ("cp1250", "Wałęsa,Dąbrowski"),
        ("cp1250", "Dvořák,Černý,Němec"),
        ("cp1250", "Szőke,Szűcs,Kovács"),
        ("cp1250", "Kovačić,Đurić"),
        ("cp1254", "Yılmaz,Şahin,Doğan"),  # noqa: RUF001
        ("cp1257", "Bērziņš,Kalniņa"),
        ("cp1257", "Žukauskienė,Šimkūnas,Stankevičius"),
        ("cp850", "Müller,Schäfer,Gefäße"),
        ("mac_roman", "Müller,Hélène,Durée"),
        ("cp874", "ศัลยกรรมทั่วไป,สมชาย,ห้องผ่าตัด"),
    ],
)
def test_code_pages(encoding, names):
    assert rows(f"{names}\n".encode(encoding)) == [names.split(",")]


@pytest.mark.parametrize("cell", ['"Mini" repair', '5" nail', '"open', '"'])
def test_a_stray_quotation_mark_swallows_nothing(cell):
    found = rows(f'a,b,c\n1,{cell},x\n2,{cell},y\n3,"p, q",z\n')
    assert found[1:] == [["1", cell, "x"], ["2", cell, "y"], ["3", "p, q", "z"]]


def test_a_quoted_line_break_is_kept():
    assert rows('a,b,c\n1,2,"x\ny"\n3,"p\n",4\n')[1:] == [["1", "2", "x\ny"], ["3", "p\n", "4"]]


def test_an_open_quotation_over_a_separator_is_refused():
    with pytest.raises(orasp.InputError, match="row 2: A quotation mark"):
        rows('a,b,c\n1,"x, y,2\n3,4,5\n')


def test_a_web_page():
    page = (
        '<html><meta charset="windows-1250"><style>td {}</style><h2>Friday</h2><table>'
        "<tr><th>Room<th>Surgeon<th>Service<th>Duration"
        "<tr><td rowspan=2>N1<td>Kříž<td>Ear&nbsp;&amp;<br>nose<td>50<tr><td><td>GYN<td>70</table>"
    )
    cases = orasp.read_day(("list.xls", page.encode("cp1250"))).cases
    assert [(case.room, case.specialty) for case in cases] == [("N1", "Ear & nose"), ("N1", "GYN")]
    assert cases[0].surgeon == "Kříž"


def test_excel_2003_xml():
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    book = (
        f'<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}">'
        '<Worksheet ss:Name="S"><Table><Row ss:Index="2"><Cell ss:MergeDown="1"><Data>N1</Data>'
        '</Cell><Cell ss:Index="3"><Data ss:Type="DateTime">1899-12-31T07:30:00.000</Data></Cell>'
        "</Row><Row><Cell><Data>b</Data></Cell></Row></Table></Worksheet></Workbook>"
    )
    assert rows(book, "list.xls") == [[], ["N1", "", "07:30"], ["N1", "b"]]
    with pytest.raises(orasp.InputError, match="damaged"):
        rows(book[:-20], "list.xls")


def test_cells_padded_with_nul_are_read():
    day = orasp.read_day(("list.csv", b"Case,Service,Duration\nK1\0\0,ENT\0,60\0\nK2,ENT,45\n"))
    assert [(case.case_id, case.mean_min) for case in day.cases] == [("K1", 60), ("K2", 45)]
