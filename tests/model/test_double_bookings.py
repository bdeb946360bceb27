from itertools import combinations

import numpy as np
import pytest

from orasp.model.checks.double_bookings import double_bookings
from orasp.model.day import Day
from orasp.model.plan import Booking, Plan
from orasp.model.records import Anesthesiologist, Case, Equipment, Room


def booked(spans, surgeon="", units=None):
    """Each case has a room and a person of its own, and shares only the surgeon or the laser."""
    names = [f"c{k}" for k in range(len(spans))]
    needs = {"surgeon": surgeon, "equipment": ("Laser",) if units else ()}
    day = Day(
        cases=[
            Case(case_id=name, specialty="ENT", mean_min=minutes, sd_min=5, **needs)
            for name, (_, minutes) in zip(names, spans, strict=True)
        ],
        rooms=[Room(room_id=name) for name in names],
        anesthesiologists=[Anesthesiologist(anesthesiologist_id=name) for name in names],
        equipment=[Equipment(equipment_id="Laser", units=units)] if units else [],
    )
    bookings = (Booking(n, n, n, start) for n, (start, _) in zip(names, spans, strict=True))
    return double_bookings(day, Plan(tuple(bookings)))


@pytest.mark.parametrize("seed", range(5))
def test_every_overlapping_pair_is_found(seed):
    rng = np.random.default_rng(seed)
    spans = sorted(rng.integers((480, 10), (900, 200), (8, 2)).tolist())
    found = booked(spans, "S")
    assert {(first, due) for *running, due, _ in found for first in running} == {
        (f"c{i}", f"c{j}") for i, j in combinations(range(8), 2) if sum(spans[i]) > spans[j][0] + 5
    }
    assert all(name in text for *names, text in found for name in names)


def test_a_case_that_finds_both_units_in_use_waits_for_the_first_to_be_free():
    spans = [(480, 300), (490, 60), (520, 20), (600, 30)]
    ((*names, text),) = booked(spans, units=2)
    assert names == ["c0", "c1", "c2"]
    assert "c2 is due at 08:40, 30 minutes before c1 usually ends" in text
    assert booked(spans, units=3) == []
