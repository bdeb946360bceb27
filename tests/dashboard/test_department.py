"""The remembered department on the pages: who may open it, and the days that follow."""

import threading
from datetime import date
from functools import partial

import pytest
from streamlit.testing.v1 import AppTest

from orasp import InputError
from orasp.dashboard.sections.department.remembering import parts, remember
from orasp.dashboard.serving import keys, server, store, stored
from orasp.dashboard.serving.access import KEY
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets.page import TOKEN
from orasp.department.errors import Conflict
from orasp.department.outcomes import RealTime
from orasp.department.store import Department
from orasp.files.days.building import build_day
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.reading import read_upload
from orasp.model.errors import Origin
from orasp.model.plan import Booking, Plan
from orasp.model.replanning.identity import described
from orasp.record.editing import with_times, with_typed_times
from orasp.record.saved_file import record_bytes
from tests.dashboard.servers import free_port
from tests.dashboard.test_pages import PATIENCE, ROOT, run, upload, words
from tests.dashboard.working import adopt, change, choose, drop

MONDAY, TUESDAY = date(2099, 5, 18), date(2099, 5, 19)
TABLES = {
    "rooms.csv": b"room_id,turnover_min\nEast,20\nWest,20\n",
    "anesthesiologists.csv": b"anesthesiologist_id,duty\nAsh,regular\nElm,regular\n",
}


def listed(when, count=2):
    rows = "".join(f"c{k},ENT,S{k},60,10,{when}\n" for k in range(count))
    return {"cases.csv": f"case_id,specialty,surgeon,mean_min,sd_min,date\n{rows}".encode()}


@pytest.fixture
def door(tmp_path, monkeypatch):
    monkeypatch.setattr(keys, "door", keys.Door(tmp_path / "data", has_login=False))
    monkeypatch.setattr(store, "_workspaces", {})
    return keys.door


@pytest.fixture
def department(door):
    return Department(door.folder)


@pytest.fixture
def monday(door):
    """A workspace whose day was remembered, and is saved."""
    workspace = store.open_workspace(None, "", door.folder)
    drop(workspace, listed(MONDAY) | TABLES)
    remember(workspace, parts(workspace))
    return workspace


def visit(route, key=None, token=None):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=PATIENCE)
    app.query_params.update({name: v for name, v in ((KEY, key), (TOKEN, token)) if v})
    return run(app.switch_page(f"pages/{route}.py"))


def plan(workspace, second_start=600):
    day = workspace.day
    bookings = Booking("c0", "East", "Ash", 480), Booking("c1", "East", "Ash", second_start)
    adopt(workspace, described(day, Plan(bookings)))


def present(workspace):
    return [p.anesthesiologist_id for p in workspace.day.anesthesiologists if p.available]


def test_nothing_is_stored_until_asked_and_then_a_list_is_enough(door, department):
    app = upload(visit("day", door.key), listed(MONDAY) | TABLES)
    workspace = store.open_workspace(app.session_state[TOKEN], "", door.folder)
    choose(workspace, waiting_cost=70.0)
    run(app.multiselect(key="off_today").select("Elm"))
    assert not door.folder.exists()
    run(app.button(key="remember").click())
    assert [entry.date for entry in department.days()] == [MONDAY]
    choose(workspace, call_cost=1.0)
    drop(workspace, listed(TUESDAY))
    assert list(workspace.day.room_by_id) == ["East", "West"]
    assert present(workspace) == ["Ash", "Elm"]
    assert workspace.day.options.waiting_cost == 70 and workspace.day.options.call_cost != 1
    stored.open_day(workspace, MONDAY)
    assert present(workspace) == ["Ash"]


def test_a_dated_roster_and_a_log_are_remembered_whole(door, department):
    roster = f"Name,Date,Shift\nAsh,{MONDAY},7a-3p\nElm,{MONDAY},7a-3p\nOak,{TUESDAY},7a-3p\n"
    log = "date,specialty,actual_min\n" + "".join(f"2098-01-{k},ENT,{k}0\n" for k in range(13, 19))
    workspace = Workspace("", door.folder)
    drop(workspace, listed(MONDAY) | {"roster.csv": roster.encode(), "log.csv": log.encode()})
    change(workspace, "anesthesiologists", "Elm", available="no")
    remember(workspace, parts(workspace))
    fresh = Workspace("", door.folder)
    drop(fresh, listed(TUESDAY))
    assert present(fresh) == ["Oak"] and len(fresh.record.tables.fit.history.cases) == 6
    assert "rooms" in fresh.record.tables.assumed


def test_an_absence_outlasts_a_new_version_of_the_list_and_the_day_only_if_asked(monday):
    change(monday, "anesthesiologists", "Elm", available="no")
    plan(monday)
    drop(monday, listed(MONDAY, 3))
    assert present(monday) == ["Ash"] and monday.record.draft and not monday.open_day.error
    remember(monday, ["anesthesiologists"], with_todays=True)
    drop(monday, listed(TUESDAY))
    assert present(monday) == ["Ash"]


@pytest.mark.parametrize("key", [None, "wrong \u00e9"])
def test_without_the_key_nothing_stored_opens_even_with_the_token(monday, key):
    app = visit("department", key, monday.token)
    assert app.session_state[TOKEN] != monday.token
    assert "opens only after a login" in words(app.info) and not app.dataframe
    assert store.open_workspace(app.session_state[TOKEN]).example


def test_the_key_outlasts_a_restart_if_private_and_the_ticket_works_once(monday, door):
    ticket, file = door.ticket, door.folder / keys.KEY_FILE
    assert [door.redeem(given) for given in (ticket, ticket, "")] == [door.key, "", ""]
    assert keys.Door(door.folder, has_login=False).key == door.key
    assert keys.Door(door.folder, has_login=True).redeem(door.key) == ""
    file.chmod(0o644)
    assert keys.Door(door.folder, has_login=False).key != door.key


@pytest.mark.parametrize("allow_anyone", [False, True])
def test_the_launch_prints_a_key_unless_anyone_is_allowed(
    tmp_path, monkeypatch, capsys, allow_anyone
):
    opened = []
    monkeypatch.setattr(keys, "door", None)
    monkeypatch.setenv(server.ALLOW_ANYONE, "")
    monkeypatch.setattr(server, "shared_pool", lambda: None)
    monkeypatch.setattr(server.net_util, "get_external_ip", None)
    monkeypatch.setattr(server.cli_util, "open_browser", opened.append)
    monkeypatch.setattr(server, "main", lambda *_, **__: server.cli_util.open_browser("bare"))
    server.serve(port=(port := free_port()), allow_anyone=allow_anyone, data_dir=tmp_path)
    if allow_anyone:
        assert keys.door is None and opened == ["bare"]
    else:
        assert f"http://127.0.0.1:{port}/?k={keys.door.key}" in capsys.readouterr().out
        assert opened == [f"http://127.0.0.1:{port}/?k={keys.door.ticket}"]
    assert not list(tmp_path.iterdir())


def test_a_bookmark_reopens_the_plan_after_a_restart_and_versions_say_whom_to_tell(monday, door):
    plan(monday)
    run(visit("plan", door.key, monday.token).button(key="publish").click())
    choose(monday, currency="EUR")
    store._workspaces.clear()
    app = visit("plan", door.key, monday.token)
    assert "Version 1, published" in words(app.markdown) and "is gone" not in words(app.info)
    assert app.metric[-1].value.startswith("EUR ") and "out of date" not in words(app.warning)
    plan(store.open_workspace(app.session_state[TOKEN], "", door.folder), 660)
    text = words(run(run(app).button(key="publish").click()).markdown)
    assert "Version 2, published" in text
    assert "S1 (surgeon): c1" in text and "S0 (surgeon)" not in text


def test_changes_to_different_cases_both_hold_and_those_to_one_are_a_conflict(monday, door):
    def means():
        record = Department(door.folder).load_day(MONDAY).record
        return [case.mean_min for case in record.day.cases]

    other = Workspace("other@ward.test", door.folder)
    assert stored.resume(other)
    change(other, "cases", "c1", mean_min="45")
    change(monday, "cases", "c0", mean_min="75")
    assert means() == [75, 45] and not monday.open_day.clashes
    change(other, "cases", "c0", mean_min="80")
    assert means() == [75, 45]
    other.open_day.resolve(other.open_day.clashes[0], use_mine=True)
    change(monday, "cases", "c0", mean_min="90")
    app = visit("department", door.key, monday.token)
    assert "c0. Theirs: mean_min 80. Yours: mean_min 90." in words(app.warning)
    assert means() == [80, 45]
    assert not run(app.button(key="mine_0").click()).warning
    assert means() == [90, 45]


def test_a_list_updates_its_stored_day_and_a_saved_plan_does_not_replace_it_unasked(monday, door):
    plan(monday)
    saved = record_bytes(monday.record)
    drop(monday, listed(TUESDAY))
    drop(monday, listed(MONDAY, 3))
    assert len(monday.day.cases) == 3 and monday.record.is_valid and monday.open_day.is_saved
    drop(monday, {"plan.orasp": saved})
    assert isinstance(monday.open_day.error, Conflict)
    app = run(visit("day", door.key, monday.token).button(key="overwrite").click())
    assert Department(door.folder).days()[1].cases == 2
    run(app.button(key="undo_last").click())
    assert Department(door.folder).days()[1].cases == 3


def test_a_list_without_a_date_takes_nothing_from_the_open_day_until_it_is_dated(monday, door):
    change(monday, "anesthesiologists", "Elm", available="no")
    plan(monday)
    drop(monday, listed("", 3))
    assert monday.record.draft is None and present(monday) == ["Ash", "Elm"]
    app = run(visit("day", door.key, monday.token).date_input(key="save_date").set_value(MONDAY))
    run(app.button(key="update_stored").click())
    assert monday.record.draft and present(monday) == ["Ash"] and len(monday.day.cases) == 3
    assert monday.record.date == MONDAY and not monday.open_day.error


def test_real_times_on_the_day_join_the_log_once(monday, department):
    plan(monday)
    for end in (540, 550):
        monday.edit("", partial(with_times, name="c0", start=485, end=end))
    assert department.real_times(MONDAY) == {"c0": RealTime(485, 550, "East")}
    assert department.summary()["log_cases"] == 1
    drop(monday, listed(TUESDAY))
    assert monday.day.cases[0].mean_min == pytest.approx(60, abs=5)


def test_typed_times_may_pass_midnight_or_be_taken_back(monday):
    def typed(record, *texts):
        return with_typed_times(record, "c0", Origin(), *texts)

    for texts, times in ((("23:30", "00:40"), [1410, 1480]), (("8:05", "2:10 pm"), [485, 850])):
        record = typed(monday.record, *texts)
        assert record.actuals["c0"].measured_times == times
    assert not typed(record, "", " ").actuals
    for texts, fault in ((("soon", "09:00"), "cannot be read"), (("", "09:00"), "no start")):
        with pytest.raises(InputError, match=fault):
            typed(record, *texts)


def test_a_damaged_store_is_reported_and_planning_goes_on(monday, door, department):
    department.path.write_bytes(b"damaged" * 100)
    drop(monday, listed(TUESDAY))
    assert "could not be read" in " ".join(monday.day.warnings)
    errors = words(visit("department", door.key, monday.token).error)
    assert "not saved" in errors and "damaged" in errors


@pytest.mark.slow
def test_forgetting_leaves_no_file_and_a_backup_brings_the_day_back(monday, door, department):
    backup, app = department.backup_bytes(), visit("department", door.key, monday.token)
    app.session_state["department_tab"] = "Backup and erasing"
    run(app).number_input(key="keep_days").set_value(30)
    app.session_state["department_tab"] = "Backup and erasing"
    run(app.button(key="set_period").click())
    assert department.keep_days() == 30
    app.session_state["department_tab"] = "Backup and erasing"
    run(app.button(key="forget").click())
    assert monday.example and not list(door.folder.iterdir())
    run(upload(app, {"backup.sqlite": backup}).button(key="restore").click())
    assert monday.record.date == MONDAY


@pytest.mark.slow
def test_a_page_waits_for_a_saved_plan_that_is_still_being_opened(monday, door, monkeypatch):
    plan(monday)
    files = {"plan.orasp": record_bytes(monday.record)}
    workspace, halfway, open_day = store.open_workspace(None), threading.Event(), Workspace.open

    def slow_load(*args, **keywords):
        open_day(*args, **keywords)
        halfway.set()
        threading.Event().wait(1)

    monkeypatch.setattr(Workspace, "open", slow_load)
    opening = threading.Thread(target=drop, args=(workspace, files))
    opening.start()
    halfway.wait(PATIENCE)
    assert visit("plan", token=workspace.token).metric
    opening.join()


def test_the_reading_of_one_date_settles_those_of_later_lists(monday, door):
    drop(monday, listed("06/01/2099"))
    assert monday.record.date is None
    run(visit("day", door.key, monday.token).selectbox(key="save_date").set_value(date(2099, 6, 1)))
    fresh = Workspace("", door.folder)
    drop(fresh, listed("06/02/2099"))
    assert fresh.record.date == date(2099, 6, 2) and fresh.open_day.is_saved


def test_a_file_of_no_kind_is_asked_about_once(monday, door):
    phones = b"Extension,Floor\n4411,2\n"
    app = visit("day", door.key, monday.token)
    app = upload(app, listed(TUESDAY) | {f"phones {TUESDAY}.csv": phones})
    assert monday.record.date == MONDAY and app.radio[0].label.startswith("**What is phones")
    run(app.radio[0].set_value("ignore"))
    assert monday.record.date == TUESDAY and monday.intake.error is None
    fresh, later = Workspace("", door.folder), date(2099, 5, 20)
    drop(fresh, listed(later) | {f"phones {later}.csv": phones})
    assert fresh.record.date == later


@pytest.mark.parametrize(("button", "minutes"), [("flip_0", 25), ("no_flip_0", 0)])
def test_the_answer_about_flip_rooms_holds_for_later_days(monday, door, button, minutes):
    def flips(when):
        places = "East,08:00", "West,09:10", "East,10:17"
        rows = "".join(f"k{k},ENT,Sato,90,{when},{place}\n" for k, place in enumerate(places))
        return {"cases.csv": f"case_id,specialty,surgeon,mean_min,date,room,start\n{rows}".encode()}

    drop(monday, flips(TUESDAY))
    run(visit("day", door.key, monday.token).button(key=button).click())
    fresh = Workspace("", door.folder)
    drop(fresh, flips(date(2099, 5, 20)))
    assert fresh.day.surgeon_by_id["Sato"].overlap_min == minutes


def test_an_overlap_joins_surgeons_hours_by_weekday(department):
    hours = "surgeons.csv", b"Surgeon,Weekday,From,Until\nS0,Mon,09:00,12:00\nS0,Tue,10:00,13:00\n"
    department.keep_upload(read_upload([hours], ImportChoices(), has_cases=False))
    department.keep_overlap("S0", 20)
    department.keep_overlap("S1", 30)
    day = build_day(department.read_tables(listed(TUESDAY).items(), ImportChoices()))
    assert [(own.starts, own.overlap_min) for own in day.surgeons] == [(600, 20), (None, 30)]
