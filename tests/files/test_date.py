"""Where a day's date comes from."""

from datetime import date

import pytest

import orasp
from orasp.record.saved_file import record_bytes
from tests.records import record_from


def listed(text):
    return "cases.csv", f"case_id,specialty,mean_min,date\n1,ENT,60,{text}\n".encode()


@pytest.mark.parametrize(
    ("text", "choices", "expected"),
    [
        ("25/03/2026", {}, date(2026, 3, 25)),
        ("04/03/2026", {}, None),
        ("04/03/2026", {"date_order": "month-first"}, date(2026, 4, 3)),
        ("04/03/2026", {"date": "2026-03-04"}, date(2026, 3, 4)),
    ],
)
def test_a_date_that_reads_two_ways_is_not_guessed(text, choices, expected):
    assert orasp.read_day(listed(text), **choices).date == expected


def test_a_saved_day_is_not_moved_off_the_date_of_its_cases():
    saved = "day.orasp", record_bytes(record_from(dict([listed("2026-03-04")])))
    with pytest.raises(orasp.InputError, match="on 2026-03-04, not on 2026-03-05"):
        orasp.read_day(saved, date="2026-03-05")
