"""Urgent cases and cancellations in a log: how they are read, their rates, and their use."""

from datetime import date, timedelta

import numpy as np
import pytest

import orasp
from orasp.durations.fitting import Fit
from orasp.files.meaning.urgency import due_within
from orasp.record import editing
from tests.records import record_from, reopened

HEAD = "Date,Service,Case Class,Status,actual_start,actual_min\n"
FIRST = date(2024, 1, 1)
LIST = "case_id,date,specialty,mean_min\nK1,2026-03-06,ENT,60\nK2,2026-03-06,ENT,60\n"  # a Friday


def log_text(weeks, rate, chance=0.1):
    """Ten booked cases each working day, urgent ones from 09:00 to 14:00, and one at night."""
    rng, lines = np.random.default_rng(1), [HEAD]
    for day in (FIRST + timedelta(k) for k in range(7 * weeks) if k % 7 < 5):
        for gone in rng.random(10) < chance:
            lines.append(f"{day},ENT,Elective,{'Cancelled,,' if gone else 'Done,08:00,60'}\n")
        for hour in (*rng.integers(9, 14, rng.poisson(rate(day))), 23):
            lines.append(f"{day},ENT,Emergent,Done,{hour}:10,{rng.integers(70, 131)}\n")
    return "".join(lines)


def rates(text):
    return Fit(orasp.read_history(("log.csv", text.encode()))).unplanned


@pytest.fixture(scope="module")
def fridays():
    return log_text(60, lambda day: 5 if day.weekday() == 4 else 2)


def test_the_usual_words():
    due = {"Emergent": 60, "Urgent": 360, "Add-on": 1440, "E1": 60, "Class B": 120, "N0": 15}
    due |= {"N3": 720, "Notfall": 360, "NCEPOD 3": 1440, "Immediate": 15, "Urgent (<2h)": 120}
    due |= dict.fromkeys(["Elective", "Non-urgent", "No", "N", "", "kein Notfall", "2", "P3"])
    assert {text: due_within(text) for text in due} == due
    assert [due_within(text, "NCEPOD") for text in "1234"] == [15, 360, 1440, None]


def test_the_rows_that_teach_durations_are_as_before():
    rows = ["Elective,Done,08:00,50", "Add-on,Done,10:00,60", "Urgent,Done,11:00,70"]
    rows += ["Elective,Cancelled,,", "Purple,Done,13:00,80"]
    text = HEAD + "".join(f"2026-01-20,ENT,{row}\n" for row in rows)
    history = orasp.read_history(("log.csv", text.encode()))
    assert history.cases["actual_min"].tolist() == [50, 60, 80]
    assert history.others["actual_min"].tolist() == [70, 0]
    assert history.rows["urgent"].tolist() == [0, 1, 0, 1, 0]
    assert "'Purple' is read as not urgent" in history.warnings[-1]


def test_rates_are_those_that_made_the_log(fridays):
    found = rates(fridays)
    (kind,) = found.urgent()
    assert (kind.within_min, kind.since, kind.until) == (60, 540, 840)
    assert (kind.per_day, kind.mean_min, kind.sd_min) == pytest.approx((2.6, 100, 17.6), rel=0.1)
    assert list(found.by_weekday().values()) == pytest.approx([2, 2, 2, 2, 5], abs=0.6)
    assert found.cancel_chance == pytest.approx(0.1, abs=0.015)


def test_rates_follow_drift():
    found = rates(log_text(100, lambda day: 6 if day.year == 2024 else 2))
    assert found.urgent()[0].per_day == pytest.approx(2, abs=0.5)


def test_a_day_takes_them_only_when_asked_and_what_it_states_wins(fridays):
    record = record_from({"cases.csv": LIST, "history.csv": fridays})
    assert not record.day.expects_unplanned
    asked = editing.with_options(record, unplanned="log")
    day = asked.day
    assert day.urgent[0].per_day == pytest.approx(5, abs=0.6)
    assert day.cancel_chances == pytest.approx((0.1, 0.1), abs=0.015)
    assert any("Taken from the case log" in note and "Friday" in note for note in day.warnings)
    assert reopened(asked).day == day
    stated = editing.with_options(asked, urgent_per_day=1, cancel_chance=0).day
    assert sum(kind.per_day for kind in stated.expected_urgent) == pytest.approx(1)
    assert stated.cancel_chances == (0, 0)


def test_a_day_without_a_log_says_so():
    day = editing.with_options(record_from({"cases.csv": LIST}), unplanned="log").day
    assert not day.expects_unplanned and "no case log" in day.warnings[-1]


@pytest.mark.parametrize(
    ("rooms", "specialty"),
    [
        ("OR1,ENT|GYN\nMRI,Radiology", "GYN"),  # on the list, with the cover of the log's ENT
        ("OR1,GYN\nOR2,ENT", ""),  # no listed case would open OR2
        ("OR1,GYN\nMRI,Radiology", ""),
        ("OR1,\nOR2,", ""),
    ],
)
def test_a_logs_urgent_cases_keep_to_their_rooms_and_none_is_lost(fridays, rooms, specialty):
    files = {"cases.csv": LIST.replace("ENT", "GYN"), "history.csv": fridays}
    record = record_from(files | {"rooms.csv": f"room_id,specialties\n{rooms}\n"})
    (kind,) = editing.with_options(record, unplanned="log").day.expected_urgent
    assert (kind.specialty, kind.per_day) == (specialty, pytest.approx(5, abs=0.6))
