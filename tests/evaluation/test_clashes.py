from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest

from orasp.evaluation.clashes import PhysicianClashes, clashes
from orasp.model.day import Day
from orasp.model.plan import Booking, Plan
from orasp.model.records import Anesthesiologist, Case, Room
from orasp.model.replanning.underway import day_at


def directed(*minutes, sd=0):
    """One physician's cases, each in a room of its own, all planned for 08:00."""
    names = "ABC"[: len(minutes)]
    cases = [
        Case(case_id=n, specialty="G", mean_min=m, sd_min=0)
        for n, m in zip(names, minutes, strict=True)
    ]
    day = Day(
        cases=[replace(cases[0], sd_min=sd), *cases[1:]],
        rooms=[Room(room_id=n) for n in names],
        anesthesiologists=[
            Anesthesiologist(anesthesiologist_id="MD"),
            *(Anesthesiologist(anesthesiologist_id=n, role="nurse") for n in names),
        ],
    )
    return day, Plan(tuple(Booking(n, n, n, 480, "MD") for n in names))


@pytest.mark.parametrize(
    ("minutes", "count"),
    [
        ((60, 60), 0),  # inductions, and emergences, follow each other without a gap
        ((60, 55), 1),  # the emergences meet
        ((15, 60), 1),  # an emergence meets an induction
        ((5, 60), 0),  # a case does not clash with itself, nor past its end
        ((80, 70, 60), 3),
    ],
)
def test_certain_days(minutes, count):
    found = clashes(*directed(*minutes))
    assert (found.chance, found.mean_count) == (min(count, 1), count)


@pytest.mark.parametrize(("now", "count"), [(500, 1), (560, 0)])
def test_a_clash_that_is_over_is_left_out(now, count):
    day, plan = directed(200, 60, 55)
    plan = plan.with_bookings(replace(b, start=480 + 10 * k) for k, b in enumerate(plan.bookings))
    assert clashes(day_at(day, plan, now), plan).mean_count == count


def test_says_for_whom_when_and_where():
    found = clashes(*directed(200, 60, 55))
    assert found.physicians == (PhysicianClashes("MD", 1, 1, 540, 1, ("B", "C")),)


@pytest.mark.parametrize("emergence", [0, 10, 20])
def test_chance_is_the_closed_form(emergence):
    day, plan = directed(120, 100, sd=20)
    law = NormalDist(*day.cases[0].lognormal())
    expected = law.cdf(np.log(110 + emergence)) - law.cdf(np.log(110 - emergence))
    found = clashes(day.with_options(emergence_min=emergence), plan)
    assert found.chance == pytest.approx(expected, abs=0.015)
