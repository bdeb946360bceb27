import datetime
import io
from dataclasses import replace

import pandas as pd
import pytest
from icalendar import Calendar

from orasp.charts.gantt import gantt
from orasp.evaluation.simulation import evaluate
from orasp.handouts.assignments import assignment_list, assignment_sheet
from orasp.handouts.calendars import day_calendar
from orasp.handouts.sheet import day_sheet
from orasp.handouts.workbook import plan_workbook
from orasp.model.day import Day
from orasp.model.held_time import HELD_FOR
from orasp.model.plan import Booking, Plan
from orasp.model.records import Anesthesiologist, Case, Room, Urgent

DAY = Day(
    cases=[Case(case_id="c", specialty="X", surgeon="S", mean_min=120, sd_min=0)],
    rooms=[Room(room_id=n, opens=480, closes=960, turnover_min=10) for n in ("R1", "R2")],
    anesthesiologists=[
        Anesthesiologist(anesthesiologist_id=name, role=role, shift_start=480, shift_end=960)
        for name, role in (("A", "nurse"), ("B", "nurse"), ("MD", "physician"))
    ],
    urgent=[Urgent(per_day=2, mean_min=60)],
    date=datetime.date(2026, 3, 2),
)
PLAN = Plan(
    (Booking("c", "R1", "A", 480, "MD"),),
    (
        Booking("HELD:1", "R1", "A", 610, "MD"),
        Booking("HELD:2", "R1", "A", 610, "MD"),
        Booking("HELD:3", "R2", "B", 480, "MD"),
    ),
)


@pytest.mark.parametrize("by", ["room", "anesthesiologist", "team"])
def test_a_room_has_one_stretch_and_a_whole_one_lasts_until_closing(by):
    figure = gantt(DAY, PLAN, evaluate(DAY, PLAN).cases, by)
    held = next(trace for trace in figure.data if trace.name == HELD_FOR)
    assert list(zip(held.y, held.base, held.x, strict=True)) == [(0, 610, 130), (1, 480, 480)]


def test_the_sheets_and_the_workbook_list_held_time():
    rows = assignment_list(DAY, PLAN).query("Cases == @HELD_FOR")
    expected = [["R1", "10:10", "12:20"], ["R2", "08:00", "16:00"]]
    assert rows[["Room", "Start", "Expected end"]].to_numpy().tolist() == expected
    book = pd.read_excel(io.BytesIO(plan_workbook(DAY, PLAN)), sheet_name=None, engine="calamine")
    rows = book["By room"].query("Specialty == @HELD_FOR")
    assert rows[["Room", "Start", "Expected end"]].to_numpy().tolist() == expected
    assert len(book["By surgeon"]) == 1
    assert "Free for breaks" not in assignment_sheet(DAY, PLAN)
    sheet = day_sheet(DAY, PLAN).decode()
    assert sheet.count('class="bar held"') == 2 and "ithout a case" not in sheet


def test_a_calendar_has_held_time_and_takes_it_back():
    def events(plan, **more):
        text = day_calendar(DAY, plan, person="B", time_zone="UTC", **more)
        return Calendar.from_ical(text).walk("VEVENT")

    (held,) = events(PLAN)
    assert (held["summary"], held["dtend"].dt.hour) == ("R2: held for urgent cases", 16)
    (gone,) = events(replace(PLAN, holds=()), earlier=[PLAN])
    assert (gone["uid"], gone["status"]) == (held["uid"], "CANCELLED")
