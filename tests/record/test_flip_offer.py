"""A booking that flips rooms is offered an overlap, and is then not double-booked."""

import pytest

from orasp.files.reading import read_tables
from orasp.model.checks.double_bookings import double_bookings
from orasp.model.checks.flip_rooms import booked_flips
from orasp.model.replanning.booked import booked_plan
from orasp.record.editing import with_overlap
from orasp.record.readings import reading_of
from orasp.record.updating import new_record
from orasp.studies.booked_review import review

FLIPS = "OR1,08:00", "OR2,09:10", "OR1,10:17"


def record_with(bookings):
    rows = (f"K{k},Hip,Sato,90,{place}\n" for k, place in enumerate(bookings))
    files = {
        "cases.csv": "case_id,specialty,surgeon,mean_min,room,start\n" + "".join(rows),
        "rooms.csv": "room_id\nOR1\nOR2\n",
        "staff.csv": "anesthesiologist_id\nAmes\nBoll\n",
        "surgeons.csv": "surgeon,ends\nSato,15:00\n",
    }
    return new_record(reading_of(read_tables((k, text.encode()) for k, text in files.items())))


def clashes(day):
    return [text for *_, text in double_bookings(day, booked_plan(day)) if text.startswith("Sato")]


def test_the_offer_ends_the_double_bookings():
    record = record_with(FLIPS)
    (flip,) = booked_flips(record.day)
    assert flip == ("Sato", ("OR1", "OR2"), 25)
    assert flip.note in record.day.warnings
    assert len(clashes(record.day)) == 2
    day = with_overlap(record, "Sato", 25).day
    assert (day.surgeons[0].ends, day.surgeons[0].overlap_min) == (900, 25)
    assert not booked_flips(day)
    assert not clashes(day)
    assert len(clashes(with_overlap(record, "Sato", 15).day)) == 1


def test_an_overlap_in_one_room_is_still_a_double_booking():
    assert len(clashes(with_overlap(record_with(["OR1,08:00", "OR1,09:10"]), "Sato", 30).day)) == 1


@pytest.mark.parametrize(
    "bookings",
    [
        FLIPS[:2],
        ("OR1,08:00", "OR2,09:30", "OR1,11:00"),
        ("OR1,08:00", "OR2,08:00", "OR1,10:00", "OR2,10:00"),
    ],
)
def test_other_bookings_get_no_offer(bookings):
    assert not booked_flips(record_with(bookings).day)


def test_a_review_names_the_pattern():
    found = review(record_with(FLIPS).day)
    assert not found.double_bookings
    assert "Sato is booked to alternate between OR1 and OR2" in found.finding.conclusion
