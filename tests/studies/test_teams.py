"""The studies, and the warnings, on days with care teams."""

from dataclasses import replace

import pytest

from orasp import Anesthesiologist, Case, Day, Room, studies
from orasp.model.checks.capacity import capacity_warnings
from orasp.model.checks.double_bookings import double_bookings
from orasp.model.replanning.booked import booked_plan
from orasp.studies.booked_review import BOOKED, review
from orasp.studies.freedom import freedom
from orasp.studies.team_notes import stagger_notes


def team_day(zones="NNNN", physicians=2, nurses=4, limit=4, minutes=60, **changes):
    """One certain case in each room, all booked for 08:00. `changes` are by case id."""
    case = {"specialty": "A", "mean_min": minutes, "sd_min": 0, "start": 480}
    return Day(
        cases=[
            Case(case_id=f"C{k}", room=f"R{k}", **case | changes.get(f"C{k}", {}))
            for k in range(len(zones))
        ],
        rooms=[Room(room_id=f"R{k}", zone=zone) for k, zone in enumerate(zones)],
        anesthesiologists=[
            *(
                Anesthesiologist(anesthesiologist_id=f"P{k}", max_rooms=limit)
                for k in range(physicians)
            ),
            *(Anesthesiologist(anesthesiologist_id=f"N{k}", role="nurse") for k in range(nurses)),
        ],
    ).with_options(may_change="staff")


def test_ratios_need_fewer_physicians_and_stagger_more_starts():
    found = studies.staffing_ratios(team_day())
    assert list(found.table["physicians"]) == [4, 2, 2, 1]
    assert list(found.table["added_waiting_min"]) == [0, 20, 20, 60]
    assert list(found.table["late_first_cases"]) == [0, 2, 2, 3]
    assert "08:00: 2 on duty. Your nurses: 4 on duty. That is enough for 1:2" in found.conclusion


def with_people(day, names, **changes):
    people = day.anesthesiologists
    changed = [replace(p, **changes) if p.anesthesiologist_id in names else p for p in people]
    return replace(day, anesthesiologists=changed)


@pytest.mark.parametrize(
    ("day", "verdict"),
    [
        (team_day(physicians=3, nurses=2), "2 nurses too few for any"),
        (with_people(team_day(), ["N3"], duty="on-call"), "enough for 1:2 with call-ins"),
        (with_people(team_day(), ["P1"], shift_start=1140, shift_end=1380), "enough for 1:4."),
        (with_people(team_day(), ["P1"], max_rooms=1), "enough for 1:4."),
    ],
)
def test_a_ratio_is_within_reach_only_with_the_people_that_it_needs(day, verdict):
    assert verdict in studies.staffing_ratios(day).conclusion


def test_ratios_keep_to_zones_and_count_clashes():
    day = team_day("NNSS", 3, C1={"mean_min": 50}, C3={"anesthesia": "physician"})
    table = studies.staffing_ratios(day).table
    assert list(table["physicians"]) == [4, 3, 3, 3]
    assert list(table["nurses"]) == [3] * 4
    assert list(table["clash_chance"]) == [0, 1, 1, 1]


def test_worth_names_roles_and_prices_a_physician():
    found = studies.resource_worth(team_day(physicians=1))
    rows = found.table.set_index(["role", "change"])["saving"].sort_index()
    assert rows["physician", 1].item() == round(40 * 200 / 60)
    assert "One more physician like P0" in found.conclusion


def test_extra_cases_are_not_pinned_to_a_supervisor():
    day = team_day("N", 1, 1, C0={"pin_supervisor": "P0"})
    table = studies.case_volume(day, "A", 1000, [1, 2], ["sp-e"]).table
    assert list(table["added_cost"]) == [900, 900]


def test_the_other_studies_charge_the_stagger():
    day, cost = team_day("NN", 1, 2), pytest.approx(1800 + 10 * 200 / 60, abs=0.01)
    swept = studies.sweep(day, "waiting_cost", [0, 200], ["sp-e"]).table
    assert list(swept["objective"]) == [1800, cost]
    assert list(freedom(day).table["objective"]) == [cost, 1800, 900]


@pytest.mark.parametrize(
    ("booked", "rule"),
    [
        ({"supervisor": "P0"}, "not in the zone"),
        ({"supervisor": "Visitor"}, "no physician who directs"),
        ({"anesthesia": "physician"}, "needs a physician in person"),
    ],
)
def test_a_booked_team_that_breaks_a_rule_is_scored_as_it_stands(booked, rule):
    first = {"anesthesiologist": "N0", "supervisor": "P0"}
    found = review(team_day("NS", C0=first, C1={"anesthesiologist": "N1", **booked}))
    assert rule in " ".join(found.broken_rules)
    kept = {b.case_id: b for b in found.plans[BOOKED].result.plan.bookings}
    assert kept["C1"].supervisor == booked.get("supervisor", "P1")


def test_the_review_names_a_supervisor_whom_it_replaces():
    day = team_day("N", 1, 2, C0={"anesthesiologist": "N0", "supervisor": "N1"})
    assert review(day).broken_rules == (
        "Case 'C0' is booked under 'N1', who cannot direct it, and is scored under 'P0'.",
    )


@pytest.mark.parametrize(
    ("booked", "warning"),
    [
        ({"supervisor": "Visitor"}, "The booking has 'Visitor' as supervisor"),
        ({"supervisor": "N1"}, "The booking has 'N1' as supervisor"),
        ({"start": 450}, "Nobody can direct 'N0' in 'C0' as booked"),
    ],
)
def test_a_team_that_cannot_work_as_booked_gets_a_warning(booked, warning):
    team = {"anesthesiologist": "N0", "supervisor": "P0"}
    assert not list(capacity_warnings(team_day("N", 1, 2, C0=team)))
    assert warning in " ".join(capacity_warnings(team_day("N", 1, 2, C0=team | booked)))


def test_the_briefing_says_when_staggered_rooms_can_begin():
    day = team_day("NNN", 1, 3)
    (text,) = stagger_notes(day, booked_plan(day))
    assert text.endswith("R1 at 08:10 and R2 at 08:20.")


def test_too_many_rooms_for_a_physician_are_a_double_booking():
    day = team_day("NNN", 1, 3, limit=2)
    ((_, _, text),) = double_bookings(day, booked_plan(day))
    assert text.startswith("P0 may direct 2 rooms at once, and has 2 running when")


@pytest.mark.parametrize(
    ("day", "words"),
    [
        (team_day("NNNS", 1), "1 room in S uncovered, for want of a physician to direct"),
        (team_day("NNNN", 1, 3), "1 room in N uncovered, for want of a nurse or physician"),
        (team_day("NNNN", 1, 4, limit=2), "2 rooms in N uncovered"),
    ],
)
def test_booked_rooms_that_the_teams_cannot_cover_are_named_by_zone(day, words):
    (text,) = capacity_warnings(day)
    assert text.startswith("At 08:00 the booking has 4 rooms running") and words in text


def test_teams_that_suffice_get_no_warning_and_too_much_work_does():
    assert not list(capacity_warnings(team_day("NNNS", 2, 3)))
    day = team_day("NNNS", 1, minutes=420)
    (text,) = capacity_warnings(
        replace(day, cases=[replace(case, start=None) for case in day.cases])
    )
    assert "28.0 hours of anesthesia, but the teams can staff 24.0" in text
    assert "1 room in S" in text
