"""Names that look like formulas or markup stay text, and survive the round trip."""

import io
from html.parser import HTMLParser

import openpyxl
import pandas as pd
import pytest

import orasp
from orasp.files.schedule import schedule_csv
from orasp.handouts.sheet import day_sheet
from orasp.handouts.workbook import plan_workbook

NAMES = ("=1+1", "<b>x</b>", "[a](b)")


@pytest.fixture(scope="module")
def result():
    ids = (*NAMES, "0041")
    day = orasp.Day(
        cases=[
            orasp.Case(case_id=n, specialty=n, surgeon=n, procedure=n, mean_min=200, sd_min=20)
            for n in ids
        ],
        rooms=[orasp.Room(room_id=name) for name in NAMES],
        anesthesiologists=[orasp.Anesthesiologist(anesthesiologist_id=name) for name in NAMES],
    )
    return orasp.solve(day)


def test_the_sheet_is_self_contained_text(result):
    tags, texts = set(), []
    parser = HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda tag, _: tags.add(tag), texts.append
    parser.feed(day_sheet(result.day, result.plan, "<script>x</script>").decode())
    assert not tags & {"b", "script", "a", "link", "img"}
    assert set(NAMES) <= set(texts)


def test_the_workbook_holds_no_formula_and_reads_back_after_an_edit(result):
    book = openpyxl.load_workbook(io.BytesIO(plan_workbook(result.day, result.plan)))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]
    row = next(row for row in book["Schedule"].iter_rows() if row[0].value == "0041")
    row[0].value, row[5].value, row[5].number_format = 41, 13.25 / 24, "h:mm"  # as Excel would
    book.save(edited := io.BytesIO())
    plan = orasp.read_plan(("schedule.xlsx", edited.getvalue()), result.day)
    (changed,) = set(plan.bookings) - set(result.plan.bookings)
    assert (changed.case_id, changed.start) == ("0041", 13 * 60 + 15)


def test_the_csv_shields_formulas_and_reads_back(result):
    content = schedule_csv(result.day, result.plan)
    assert b",=" not in content
    assert b"\n=" not in content
    assert orasp.read_plan(("schedule.csv", content), result.day) == result.plan


def test_lists_show_every_surgeon_and_what_a_case_needs():
    alike = {"specialty": "S", "mean_min": 60, "sd_min": 10}
    day = orasp.Day(
        cases=[
            orasp.Case(case_id="1", anesthesia="none", position="first", **alike),
            orasp.Case(case_id="2", surgeon="Ng, A|Roy", equipment=("C-arm", "Laser"), **alike),
        ],
        rooms=[orasp.Room(room_id="A")],
        anesthesiologists=[orasp.Anesthesiologist(anesthesiologist_id="P")],
    )
    plan = orasp.Plan((orasp.Booking("1", "A", "", 480), orasp.Booking("2", "A", "P", 560)))
    content = plan_workbook(day, plan)
    sheets = pd.read_excel(
        io.BytesIO(content), None, engine="openpyxl", dtype=str, keep_default_na=False
    )
    assert sheets["By room"][["Surgeon", "Position", "Equipment"]].to_numpy().tolist() == [
        ["", "First", ""],
        ["Ng, A & Roy", "", "C-arm, Laser"],
    ]
    assert list(sheets["By anesthesiologist"]["Anesthesiologist"]) == ["P", "No anesthesiologist"]
    assert sheets["By surgeon"][["Surgeon", "Case", "With"]].to_numpy().tolist() == [
        ["Ng, A", "2", "Roy"],
        ["Roy", "2", "Ng, A"],
        ["No surgeon named", "1", ""],
    ]
    assert orasp.read_plan(("plan.xlsx", content), day) == plan
    assert day_sheet(day, plan).count(b"No anesthesiologist") == 4
