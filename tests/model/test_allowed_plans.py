"""What is allowed under orders, blocks and surgeons' hours, against the oracle."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from orasp import InputError, Plan
from orasp.model.checks.plan_check import plan_problems
from orasp.model.replanning.may_change import within_booking
from tests import oracle
from tests.tiny_days import booked_day, random_plan, ruled_day, ruled_tables, tiny_day


def disturbed(day, plan, rng):
    """The plan with one case moved in the sequence, and perhaps changed in one more way."""
    bookings = list(plan.bookings)
    change = [
        {},
        {"room": str(rng.choice(list(day.room_by_id)))},
        {"anesthesiologist": str(rng.choice(["", *day.anesthesiologist_by_id]))},
        {"start": int(rng.choice([480, 499, 500, 539, 540, 599, 600, 719, 720]))},
    ][rng.integers(4)]
    moved = replace(bookings.pop(rng.integers(len(bookings))), **change)
    bookings.insert(rng.integers(len(bookings) + 1), moved)
    return Plan(tuple(bookings))


@pytest.mark.parametrize("freedom", ["all", "times", "staff"])
def test_a_plan_has_problems_just_when_the_oracle_says(freedom):
    verdicts, rng = [], np.random.default_rng(0)
    for seed in range(12):
        day = booked_day(ruled_day(seed, cases=4), seed).with_options(may_change=freedom)
        held = within_booking(day)
        allowed = Plan(tuple(booking for booking, _ in next(oracle.structures(day))))
        for plan in [allowed, random_plan(day.with_options(may_change="all"), seed)] * 15:
            plan = disturbed(day, plan, rng)
            verdicts.append(oracle.keeps_rules(day, plan))
            assert verdicts[-1] != any(plan_problems(held, plan))
    assert 0.1 < np.mean(verdicts) < 0.9


def test_a_day_is_refused_just_when_it_has_no_plan():
    refusals = []
    for seed in range(100):
        day, rng = tiny_day(seed, cases=4, rooms=1 + seed % 2), np.random.default_rng(seed)
        tables = ruled_tables(day, rng)
        if seed % 3:
            turns = zip(tables["cases"], rng.permutation(4).tolist(), strict=True)
            tables["cases"] = [replace(c, surgeon="S1", list_order=k + 1) for c, k in turns]
        unchecked = SimpleNamespace(**vars(day) | tables)
        unchecked.case_by_id = {case.case_id: case for case in tables["cases"]}
        unchecked.room_by_id = {room.room_id: room for room in tables["rooms"]}
        has_plan = any(oracle.structures(unchecked))
        try:
            replace(day, **tables)
        except InputError as error:
            refusals.append(str(error))
            assert not has_plan
            assert "'C" in str(error)
        else:
            assert has_plan
    assert sum("No order" in refusal for refusal in refusals) > 10
