"""Whether patients have been told their times: asked once, and kept for later lists."""

from dataclasses import replace

import pytest

from orasp.dashboard.sections.department.remembering import parts, remember
from orasp.dashboard.sections.plan.shown import why_outdated
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets import freedom
from orasp.department.store import Department
from orasp.evaluation.indicators import indicators
from orasp.record.editing import with_clock, with_times
from orasp.studies.briefing import outlook
from orasp.studies.solved import make_plan
from tests.dashboard.test_lists import booked_plan, loaded
from tests.dashboard.test_pages import PATIENCE, run, upload, visit, words, workspace_of
from tests.dashboard.working import adopt, change, choose, drop


def booked(day, start="09:00"):
    header = "case_id,date,specialty,mean_min,room,start\n"
    return {"list.csv": f"{header}k{day},2099-05-{day},ENT,60,A,{start}\n".encode()}


def test_the_answer_holds_for_later_lists_but_not_for_examples():
    workspace = workspace_of(upload(visit("day"), booked(18)))
    app = visit("plan", workspace.token)
    assert "told their times" in app.radio(key="may_change").label
    assert app.button(key="start_plan").disabled
    app = run(app.radio(key="may_change").set_value("staff"))
    assert not app.button(key="start_plan").disabled
    choose(workspace, may_change="times")  # for this day only
    drop(workspace, booked(19))
    assert workspace.day.options.may_change == "staff"
    workspace.open_example("lists")
    assert workspace.day.options.may_change == "all"
    assert not visit("plan", workspace.token).button(key="start_plan").disabled


def test_the_department_keeps_the_answer_apart_from_its_settings(tmp_path):
    first, second = Workspace("", tmp_path), Workspace("", tmp_path)
    drop(first, booked(18))
    assert freedom.is_unanswered(first, first.day)
    freedom.usual_freedom.keep(first, "staff")
    choose(first, may_change="times")
    remember(first, parts(first))
    drop(second, booked(19))
    assert second.day.options.may_change == "staff"
    assert not freedom.is_unanswered(second, second.day)
    assert "may_change" not in Department(tmp_path).master_data().settings


def test_a_booking_that_cannot_be_kept_gets_the_next_freedom_for_one_day():
    roster = {"roster.csv": b"anesthesiologist_id,shift_start\nAsh,07:45\n"}
    workspace = workspace_of(upload(visit("day"), booked(18, "07:10") | roster))
    app = run(visit("plan", workspace.token).radio(key="may_change").set_value("staff"))
    assert "no shift has begun" in words(app.error)
    run(app.button(key="freer").click())
    assert all(job.wait(PATIENCE) for job in list(workspace.runs.jobs.values()))
    assert "booking:** the start of 1 case" in words(run(app).markdown)
    assert (workspace.day.options.may_change, workspace.usual_freedom) == ("times", "staff")


def test_the_plan_says_until_when_a_room_runs_late_and_who_is_free():
    workspace = loaded(
        {
            "cases.csv": b"case_id,specialty,mean_min,sd_min,room,anesthesiologist,start\n"
            b"a,ENT,100,0,R1,Ash,11:00\nb,ENT,60,0,R2,Elm,08:00\n",
            "rooms.csv": b"room_id,opens,closes\nR1,08:00,12:00\nR2,08:00,12:00\n",
            "anesthesiologists.csv": b"anesthesiologist_id\nAsh\nElm\nOak\n",
        }
    )
    adopt(workspace, booked_plan(workspace.day))
    text = words(visit("plan", workspace.token).markdown)
    assert "May run late:** R1 until about 12:40" in text and "R2 until" not in text
    assert "add-ons:** Oak, " in text
    assert "First to finish:** Elm at about 09:00; Ash at about 12:40" in text
    workspace.edit("", lambda record: with_times(record, name="b", start=480, end=537))
    text = words(visit("plan", workspace.token).markdown)
    assert "Done with their cases:** Elm" in text and "Next to finish:** Ash at about 12:40" in text


def two_cases_in_a_room():
    workspace = loaded(
        {
            "cases.csv": b"case_id,specialty,mean_min,sd_min,room,anesthesiologist,start\n"
            b"a,ENT,60,0,R1,Ash,08:00\nb,ENT,60,0,R1,Ash,10:00\n",
            "rooms.csv": b"room_id,opens,closes\nR1,08:00,12:00\n",
            "anesthesiologists.csv": b"anesthesiologist_id\nAsh\n",
        }
    )
    adopt(workspace, booked_plan(workspace.day))
    choose(workspace, may_change="staff")
    return workspace


def test_an_outdated_plan_names_no_button_that_is_withheld():
    workspace = two_cases_in_a_room()
    change(workspace, "rooms", "R1", opens="09:00")
    app = visit("plan", workspace.token)
    assert "Make the plan" not in [button.label for button in app.button]
    assert "out of date" in words(app.warning) and "Make the plan" not in words(app.warning)


@pytest.mark.parametrize("now", [450, 510], ids=["before the first case", "during it"])
def test_a_case_that_was_put_back_on_the_day_keeps_its_start_in_a_replan(now):
    workspace = two_cases_in_a_room()
    first, second = workspace.record.present.plan.bookings
    later = workspace.record.present.plan.with_bookings((first, replace(second, start=640)))

    def start(changes):
        result = make_plan(workspace.day, later, changes, workspace.record.now is not None).result
        assert result.day == workspace.day
        return result.plan.bookings[-1].start

    assert start("few") == 600
    workspace.edit("", lambda record: with_clock(record, now))
    assert (start("few"), start("free")) == (640, 600)


@pytest.mark.parametrize("level", ["staff", "times"])
@pytest.mark.parametrize("why", ["begun", "closed", "pinned", "none"])
def test_a_case_that_was_moved_keeps_its_new_room_in_a_replan(level, why):
    workspace = loaded(
        {
            "cases.csv": b"case_id,specialty,mean_min,sd_min,room,anesthesiologist,start\n"
            b"a,ENT,60,0,R1,Ash,08:00\nb,ENT,60,0,R2,Ash,10:00\n",
            "rooms.csv": b"room_id,available,closes\nR1,yes,16:00\nR2,yes,16:00\nR3,yes,16:00\n",
            "anesthesiologists.csv": b"anesthesiologist_id\nAsh\n",
        }
    )
    plan = booked_plan(workspace.day)
    moved = plan.with_bookings((plan.bookings[0], replace(plan.bookings[1], room="R3")))
    adopt(workspace, plan)
    choose(workspace, may_change=level)
    if why == "begun":
        workspace.edit("", lambda record: with_clock(record, 510))
    elif why == "closed":
        change(workspace, "rooms", "R2", available="no")
    elif why == "pinned":
        change(workspace, "cases", "b", pin_room="R3")
    result = make_plan(workspace.day, moved, "few", why == "begun").result
    assert result.day == workspace.day
    assert result.plan.bookings[-1].room == ("R2" if why == "none" else "R3")


def test_a_finished_day_says_what_ran_late_and_forecasts_nothing():
    workspace = two_cases_in_a_room()
    workspace.edit("", lambda record: with_times(record, name="a", start=480, end=540))
    change(workspace, "cases", "b", mean_min="70")
    assert why_outdated(workspace.record)
    workspace.edit("", lambda record: with_times(record, name="b", start=610, end=742))
    app = visit("plan", workspace.token)
    text = words(app.markdown)
    assert "out of date" not in words(app.warning) and not why_outdated(workspace.record)
    assert "Ran late:** R1 until 12:22" in text
    assert "May run late" not in text and "Changed from the booking" not in text
    assert "Expect" not in text and app.metric[-1].label == "Cost as it went"


def test_cases_that_have_begun_do_not_count_as_on_time():
    workspace = two_cases_in_a_room()
    workspace.edit("", lambda record: with_times(record, name="a", start=590, end=None))
    day, _, plan, _, _ = workspace.record.present
    assert "Expect 0% of the remaining cases" in outlook(day, plan, indicators(day, plan))[-1]
