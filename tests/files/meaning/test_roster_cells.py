"""Hours and codes, one cell at a time."""

import pytest

from orasp.files.meaning.rosters.codes import usual_meaning
from orasp.files.meaning.rosters.shifts import between, hours_in

HOURS = {
    "07:00-15:00": ["7a-3p", "7-3", "7 - 15", "7 A.M. to 3 P.M.", "7-3p", "7a-3", "700-1500"],
    "08:00-18:00": ["0800-1800", "8h à 18h", "8 bis 18 Uhr", "08.00\u201318.00", "8 a 18"],
    "07:30-15:30": ["7:30-3:30", "730a-330p", "7h30-15h30", "07:30:00-15:30:00"],
    "19:00-31:00": ["7p-7a", "19-7", "1900-0700", "19:00-31:00", "7p-7", "7-7a"],
    "11:00-19:00": ["11-7", "11a-7p"],
    "15:00-23:00": ["3-11", "3p-11p", "3-11p"],
    "12:00-20:00": ["12-8", "noon-8pm"],
    "16:00-24:00": ["4p-midnight", "16:00-00:00", "1600-2400"],
    "08:00-32:00": ["0800-0800", "8a-8a"],
    "07:00-19:00": ["7-7"],
    "03:00-11:00": ["03:00-11:00"],
}
CODES = {
    "off": ["OFF", "PTO", "A/L", "Annual leave", "Day off", "post-call", "Urlaub", "Congé annuel",
            "Repos de garde", "Vacaciones", "Saliente de guardia", "Not working", "-"],
    "call": ["On-Call", "1st call", "OC", "Rufdienst", "Astreinte", "Guardia", "Call 7p-7a"],
    "day": ["Working", "Main OR", "OR 3", "Tagdienst", "Bloc", "Quirófano 2", "Early 7-3"],
    "timed": ["Night", "Spätdienst", "Long day", "Tarde"],
}  # fmt: skip


@pytest.mark.parametrize(("hours", "texts"), HOURS.items())
def test_hours(hours, texts):
    assert {text: str(hours_in(text)) for text in texts} == dict.fromkeys(texts, hours)


@pytest.mark.parametrize(
    ("start", "end", "hours"),
    [
        ("19:00", "07:00", "19:00-31:00"),
        ("08:00", "04:00", "08:00-16:00"),
        ("7:00 AM", "7:00 AM", "07:00-31:00"),
        ("2026-05-12 19:00", "2026-05-13 07:00", "19:00-31:00"),
    ],
)
def test_hours_from_two_cells(start, end, hours):
    assert str(between(start, end)) == hours


@pytest.mark.parametrize(("kind", "texts"), CODES.items())
def test_usual_codes(kind, texts):
    found = {text: (meaning := usual_meaning(text)) and meaning.kind for text in texts}
    assert found == dict.fromkeys(texts, kind)


@pytest.mark.parametrize(
    "text",
    [
        *("D", "N", "X", "1", "ICU", "no call", "AL pm", "half day", "off?", "leave cancelled"),
        *("7-11, 13-17", "ICU 7-3", "7-3 + call", "2026-07-03", "off 12-16"),
    ],
)
def test_what_could_be_misread_is_not_known(text):
    assert usual_meaning(text) is None


def test_room_numbers_are_no_hours():
    assert usual_meaning("Rooms 1-4").hours is None
