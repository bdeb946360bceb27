"""Who is in the room and who supervises, on a synthetic day with fixed durations."""

import io

import pandas as pd
import pytest

import orasp
from orasp import read_plan
from orasp.handouts.assignments import assignment_list, assignment_sheet
from orasp.handouts.lists import case_list
from orasp.handouts.sheet import day_sheet
from orasp.handouts.workbook import plan_workbook
from orasp.model.plan import Booking, Plan
from orasp.model.replanning.booked import booked_plan

PLAN = Plan(
    (
        Booking("1", "A", "<b>Lee</b>", 480, "Adams"),
        Booking("2", "B", "Baker", 480),
        Booking("3", "C", "Kim", 500, "Adams"),
        Booking("4", "A", "<b>Lee</b>", 540, "Adams"),
        Booking("5", "A", "Baker", 600),
    )
)


@pytest.fixture(scope="module")
def day():
    roles = {"Adams": "physician", "Baker": "physician", "<b>Lee</b>": "nurse", "Kim": "resident"}
    return orasp.Day(
        cases=[orasp.Case(case_id=n, specialty="ENT", mean_min=60, sd_min=0) for n in "12345"],
        rooms=[orasp.Room(room_id=n, zone="West" if n == "B" else "East") for n in "ABC"],
        anesthesiologists=[
            orasp.Anesthesiologist(anesthesiologist_id=name, role=role)
            for name, role in (roles | {"Wu": "nurse"}).items()
        ],
    )


def test_a_room_has_a_line_for_each_team(day):
    assert assignment_list(day, PLAN).to_numpy().tolist() == [
        ["East", "A", "08:00", "10:00", "<b>Lee</b>", "Adams", "2 cases, ENT"],
        ["East", "A", "10:00", "11:00", "Baker", "In person", "1 case, ENT"],
        ["East", "C", "08:20", "09:20", "Kim", "Adams", "1 case, ENT"],
        ["West", "B", "08:00", "09:00", "Baker", "In person", "1 case, ENT"],
    ]


def test_the_sheet_lists_zones_then_physicians(day):
    zones, physicians = assignment_sheet(day, PLAN).split("By physician")
    assert "<b>Lee" not in zones + physicians
    assert "Free for breaks and add-ons:</b> Wu, 08:00 to 16:00." in zones
    adams, baker = physicians.split("Baker")
    assert "Kim <small>(resident)" in adams
    assert (adams.count("In person"), baker.count("In person")) == (0, 2)


def test_a_supervisor_is_at_work_in_every_hand_out(day):
    page = day_sheet(day, PLAN).decode()
    assert "By supervisor" in page
    assert "Free for breaks and add-ons: Wu, 08:00 to 16:00." in page
    data = plan_workbook(day, PLAN)
    directed = pd.read_excel(io.BytesIO(data), "By supervisor", dtype=str, engine="calamine")
    assert list(directed["Case"]) == ["1", "3", "4"]
    assert read_plan(("plan.xlsx", data), day) == PLAN


def test_a_day_without_teams_shows_none():
    day = orasp.example_day("lists")
    plan = booked_plan(day)
    assert "Anesthesiologist" in case_list(day, plan)
    assert "upervisor" not in assignment_sheet(day, plan) + day_sheet(day, plan).decode()
