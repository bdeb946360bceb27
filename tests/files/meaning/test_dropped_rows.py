"""Totals and other rows that hold no case, and files that hold no table."""

import io
import json

import openpyxl
import pytest
from click.testing import CliRunner

import orasp
from orasp.cli import main
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.tables import tidy
from orasp.files.reading import read_tables
from orasp.model.errors import Origin

LIST = ("list.csv", b"Case,Service,Duration\na,ENT,50\n")
LAID_OUT = (
    "Case,Service,Procedure,Duration,Patient\n,,,(min),\nTheatre 4,,,,\na,ENT,Graft,50,\n"
    "b,ENT,Flap,40,\n,,,90,\n,,,,SECRET\n-----,,,,\nCase,Service,Procedure,Duration,Patient\n"
    "c,ENT,Graft,30,\nc,ENT,Biopsy,30,\nTotal,,,120,\nPrinted for Mrs SECRET,,,,\n"
)


def read(text, *kept):
    choices = ImportChoices(kept_rows=frozenset(Origin("x.csv", row) for row in kept))
    return read_tables([("x.csv", text.encode())], choices)


def rows_used(tables):
    return [origin.row for origin, _ in tables.rows("cases")]


@pytest.mark.parametrize(
    "row",
    [
        "Total shoulder,Oak,N1,11:00,95",
        "TOTAL ANKLE,,,,95",
        "Total gastrectomy with a pouch,,N2,,95",
        "Totale Prothese,,,,95",
        "Total-Endoprothese,,,,95",
        "Total,Oak,N1,11:00,95",
    ],
)
def test_a_row_with_details_of_its_own_is_a_case(row):
    head = "Operation,Surgeon,Room,Start,Duration\nGraft,Oak,N1,08:00,50\nFlap,Oak,N1,09:30,45\n"
    assert rows_used(read(f"{head}{row}\n")) == [2, 3, 4]


@pytest.mark.parametrize(
    "row",
    [
        "Total,,,,95",
        ",Total:,,,95",
        "N1,Subtotal,,,95",
        ",Total N1,,,95",
        ",Total Oak,,,95",
        ",Total booked minutes,,,95",
        "Total utilisation,,,,95",
        "Zwischensumme,2 Fälle,,,95",
        "Total du jour,,,,95",
        "Totaal,,,,95",
    ],
)
def test_a_total_is_listed_as_left_out(row):
    head = "Room,Operation,Surgeon,Start,Duration\nN1,Graft,Oak,08:00,50\nN1,Flap,Oak,09:30,45\n"
    tables = read(f"{head}{row}\n")
    assert rows_used(tables) == [2, 3]
    assert [(out.origin.row, out.reason) for out in tables.left_out] == [(4, "Read as a total")]


def test_every_row_is_used_or_listed_without_its_text():
    tables = read(LAID_OUT)
    assert rows_used(tables) == [4, 5, 10]
    assert sorted(out.origin.row for out in tables.left_out) == [2, 3, 6, 7, 8, 9, 11, 12, 13]
    assert all(out.reason and out.can_be_kept for out in tables.left_out)
    assert "SECRET" not in repr((tables.left_out, tables.warnings))


@pytest.mark.parametrize("row", [2, 3, 6, 8, 9, 11, 12, 13])
def test_each_can_be_put_back(row):
    tables = read(LAID_OUT, row)
    assert rows_used(tables) == sorted([4, 5, 10, row])
    assert row not in [out.origin.row for out in tables.left_out]
    assert tables.cases["case_id"].is_unique


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("rooms.csv", "Room,Opens,Closes\nN1,08:00,16:00\nTotal,,\n"),
        ("roster.csv", "Name,Shift\nAsh,07:00-15:00\nTotal,1\n"),
    ],
)
def test_the_totals_of_other_tables_are_listed(name, text):
    (out,) = read_tables([LIST, (name, text.encode())]).left_out
    assert out.origin == Origin(name, 3)


@pytest.mark.parametrize(
    "text",
    [
        "MSH|^~\\&|A|B|C|D|20270101||SIU^S14|1|P|2.3\rPID|1||SECRET\r",
        "\x0bMSH#^~\\&#A#B\rPID#1##SECRET\r\x1c\r",
        "FHS|^~\\&|A\nBHS|^~\\&|A\n",
        '<?xml version="1.0"?><SIU_S12 xmlns="urn:hl7-org:v2xml"><PID>SECRET</PID></SIU_S12>',
    ],
)
def test_hl7_is_told_for_what_it_is(text):
    with pytest.raises(orasp.InputError, match=r"(?s)out\.txt.*HL7 file.*CSV") as caught:
        orasp.read_day(("out.txt", text.encode()))
    assert "SECRET" not in str(caught.value)


def empty_workbook():
    openpyxl.Workbook().save(data := io.BytesIO())
    return data.getvalue()


@pytest.mark.parametrize(
    "data", [b"", b"\xef\xbb\xbf\r\n,,\r\n", b"Name,Shift\n", empty_workbook()], ids=range(4)
)
def test_an_empty_file_is_named(data):
    warnings = orasp.read_day(LIST, ("roster", data)).warnings
    assert any(warning.startswith("roster is empty") for warning in warnings)


def test_no_control_character_survives():
    for code in (*range(32), *range(127, 160), 0x202E, 0xFFFF):
        assert tidy(f"A{chr(code)}b") in ("Ab", "A b")
        assert tidy(f"{chr(code)} é ") == "é"


def test_fit_lists_the_rows_that_a_log_leaves_out_and_puts_them_back(tmp_path):
    rows = "ENT,60,,no\nENT,80,Cancelled,no\nENT,100,,yes\nENT,?,Cancelled,no\nTotal,240,,\n"
    (log := tmp_path / "log.csv").write_text(f"Service,Actual minutes,Status,Emergency\n{rows}")

    def fitted(*kept):
        flags = [f"--keep-row=log.csv:{row}" for row in kept]
        found = json.loads(CliRunner().invoke(main, ["fit", str(log), "--json", *flags]).stdout)
        left_out = {row["row"]: (row["reason"], row["can_be_kept"]) for row in found["left_out"]}
        return found["used"], left_out

    stays = {5: ("cancelled", False), 6: ("Read as a total", True)}
    assert fitted() == (1, {3: ("cancelled", True), 4: ("an emergency", True), **stays})
    assert fitted(3, 4, 5) == (3, stays)
