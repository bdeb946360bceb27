"""Every page takes the day from its record, so none loses work or moves the past."""

from datetime import date

import pytest

from orasp.dashboard.sections.adjust.board import edits
from orasp.dashboard.serving import store, stored, uploading
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets.page import DATE, TOKEN
from orasp.department.store import Department
from orasp.record.editing import with_absent, with_date, with_times
from orasp.record.saved_file import record_bytes
from orasp.studies.solved import make_plan
from tests.dashboard import test_department
from tests.dashboard.test_department import MONDAY, TUESDAY, department, door, listed, monday, plan  # noqa: F401
from tests.dashboard.test_lists import loaded
from tests.dashboard.test_pages import (
    PATIENCE,
    calculate,
    run,
    settle,
    upload,
    visit,
    words,
    workspace_of,
)
from tests.dashboard.working import change, choose, drop

# ruff: noqa: F811

CASES = "case_id,specialty,surgeon,mean_min,sd_min,room,start\n" + "".join(
    f"k{k},ENT,S{k % 2},60,15,R{k % 2},{8 + k}:00\n" for k in range(5)
)
TABLES = {"rooms.csv": "room_id\nR0\nR1\n", "roster.csv": "anesthesiologist_id\nA\nB\nC\n"}
LOG = b"Date,Service,Actual\n" + b"".join(b"2098-01-%d,ENT,200\n" % k for k in range(13, 25))


@pytest.fixture
def begun():
    workspace = loaded({"cases.csv": CASES, **TABLES})
    choose(workspace, may_change="staff")
    workspace.adopt(make_plan(workspace.day))
    choose(workspace, may_change="all")
    workspace.edit("times", lambda record: with_times(record, "k0", 487, 565))
    workspace.edit("times", lambda record: with_times(record, "k1", 545, None))
    return workspace


def past(workspace):
    return [b for b in workspace.record.current.plan.bookings if b.case_id in ("k0", "k1")]


def use_sensitivity(workspace):
    app = visit("sensitivity", workspace.token)
    app = settle(run(app.slider(key="waiting_cost").set_value(900.0)))
    assert workspace.day.options.waiting_cost == 200 and "This is a trial" in words(app.markdown)
    run(app.button(key="use_trial").click())
    assert workspace.day.options.waiting_cost == 900


WAYS = {
    "plan": lambda w: calculate(visit("plan", w.token), "plan"),
    "risk": lambda w: run(
        calculate(visit("risk", w.token), "risk").button(key="use_dro-e").click()
    ),
    "booked": lambda w: run(
        calculate(visit("booked", w.token), "review").button(key="use_Optimised").click()
    ),
    "sensitivity": use_sensitivity,
}


@pytest.mark.parametrize("way", WAYS)
def test_no_way_to_a_new_plan_moves_the_past(begun, way):
    before, result = past(begun), begun.record.result
    WAYS[way](begun)
    assert begun.record.result is not result and begun.record.is_valid
    assert past(begun) == before and [booking.start for booking in before] == [487, 545]
    assert "out of date" not in words(visit("plan", begun.token).warning)


def test_studies_run_with_someone_out_and_outdated_results_stay_on_show(begun):
    begun.view.update(replications=2, sweep_models=["sp-e"], counts_ENT_3=(2, 3))
    jobs = {"sweep": "sensitivity", "worth": "capacity", "volume": "capacity", "risk": "risk"}
    jobs |= {"scenarios": "scenarios", "review": "booked"}
    begun.edit("out", lambda record: with_absent(record, [past(begun)[0].anesthesiologist]))
    for job, route in jobs.items():
        calculate(visit(route, begun.token), job)
        assert not begun.runs.failures
    change(begun, "cases", "k4", mean_min="70")
    for route in set(jobs.values()):
        app = visit(route, begun.token)
        assert words(app.warning).count("is out of date") == len(app.success) > 0
        assert all(button.disabled for button in app.button if str(button.key).startswith("use_"))


def test_a_trial_reaches_no_other_page_or_day_and_the_booking_is_kept_as_asked(begun):
    run(visit("risk", begun.token).radio(key="may_change").set_value("times"))
    run(visit("sensitivity", begun.token).slider(key="call_cost").set_value(50.0))
    assert (begun.day.options.may_change, begun.day.options.call_cost) == ("all", 1000)
    drop(begun, listed(TUESDAY))
    assert (begun.day.options.call_cost, begun.currency, begun.trials) == (1000, "$", {})
    workspace = loaded({"cases.csv": CASES, **TABLES})
    workspace.adopt(make_plan(workspace.day))
    choose(workspace, may_change="staff")
    use_sensitivity(workspace)
    assert [b.start for b in workspace.record.draft.bookings] == [480, 540, 600, 660, 720]


def test_a_stop_keeps_the_better_plan():
    day = loaded({"cases.csv": CASES, **TABLES}).day
    best = make_plan(day).result.plan
    assert make_plan(day, best, stop=lambda: True) is None
    booked = make_plan(day.with_options(may_change="staff"), best, stop=lambda: True)
    assert [booking.start for booking in booked.result.plan.bookings] == [480, 540, 600, 660, 720]


def test_a_valid_edit_is_in_the_downloads_though_the_next_breaks_a_rule(begun):
    edits.make(begun, {"kind": "move", "cases": ["k4"], "room": "R0", "start": 840})
    valid = begun.record.present.plan
    begun.edit("out", lambda record: with_absent(record, [valid.bookings[-1].anesthesiologist]))
    assert begun.record.current.plan == valid and not begun.record.is_valid
    app = visit("plan", begun.token)
    assert "last plan that obeyed" in words(app.warning) and "14:00" in str(app.dataframe[0].value)


def test_files_come_one_at_a_time_and_a_changed_unit_keeps_corrections():
    files = {"list.csv": b"Service,Procedure,Duration\nENT,Ear,2\nENT,Nose,3\n"}
    app = upload(visit("day"), files)
    workspace = workspace_of(app)
    change(workspace, "cases", "C02", surgeon="Ash")
    app = upload(run(app), files := files | {"roster.csv": TABLES["roster.csv"].encode()})
    app = run(app.multiselect(key="off_today").select("B"))
    app = upload(app, files | {"rooms.csv": TABLES["rooms.csv"].encode()})
    run(app.radio(key="duration_unit").set_value("minutes"))
    upload(visit("day", workspace.token), {"log.csv": LOG.replace(b"ENT", b"GYN")})
    day = workspace.day
    assert [(c.case_id, c.mean_min, c.surgeon) for c in day.cases] == [
        ("C01", 2, ""),
        ("C02", 3, "Ash"),
    ]
    assert list(day.room_by_id) == ["R0", "R1"] and not day.anesthesiologist_by_id["B"].available
    assert workspace.record.fit


def test_a_second_roster_replaces_the_first_or_on_request_adds_to_it():
    files = {"cases.csv": CASES.encode(), "roster.csv": TABLES["roster.csv"].encode()}
    app = upload(upload(visit("day"), files), files | {"call.csv": b"anesthesiologist_id\nD\n"})
    assert list(workspace_of(app).day.anesthesiologist_by_id) == ["D"]
    run(app.button(key="join_files").click())
    assert list(workspace_of(app).day.anesthesiologist_by_id) == ["A", "B", "C", "D"]


def test_a_saved_plan_opens_with_its_past_and_takes_a_roster_beside_it(begun):
    other = Workspace()
    drop(other, {"day.orasp": record_bytes(begun.record)})
    assert other.record.present == begun.record.present
    files = [
        ("day.orasp", record_bytes(begun.record)),
        ("r.csv", b"anesthesiologist_id\nA\nB\nZ\n"),
    ]
    uploading.take_files(other, files)
    assert "Z" in other.day.anesthesiologist_by_id and other.record.actuals == begun.record.actuals


def test_an_example_sets_unsaved_work_aside(begun):
    record = begun.record
    app = run(visit("day", begun.token).selectbox(key="example").select("paper-01"))
    app = run(app.selectbox(key="example").select("paper-02"))
    run(app.button(key="go_back").click())
    assert begun.record is record and not begun.example


def test_the_address_reopens_its_own_day_after_a_restart(monday, door):
    drop(monday, listed(TUESDAY))
    stored.open_day(monday, MONDAY)
    app = test_department.visit("day", door.key, monday.token)
    assert str(MONDAY) in app.query_params[DATE]
    store._workspaces.clear()
    assert (
        store.open_workspace(run(app).session_state[TOKEN], "", door.folder).record.date == MONDAY
    )


def test_the_track_record_and_the_log_have_added_cases_and_real_rooms(monday, department):
    plan(monday)
    monday.open_day.publish()
    cells = {"procedure": "Bleed", "specialty": "ENT", "surgeon": "", "mean_min": "60"}
    edits.make(monday, {"kind": "add", **cells, "room": "East", "start": 900})
    edits.make(monday, {"kind": "move", "cases": ["c1"], "room": "West", "start": 500})
    for name, times in {"c0": (480, 540), "c1": (505, 560), "ADD1": (1020, 1110)}.items():
        monday.edit("times", lambda record: with_times(record, name, *times))  # noqa: B023
    (outcome,) = department.track_record()
    real = {name: measure.real for name, measure in outcome.measures.items()}
    assert (real["last_end"], real["room_overtime_min"], outcome.added) == (1110, 150, 1)
    log = department.fit().history.cases
    assert sorted(zip(log["actual_start"], log["room"], log["anesthesiologist"], strict=True)) == [
        (480, "East", "Ash"), (505, "West", "Elm"), (1020, "East", "Ash")
    ]  # fmt: skip


def test_the_track_record_judges_no_day_that_is_under_way(monday, door):
    def shown_after(name, start, end):
        monday.edit("times", lambda record: with_times(record, name, start, end))
        app = test_department.visit("department", door.key, monday.token)
        app.session_state["department_tab"] = "Track record"
        return words(run(app).markdown), app.dataframe[0].value["Against the range"][0]

    plan(monday)
    text, verdict = shown_after("c0", 480, 490)
    assert "forecast range on" not in text and verdict == "The day is not over"
    text, verdict = shown_after("c1", 600, 610)
    assert "0 of 1 day" in text and verdict == "Below"


def test_history_says_which_days_learn_from_a_log(monday, door, department):
    app = upload(test_department.visit("history", door.key, monday.token), {"log.csv": LOG})
    assert "learnt from this log. It is not remembered." in words(app.success)
    assert len(department.load_day(MONDAY).record.fit.history.cases) == 12
    run(app.button(key="keep_log").click())
    assert department.summary()["log_cases"] == 12
    app = upload(app, {"bad.csv": b"Date,Service\n2098-01-13,ENT\n"})
    assert "not loaded" in words(app.error) and "learnt from this log" not in words(app.success)


def test_the_studies_show_the_same_after_a_restart(door):
    def shown(app):
        tables = [table.value.to_csv() for table in app.dataframe]
        return words([*app.success, *app.warning, *app.metric]), tables

    def page(route, workspace):
        days = date(2025, 4, 4), date(2025, 4, 4)
        workspace.view.update(replications=2, sweep_models=["sp-e"], counts_ENT_5=(4, 5))
        workspace.view["replay_2025-01-07_2025-04-04"] = days
        return test_department.visit(route, door.key, workspace.token)

    Department(door.folder).create()
    workspace = store.open_workspace(None, "", door.folder)
    drop(workspace, {"cases.csv": CASES, **TABLES})
    workspace.edit("", lambda record: with_date(record, MONDAY))
    jobs = {"sweep": "sensitivity", "worth": "capacity", "volume": "capacity", "risk": "risk"}
    jobs |= {"scenarios": "scenarios", "review": "booked", "backtest": "history"}
    for job, route in jobs.items():
        run(page(route, workspace).button(key=f"start_{job}").click())
        assert all(job.wait(PATIENCE) for job in list(workspace.runs.jobs.values()))
    before = {route: shown(page(route, workspace)) for route in jobs.values()}
    assert all(text and tables for text, tables in before.values())
    store._workspaces.clear()
    workspace = store.open_workspace(None, "", door.folder)
    assert {route: shown(page(route, workspace)) for route in before} == before
    run(page("risk", workspace).button(key="use_sp-cvar").click())
    assert workspace.record.is_valid and workspace.day.options.model == "sp-cvar"
