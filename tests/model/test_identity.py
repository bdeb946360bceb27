"""Re-planning a list that has no ids, rooms or roster."""

import numpy as np
import pytest

import orasp
from orasp.files.days.building import build_day
from orasp.files.days.continuing import continued
from orasp.files.reading import read_tables
from orasp.files.schedule import schedule_csv
from orasp.model.replanning.continuing import continued_day
from orasp.model.replanning.identity import described
from orasp.model.replanning.underway import day_at

HEAD = "specialty,procedure,surgeon,mean_min,room,start"
ROWS = [
    "Eyes,Cataract,S1,30,T1,07:30",
    "Eyes,Cataract,S1,30,T1,08:30",
    "Eyes,Cataract,S1,30,T1,09:30",
    "Eyes,Squint,S1,60,T1,10:30",
    "ENT,Tonsils,S2,45,T2,09:00",
    "ENT,Septum,S2,90,T2,10:30",
]


def file(rows, head=HEAD):
    return "list.csv", "\n".join([head, *rows]).encode()


def as_booked(day):
    """Every case in its booked room, or else in the first that covers it."""
    bookings = []
    for k, case in enumerate(day.cases):
        room = next(j for j, r in enumerate(day.rooms) if r.covers(case.specialty))
        person = day.anesthesiologists[room].anesthesiologist_id
        start = case.start or 480 + 40 * k
        bookings.append(orasp.Booking(case.case_id, day.rooms[room].room_id, person, start))
    return orasp.Plan(tuple(bookings))


def kept(old, new):
    """The old day's plan, as it comes back from its file."""
    return orasp.read_plan(("plan.csv", schedule_csv(old, as_booked(old))), new, check=False)


@pytest.mark.parametrize("seed", range(12))
def test_cases_keep_their_ids_through_removal_shuffling_and_add_ons(seed):
    rng, old = np.random.default_rng(seed), orasp.read_day(file(ROWS))
    stay = rng.permutation(6)[:4].tolist()
    new = orasp.read_day(file(["ENT,Grommets,S2,40,T2,12:00", *(ROWS[k] for k in stay)]))
    ids = [case.case_id for case in continued_day(new, kept(old, new)).cases]
    assert ids == ["C07", *(f"C0{k + 1}" for k in stay)]


def test_a_schedule_with_only_the_usual_columns_is_matched_by_surgeon_and_length():
    old, new = orasp.read_day(file(ROWS[2:])), orasp.read_day(file(ROWS[3:]))
    lines = schedule_csv(old, as_booked(old)).decode().splitlines()
    short = "\n".join(",".join(line.split(",")[:8]) for line in lines).encode()
    plan = orasp.read_plan(("plan.csv", short), new, check=False)
    assert list(continued_day(new, plan).case_by_id) == ["C02", "C03", "C04"]


def test_a_re_plan_names_the_right_case_and_its_schedule_fits_the_new_list():
    old, new = orasp.read_day(file(ROWS)), orasp.read_day(file(ROWS[1:]))
    result = orasp.solve(new, keep=kept(old, new), change_cost=1e4)
    assert result.changes == ("C01 is taken off the plan.",)
    again = orasp.read_plan(("plan.csv", schedule_csv(result.day, result.plan)), new)
    assert all(new.case_by_id[b.case_id].start == b.start for b in again.bookings)


def test_a_plan_for_another_list_is_not_taken_for_this_one():
    old, new = orasp.read_day(file(ROWS[:4])), orasp.read_day(file([ROWS[3], *ROWS[3:]]))
    with pytest.raises(orasp.InputError, match="another list"):
        orasp.read_plan(("plan.csv", schedule_csv(old, as_booked(old))), new)


def test_twins_that_cannot_be_told_apart_are_reported():
    old, new = (orasp.read_day(file(["Eyes,Cataract,S1,30,,"] * n)) for n in (3, 2))
    assert "just like C03" in continued_day(new, kept(old, new)).warnings[-1]


def test_assumed_hours_and_rooms_stay():
    old, new = orasp.read_day(file(ROWS)), orasp.read_day(file(ROWS[2:]))
    assert new.rooms != old.rooms
    assert continued_day(new, kept(old, new)).rooms == old.rooms
    bare = [row.rsplit(",", 2)[0] + ",," for row in ROWS]
    old, new = orasp.read_day(file(bare)), orasp.read_day(file(bare[4:]))
    assert continued_day(new, kept(old, new)).rooms == old.rooms != new.rooms


def test_tables_are_continued_as_the_day_is():
    old, tables = orasp.read_day(file(ROWS)), read_tables([file(ROWS[2:])])
    day = build_day(continued(tables, described(old, as_booked(old))))
    assert (day.cases, day.rooms) == (old.cases[2:], old.rooms)


def test_an_add_on_booked_in_the_past_has_not_begun():
    old, new = orasp.read_day(file(ROWS)), orasp.read_day(file([*ROWS, "ENT,Ear,S3,30,T2,09:45"]))
    add_on = day_at(new, as_booked(old), 11 * 60).cases[-1]
    assert (add_on.is_fixed_in_the_past, add_on.earliest_start) == (False, 11 * 60)
