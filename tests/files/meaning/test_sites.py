"""Rooms of one name on two sites, and rooms and patients that are booked twice."""

import pytest

import orasp
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.reading import read_tables, read_upload

HEAD = "Case,Theatre,Start,Duration,Surgeon"


def read(**files):
    return read_tables([(f"{name}.csv", text.encode()) for name, text in files.items()])


def rooms(**files):
    return list(read(**files).cases["room"])


def said(words, **files):
    return [warning for warning in read(**files).warnings if words in warning]


def with_column(heading, first, second, start="08:30"):
    return f"{HEAD},{heading}\na,T1,08:00,150,Ash,{first}\nb,T1,{start},140,Oak,{second}\n"


@pytest.mark.parametrize("heading", ["Site", "Hospital", "Standort", "Établissement", "Location"])
def test_a_column_tells_rooms_apart(heading):
    text = with_column(heading, "Hill", "Vale") + "c,T2,08:00,60,Elm,\n"
    assert rooms(x=text) == ["Hill T1", "Vale T1", "T2"]
    assert not said("booked twice", x=text)


def test_a_surgical_site_or_a_ward_is_no_site():
    assert rooms(x=with_column("Site", "Left eye", "Scalp")) == ["T1", "T1"]
    organs = with_column("Site", "Colon", "Liver", "11:00") + "c,T1,14:00,60,Elm,Thyroid\n"
    assert rooms(x=organs) == ["T1"] * 3
    assert rooms(x=with_column("Location", "Ward 3", "Ward 9", "11:00")) == ["T1", "T1"]


def test_a_table_of_rooms_must_name_the_sites_too():
    text, both = with_column("Campus", "Hill", "Vale"), "Room,Campus\nT1,Hill\nT1,Vale\n"
    assert list(read(x=text, rooms=both).rooms["room_id"]) == ["Hill T1", "Vale T1"]
    assert rooms(x=with_column("Campus", "Vale", "Vale"), rooms=both) == ["Vale T1"] * 2
    with pytest.raises(orasp.InputError, match="Add a column Site"):
        read(x=text, rooms="Room\nT1\n")


def test_files_are_sites_by_their_names_or_by_running_at_once():
    first, early, late = (
        f"{HEAD}\n{row}\n"
        for row in ("1,T1,08:00,150,Ash", "1,T1,08:15,120,Oak", "2,T1,13:00,60,Oak")
    )
    tables = read(list_Hill=first, list_Vale=early)
    assert list(tables.cases["room"]) == ["Hill T1", "Vale T1"]
    assert tables.cases["case_id"].is_unique
    assert rooms(North=first, South=late) == ["North T1", "South T1"]
    assert rooms(one=first, two=late) == ["T1", "T1"]
    assert said("same room", one=first, two=late)
    assert rooms(list=first, addons=early) == rooms(Ash=first, Oak=early) == ["T1", "T1"]
    assert said("booked twice", list=first, addons=early)


def test_only_a_long_double_booking_of_a_room_is_warned_of():
    rows = "a,T1,08:00,240,Ash\nb,T1,08:30,50,Oak\nc,T1,10:00,70,Oak\nd,T1,13:00,60,Oak\n"
    (warning,) = said("booked twice", x=f"{HEAD}\n{rows}")
    assert "row 2, 3, 4: the room 'T1' is booked twice for 120 minutes" in warning
    tight = "".join(f"c{k},T1,{8 + k}:00,80,Ash\n" for k in range(8))
    assert not said("booked twice", x=f"{HEAD}\n{tight}")


def patients(heading, first, second, start="09:00"):
    return f"{HEAD},{heading}\na,T1,08:00,90,Ash,{first}\nb,T2,{start},60,Oak,{second}\n"


@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [
        ("NHS Number", "555 123 987", "555123987"),
        ("Patienten-Nr.", "0055512", "55512"),
        ("N° patient", "55512", "55512"),
        ("NHC", "55512", "55512"),
        ("Patient Name", "Secret Ada", '"ADA, SECRET"'),
    ],
)
def test_a_patient_in_two_rooms_is_warned_of_by_row(heading, first, second):
    text = patients(heading, first, second)
    (warning,) = said("same patient", x=text)
    assert warning.startswith("x.csv: row 2, 3:")
    kept, other = (
        repr(read_upload([("x.csv", own.encode())], ImportChoices()))
        for own in (text, patients(heading, "777", "777"))
    )
    assert kept == other  # so nothing that is kept depends on who it is


@pytest.mark.parametrize(
    "text",
    [
        patients("MRN", "41", "42"),
        patients("MRN", "41", "41", "13:00"),
        patients("MRN", "TBD", "TBD"),
        patients("Patient Class", "Inpatient", "Inpatient"),
        patients("Patient,MRN", "Ada,41", "Ada,42"),
        patients("MRN,Status", "41,Booked", "41,Cancelled"),
    ],
)
def test_no_warning_without_one_patient_in_two_places(text):
    assert not said("same patient", x=text)


def test_a_name_that_many_rows_share_identifies_nobody():
    names = ["Nobody"] * 5 + ["Ada"] * 2
    rows = (f"c{k},T{k},08:00,60,S{k},{name}\n" for k, name in enumerate(names))
    (warning,) = said("same patient", x=f"{HEAD},Patient Name\n{''.join(rows)}")
    assert warning.startswith("x.csv: row 7, 8:")


def test_a_patient_is_followed_across_files():
    one, two = (f"{HEAD},MRN\n{row},41\n" for row in ("a,T1,08:00,90,Ash", "b,T2,08:00,60,Oak"))
    (warning,) = said("same patient", one=one, two=two)
    assert warning.startswith("one.csv: row 2 and two.csv: row 2:")
