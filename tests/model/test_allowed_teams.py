"""What is allowed under roles, zones and pinned supervisors, against the oracle."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np

from orasp import InputError, Plan
from orasp.model.arrays.instance import Instance
from orasp.model.checks.plan_check import plan_problems
from orasp.model.replanning.booked import booked_plan
from orasp.solving.search.construct.greedy import greedy_plan, old_layout, repaired
from tests import oracle
from tests.tiny_days import random_plan, ruled_day, team_day, team_tables, tiny_day

ZONES_AGAINST_ORDER = 221  # the only rooms that allow its order lie in two zones


def test_a_plan_has_problems_just_when_the_oracle_says():
    verdicts, rng = [], np.random.default_rng(0)
    for seed in range(25):
        day = team_day(seed, 5, 3, 5, lists=seed % 3 == 0)
        people, plan = ["", *day.anesthesiologist_by_id], random_plan(day, seed)
        values = {"room": list(day.room_by_id), "anesthesiologist": people, "supervisor": people}
        values["start"] = [480, 539, 540]
        for column in [*values] * 8:
            bookings, k = list(plan.bookings), rng.integers(5)
            bookings[k] = replace(bookings[k], **{column: rng.choice(values[column]).item()})
            verdicts.append(oracle.keeps_rules(day, Plan(tuple(bookings))))
            assert verdicts[-1] != any(plan_problems(day, Plan(tuple(bookings))))
    assert 0.2 < np.mean(verdicts) < 0.8


def tight_tables(seed):
    """A day, and tables for it in which many cases are pinned to rooms and must be directed."""
    day = (tiny_day, ruled_day)[seed % 2](seed, cases=4, rooms=3, people=4)
    rng = np.random.default_rng(seed)
    tables = team_tables(day, rng)
    tables["cases"] = [
        replace(
            case,
            pin_room=str(rng.choice(["", "", "R1", "R2"])),
            pin_anesthesiologist="P3" if case.anesthesia == "" and rng.random() < 0.4 else "",
        )
        for case in tables["cases"]
    ]
    return day, tables


def test_a_day_is_refused_just_when_it_has_no_plan():
    refusals = []
    for seed in [*range(200), ZONES_AGAINST_ORDER]:
        day, tables = tight_tables(seed)
        unchecked = SimpleNamespace(**vars(day) | tables)
        unchecked.case_by_id = {case.case_id: case for case in tables["cases"]}
        unchecked.room_by_id = {room.room_id: room for room in tables["rooms"]}
        people = tables["anesthesiologists"]
        unchecked.anesthesiologist_by_id = {p.anesthesiologist_id: p for p in people}
        has_plan = any(oracle.structures(unchecked))
        try:
            day = replace(day, **tables)
        except InputError as error:
            refusals.append(str(error))
            assert not has_plan, seed
            assert "'C" in str(error)
        else:
            assert has_plan, seed
            assert oracle.keeps_rules(day, greedy_plan(Instance.of(day))), seed
    assert sum("one zone a day" in refusal for refusal in refusals) >= 3


def test_the_first_plan_and_a_repaired_one_keep_the_rules():
    for seed in range(40):
        day, other = (team_day(k, 8, 4, 5, lists=seed % 2) for k in (seed, seed + 1))
        instance = Instance.of(day)
        assert oracle.keeps_rules(day, greedy_plan(instance)), seed
        mended = repaired(instance, old_layout(instance, random_plan(other, seed)))
        assert oracle.keeps_rules(day, instance.plan(mended)), seed
        own = random_plan(day, seed)
        kept = instance.plan(repaired(instance, old_layout(instance, own)))
        assert set(kept.bookings) == set(own.bookings), seed


def test_a_booking_without_supervisors_gets_them_and_keeps_its_people():
    for seed in range(40):
        day = team_day(seed, 8, 4, 5)
        slots = {
            b.case_id: {"room": b.room, "anesthesiologist": b.anesthesiologist, "start": b.start}
            for b in random_plan(day, seed).bookings
        }
        plan = booked_plan(replace(day, cases=[replace(c, **slots[c.case_id]) for c in day.cases]))
        assert oracle.keeps_rules(day, plan), seed
        assert all(b == replace(b, **slots[b.case_id]) for b in plan.bookings), seed
