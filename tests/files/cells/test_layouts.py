"""Lists laid out for the eye: headings between rows, and values that are written once."""

import pytest

from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.reading import read_upload


def table(text):
    (found,) = read_upload([("list.csv", text.encode())], ImportChoices()).tables
    assert not found.problems
    return found


def column(text, name):
    return "/".join(table(text).column(name))


@pytest.mark.parametrize("mark", ['"', '""""', "''", "ditto", "〃", "Same as above", "-do-"])
def test_ditto_marks(mark):
    rows = "Case,Room,Service,Duration\na,N1,ENT,50\nb,@,@,60\nc,@,GYN,70\nd,@,GYN,90\n"
    rows = rows.replace("@", mark)
    assert column(rows, "room") == "N1/N1/N1/N1"
    assert column(rows, "specialty") == "ENT/ENT/GYN/GYN"
    assert any("ditto" in warning for warning in table(rows).warnings)


def test_groups_within_groups():
    rows = (
        "Date,Theatre,Surgeon,Service,Case,Duration\n2026-05-04,N1,Ash,ENT,a,50\n,,,,b,50\n"
        ",N2,Oak,GYN,c,50\n,,,,d,50\n2026-05-05,N2,Oak,GYN,e,50\n,,,,f,50\n,N1,,ENT,g,50\n"
    )
    assert column(rows, "room") == "N1/N1/N2/N2/N2/N2/N1"
    assert column(rows, "surgeon") == "Ash/Ash/Oak/Oak/Oak/Oak/"
    assert table(rows).column("date") == ["2026-05-04"] * 4 + ["2026-05-05"] * 3


@pytest.mark.parametrize(
    ("heading", "values", "starts"),
    [
        ("Room", "N1//N2/N3/N4", "////"),
        ("Room", "N1/N1/N2//", "////"),
        ("Room", "N1//N2//N1", "////"),
        ("Room", "N1//N2//", "08:00/08:00/08:00/10:00/12:00"),
        ("Room", "N1////", "////"),
        ("Surgeon", "Ash//Oak//Elm", "////"),
        ("Anesthesiologist", "Ash//Oak//", "////"),
    ],
)
def test_a_blank_that_may_mean_undecided_stays(heading, values, starts):
    pairs = enumerate(zip(values.split("/"), starts.split("/"), strict=True))
    rows = "".join(f"c{k},ENT,{value},{start},50\n" for k, (value, start) in pairs)
    assert column(f"Case,Service,{heading},Start,Duration\n{rows}", heading.lower()) == values


def test_our_own_columns_are_not_filled_down():
    rows = "room,case_id,specialty\nN1,a,ENT\n,b,ENT\nN2,c,ENT\n,d,ENT\n"
    assert column(rows, "room") == "N1//N2/"


def test_cases_set_apart_get_no_room():
    rows = "Room,Case,Service\nN1,a,ENT\n,b,ENT\nN2,c,ENT\n,d,ENT\n,,\n,e,ENT\n"
    assert column(rows, "room") == "N1/N1/N2/N2/"


@pytest.mark.parametrize(
    ("first", "second", "rooms"),
    [
        ("Saal 4", "OP-Saal 5", "Saal 4/Saal 4/OP-Saal 5"),
        ("THEATRE A - Mr Ash", "Theatre B (Ms Oak)", "THEATRE A/THEATRE A/Theatre B"),
        ("Room: North", "Room:,South", "North/North/South"),
        ("OR 7,Dr Ash", "OR 8,Dr Oak", "OR 7/OR 7/OR 8"),
        ("OR 7\nMorning", "Cath lab", "OR 7/OR 7/Cath lab"),
        ("Blue", "Green", "Blue/Blue/Green"),
        ("OR 7", "Add-ons", "OR 7/OR 7/"),
    ],
)
@pytest.mark.parametrize("repeated", [False, True])
def test_rooms_above_their_cases(first, second, rooms, repeated):
    header = "Case,Service,Start,Duration\n"
    top, again = (f"{first}\n{header}", header) if repeated else (f"{header}{first}\n", "")
    rows = f"{top}a1,ENT,08:00,50\na2,ENT,09:00,50\n\n{second}\n{again}a3,GYN,08:00,50\n"
    assert (column(rows, "case_id"), column(rows, "room")) == ("a1/a2/a3", rooms)


def test_dates_above_rooms_above_cases():
    rows = (
        "Printed 1 May 2026\nCase,Service,Duration\nMonday 4 May 2026\nOR 1 - Dr Ash\na,ENT,50\n"
        'OR 2\nb,ENT,50\n"Tuesday, May 5, 2026"\nOR 1\nc,ENT,50\n'
    )
    assert column(rows, "date") == "4 May 2026/4 May 2026/May 5, 2026"
    assert column(rows, "room") == "OR 1/OR 2/OR 1"
    assert column(rows, "surgeon") == "Dr Ash//"


def test_a_case_with_few_cells_is_no_heading():
    rows = "Service,Case,Room,Duration\nENT\nGYN,b,N1,50\nURO\nGYN,d,N1,50\n"
    assert column(rows, "specialty") == "ENT/GYN/URO/GYN"
    rows = "Room,Service,Case,Duration\nOR 1,ENT\nOR 1,GYN,b,50\n"
    assert column(rows, "specialty") == "ENT/GYN"


def test_a_patient_alone_on_a_row_is_no_heading():
    rows = "Patient,Case,Service,Duration\nMrs Secret\nX,a,ENT,50\nDr Secret\nY,b,ENT,50\n"
    assert "Secret" not in repr(table(rows))


def test_tables_with_their_columns_in_another_order():
    rows = (
        "Room 1\nCase,Service,Duration\na,ENT,50\n\n"
        "Room 2\nCASE,Duration,Surgeon,Service\nb,70,Oak,GYN\n"
    )
    found = table(rows)
    assert found.rows == [3, 7]
    assert (found.column("mean_min"), found.column("room")) == (["50", "70"], ["Room 1", "Room 2"])


def test_two_rows_of_headings():
    rows = "Case,Service,Scheduled,,Actual,\n,,Start,End,Start,End\na,ENT,08:00,09:00,08:10,09:30\n"
    found = table(rows)
    assert (found.rows, found.cells["end"], found.cells["actual_end"]) == (
        [3],
        ["09:00"],
        ["09:30"],
    )


def test_a_title_on_every_page_is_no_room_and_ends_no_group():
    top = "Elm Hospital\nRoom,Case,Service\n"
    rows = f"{top}N1,a,ENT\n,b,ENT\nPage 1 of 2\n{top},c,ENT\nN2,d,ENT\n,e,ENT\n"
    assert column(rows, "room") == "N1/N1/N1/N2/N2"


def test_headings_in_the_column_of_times():
    rows = "Time,Procedure,Mins\nOR 1 - Urology\n08:00,x,60\nSalle n°2 - ENT\n08:00,y,60\n"
    assert column(rows, "start") == "08:00/08:00"
    assert (column(rows, "room"), column(rows, "specialty")) == ("OR 1/Salle n°2", "Urology/ENT")


def test_subtotals_are_no_cases():
    rows = "Room,Case,Service,Mins\nN1,a,ENT,60\n,b,,90\nN1 total,,,150\n"
    rows += "N2,c,GYN,60\n,d,,70\n,,,130\n"
    assert (column(rows, "case_id"), column(rows, "room")) == ("a/b/c/d", "N1/N1/N2/N2")


def test_a_section_of_cancelled_cases_ends_at_the_next_room():
    rows = "Case,Service,Mins\nOR 1\na,ENT,60\nCancelled cases\nb,ENT,60\nOR 2\nc,ENT,60\n"
    assert column(rows, "status") == "/Cancelled cases/"


def test_a_first_row_without_numbers_is_no_second_header():
    assert column("Case,Service,Procedure,Notes\na,ENT,Ear,Start\nb,ENT,Ear,\n", "case_id") == "a/b"
