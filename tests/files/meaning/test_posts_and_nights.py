"""Posts, leaving times and last night's shift, as rosters write them."""

import pytest

from orasp import read_day
from orasp.files.meaning.remarks import Routine
from orasp.model.errors import InputError
from orasp.solving.solver import solve

ROOMS = "rooms.csv", b"room_id,opens,closes\nOR1,07:00,16:00\nOR2,07:00,16:00\n"
CASES = "cases.csv", b"case_id,specialty,mean_min\nK1,ENT,120\nK2,ENT,120\nK3,ENT,90\n"


def day_with(roster, *others, when="2026-03-17", **choices):
    files = [(name, text.encode()) for name, text in (("roster.csv", roster), *others)]
    return read_day(CASES, ROOMS, *files, date=when, **choices)


def shifts(day):
    return {p.anesthesiologist_id: (p.shift_start, p.shift_end) for p in day.anesthesiologists}


@pytest.mark.parametrize(
    ("answer", "table", "hours"),
    [
        ("post", "", (420, 900)),
        ("Post 07:00-19:00", "", (420, 1140)),
        ("post", "Post,From,To\nob,19:00,07:00\n", (1140, 1860)),
    ],
)
def test_a_code_names_a_post(answer, table, hours):
    others = [("duties.csv", table)] * bool(table)
    day = day_with("Name,Shift\nDr A,7a-3p\nDr B,OB\n", *others, codes={"OB": answer})
    (post,) = day.post_by_id.values()
    assert (post.post_id.upper(), (post.starts, post.ends)) == ("OB", hours)
    assert day.rostered_posts == {post.post_id: "Dr B"}
    assert shifts(day)["Dr B"] == hours


@pytest.mark.parametrize(
    ("others", "hours"),
    [
        ("Dr A,7a-7p\nDr C,7a-3p\nDr D,7a-3p\n", (420, 900)),
        ("Dr A,7a-3p\nDr C,7a-5p\n", (420, 1020)),
        ("Dr A,working\nDr C,Call 7p-7a\n", (480, 960)),
    ],
)
def test_a_post_without_hours_lasts_the_most_common_shift(others, hours):
    day = day_with(f"Name,Shift\nDr B,OB\n{others}", codes={"OB": "post"})
    assert shifts(day)["Dr B"] == hours


@pytest.mark.parametrize(
    ("days", "settled"),
    [
        ("03/02/2026,03/03/2026", "2026-03-02"),
        ("2026-02-03,2026-02-04", "2026-02-03"),
        ("Mon,Fri", "None"),
    ],
)
def test_a_dated_roster_settles_a_date_that_reads_two_ways(days, settled):
    cases = "cases.csv", b"case_id,date,specialty,mean_min\nK1,03/02/2026,ENT,120\n"
    roster = "roster.csv", f"Name,{days}\nDr A,7a-3p,7a-3p\nDr B,7a-5p,off\n".encode()
    assert str(read_day(cases, ROOMS, roster).date) == settled


def test_a_post_with_unreadable_hours_is_refused():
    with pytest.raises(InputError, match="'OB' is given as"):
        day_with("Name,Shift\nDr A,7a-3p\nDr B,OB\n", codes={"OB": "post soon"})


def test_other_headings():
    day = day_with(
        "Name,Shift,Special duty,Hard stop\nDr A,7a-3p,,13:00\nDr B,7a-3p,Charge MD,\n"
        "Dr C,7a-3p,,Y\n",
        ("posts.csv", "Name,Start,End,Grade,Weekday\nFloat,9:00,13:00,MD,Tue\nPain,9,13,any,Wed\n"),
    )
    assert [(p.post, p.must_leave, p.shift_end) for p in day.anesthesiologists] == [
        ("", True, 780),
        ("Charge MD", False, 900),
        ("", True, 900),
    ]
    assert [(p.post_id, p.starts, p.ends, p.role) for p in day.posts] == [
        ("Float", 540, 780, "physician")
    ]


@pytest.mark.parametrize(
    "column",
    ["Post\nConsultant\nConsultant", "post\nConsultant\nConsultant", "Post Code\nN1 9GU\nE2 7AA"],
)
def test_a_grade_or_an_address_is_no_post(column):
    rows = zip(("Name,Shift", "Ames,7a-3p", "Boll,7a-3p"), column.split("\n"), strict=True)
    assert not day_with("\n".join(map(",".join, rows))).post_by_id


@pytest.mark.parametrize("days", ["2026-03-16,2026-03-17", "Mon,Tue"])
def test_last_night_counts_until_it_ends(days):
    day = day_with(
        f"Name,{days}\nDr A,7a-3p,7a-3p\nDr N,19:00-07:00,off\nDr L,07:00-07:30,off\n"
        "Dr T,19:00-07:00,19:00-07:00\nDr E,15:00-24:00,off\nDr X,ZZ,off\n"
    )
    assert shifts(day) == {
        "Dr A": (420, 900),
        "Dr T": (1140, 1860),
        "Dr N": (0, 420),
        "Dr L": (0, 450),
    }
    (note,) = (note for note in day.warnings if "last night" in note)
    assert isinstance(note, Routine)
    assert "Dr N until 07:00, Dr L until 07:30" in note


@pytest.mark.parametrize("method", ["auto", "milp"])
def test_a_night_worker_gets_none_of_the_list(method):
    roster = "Name,Mon,Tue\nDr A,7a-3p,7a-3p\nDr N,19:00-07:00,off\n"
    plan = solve(day_with(roster, method=method, scenarios=10)).plan
    assert {booking.anesthesiologist for booking in plan.bookings} == {"Dr A"}


def test_the_end_of_a_month_is_not_the_night_before_its_first():
    days = range(1, 32)
    rows = [["Name", *map(str, days)], ["Dr A", *["7a-3p"] * 31]]
    rows.append(["Dr N", *["off"] * 30, "19:00-07:00"])
    assert set(shifts(day_with("\n".join(map(",".join, rows)), when="2026-08-01"))) == {"Dr A"}


def test_last_night_s_physician_does_not_keep_nurses_from_working_alone():
    day = day_with("Name,Role,Mon,Tue\nAmes,CRNA,7a-3p,7a-3p\nNoor,MD,19:00-07:00,off\n")
    assert not day.anesthesiologist_by_id["Ames"].needs_direction
