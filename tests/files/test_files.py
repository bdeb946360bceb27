import io
import zipfile

import openpyxl
import pytest

from orasp import read_day, read_plan
from orasp.files.days.building import build_day
from orasp.files.days.tabulating import day_tables
from orasp.files.reading import read_tables
from orasp.files.schedule import schedule_csv
from orasp.files.writing import day_workbook
from orasp.model.errors import InputError

CASES = "case_id,specialty,surgeon,mean_min,sd_min\n=1+1,ENT,Müller,60,10\n007,ENT,,90,20\n"


def files(encoding="utf-8", **tables):
    plain = {"cases": CASES, "rooms": "room_id\nR", "anesthesiologists": "anesthesiologist_id\nA"}
    return [(f"{name}.csv", text.encode(encoding)) for name, text in (plain | tables).items()]


def facts(day):
    return [(case.case_id, case.surgeon, case.mean_min) for case in day.cases]


FACTS = [("=1+1", "Müller", 60), ("007", "", 90)]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("separator", ",;\t")
def test_encodings_and_separators(encoding, separator):
    assert facts(read_day(*files(encoding, cases=CASES.replace(",", separator)))) == FACTS


def test_zip():
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, data in files():
            archive.writestr(f"day/{name}", data)
    assert facts(read_day(("day.zip", output.getvalue()))) == FACTS


def test_all_problems_are_listed_with_place_and_remedy():
    with pytest.raises(InputError) as caught:
        read_day(*files(cases="specialty,mean_min\nENT,long", rooms="room_id,opens\nR,\nS,dawn"))
    assert {problem.place for problem in caught.value.problems if problem.remedy} == {
        "cases.csv, row 2, column mean_min",
        "rooms.csv, row 3, column opens",
    }


def test_counts_durations_and_settings():
    sources = files(
        cases="case_id,specialty,count\nK,ENT,2",
        durations="specialty,mean_min,sd_min\nENT,80,12",
        settings="name,value\ngamma,0.9\nseed,3",
    )
    day = read_day(*sources, seed=4)
    assert facts(day) == [("K-1", "", 80), ("K-2", "", 80)]
    assert (day.cases[0].sd_min, day.options.gamma, day.options.seed) == (12, 0.9, 4)


def test_workbook_keeps_text_as_text():
    data = day_workbook(read_tables(files()))
    cell = openpyxl.load_workbook(io.BytesIO(data))["cases"]["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    assert facts(build_day(day_tables(read_day(("day.xlsx", data))))) == FACTS


def test_schedule_is_ordered_by_start_and_survives_a_round_trip():
    day = read_day(*files())
    typed = b"case_id,room,anesthesiologist,start\n007,R,A,9:30\n=1+1,R,A,8:00"
    written = schedule_csv(day, read_plan(("plan.csv", typed), day))
    assert b"\n'=1+1," in written
    bookings = read_plan(("plan.csv", written), day).bookings
    assert [(each.case_id, each.start) for each in bookings] == [("=1+1", 480), ("007", 570)]


def test_a_separate_accent_is_the_same_name():
    assert facts(read_day(*files(cases=CASES.replace("ü", "u\u0308")))) == FACTS
