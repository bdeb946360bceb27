from dataclasses import replace

from orasp.model.checks.capacity import capacity_warnings
from tests.tiny_days import alike_day


def said(*changes):
    day = alike_day(cases=len(changes), rooms=3, people=3)
    cases = [replace(case, **own) for case, own in zip(day.cases, changes, strict=True)]
    return list(capacity_warnings(replace(day, cases=cases)))


def at(first, last, **more):
    return {"earliest_start": first, "latest_start": last, **more}


def test_pins_that_meet_are_named_with_their_delay():
    (text,) = said(at(480, 480, pin_room="R0"), at(510, 510, pin_room="R0"), at(480, 480))
    assert text.startswith("C0 and C1 both need room R0")
    assert "70 minutes late" in text


def test_windows_that_leave_time_enough_say_nothing():
    assert said(at(480, 480, surgeon="S"), at(480, 580, surgeon="S")) == []


def test_a_surgeon_with_more_work_than_hours_is_named():
    (text,) = said(*[{"surgeon": "S"}] * 3)
    assert "5.0 hours of work for surgeon S (C0, C1 and C2), but only 4.0" in text
