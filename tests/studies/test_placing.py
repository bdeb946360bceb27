"""Places for one more case, against every place that the oracle allows."""

from dataclasses import replace
from math import ceil

import numpy as np
import pytest

from orasp import Anesthesiologist, Booking, Case, Day, Options, Plan, Room
from orasp.durations.sampling import draw
from orasp.model.editing.moving import caught_up
from orasp.model.editing.openings import openings
from orasp.model.records import Urgent
from orasp.model.replanning.underway import day_at
from orasp.studies import placing
from tests import oracle
from tests.tiny_days import random_plan, ruled_day, team_day, tiny_day

NOW = 480
KINDS = {"plain": tiny_day, "ruled": ruled_day, "teams": team_day}


def problem(kind, seed, within, is_certain=True):
    """A day, a plan whose starts are real at usual times, and the same day with a new case."""
    day = KINDS[kind](seed, cases=3, rooms=3, people=3)
    if is_certain:
        sure = {"sd_min": 0, "low_min": None, "high_min": None}
        day = replace(day, cases=[replace(case, **sure) for case in day.cases])
    plan = random_plan(day, seed)
    begins = oracle.real_starts(day, plan.bookings, {c.case_id: c.mean_min for c in day.cases})
    timed = Plan(tuple(replace(b, start=ceil(begins[b.case_id])) for b in plan.bookings))
    case = Case(
        case_id="new",
        specialty=day.cases[0].specialty,
        surgeon="S1" * (seed % 2),
        mean_min=50,
        sd_min=0 if is_certain else 15,
        start_by=NOW + within,
    )
    plan = timed if oracle.keeps_rules(day, timed) else plan
    return day, plan, replace(day, cases=(*day.cases, case)), case


def outcome(day, plan, durations):
    """The total cost with lateness, and the real starts."""
    begins = oracle.real_starts(
        day, plan.bookings, dict(zip(day.case_by_id, durations, strict=True))
    )
    late = sum(max(begins[c.case_id] - c.start_by, 0) for c in day.cases if c.start_by)
    cost = oracle.fixed_cost(day, plan.bookings) + sum(
        oracle.simulate(day, plan, durations).values()
    )
    return cost + late * day.options.late_cost / 60, begins


def every_place(day, plan, case):
    """The real start and total cost of each allowed room, team and turn. No other case is moved."""
    means = [c.mean_min for c in day.cases]
    for booking, last in oracle.placements(day, case):
        for turn in range(len(plan.bookings) + 1):
            before, after = plan.bookings[:turn], plan.bookings[turn:]
            start = outcome(day, Plan((*before, booking, *after)), means)[1]["new"]
            new = Plan((*before, replace(booking, start=min(ceil(start), last)), *after))
            if oracle.keeps_rules(day, new):
                yield start, outcome(day, new, means)[0]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(8))
def test_no_place_starts_an_emergency_sooner(kind, seed):
    _, plan, day, case = problem(kind, seed, within=15)
    found = placing.places(day, plan, case, NOW)
    assert all(oracle.keeps_rules(day, place.opening.plan) for place in found)
    soonest = min(start for start, _ in every_place(day, plan, case))
    assert found[0].start <= soonest + day.options.grace_min


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(8))
def test_no_place_is_cheaper_for_a_case_that_can_wait(kind, seed):
    before, plan, day, case = problem(kind, seed, within=600)
    base = outcome(before, plan, [c.mean_min for c in before.cases])[0]
    cheapest = min(cost for _, cost in every_place(day, plan, case))
    assert placing.places(day, plan, case, NOW)[0].added_cost <= cheapest - base + 1


@pytest.mark.parametrize("kind", KINDS)
def test_the_figures_are_those_of_the_oracle(kind, monkeypatch):
    monkeypatch.setattr(placing, "DAYS", 60)
    before, plan, day, case = problem(kind, 1, within=120, is_certain=False)
    days = draw(day, day.options.setting, 60).T
    old = [outcome(before, plan, durations[:-1]) for durations in days]
    planned = {b.case_id: b.start for b in plan.bookings}
    found = placing.places(day, plan, case, NOW)
    assert len(found) == 3
    for place in found:
        new = [outcome(day, place.opening.plan, durations) for durations in days]
        put_back = sum(
            (b.start - planned[b.case_id])
            * (day.case_by_id[b.case_id].waiting_cost or day.options.waiting_cost)
            for b in place.opening.plan.bookings
            if b.case_id in planned
        )
        pairs = list(zip(old, new, strict=True))
        added = np.mean([b[0] - a[0] for a, b in pairs]) + put_back / 60
        starts = np.array([begins["new"] for _, begins in new])
        delayed = {k for k in planned if np.mean([b[1][k] - a[1][k] for a, b in pairs]) > 5}
        assert (place.added_cost, place.start, place.chance_in_time) == pytest.approx(
            (added, starts.mean(), np.mean(starts <= case.start_by))
        )
        assert set(place.delayed) == delayed


def morning(within, holds=(), second="", **tables):
    """At 09:15, R1 and its person are busy until about 12:00, and R2 is empty."""
    case = Case(case_id="new", specialty="A", mean_min=60, sd_min=20, start_by=555 + within)
    people = [Anesthesiologist(anesthesiologist_id="P1")]
    people += [Anesthesiologist(anesthesiologist_id="P2", duty="on-call")]
    day = Day(
        cases=[Case(case_id="a", specialty="A", mean_min=240, sd_min=20), case],
        rooms=[Room(room_id="R1"), Room(room_id="R2", urgent=second)],
        anesthesiologists=people,
        options=Options(late_cost=60),
        **tables,
    )
    plan = Plan((Booking("a", "R1", "P1", 480),), holds)
    day = day_at(day, plan, 555)
    return placing.places(day, plan, day.case_by_id["new"], 555)


def test_an_emergency_takes_an_empty_room_and_a_call_though_waiting_is_cheaper():
    first, *others = morning(30)
    assert first.opening.booking == Booking("new", "R2", "P2", 555)
    assert (first.chance_in_time, first.opens_room, first.calls) == (1, True, ("P2",))
    assert any(p.added_cost < first.added_cost and not p.chance_in_time for p in others)
    assert morning(360)[0].opening.booking.room == "R1"
    assert {place.opening.booking.room for place in morning(30, second="no")} == {"R1"}


def test_a_held_room_is_already_paid_for_but_other_urgent_cases_then_wait():
    holds = (Booking("HELD:1", "R2", "P2", 480),)
    quiet = morning(30, holds)[0]
    busy = morning(30, holds, urgent=[Urgent(per_day=4, within_min=30)])[0]
    assert (quiet.opening.booking.room, quiet.opens_room, quiet.calls) == ("R2", False, ())
    assert quiet.added_cost <= 0 < busy.added_cost and busy.opening.plan.holds == holds


def directed(starts, now, physicians=("P1",)):
    """P1 directs cases of an hour, each room with its own nurse. The add-on can only go to R1."""
    case = Case(case_id="new", specialty="A", mean_min=90, sd_min=0, start_by=now + 15)
    bookings = [Booking(name, f"R{k}", f"N{k}", start, "P1") for name, (k, start) in starts.items()]
    people = [Anesthesiologist(anesthesiologist_id=name) for name in physicians]
    people += [Anesthesiologist(anesthesiologist_id=f"N{k}", role="nurse") for k in (1, 2)]
    day = Day(
        cases=[*(Case(case_id=k, specialty="A", mean_min=60, sd_min=0) for k in starts), case],
        rooms=[Room(room_id=f"R{k}", turnover_min=0) for k in (1, 2)],
        anesthesiologists=people,
    )
    return day, Plan(tuple(bookings)), case


def test_a_case_that_makes_way_does_not_hold_up_its_supervisors_other_rooms():
    day, plan, case = directed({"a": (1, 540), "b": (2, 555)}, 530)
    first = placing.places(day, plan, case, 530, day.rooms[:1])[0]
    assert first.delayed == {"a": 80}
    begins = outcome(day, first.opening.plan, [60, 60, 90])[1]
    assert begins == {"new": 530, "b": 555, "a": 620}


def test_an_overdue_case_does_not_hold_up_its_supervisors_other_rooms():
    day, plan, _ = directed({"a": (1, 480), "b": (1, 540), "c": (2, 560)}, 530)
    day = replace(day, cases=day.cases[:-1])
    assert outcome(day, caught_up(day, plan, 530), [60] * 3)[1] == {"a": 530, "b": 590, "c": 560}


def test_an_add_on_gets_a_supervisor_who_is_not_at_another_induction():
    day, plan, case = directed({"a": (1, 700), "b": (2, 535)}, 530, ("P1", "P2"))
    found = openings(day, plan, case, 530, day.rooms[:1])
    assert next(one.booking.supervisor for one in found if one.booking.supervisor) == "P2"


def test_an_emergency_is_induced_before_a_case_that_is_due_at_the_same_time():
    day, plan, case = directed({"b": (2, 530)}, 530)
    day = replace(day, options=Options(induction_min=20))
    first = placing.places(day, plan, case, 530, day.rooms[:1])[0]
    assert outcome(day, first.opening.plan, [60, 90])[1] == {"new": 530, "b": 550}
