"""The outlook against hand-worked days, closed forms and brute force."""

from dataclasses import replace
from itertools import product
from statistics import NormalDist

import numpy as np
import pytest

from orasp.evaluation.outlook.forecast import outlook
from orasp.evaluation.outlook.hours import rooms_covered
from orasp.model.day import Day
from orasp.model.errors import InputError
from orasp.model.plan import Booking, Plan
from orasp.model.records import Anesthesiologist, Case, Room

H = 60


def person(name, until=16, **more):
    return Anesthesiologist(anesthesiologist_id=name, shift_end=until * H, **more)


def job(room, who, start, hours, supervisor="", sd=0, specialty="G", **more):
    name = f"{room}-{start}"
    case = Case(case_id=name, specialty=specialty, mean_min=hours * H, sd_min=sd, **more)
    return case, Booking(name, room, who, round(start * H), supervisor)


def ahead(people, *jobs, now=None, **options):
    cases, bookings = zip(*jobs, strict=True)
    rooms = [Room(room_id=name) for name in dict.fromkeys(b.room for b in bookings)]
    day = Day(cases=cases, rooms=rooms, anesthesiologists=people).with_options(**options)
    return outlook(day, Plan(bookings), now and round(now * H))


def at(rows, hour):
    return next(row for row in rows if row.time == hour * H)


def home(found):
    return [(row.person, row.likely_time / H) for row in found.going_home]


def longer(case, minutes):
    return 1 - NormalDist(*case.lognormal()).cdf(np.log(minutes))


def test_a_certain_day():
    people = [person("A"), person("B"), person("C"), person("L", 20), person("X", duty="on-call")]
    found = ahead(people, job("1", "A", 8, 2), job("2", "B", 14, 4), job("3", "C", 14, 3))
    figures = [
        (h.rooms_running, h.people_on_shift, h.chance_short, h.short_by)
        for h in (at(found.hours, hour) for hour in (9.5, 10, 16, 17, 18))
    ]
    assert figures == [(3, 4, 0, 0), (2, 4, 0, 0), (2, 1, 1, 1), (1, 1, 0, 0), (0, 1, 0, 0)]
    relief = [(r.person, r.over_min, r.rooms, r.relief, r.relief_time) for r in found.relief]
    assert relief == [("B", 120, ("2",), "L", 16 * H), ("C", 60, ("3",), None, None)]
    assert home(found) == [("A", 10), ("B", 16), ("C", 17), ("L", 18)]
    assert (found.on_call, found.clashes.chance) == (("X",), 0)


def test_chances_are_the_closed_forms():
    jobs = job("1", "A", 12, 4, sd=60), job("2", "B", 12, 3.5, sd=60)
    found = ahead([person("A"), person("B"), person("L", 23)], *jobs)
    one, two = (longer(case, 4 * H) for case, _ in jobs)
    assert at(found.hours, 16).rooms_running == pytest.approx(one + two, abs=0.02)
    assert at(found.hours, 16).chance_short == pytest.approx(one * two, abs=0.01)
    assert [row.chance for row in found.relief] == pytest.approx([one, two], abs=0.015)
    median = 12 * H + np.exp(jobs[1][0].lognormal()[0])
    assert found.going_home[0].likely_time == pytest.approx(median, abs=2)


def test_a_late_shift_stays_for_a_risk_too_small_to_list():
    found = ahead([person("L", 20), person("A")], job("1", "A", 12, 3, sd=30), now=13)
    assert not found.relief
    assert len({time for _, time in home(found)}) == 1


def test_moving_between_rooms_is_no_shortage():
    jobs = job("1", "A", 8, 1), job("2", "A", 9, 1), job("1", "A", 10, 1), job("2", "A", 11, 1)
    assert not any(hour.chance_short for hour in ahead([person("A")], *jobs).hours)


@pytest.mark.parametrize(
    ("helper", "relieved"),
    [
        ({}, {"MD", "N"}),
        ({"role": "nurse"}, {"N"}),
        ({"role": "resident"}, set()),
        ({"max_rooms": 0}, {"N"}),
        ({"specialties": ("EYE",)}, set()),
        ({"duty": "on-call"}, set()),
    ],
)
def test_who_may_take_over(helper, relieved):
    people = [person("MD"), person("N", role="nurse")]
    people += [person(name, 20, **helper) for name in "KL"]
    found = ahead(people, job("1", "N", 14, 3, "MD"))
    assert {row.person for row in found.relief if row.relief} == relieved


def test_rooms_covered_against_brute_force():
    for limits, nurses, residents in product([(), (4,), (1, 3), (0, 3, 4)], range(7), range(4)):
        people = [person("P", max_rooms=limit) for limit in limits]
        people += [person("N", role="nurse")] * nurses + [person("R", role="resident")] * residents
        teams = [
            [(1, 0, 0)]
            + [(0, n, r) for n in range(5) for r in range(3) if n + r <= min(k, 2 if r else k)]
            for k in limits
        ]
        totals = (np.sum([(0, 0, 0), *choice], axis=0) for choice in product(*teams))
        best = max(total.sum() for total in totals if total[1] <= nurses and total[2] <= residents)
        assert rooms_covered(people, 2) == best


def test_the_departments_order_hands_work_on():
    jobs = job("1", "A", 12, 3), job("2", "B", 12, 2), job("3", "C", 12, 1, specialty="EYE")
    people = [person("A", leave_order=1), person("B", leave_order=2), person("C")]
    assert home(ahead(people, *jobs)) == [("A", 13), ("B", 14), ("C", 15)]
    people[2] = person("C", specialties=("EYE",))
    assert home(ahead(people, *jobs)) == [("A", 14), ("B", 15), ("C", 13)]


def test_lunch():
    people = [person(name) for name in "ABCD"] + [person("N", role="nurse")]
    found = ahead(
        people,
        job("1", "A", 8, 4.5),
        job("1", "A", 12.9, 2),  # after a gap of 24 minutes
        job("2", "B", 8, 4),
        job("2", "B", 12.5, 2),  # after just enough, which is B's own lunch
        job("3", "C", 8, 5),
        job("4", "N", 8, 7, "D"),  # D eats while directing
    )
    rows = [(row.person, row.chance, row.cover, row.cover_time) for row in found.lunch]
    assert rows == [("A", 1, "C", 13 * H), ("N", 1, None, None)]
    assert ("C", 13.5) in home(found)


def test_the_chance_of_no_lunch():
    long = job("1", "A", 8, 6, sd=60)
    (row,) = ahead([person("A")], long).lunch
    assert row.chance == pytest.approx(longer(long[0], 5.5 * H), abs=0.015)


def test_recovery():
    jobs = job("1", "A", 8, 1.1), job("2", "B", 8, 1.2, recovery_min=120), job("3", "C", 8, 1.35)
    people = [person(name) for name in "ABC"]
    unit = ahead(people, *jobs, recovery_min=15, recovery_beds=2).recovery
    assert (unit.peak, unit.chance_over) == (2, 0)  # the first bed is freed just in time
    unit = ahead(people, *jobs, recovery_min=20, recovery_beds=2).recovery
    assert (unit.peak, unit.chance_over) == (3, 1)  # between two half hours
    assert [at(unit.hours, hour).patients for hour in (9, 9.5, 10, 11.5)] == [0, 2, 1, 0]
    assert ahead(people, *jobs, recovery_min=20, now=10).recovery.peak == 1


def test_a_running_case_is_forecast_from_how_long_it_has_lasted():
    running = job("1", "A", 12, 2, sd=60, actual_start=13 * H)
    found = ahead([person("A")], running, now=15)
    expected = longer(running[0], 3 * H) / longer(running[0], 2 * H)
    assert (found.hours[0].time, found.hours[0].rooms_running) == (15 * H, 1)
    assert found.relief[0].chance == pytest.approx(expected, abs=0.02)


def test_a_case_still_waiting_after_closing_starts_now():
    done = job("1", "A", 8, 2, actual_start=8 * H, actual_end=17 * H)
    found = ahead([person("A")], done, job("1", "A", 14, 1), now=17.5)
    assert home(found) == [("A", 18.5)]
    assert "1 case planned before 17:30" in found.notes[0]


def test_clashes_that_are_over_do_not_count():
    people = [person("MD"), person("M", role="nurse"), person("N", role="nurse")]
    jobs = job("1", "M", 8, 2, "MD"), job("2", "N", 9, 1, "MD")
    assert [ahead(people, *jobs, now=now).clashes.chance for now in (None, 9.5, 11)] == [1, 1, 0]


def test_a_plan_for_another_day_is_refused():
    case, booking = job("1", "A", 8, 1)
    for now in (None, 7, 12):
        with pytest.raises(InputError, match="is not in the plan"):
            ahead([person("A")], (case, replace(booking, case_id="other")), now=now)


def test_a_day_that_lasts_a_week_has_half_hours_until_the_latest_time():
    found = ahead([person("A")], *(job("R", "A", 8 + k / 60, 7) for k in range(24)))
    assert found.hours[-1].time == found.recovery.hours[-1].time == 48 * H
    assert "past 48:00" in found.notes[0] and home(found) == [("A", 8 + 24 * 7)]
    in_recovery = [row.time / H for row in found.recovery.hours if row.patients]
    assert in_recovery == [8 + 7 * k + half for k in range(1, 6) for half in (0, 0.5)]
