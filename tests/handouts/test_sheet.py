"""The day sheet's heading, timeline and lists."""

import re
from datetime import date

import pytest

import orasp
from orasp import Booking, Plan
from orasp.handouts.sheet import day_sheet
from orasp.handouts.timeline import HEIGHT_MM, timeline

PLAN = Plan((Booking("1", "R0", "Ash", 480), Booking("2", "R0", "Ash", 480)))


def day_of(rooms=1):
    alike = {"specialty": "ENT", "mean_min": 105, "sd_min": 0}
    return orasp.Day(
        cases=[orasp.Case(case_id=n, surgeon=f"Dr {n}", **alike) for n in "12"],
        rooms=[orasp.Room(room_id=f"R{k}", closes=600, must_open=True) for k in range(rooms)],
        anesthesiologists=[orasp.Anesthesiologist(anesthesiologist_id="Ash")],
        date=date(2026, 3, 4),
    )


def test_the_heading_says_the_date_once():
    page = day_sheet(day_of(), PLAN, "Wednesday 04 March 2026 · list.csv", version=3).decode()
    assert "Day sheet · Wednesday 04 March 2026 · Version 3 <small>list.csv<" in page


@pytest.mark.parametrize("lists", [(), ("surgeon", "supervisor")])
def test_only_chosen_lists_that_the_day_has_are_printed(lists):
    page = day_sheet(day_of(), PLAN, lists=lists).decode()
    assert re.findall("<h2>(.*)</h2>", page) == ["By surgeon"] * bool(lists)


def test_cases_booked_at_one_time_are_drawn_in_turn():
    ((lane,),) = timeline(day_of(), PLAN).pages  # from 08:00 to 12:00
    assert [bar.span for bar in lane.bars] == [(0, 43.75), (43.75, 43.75)]
    assert lane.closed == [(50, 50)]
    assert [words.text for line in lane.people for words in line] == ["Ash"]
    said = [words.text for line in lane.bars[1].lines for words in line]
    assert said == ["08:00", "2", "Dr 2", "ENT"]


@pytest.mark.parametrize(("rooms", "pages"), [(48, [48]), (49, [25, 24])])
def test_lanes_fit_their_page(rooms, pages):
    drawn = timeline(day_of(rooms), PLAN)
    assert [len(page) for page in drawn.pages] == pages
    assert pages[0] * drawn.lane_mm <= HEIGHT_MM


def test_names_on_the_timeline_stay_text():
    name = '"><i>{{x}}'
    day = orasp.Day(
        cases=[orasp.Case(case_id=name, specialty=name, surgeon=name, mean_min=60, sd_min=0)],
        rooms=[orasp.Room(room_id=name)],
        anesthesiologists=[orasp.Anesthesiologist(anesthesiologist_id=name)],
    )
    page = day_sheet(day, Plan((Booking(name, name, name, 480),)), name, lists=()).decode()
    assert "<i>" not in page
    assert page.count("&#34;&gt;&lt;i&gt;{{x}}") == 7
