"""The studies on days with surgeons, equipment, blocks, order rules and local cases."""

from dataclasses import replace

import pytest

import orasp
from orasp import (
    Anesthesiologist,
    Block,
    Booking,
    Case,
    Day,
    Equipment,
    Options,
    Plan,
    Room,
    Surgeon,
    studies,
)
from orasp.evaluation.indicators import indicators
from orasp.studies.booked_review import BOOKED, OPTIMISED, RETIMED, review
from orasp.studies.briefing import briefing, worth_of
from orasp.studies.freedom import freedom


def case(name, room="", start=None, specialty="S", **more):
    sure = {"mean_min": 60, "sd_min": 0}
    return Case(case_id=name, specialty=specialty, room=room, start=start, **sure | more)


def day_of(*cases, rooms=None, equipment=(), surgeons=(), **options):
    return Day(
        cases=cases,
        rooms=rooms or [Room(room_id=name) for name in "AB"],
        anesthesiologists=[Anesthesiologist(anesthesiologist_id=name) for name in "PQ"],
        equipment=equipment,
        surgeons=surgeons,
        options=Options(**{"preset": "practice", "scenarios": 16} | options),
    )


def split_list(**options):
    """Two rooms (1,800), a change of room (300) and two idle hours (300)."""
    return day_of(case("1", "A", 480, surgeon="X"), case("2", "B", 660, surgeon="X"), **options)


def test_each_freedom_saves_what_arithmetic_says():
    found = freedom(split_list(may_change="staff"))
    assert list(found.table["may_change"]) == ["staff", "times", "all"]
    assert list(found.table["objective"]) == pytest.approx([2400, 2100, 900])
    assert list(found.table["saving"]) == pytest.approx([0, 300, 1500])
    assert "Letting rooms and order change saves 1,200" in found.conclusion


def test_a_booking_that_cannot_be_kept_is_reported():
    late = [Surgeon(surgeon="X", starts=540)]
    found = freedom(split_list(surgeons=late))
    assert found.complete
    assert "cannot be kept" in found.table["problem"][0]
    assert list(found.table["saving"][1:]) == pytest.approx([0, 1200])


def test_a_stopped_freedom_study_is_incomplete():
    assert not freedom(split_list(), stop=lambda: True).complete


def test_the_review_plans_freely_and_names_the_surgeons_costs():
    day = split_list(may_change="staff")
    found = review(day)
    saving = found.finding.table.set_index("Measure")["Saving"]
    parts = ["Rooms and call-ins", "Surgeons' changes of room", "Idle surgeons", "Expected cost"]
    assert list(saving[parts]) == [900, 300, 300, 1500]
    assert found.plans[OPTIMISED].result.day == day.with_options(may_change="all")


def test_a_booking_against_every_rule_is_scored_as_it_stands():
    blocks = (
        Block(specialty="S", opens=480, closes=550),
        Block(specialty="T", opens=550, closes=960),
    )
    found = review(
        day_of(
            case("1", "A", 480, surgeon="X", list_order=2, position="last"),
            case("2", "A", 540, surgeon="X", list_order=1),
            case("3", "A", 600, position="first", anesthesia="none", anesthesiologist="P"),
            rooms=[Room(room_id="A", blocks=blocks), Room(room_id="B")],
            surgeons=[Surgeon(surgeon="X", starts=500)],
        )
    )
    for words in (
        "first and last",
        "order of the list",
        "outside the blocks",
        "surgeon 'X' starts",
    ):
        assert any(words in text for text in found.broken_rules)
    for name in (BOOKED, RETIMED):
        result = found.plans[name].result
        assert [booking.case_id for booking in result.plan.bookings] == ["1", "2", "3"]
        assert result.objective == pytest.approx(900)
    assert "is charged nothing for that" in found.finding.conclusion


def test_cases_booked_for_one_time_follow_their_positions():
    found = review(day_of(case("1", "A", 480), case("2", "A", 480, position="first")))
    assert not found.broken_rules
    assert [b.case_id for b in found.plans[BOOKED].result.plan.bookings] == ["2", "1"]


def test_extra_cases_are_not_held_to_the_booking_of_their_original():
    day = day_of(case("1", "A", 480, position="first", anesthesia="none"), may_change="staff")
    table = studies.case_volume(day, "S", 100, [1, 3], ["sp-e"]).table
    assert list(table["added_cost"]) == [900, 900]


def test_volume_counts_a_specialty_whose_cases_share_nothing():
    rooms = [Room(room_id="A", closes=600), Room(room_id="B", opens=720)]
    local = {"anesthesia": "none"}
    cases = case("1", latest_start=500, **local), case("2", earliest_start=720, **local)
    table = studies.case_volume(day_of(*cases, rooms=rooms), "S", 100, [1, 2], ["sp-e"]).table
    assert list(table["added_cost"]) == [900, 1800]


def one_laser(**options):
    cases = (case(name, room, 480, equipment=("Laser",)) for name, room in ("1A", "2B"))
    return day_of(*cases, equipment=[Equipment(equipment_id="Laser")], **options)


def test_worth_prices_equipment_and_keeps_the_booked_rooms():
    day = one_laser(may_change="staff")
    found = studies.resource_worth(day)
    assert found.conclusion.startswith("One more Laser would save 200.")
    assert "cannot be planned without A, Laser" in found.conclusion
    assert "cannot be planned without B" in worth_of(day, orasp.solve(day).plan, "B")


def test_samples_keep_the_booking_even_where_no_proof_is_possible():
    booked = (("1", "A", 480), ("2", "B", 480), ("3", "A", 540))
    cases = [case(*booking, equipment=("Laser",)) for booking in booked]
    lasers = [Equipment(equipment_id="Laser", units=2)]
    day = day_of(*cases, equipment=lasers, may_change="staff", method="prove")
    table = studies.sample_size(day, 2).table
    assert list(table["fresh_cost"]) == pytest.approx([1800, 1800])
    assert set(table["optimal"]) == {"heuristic"}


def test_a_sweep_of_the_cost_of_moves_reports_the_moves():
    cheap = [
        Room(room_id=name, specialties=own, fixed_cost=cost)
        for name, own, cost in (("A", ("S",), 0), ("B", ("T",), 0), ("C", (), 200))
    ]
    day = day_of(case("1", surgeon="X"), case("2", specialty="T", surgeon="X"), rooms=cheap)
    found = studies.sweep(day, "surgeon_move_cost", [100, 300], ["sp-e"])
    assert list(found.table["objective"]) == pytest.approx([100, 200])
    assert "changes of room goes from 1 to 0" in found.conclusion


def brief(day):
    people = {"A": "P", "B": "Q"}
    plan = Plan(tuple(Booking(c.case_id, c.room, people[c.room], c.start) for c in day.cases))
    return briefing(day, plan, indicators(day, plan))


def test_the_briefing_names_scattered_surgeons_and_short_equipment():
    assert {
        "Surgeons who change rooms: X (A, then B at 11:00).",
        "Surgeons with a long wait: X (from about 09:00 until 11:00).",
    } <= set(brief(split_list()))
    short = "Laser (1 unit) is short on 100% of days. Most likely to wait for it: 2 at 08:00 in B"
    assert f"{short}, for 60 min." in brief(one_laser())
    enough = replace(one_laser(), equipment=[Equipment(equipment_id="Laser", units=2)])
    assert not [line for line in brief(enough) if "Laser" in line or "urgeon" in line]
