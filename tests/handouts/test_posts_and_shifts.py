"""What the staff read on a day with posts, leaving times and flip rooms."""

import datetime
import io
from dataclasses import replace

import pandas as pd
import pytest
from icalendar import Calendar

from orasp import Booking, Day, Plan, Post, Room, Surgeon
from orasp.charts.gantt import gantt
from orasp.evaluation.clashes import clashes
from orasp.evaluation.shortfalls import staffing_notes
from orasp.evaluation.simulation import evaluate
from orasp.handouts.assignments import assignment_sheet, stints
from orasp.handouts.calendars import day_calendar
from orasp.handouts.outlook_tables import LATE_FINISHES, tables
from orasp.handouts.outlook_words import summary
from orasp.handouts.sheet import day_sheet
from orasp.handouts.workbook import plan_workbook
from orasp.model.lists import scattered, surgeon_lists
from orasp.studies.list_notes import surgeon_notes
from orasp.studies.monte_carlo import sample_size
from orasp.studies.ratios import staffing_ratios
from orasp.studies.team_notes import clash_notes, free
from orasp.studies.worth import resource_worth
from tests.evaluation.test_outlook import H, ahead, at, home, job, person


def planned(people, *jobs, **tables):
    cases, bookings = zip(*jobs, strict=True)
    rooms = [Room(room_id=name) for name in dict.fromkeys(b.room for b in bookings)]
    return Day(cases=cases, rooms=rooms, anesthesiologists=people, **tables), Plan(bookings)


DAY, PLAN = planned(
    [person("Early", 12), person("Ward", post="OB <1>"), person("Spare")],
    job("1", "Early", 8, 2),
    job("1", "Early", 13, 1),
    posts=[Post(post_id="Charge", role="nurse")],
    date=datetime.date(2027, 1, 11),
)


@pytest.mark.parametrize("sheet", [assignment_sheet, lambda *a, **k: day_sheet(*a, **k).decode()])
def test_paper_names_posts_shortfalls_and_who_is_free(sheet):
    page = sheet(DAY, PLAN)
    assert "OB &lt;1&gt;" in page and "OUT OF DATE" not in page
    assert page.count("starts 1 case after it: 1-13 at 13:00") == 1
    assert page.count("Nobody is free for the post") == 1
    assert page.split("Free for breaks and add-ons:")[1].count("Spare, 08:00 to 16:00.") == 1
    assert "Ward" not in page.split("Free for breaks")[1].split(".")[0]
    marked = sheet(DAY, PLAN, outdated="it broke.")
    assert "Out of date: it broke." in marked and 'OUT OF DATE"; font' in marked


@pytest.mark.parametrize(
    ("who", "posts", "note"),
    [
        (person("A", 12), [], None),
        (
            person("A", 11),
            [],
            "A, whose shift ends at 11:00, starts 1 case after it: 1-10 at about 11:00.",
        ),
        (
            person("A", 12, must_leave=True),
            [],
            "A must leave at 12:00, but 1-10 is likely to run from about 11:00 to 13:00. "
            "Arrange relief.",
        ),
        (
            person("A", post="OB"),
            [Post(post_id="OB", starts=12 * H)],
            "A has the post 'OB' from 12:00 to 16:00, but 1-10 is likely to run from about 11:00 "
            "to 13:00. Arrange relief.",
        ),
        (
            person("A"),
            [Post(post_id="Pain", role="resident")],
            "Nobody is free for the post 'Pain', 08:00 to 16:00. No resident is on shift at 08:00.",
        ),
    ],
)
def test_a_start_that_the_case_before_rules_out_hides_no_shortfall(who, posts, note):
    day, plan = planned([who], job("1", "A", 8, 3), job("1", "A", 10, 2), posts=posts)
    assert staffing_notes(day, plan) == [note] * bool(note)


def test_the_sheet_says_who_alternates_and_whose_shift_ends_first():
    people = [person("A", 11), person("N", role="nurse"), person("B", 10, must_leave=True)]
    flips = [job(room, "N", time, 1, "A") for room, time in (("1", 8), ("2", 9.5), ("1", 11))]
    day, plan = planned(people, *flips, job("3", "B", 8, 1.5), job("3", "B", 9, 1))
    assert [(s.room, s.person_note, s.supervisor_note) for s in stints(day, plan)] == [
        ("1", "(in 2 between cases)", "(shift ends at 11:00)"),
        ("2", "", ""),
        ("3", "(must leave at 10:00)", ""),
    ]
    page = assignment_sheet(day, plan)
    assert "N <small>(in 2 between cases)" in page and "A <small>(shift ends at 11:00)" in page


def test_the_free_are_listed_by_all_their_hours_outside_posts():
    night = replace(person("Night", 31), shift_start=19 * H)
    last_night = replace(person("Gone", 7), shift_start=0)
    people = [person("A"), person("B"), person("F", post="Float"), person("C"), night, last_night]
    post = Post(post_id="Float", starts=11 * H, ends=14 * H)
    assert free(*planned(people, job("1", "A", 8, 2), posts=[post])) == [
        "F, 08:00 to 11:00 and 14:00 to 16:00",
        "B and C, 08:00 to 16:00",
        "Night, 19:00 to 07:00 next day",
    ]


def test_the_workbook_and_the_timeline_have_the_posts():
    posts = pd.read_excel(io.BytesIO(plan_workbook(DAY, PLAN)), "Posts", engine="openpyxl")
    assert dict(zip(posts["Post"], posts["Who"], strict=True)) == {
        "Charge": "nobody",
        "OB <1>": "Ward",
    }
    figure = gantt(DAY, PLAN, evaluate(DAY, PLAN).cases, "anesthesiologist")
    (bar,) = (trace for trace in figure.data if trace.name == "Post")
    assert (figure.layout.yaxis.ticktext[bar.y[0]], bar.base, bar.x) == ("Ward", (480,), (480,))


def test_a_post_is_in_its_persons_calendar_until_it_goes_to_another():
    earlier = replace(PLAN, posts=(Booking("POST:OB <1>", "", "Spare", 8 * H),))

    def events(name):
        text = day_calendar(DAY, PLAN, person=name, earlier=[earlier], time_zone="UTC")
        return [(e["summary"], e["status"], e.end.hour) for e in Calendar.from_ical(text).events]

    assert events("Ward") == [("Post OB <1>: Ward", "CONFIRMED", 16)]
    assert events("Spare") == [("No longer yours: post OB <1>", "CANCELLED", 8)]


def test_the_outlook_counts_on_nobody_during_their_post():
    work = job("1", "A", 8, 10)
    spare = ahead([person("A", leave_order=1), person("L", 20)], work)
    assert (spare.relief[0].relief, spare.lunch[0].cover) == ("L", "L")
    found = ahead([person("A", leave_order=1), person("L", 20, post="OB")], work)
    assert (found.relief[0].relief, found.lunch[0].cover) == (None, None)
    assert home(found) == [("A", 18), ("L", 20)]
    assert at(found.hours, 17).people_on_shift == 0


def test_the_outlook_keeps_nobody_who_must_leave():
    people = [person("A", leave_order=1), person("L", 17, must_leave=True, recent_late_finishes=3)]
    found = ahead(people, job("1", "A", 8, 10), job("2", "L", 14, 2.9, sd=60))
    leaver = found.going_home[1]
    assert (leaver.late_time, leaver.chance_past_shift) == (17 * H, 0)
    assert [(r.person, r.relief, r.must_leave) for r in found.relief] == [
        ("A", None, False),
        ("L", None, True),
    ]
    assert list(tables(found)["Going home"].rows[LATE_FINISHES]) == ["", "3"]


def test_the_outlook_says_next_day_for_times_past_midnight():
    found = ahead([person("Night", 31)], job("1", "Night", 15, 10))
    row = tables(found)["Going home"].rows.iloc[0]
    assert row["Shift ends"] == "07:00 next day"
    assert row["Own cases end at about"] == "01:00 next day"
    assert "done by 01:00 next day" in summary(found)["Rooms"]


@pytest.mark.parametrize(
    ("other", "helper"), [({}, "B"), ({"post": "OB"}, None), ({"duty": "on-call"}, None)]
)
def test_a_clash_comes_with_a_helper_and_a_start_to_shift(other, helper):
    people = [person("A"), person("B", **other), *(person(n, role="nurse") for n in "MN")]
    day, plan = planned(people, job("1", "M", 8, 2, "A"), job("2", "N", 9.75, 2, "A"))
    found = clashes(day.with_options(induction_min=15, emergence_min=10), plan)
    assert [moment.helper for moment in found.moments] == [helper]
    ask = "Ask B, who is usually free then, or start" if helper else "Start"
    assert clash_notes(found) == [
        "At about 09:50, A may be wanted for both the emergence in 1 and the induction in 2 "
        f"(100% of days). {ask} the 09:45 case in 2 at 10:00."
    ]


def test_a_surgeon_with_flip_rooms_is_not_scattered():
    jobs = [job(r, f"in {r}", t, 1, surgeon="S") for r, t in (("1", 8), ("2", 8.75), ("1", 9.5))]
    day, plan = planned([person("in 1"), person("in 2")], *jobs)
    assert scattered(day, plan) == ["S"]
    day = replace(day, surgeons=[Surgeon(surgeon="S", overlap_min=15)])
    assert (scattered(day, plan), surgeon_lists(day, plan)["S"].gaps) == ([], (0, 0))
    assert surgeon_notes(day, plan) == ["Flip rooms: S (1 and 2)."]


def test_studies_do_not_spare_whom_a_post_needs():
    day, _ = planned([person("A"), person("Ward", post="OB")], job("1", "A", 8, 7))
    table = resource_worth(day).table
    fewer = table[(table["resource"] == "anesthesiologist") & (table["change"] < 0)]
    assert dict(zip(fewer["like"], fewer["saving"].isna(), strict=True)) == {
        "A": True,
        "Ward": True,
    }
    assert "1 on duty (not counting 1 with a post)" in staffing_ratios(day).conclusion


def test_the_check_of_scenarios_gives_no_case_to_somebody_on_a_post():
    day, _ = planned([person("Ward", post="OB"), person("A", 9)], job("1", "A", 8, 3))
    alone = replace(day, anesthesiologists=day.anesthesiologists[1:])
    found, expected = (sample_size(own, replications=2).details for own in (day, alone))
    pd.testing.assert_frame_equal(found, expected)
