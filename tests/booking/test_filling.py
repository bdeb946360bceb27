"""Filling sessions, against brute force and an independent simulation."""

from dataclasses import replace
from datetime import date, timedelta
from itertools import count, product

import numpy as np
import pytest

from orasp import Case, InputError, Options
from orasp.booking.filling import fill
from orasp.booking.waiting_list import Patient, Session, WaitingList
from tests.tiny_days import seeds

MONDAY, LIMIT, DAYS = date(2031, 3, 3), 0.2, 100_000


def session(day=0, minutes=240, **fields):
    hours = {"opens": 480, "closes": 480 + minutes, "turnover_min": 15}
    return Session(date=MONDAY + timedelta(day), room="T1", **hours | fields)


def patient(name, minutes, due=None, spread=0.3, ready=True, **fields):
    case = Case(
        case_id=str(name), mean_min=minutes, sd_min=spread * minutes, **{"specialty": "A"} | fields
    )
    return Patient(case=case, due=None if due is None else MONDAY + timedelta(due), ready=ready)


def waiting(patients, sessions, **options):
    return WaitingList(
        patients=tuple(patients), sessions=tuple(sessions), options=Options(**options)
    )


def tiny(seed):
    rng = np.random.default_rng(seed)
    sessions = [
        session(7 * k, int(rng.choice([180, 240])), surgeon=str(rng.choice(["", "S"])))
        for k in range(2)
    ]
    patients = [
        patient(
            k,
            int(rng.integers(30, 130)),
            int(rng.integers(-3, 20)),
            surgeon=str(rng.choice(["", "S", "S", "T"])),
        )
        for k in range(7)
    ]
    return waiting(patients, sessions)


def simulated(patients, seed=1):
    rng, days = np.random.default_rng(seed), {}
    for own in patients:
        variance = np.log(1 + (own.case.sd_min / own.case.mean_min) ** 2)
        days[own] = rng.lognormal(np.log(own.case.mean_min) - variance / 2, variance**0.5, DAYS)
    return days


def overrun(days, own, patients):
    total = sum(days[p] for p in patients) + own.turnover_min * (len(patients) - 1)
    return float(np.mean(total > own.minutes))


def allowed(own, case):
    return not (own.surgeon and case.surgeon) or own.surgeon == case.surgeon


def best_by_brute_force(given):
    """The most patients in time, then the most minutes, of the bookings that pass nobody over."""
    days, last, known = simulated(given.patients), given.sessions[-1].date, {}

    def fits(own, patients):
        if (key := (own, frozenset(patients))) not in known:
            known[key] = overrun(days, own, patients) if patients else 0
        return known[key] <= LIMIT and all(allowed(own, p.case) for p in patients)

    values = []
    for places in product((None, *given.sessions), repeat=len(given.patients)):
        pairs = list(zip(given.patients, places, strict=True))
        lists = {own: [p for p, place in pairs if place == own] for own in given.sessions}
        if all(fits(*item) for item in lists.items()) and not any(
            fits(own, [left, *(p for p in booked if p != other)])
            for left, place in pairs
            if place is None
            for own, booked in lists.items()
            for other in (None, *(p for p in booked if p.due > max(left.due, last)))
        ):
            in_time = sum(bool(place) and place.date <= p.due <= last for p, place in pairs)
            values.append((in_time, sum(p.case.mean_min for p, place in pairs if place)))
    is_clear = all(abs(chance - LIMIT) > 0.004 for chance in known.values())
    return max(values), is_clear


@pytest.mark.parametrize("seed", seeds(20, 150))
def test_tiny_lists_are_filled_as_by_brute_force(seed):
    for attempt in count():  # until no list is too near the limit for a simulation to tell
        best, is_clear = best_by_brute_force(given := tiny((seed, attempt)))
        if is_clear:
            break
    booked = fill(given, LIMIT)
    assert booked.due_in_time == best[0]
    assert 0.98 * best[1] <= sum(p.case.mean_min for p in booked.booked) <= best[1]


def test_stated_chances_are_those_of_a_simulation():
    rng = np.random.default_rng(0)
    patients = [patient(k, int(rng.integers(15, 200)), k, rng.uniform(0.1, 0.7)) for k in range(60)]
    booked, days = (
        fill(waiting(patients, [session(k, 240 + 50 * k) for k in range(6)])),
        simulated(patients),
    )
    for own in booked.sessions:
        assert own.chance_overrun <= LIMIT + 1e-6
        assert own.chance_overrun == pytest.approx(
            overrun(days, own.session, own.patients), abs=0.005
        )
        extra, chance = booked.additions(own.session)[0]
        assert chance == pytest.approx(
            overrun(days, own.session, [*own.patients, extra]), abs=0.005
        )


def test_a_logs_durations_are_used_as_they_are():
    case = replace(patient(1, 100).case, samples=(60, 70, 80, 190))
    booked = fill(waiting([Patient(case=case)], [session(0, 120)], durations="history"), 0.3)
    assert booked.sessions[0].chance_overrun == pytest.approx(0.25)


def test_cases_that_do_not_vary_may_fill_a_session_to_the_minute():
    booked = fill(waiting([patient(k, 70, spread=0) for k in range(4)], [session()]))
    assert (booked.sessions[0].starts, booked.sessions[0].spare_min) == ((480, 565, 650), 0)


def test_bookings_stay_and_an_overfull_session_gets_no_more():
    old = replace(patient("old", 230, room="t1", start=500), date=MONDAY)
    elsewhere = replace(patient("elsewhere", 60, room="T9"), date=MONDAY)
    booked = fill(waiting([old, elsewhere, patient("new", 10)], [session()]))
    assert (booked.sessions[0].patients, booked.sessions[0].starts) == ((old,), (500,))
    assert "gets no more" in booked.notes[0] and "elsewhere" in booked.notes[1]


def test_the_user_keeps_and_removes_patients():
    given = waiting([patient(k, 150, k) for k in range(3)], [session()])
    assert set(fill(given, removed={"0"}).places) == {"1"}
    assert set(fill(given, kept={"2": session()}).places) == {"2"}


def test_filling_again_books_no_fewer_than_before():
    """A stopped search stands for one that does not find the earlier lists again."""
    minutes = (90, 90, 130, 130)
    given = waiting([patient(k, m, 30 + k, 0) for k, m in enumerate(minutes)], map(session, (0, 1)))
    earlier = dict(zip("0123", given.sessions * 2, strict=True))
    assert len(fill(given, stop=lambda: True).places) == 3
    assert fill(given, stop=lambda: True, earlier=earlier).places == earlier
    assert set(fill(given, removed={"0"}, earlier=earlier).places) == {"1", "2", "3"}


def test_earlier_places_give_way_to_the_limit():
    given = waiting([patient(k, 110, 30 + k) for k in range(2)], [session()])
    assert len(earlier := fill(given, 0.6).places) == 2
    assert set(fill(given, 0.1, earlier=earlier).places) == {"0"}


def test_without_due_dates_the_longest_wait_comes_first():
    patients = [
        replace(patient(k, 150 + k), listed=MONDAY - timedelta(days))
        for k, days in enumerate((5, 90, 30))
    ]
    assert set(fill(waiting(patients, [session()])).places) == {"1"}


def test_everyone_left_out_has_a_reason_and_the_due_come_first():
    patients = [
        patient("fits", 150, 0),
        patient("full", 150, 30),
        patient("long", 400, 0),
        patient("unfit", 20, 40, ready=False),
        patient("other", 20, 50, specialty="B"),
    ]
    left = fill(waiting(patients, [session(specialty="A")])).left
    assert [(row.patient.case_id, row.misses_date, row.reason.split()[0]) for row in left] == [
        ("long", True, "Needs"),
        ("full", False, "The"),
        ("unfit", False, "Not"),
        ("other", False, "No"),
    ]
    assert left[0].needs_min == pytest.approx(
        np.quantile(simulated(patients)[patients[2]], 0.8), abs=6
    )


def test_a_surgeons_number_is_not_read_as_a_count():
    (row,) = fill(waiting([patient("a", 60, surgeon="11")], [session(surgeon="12")])).left
    assert row.reason == "No session is for surgeon 11"


def test_a_stopped_search_still_books_and_says_so():
    booked = fill(waiting([patient(k, 60, k) for k in range(9)], [session()]), stop=lambda: True)
    assert booked.places and "stopped" in booked.notes[0]


def test_a_percentage_is_no_chance():
    with pytest.raises(InputError, match="fraction"):
        fill(tiny(0), 20)


def test_an_overdue_patient_gets_the_first_of_like_sessions():
    patients = [patient("overdue", 150, -30), *(patient(k, 150 + k, 60) for k in range(6))]
    booked = fill(waiting(patients, [session(7 * k) for k in range(4)]))
    assert booked.places["overdue"].date == MONDAY
