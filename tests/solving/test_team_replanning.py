"""Keeping to a plan with care teams, and going on from a day that has begun."""

from dataclasses import replace

import pytest

import orasp
from orasp.model.checks.plan_check import plan_problems
from tests.tiny_days import alike_day, random_plan, seeds, staffed, team_day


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
