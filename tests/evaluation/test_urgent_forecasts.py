"""Forecasts on a day with urgent cases, against figures that can be worked out by hand."""

from dataclasses import replace

import numpy as np
import pytest

from orasp.evaluation.clashes import clashes
from orasp.evaluation.indicators import indicators
from orasp.evaluation.outlook.forecast import outlook
from orasp.evaluation.simulation import evaluate
from orasp.evaluation.work import simulated_work
from orasp.model.day import Day
from orasp.model.plan import Booking, Plan
from orasp.model.records import Anesthesiologist, Case, Room, Urgent

HOURS = {"opens": 480, "closes": 960, "turnover_min": 0}
SHIFT = {"shift_start": 480, "shift_end": 960}
PLAN = Plan((Booking("c", "R1", "A", 480),), (Booking("HELD:1", "R2", "B", 480),))


def held_day(cancel_chance=0.0):
    """All urgent cases go to the held room, and are over long before it closes."""
    return Day(
        cases=[Case(case_id="c", specialty="X", mean_min=120, sd_min=0)],
        rooms=[Room(room_id="R1", urgent="no", **HOURS), Room(room_id="R2", **HOURS)],
        anesthesiologists=[Anesthesiologist(anesthesiologist_id=n, **SHIFT) for n in "AB"],
        urgent=[Urgent(per_day=2, mean_min=30, sd_min=0, since=600, until=720)],
    ).with_options(cancel_chance=cancel_chance)


def test_every_urgent_case_has_a_row_of_its_own():
    work, days = simulated_work(held_day(), PLAN), evaluate(held_day(), PLAN)
    assert {(b.room, b.anesthesiologist) for b in work.bookings[1:]} == {("R2", "B")}
    assert (work.end[1:] > 0).sum(axis=0).mean() == pytest.approx(days.mean_urgent_cases)


def test_rooms_are_used_by_urgent_cases_and_not_by_cancelled_ones():
    rooms = indicators(held_day(0.25), PLAN).rooms.set_index("room")
    assert list(rooms["cases"]) == [1, 0]
    assert list(rooms["raw_utilisation"]) == pytest.approx([90 / 480, 60 / 480], rel=0.03)


def test_the_outlook_counts_urgent_cases_and_cancellations():
    found = outlook(held_day(0.25).with_options(recovery_min=600), PLAN)
    assert found.hours[0].time == 480
    assert found.hours[0].rooms_running == pytest.approx(0.75 + 1 - np.exp(-2), abs=0.02)
    at_four = next(row for row in found.recovery.hours if row.time == 960)
    assert at_four.patients == pytest.approx(0.75 + 2, abs=0.05)
    home = {row.person: row for row in found.going_home}
    assert (home["A"].likely_time, home["B"].early_time) == (600, 720)


def test_the_outlook_from_midday_keeps_the_hours_of_calls():
    day = replace(held_day(), urgent=()).with_options(urgent_per_day=4)
    assert outlook(day, PLAN, now=720).urgent_cases == pytest.approx(2)


def test_an_urgent_case_can_clash_with_a_booked_one():
    staff = [Anesthesiologist(anesthesiologist_id=n, role="nurse", **SHIFT) for n in "AB"]
    staff.append(Anesthesiologist(anesthesiologist_id="MD", **SHIFT))
    kind = Urgent(per_day=0.5, mean_min=200, sd_min=0, since=590, until=595)
    day = replace(held_day(), anesthesiologists=staff, urgent=[kind])
    found = clashes(day, Plan.of(replace(row, supervisor="MD") for row in PLAN.rows))
    assert found.chance == pytest.approx(1 - np.exp(-0.5), abs=0.02)
    assert found.physicians[0].worst_rooms == ("R1", "R2")
