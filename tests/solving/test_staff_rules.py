"""Leaving times, posts, flip rooms and the staff's preferences, against the oracle."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

import orasp
from benchmarks.days import find
from orasp import (
    Anesthesiologist,
    Booking,
    Case,
    Day,
    InputError,
    Options,
    Plan,
    Post,
    Room,
    Surgeon,
)
from orasp.durations.events import no_events
from orasp.durations.sampling import draw
from orasp.durations.scenarios import Scenarios
from orasp.evaluation.replay import total_costs
from orasp.model.arrays.instance import Instance
from orasp.model.options import MODELS
from tests import oracle
from tests.tiny_days import costs, random_plan, ruled_day, seeds


def person(name, end=960, **fields):
    return Anesthesiologist(anesthesiologist_id=name, shift_end=end, **fields)


def case(name, minutes, start=None, **fields):
    window = {"earliest_start": start, "latest_start": start, "waiting_cost": start and 5000}
    return Case(
        case_id=name, specialty="A", mean_min=minutes, sd_min=minutes / 10, **window | fields
    )


def day_of(cases, people, rooms=2, **fields):
    places = [Room(room_id=f"R{k}", closes=1020, turnover_min=30) for k in range(rooms)]
    fields.setdefault("options", Options(preset="practice"))
    return Day(cases=cases, rooms=places, anesthesiologists=people, **fields)


def who(plan):
    return {row.case_id: row.anesthesiologist for row in plan.all_rows}


def flipping(seed, **options):
    day = ruled_day(seed, **costs(seed) | options)
    return replace(day, surgeons=[replace(hours, overlap_min=15) for hours in day.surgeons])


@pytest.mark.parametrize("seed", seeds(15, 100))
def test_flip_rooms_are_priced_as_the_oracle_prices_them(seed):
    day = flipping(seed, cases=6, rooms=3, people=4)
    plan, instance = random_plan(day, seed), Instance.of(day)
    durations = np.maximum(draw(day, "lognormal", 10), 15)
    fixed = oracle.fixed_cost(day, plan.bookings)
    expected = [fixed + sum(oracle.simulate(day, plan, own).values()) for own in durations.T]
    for events in (None, no_events(6, 10)):
        assert total_costs(instance, instance.layout(plan), durations, events) == pytest.approx(
            expected
        )


@pytest.mark.parametrize("seed", seeds(5, 30))
def test_leaving_times_and_flip_rooms_match_brute_force(seed):
    day = flipping(seed)
    day = replace(
        day,
        anesthesiologists=[
            replace(day.anesthesiologists[0], must_leave=True),
            day.anesthesiologists[1],
        ],
    )
    risk = oracle.sampled_risk(Scenarios(day).sample(24, np.random.default_rng(0)), 0)
    _, best = oracle.brute_force(day, risk)
    if best is None:
        with pytest.raises(InputError, match="must leave"):
            orasp.solve(day)
        return
    plan = orasp.solve(day).plan
    assert oracle.keeps_rules(day, plan)
    assert orasp.evaluate(day, plan).mean_cost <= 1.01 * orasp.evaluate(day, best).mean_cost


@pytest.mark.parametrize("model", MODELS)
def test_nobody_starts_after_their_shift_while_somebody_is_on_call(model):
    people = [person("Early", 750), person("Late", 1020), person("Call", 1020, duty="on-call")]
    day = day_of([case("1", 90, 480), case("2", 60, 780), case("3", 60, 780)], people)
    assert {who(orasp.solve(day, model=model).plan)[name] for name in "23"} == {"Late", "Call"}
    cheap = orasp.solve(day, model=model, preset="paper")
    assert any("Early, whose shift ends at 12:30, starts 1 case" in note for note in cheap.notes)


@pytest.mark.parametrize("model", MODELS)
def test_whoever_must_leave_gets_no_case_that_ends_later(model):
    people = [person("Leaves", 600, must_leave=True), person("Call", duty="on-call")]
    day = day_of([case("1", 130, 480)], people, options=Options(model=model))
    assert who(orasp.solve(day).plan) == {"1": "Call"}
    with pytest.raises(InputError, match="must leave at 10:00"):
        orasp.evaluate(day, Plan((Booking("1", "R0", "Leaves", 480),)))
    with pytest.raises(InputError, match="No plan was found that lets everyone leave"):
        orasp.solve(replace(day, anesthesiologists=people[:1]))


def test_a_leaving_time_is_not_met_by_a_start_that_cannot_be_kept():
    """The second case can be planned to end by 12:00, but its room is not ready in time."""
    people = [person("Leaves", 720, must_leave=True), person("Call", duty="on-call")]
    cases = [case("1", 100, 480), case("2", 130, latest_start=620)]
    result = orasp.solve(day_of(cases, people, rooms=1))
    assert who(result.plan)["2"] == "Call" and not result.notes


def test_the_milp_declines_by_name():
    day = day_of(
        [case("1", 60, surgeon="S")],
        [person("P", must_leave=True)],
        surgeons=[Surgeon(surgeon="S", overlap_min=20)],
    )
    with pytest.raises(InputError, match=r"(?s)overlap_min.*must_leave"):
        orasp.solve(day, method="milp")


@pytest.mark.parametrize(
    "options", [*({"model": m} for m in MODELS), {"method": "milp", "scenarios": 3}]
)
def test_posts_take_people_whom_the_list_can_spare(options, tmp_path):
    people = [
        person("Only", specialties=("A", "B")),
        person("Spare", specialties=("B",)),
        person("Ward", post="OB"),
    ]
    day = day_of([case("1", 200), case("2", 100)], people, posts=[Post(post_id="Float")])
    plan = orasp.solve(day, **options).plan
    assert who(plan) == {"1": "Only", "2": "Only", "POST:Float": "Spare", "POST:OB": "Ward"}
    orasp.write_plan(tmp_path / "plan.csv", day, plan)
    assert orasp.read_plan(tmp_path / "plan.csv", day) == plan
    assert who(orasp.solve(day, keep=plan, now=540).plan) == who(plan)
    with pytest.raises(InputError, match="has the post 'OB'"):
        orasp.evaluate(
            day, plan.with_bookings(replace(b, anesthesiologist="Ward") for b in plan.bookings)
        )


def test_a_post_for_the_morning_leaves_the_afternoon():
    day = day_of([case("1", 60)], [person("P")], posts=[Post(post_id="Clinic", ends=660)])
    assert orasp.solve(day).plan.bookings[0].start == 660


def test_a_post_may_need_a_call_or_stay_unfilled():
    posts = [Post(post_id="OB"), Post(post_id="Float", role="nurse")]
    result = orasp.solve(
        day_of([case("1", 60)], [person("P"), person("C", duty="on-call")], posts=posts)
    )
    assert result.called_in == ("C",)
    assert result.fixed_cost == 900 + 1000
    assert any("Nobody is free for the post 'Float'" in note for note in result.notes)


def test_a_surgeon_who_flips_rooms_keeps_the_booked_starts_without_waiting():
    cases = [
        replace(case(str(k), 90, 480 + 65 * k, surgeon="S", pin_room=f"R{k % 2}"), sd_min=0)
        for k in range(4)
    ]
    day = day_of(cases, [person("P"), person("Q")], surgeons=[Surgeon(surgeon="S", overlap_min=30)])
    found = orasp.evaluate(day, orasp.solve(day).plan).summary()
    assert (found["mean_waiting_min"], found["surgeon_moves"], found["fixed_cost"]) == (0, 0, 1800)
    assert found["mean_surgeon_idle_min"] == pytest.approx(3 * 5)


@pytest.mark.parametrize("model", MODELS)
def test_an_afternoon_list_opens_with_its_session(model):
    morning = replace(case("1", 200, surgeon="S"), sd_min=90)
    day = day_of(
        [morning, case("2", 60, surgeon="T")],
        [person("P")],
        rooms=1,
        surgeons=[Surgeon(surgeon="T", starts=720)],
    )
    assert orasp.solve(day, model=model).plan.bookings[1].start == 720
    assert orasp.solve(day, model=model, preferences="off").plan.bookings[1].start > 720


def test_a_list_does_not_wait_hours_for_somebody_who_is_busy():
    """Under the CVaR it is cheaper to leave the third list until Late is free."""
    cases = [
        replace(case("1", 260, surgeon="S", pin_room="R0"), sd_min=110),
        case("2", 170, 810, surgeon="T", pin_room="R1", pin_anesthesiologist="Late"),
        case("3", 50, earliest_start=810, surgeon="U", pin_room="R0"),
    ]
    day = day_of(cases, [person("Whole", 1080), person("Late", 1200, shift_start=750)])
    plans = (orasp.solve(day, model="sp-cvar", preferences=p).plan for p in ("on", "off"))
    on, off = (next(b.start for b in plan.bookings if b.case_id == "3") for plan in plans)
    assert on == 810 and off > 900


def test_a_room_keeps_its_person_unless_their_shift_ends():
    day = find("lists-36-1")
    plan = orasp.solve(day).plan
    for room in day.room_by_id:
        staffed = [b for b in plan.bookings if b.room == room and b.anesthesiologist]
        for one, other in pairwise(staffed):
            end = other.start + day.case_by_id[other.case_id].mean_min
            leaves = day.anesthesiologist_by_id[one.anesthesiologist].shift_end
            assert one.anesthesiologist == other.anesthesiologist or leaves < end


def test_work_goes_to_whoever_had_less_and_people_finish_in_their_order():
    cases = [case("long", 400, 480), case("short", 100, 480)]
    people = [
        person(name, recent_work_min=minutes)
        for name, minutes in zip("ABC", (400, 250, 0), strict=True)
    ]
    assert who(orasp.solve(day_of(cases, people)).plan) == {"long": "C", "short": "B"}
    ordered = [replace(p, leave_order=turn) for p, turn in zip(people, (3, 2, 1), strict=True)]
    assert who(orasp.solve(day_of(cases, ordered)).plan) == {"long": "A", "short": "B"}
    tired = [
        person(name, recent_late_finishes=days) for name, days in zip("AB", (5, 0), strict=True)
    ]
    assert who(orasp.solve(day_of(cases, tired)).plan) == {"long": "B", "short": "A"}


def test_a_post_goes_to_a_call_if_the_list_cannot_do_without_the_regular():
    people = [person("Only"), person("Call", duty="on-call", specialties=("B",))]
    day = day_of([case("1", 200), case("2", 200)], people, posts=[Post(post_id="OB", ends=900)])
    assert who(orasp.solve(day).plan)["POST:OB"] == "Call"


def test_nobody_is_called_for_a_post_that_has_ended():
    people = [person("P"), person("Q"), person("Call", duty="on-call")]
    day = day_of(
        [case("1", 60, 480), case("2", 60, 840)], people, posts=[Post(post_id="OB", ends=720)]
    )
    plan = orasp.solve(day).plan
    gone = [replace(p, available=p.anesthesiologist_id != who(plan)["POST:OB"]) for p in people]
    result = orasp.solve(replace(day, anesthesiologists=gone), keep=plan, now=780)
    assert not result.called_in
    assert not any("post" in note for note in result.notes)


def test_a_list_behind_one_that_overruns_begins_when_that_usually_ends():
    morning = replace(case("1", 260, surgeon="S"), sd_min=90)
    surgeons = [Surgeon(surgeon="T", starts=720)]
    day = day_of([morning, case("2", 60, surgeon="T")], [person("P")], rooms=1, surgeons=surgeons)
    assert orasp.solve(day).plan.bookings[1].start == pytest.approx(480 + 260 + 30, abs=5)
