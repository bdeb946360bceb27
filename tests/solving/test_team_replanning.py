"""Keeping to a plan with care teams, and going on from a day that has begun."""

from dataclasses import replace

import pytest

import orasp
from orasp.model.may_change import within_booking
from orasp.model.options import FREEDOMS, MODELS
from orasp.model.plan_check import plan_problems
from orasp.solving.solver import assess, solve_unbounded
from tests import oracle
from tests.solving.test_team_plans import staffed
from tests.tiny_days import alike_day, booked_day, random_plan, seeds, team_day


@pytest.mark.parametrize("seed", seeds(1, 4))
def test_replanning_keeps_the_past_and_the_rules(seed):
    day = team_day(seed, 6, 3, 5, lists=seed % 2 == 1, model=MODELS[seed % 4])
    day = booked_day(day, seed).with_options(may_change=FREEDOMS[seed % 3])
    plan = solve_unbounded(day).plan
    kept = orasp.solve(day, keep=plan)
    assert oracle.keeps_rules(day, kept.plan)
    assert kept.objective <= 1.002 * assess(day, plan).objective
    later = orasp.solve(day, keep=plan, now=515)
    assert not list(plan_problems(within_booking(later.day), later.plan))
    assert {b for b in later.plan.bookings if b.start < 515} == {
        b for b in plan.bookings if b.start < 515
    }


@pytest.mark.parametrize("seed", seeds(2, 5))
def test_supervisors_are_kept_where_changes_are_dear(seed):
    day = team_day(seed, 6, 3, 5, change_cost=100_000)
    plan = random_plan(day, seed)
    assert set(orasp.solve(day, keep=plan).plan.bookings) == set(plan.bookings)


def begun(*records, roles=("physician", "physician", "nurse", "nurse"), zones="EEW", start=480):
    """Five cases, of which the first began in these rooms, with these people."""
    day = staffed(alike_day(5, rooms=3, people=len(roles), model="mean"), *roles)
    cases = list(day.cases)
    for k, (room, person, supervisor) in enumerate(records):
        people = {"anesthesiologist": person, "supervisor": supervisor}
        cases[k] = replace(cases[k], room=room, actual_start=start, **people)
    rooms = [replace(room, zone=zone) for room, zone in zip(day.rooms, zones, strict=True)]
    return replace(day, cases=cases, rooms=rooms)


ALONE = ("physician", "nurse", "nurse")
PASTS = {
    "no supervisor": begun(("R0", "P2", ""), ("R2", "P3", "")),
    "no supervisor in two zones": begun(("R0", "P1", ""), ("R2", "P2", ""), roles=ALONE),
    "two zones": begun(("R0", "P1", "P0"), ("R2", "P2", "P0"), roles=ALONE),
    "in person at once": begun(("R0", "P2", "P0"), ("R1", "P0", "")),
    "a supervisor who is not listed": begun(("R0", "P2", "Gone")),
    "a nurse as supervisor": begun(("R0", "P2", "P3")),
    "a physician with a supervisor": begun(("R0", "P0", "P1")),
    "no supervisor before the shift": begun(("R0", "P2", ""), start=470),
}


@pytest.mark.parametrize("past", PASTS)
def test_what_has_begun_stands_whatever_rule_it_broke(past):
    day = PASTS[past]
    result = orasp.solve(day, now=500)
    assert not list(plan_problems(result.day, result.plan))
    outlook = orasp.evaluate(result.day, result.plan).cases
    for booking in result.plan.bookings:
        if (case := day.case_by_id[booking.case_id]).actual_start:
            assert (booking.room, booking.anesthesiologist) == (case.room, case.anesthesiologist)
            assert outlook[case.case_id].mean_start == case.actual_start
