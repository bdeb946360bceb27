"""What rows and cells mean."""

import pytest

import orasp
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.reading import earlier_days, read_tables, read_upload


def read(text, **keywords):
    return orasp.read_day(("list.csv", text.encode()), **keywords)


def column(text, name, **keywords):
    return [getattr(case, name) for case in read(text, **keywords).cases]


def logged(text):
    return orasp.read_history(("log.csv", text.encode()))


@pytest.mark.parametrize(
    ("heading", "going", "gone"),
    [
        ("Case Status", "Not cancelled", "Canceled - by patient"),
        ("OP-Status", "geplant", "abgesagt"),
        ("Stage", "Booked", "DNA"),
        ("Cancelled?", "N", "Y"),
        ("Cancel Reason", "", "Unwell"),
    ],
)
def test_a_case_that_is_called_off_is_left_out(heading, going, gone):
    text = f"Case,Minutes,{heading}\nK1,60,{going}\nK2,60,{gone}\n"
    assert column(text, "case_id") == ["K1"]


def test_a_left_out_row_is_named_and_can_be_kept():
    source = ("list.csv", b"Case,Minutes,Status\nK1,60,\nK2,60,Postponed\n")
    (gone,) = read_tables([source]).left_out
    assert (gone.what, gone.origin.row) == ("K2", 3)
    assert len(read_tables([source], ImportChoices(kept_rows=frozenset({gone.origin}))).cases) == 2


def test_the_same_word_in_a_remark_leaves_the_case_in():
    text = "Case,Minutes,Comments\nK1,60,Confirmed\nK2,60,Cancelled\nK3,60,was cancelled in May\n"
    assert column(text, "case_id") == ["K1", "K2", "K3"]
    assert any("'Comments' is not used" in warning for warning in read(text).warnings)


def test_placeholders_are_nobody():
    text = "Minutes,Surgeon,Anaesthetist\n60,t.b.a.,n/a\n60,?,Local only\n60,Na,Nunes\n"
    assert column(text, "surgeon") == ["", "", "Na"]
    assert column(text, "anesthesiologist") == ["", "", "Nunes"]


@pytest.mark.parametrize(
    ("rows", "starts", "lengths"),
    [
        ("11:00,1:00\n1:30,3:00\n", [660, 810], [120, 90]),
        ("11:00,01:00\n01:30,03:00\n", [660, 810], [120, 90]),  # as a spreadsheet shows them
        ("01:30,03:00\n23:00,01:00\n", [90, 1380], [90, 120]),
        ("12:30,2:00\n14:30,15:00\n", [750, 870], [90, 30]),
        ("450,570\n590,680\n", [450, 590], [120, 90]),  # minutes after midnight
        ("0730,0930\n950,1120\n", [450, 590], [120, 90]),
    ],
)
def test_clock_times_are_read_in_the_light_of_the_whole_list(rows, starts, lengths):
    assert column(f"Start,End\n{rows}", "start") == starts
    assert column(f"Start,End\n{rows}", "mean_min") == lengths


def test_a_range_in_one_cell_is_a_start_and_an_end():
    (case,) = read("Case,Time\nK1,08:00 - 09:15\n").cases
    assert (case.start, case.mean_min) == (480, 75)


def test_a_case_to_follow_comes_after_the_one_before_in_its_room():
    text = "Room,Start,Minutes\nA,8:00,60\nB,9:00,30\nA,T/F,30\nA,follows,30\n"
    assert column(text, "start") == [480, 540, 565, 620]


def test_numbers_that_are_neither_clocks_nor_minutes_are_refused():
    with pytest.raises(orasp.InputError, match="cannot be clock times"):
        logged("Service,Time In,Time Out\nENT,28800,32400\nENT,36000,43200\n")


def test_one_case_on_several_rows_counts_once():
    text = "Case,Procedure,Minutes\nK1,Flap,200\nK1,Graft,200\nK2,Flap,90\n"
    assert column(text, "procedure") == ["Flap + Graft", "Flap"]
    assert logged(text).cases["actual_min"].tolist() == [200, 90]
    assert len(logged("Service,Minutes\nENT,60\nENT,60\n").cases) == 2


def test_a_bad_date_blocks_no_other_date():
    text = "Case,Date,Minutes\nK1,2026-05-04,60\nK2,soon,60\nK3,2026-05-05,60\n"
    assert column(text, "case_id", date="2026-05-05") == ["K3"]
    assert any("cannot be read: row 3" in w for w in read(text, date="2026-05-05").warnings)


def test_a_broken_row_blocks_only_its_own_date():
    text = "Date,Procedure,Minutes\n2026-05-04,Hip, left,60\n2026-05-05,Knee,45\n"
    assert column(text, "mean_min", date="2026-05-05") == [45]
    with pytest.raises(orasp.InputError, match="row 2: The row has more cells"):
        read(text, date="2026-05-04")


def test_earlier_days_with_real_times_make_a_log():
    text = (
        "Date,Service,Booked Minutes,Wheels In,Wheels Out\n"
        "2026-05-04,ENT,60,08:00,09:10\n2026-05-05,ENT,45,,\n2026-05-06,ENT,45,08:00,12:00\n"
    )
    choices = ImportChoices(date="2026-05-05")
    log = earlier_days(read_upload([("list.csv", text.encode())], choices), choices)
    assert log.cases[["actual_min", "booked_min"]].to_numpy().tolist() == [[70, 60]]
