from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import orasp
from benchmarks.synthetic import synthetic_day
from orasp import Booking, Plan
from orasp.durations.sampling import draw
from orasp.model.checks.double_bookings import double_bookings
from orasp.model.checks.plan_check import plan_problems
from orasp.model.editing.changes import changes
from orasp.model.plan import rebooked
from orasp.model.replanning.underway import day_at
from orasp.solving import solver
from tests.tiny_days import alike_day


@pytest.fixture(scope="module")
def planned():
    day = synthetic_day(45)
    return day, orasp.solve(day).plan


def touched(old, new):
    return {booking.case_id for booking in set(new.bookings) - set(old.bookings)}


def test_an_unchanged_day_keeps_its_plan(planned):
    day, plan = planned
    assert orasp.solve(day, keep=plan).changes == ()


def test_one_add_on_touches_a_handful_of_cases(planned):
    day, plan = planned
    add_on = orasp.Case(case_id="new", specialty="General", mean_min=80, sd_min=25)
    busier = replace(day, cases=(*day.cases, add_on))
    result = orasp.solve(busier, keep=plan)
    assert "new" in touched(plan, result.plan)
    assert len(touched(plan, result.plan)) <= 6
    assert any(line.startswith("new is added") for line in result.changes)
    assert touched(plan, orasp.solve(busier, keep=plan, change_cost=1e5).plan) == {"new"}


@pytest.mark.parametrize("model", ["sp-e", "sp-cvar", "dro-e"])
@pytest.mark.parametrize(
    ("table", "field"), [("rooms", "room"), ("anesthesiologists", "anesthesiologist")]
)
def test_a_closed_room_or_a_sick_colleague_is_planned_around(planned, table, field, model):
    day, plan = planned
    name = getattr(
        next(b for b in plan.bookings if day.case_by_id[b.case_id].specialty == "General"), field
    )
    records = [replace(r, available=getattr(r, f"{field}_id") != name) for r in getattr(day, table)]
    poorer = replace(day, **{table: records})
    assert any("not available" in problem.message for problem in plan_problems(poorer, plan))
    result = orasp.solve(poorer, keep=plan, model=model, change_cost=150)
    assert name not in {getattr(booking, field) for booking in result.plan.bookings}
    assert len(touched(plan, result.plan)) < len(day.cases) / 2


def test_a_fully_pinned_plan_needs_no_search(planned, monkeypatch):
    day, plan = planned
    cases = [
        replace(
            day.case_by_id[b.case_id],
            pin_room=b.room,
            pin_anesthesiologist=b.anesthesiologist,
            earliest_start=b.start,
            latest_start=b.start,
        )
        for b in plan.bookings
    ]
    monkeypatch.setattr(solver, "warm_up", None)
    assert set(orasp.solve(replace(day, cases=cases)).plan.bookings) == set(plan.bookings)


MORNING = Plan(
    (
        Booking("C0", "R0", "P0", 480, actual_start=470, actual_end=540),
        Booking("C1", "R1", "P1", 480, actual_start=485),
        Booking("C2", "R0", "P0", 580),
        Booking("C3", "R1", "P1", 590),
    )
)


def test_a_running_case_is_conditioned_on_the_time_it_has_run():
    day = day_at(alike_day(), MORNING, now=635)
    sigma = np.sqrt(np.log(1.16))
    expected = stats.lognorm(sigma, scale=100 / np.sqrt(1.16)).expect(lb=150, conditional=True)
    for setting in ("lognormal", "I", "IIIc"):
        finished, running = draw(day, setting, 20_000)[:2]
        assert set(finished) == {70}
        assert running.min() >= 150
        assert running.mean() == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("model", ["sp-e", "sp-cvar", "dro-e", "dro-cvar"])
def test_the_past_stays_and_nothing_is_planned_in_it(model):
    day = alike_day(people=3, model=model)
    sick = replace(day, anesthesiologists=day.anesthesiologists[1:])  # P0 went home after C0
    first, second, *rest = orasp.solve(sick, keep=MORNING, now=635).plan.bookings
    assert (first, second) == (Booking("C0", "R0", "P0", 470), Booking("C1", "R1", "P1", 485))
    assert all(b.start >= 635 and b.anesthesiologist != "P0" for b in rest)


def test_without_real_times_the_morning_went_as_planned(planned):
    day, plan = planned
    result = orasp.solve(day, keep=plan, now=680)
    past = {booking for booking in plan.bookings if booking.start < 680}
    assert {booking for booking in result.plan.bookings if booking.start < 680} == past
    assert "taken as planned" in result.notes[0]


def test_an_edit_takes_its_place_by_time_and_is_put_in_words():
    day = alike_day()
    edited = rebooked(MORNING, Booking("C3", "R0", "P1", 500))
    assert [booking.case_id for booking in edited.bookings] == ["C0", "C1", "C3", "C2"]
    assert changes(day, MORNING, edited) == (
        "C3 moves from R1 to R0 and starts at 08:20 instead of 09:50.",
    )
    assert [pair for *pair, _ in double_bookings(day, edited)] == [
        ["C0", "C3"],
        ["C3", "C2"],
        ["C1", "C3"],
    ]
