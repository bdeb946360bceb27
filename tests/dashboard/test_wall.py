"""The wall board: which day it shows, who may open it, and that they reach nothing else."""

import time
import tomllib
from dataclasses import replace
from datetime import date, datetime, timedelta
from unittest.mock import Mock

import pytest
from streamlit.testing.v1 import AppTest

from orasp import InputError
from orasp.dashboard.sections.wall.screen import as_html
from orasp.dashboard.serving import keys, store, wall_day
from orasp.dashboard.serving.server import serve
from orasp.dashboard.serving.wall_day import NOT_STORED, UNREADABLE, wall_at
from orasp.dashboard.widgets.page import TOKEN
from orasp.department.store import Department
from orasp.handouts.wall import wall
from tests.dashboard.servers import PATIENCE, ROOT, free_port, identity_provider, serving, settled
from tests.dashboard.serving.test_login import SETTINGS
from tests.handouts.test_wall import FILES, PLAN
from tests.records import record_from, with_times

LOGIN = SETTINGS + 'viewers = ["Viewer@ward.test"]\n'
OTHER_PAGES = sorted(p.stem for p in (ROOT / "pages").glob("*.py") if p.stem != "wall")
TODAY = date.today()
TOMORROW = TODAY + timedelta(1)


def stored(folder, times=None):
    """Tomorrow is stored too, so that a test may run past midnight."""
    department = Department(folder)
    department.create()
    record = record_from(FILES, date=TODAY, draft=PLAN)
    department.save_day(replace(record, date=TOMORROW))
    department.save_day(with_times(record, times or {}))
    return department


def at(day, clock):
    return datetime.fromisoformat(f"{day} {clock}")


@pytest.fixture
def door(monkeypatch, tmp_path):
    stored(tmp_path)
    monkeypatch.setattr(keys, "door", keys.Door(tmp_path, has_login=False))
    keys.door.wall.make_key()
    return keys.door


@pytest.fixture
def visit(monkeypatch, door):
    """Follow a direct link. An `email`, even a blank one, gives the server a login."""

    def run(route, key=None, email=None, life=3600, **query):
        now = time.time()
        user = {"is_logged_in": bool(email), "email": email, "iat": now, "exp": now + life}
        monkeypatch.setattr("streamlit.user_info._get_user_info", lambda: user)
        app = AppTest.from_file(ROOT / "app.py", default_timeout=PATIENCE)
        if route:
            app.switch_page(f"pages/{route}.py")
        if email is not None:
            app.secrets.update(tomllib.loads(LOGIN))
        app.query_params.update(query | ({"k": key} if key else {}))
        assert not app.run().exception
        return app

    return run


def is_board(app):
    return bool(app.get("bidi_component")) and not (app.sidebar.children or app.button)


def test_it_moves_to_the_next_day_at_midnight(tmp_path):
    stored(tmp_path)
    assert wall_at(tmp_path, at(TODAY, "23:59"), False).date == TODAY
    assert wall_at(tmp_path, at(TOMORROW, "00:00"), False).date == TOMORROW
    assert wall_at(tmp_path, at(TOMORROW + timedelta(1), "08:00"), False).notes == (NOT_STORED,)


def test_a_running_case_keeps_the_old_day_through_the_night_only(tmp_path):
    stored(tmp_path, {"K1": (480, 540), "K2": (560, 620), "K3": (1380, None)})
    night = wall_at(tmp_path, at(TOMORROW, "00:30"), False)
    assert (night.date, night.time) == (TODAY, "00:30")
    assert night.rooms[1].running.when == "23:00 to about 03:00"
    assert wall_at(tmp_path, at(TOMORROW, "06:00"), False).date == TOMORROW


def test_it_is_worked_out_again_only_after_a_change_or_a_minute(tmp_path, monkeypatch):
    department = stored(tmp_path)
    before = department.path.read_bytes()
    monkeypatch.setattr(wall_day, "wall", counted := Mock(wraps=wall))
    for clock in ("08:30:00", "08:30:55", "08:31:00"):
        wall_at(tmp_path, at(TODAY, clock), False)
    assert counted.call_count == 2 and department.path.read_bytes() == before
    day = department.load_day(TODAY)
    department.save_day(with_times(day.record, {"K1": (490, None)}), day.revision)
    assert "08:10" in wall_at(tmp_path, at(TODAY, "08:31:05"), False).rooms[0].running.when


def test_a_damaged_store_is_said(tmp_path):
    Department(tmp_path).path.write_bytes(b"not a department" * 100)
    assert wall_at(tmp_path, at(TODAY, "08:00"), False).notes == (UNREADABLE,)


def test_users_text_stays_text():
    files = FILES | {"cases.csv": FILES["cases.csv"].replace("S2", "<b>S2</b>")}
    html = as_html(wall(record_from(files, date=TODAY, draft=PLAN), 510))
    assert "&lt;b&gt;S2" in html and "<b>" not in html


def test_who_may_watch(visit, door):
    key = door.wall.key
    for route in ("wall", ""):
        assert is_board(visit(route, key))
        assert is_board(visit(route, key, email=""))
        assert is_board(visit(route, email="viewer@ward.test"))
    assert is_board(visit("wall", email="manager@ward.test"))
    for refused in (
        {},
        {"key": "x" * 32},
        {"key": "é"},
        {"key": door.key},
        {"email": ""},
        {"email": "other@ward.test"},
        {"email": "viewer@ward.test", "life": -1},
    ):
        assert not visit("wall", **refused).get("bidi_component"), refused


@pytest.mark.parametrize("route", OTHER_PAGES)
def test_every_other_page_refuses_the_key_and_a_viewer(visit, door, route):
    managers = {TOKEN: store.open_workspace(None, "", door.folder).token, "d": str(TODAY)}
    key = door.wall.key
    for who in ({"key": key}, {"key": key, "email": ""}, {"email": "viewer@ward.test"}):
        app = visit(route, **who, **managers)
        assert "opens only the wall board" in app.error[0].value
        assert not (app.title or app.sidebar.children or TOKEN in app.session_state)


def test_the_manager_makes_and_withdraws_the_key(visit, door):
    old, screen = door.wall.key, visit("wall", door.wall.key)
    app = visit("department", door.key)
    assert app.code[0].value.endswith(f"/wall?k={old}")
    app.button("withdraw_wall_key").click().run()
    assert "withdrawn" in screen.run().info[0].value and not is_board(screen)
    app.button("make_wall_key").click().run()
    assert door.wall.key not in ("", old) and not door.wall.names_cases
    app.toggle("wall_names_cases").set_value(True).run()
    assert keys.WallDoor(door.folder).names_cases
    store.clear_stored()
    assert not (door.wall.key or door.wall.names_cases)


def test_viewers_must_be_a_list(tmp_path):
    (settings := tmp_path / "login.toml").write_text(SETTINGS + 'viewers = "a@ward.test"')
    with pytest.raises(InputError, match="viewers is not a list"):
        serve(login=settings)


@pytest.mark.slow
def test_in_a_browser_from_login_to_withdrawal_and_a_lost_server(browser, profile, tmp_path):
    stored(tmp_path / "data")
    port, settings, manager = free_port(), tmp_path / "login.toml", profile.new_page()
    with identity_provider() as provider, browser.new_context() as other:
        other.set_default_timeout(PATIENCE * 1000)
        settings.write_text(LOGIN.format(port=port, provider=provider.address))
        screen, viewer = other.new_page(), other.new_page()
        with serving(tmp_path, "--login", str(settings), port=port) as (_, address):
            provider.claims = {"email": "manager@ward.test"}
            manager.goto(address)
            manager.get_by_role("button", name="Log in").click()
            manager.get_by_role("link", name="Department").click()
            manager.get_by_role("tab", name="Backup and erasing").click()
            manager.get_by_role("button", name="Make a backup").click()
            with manager.expect_download() as backup:
                manager.get_by_role("button", name="Download the backup").click()
            download = backup.value.url
            assert profile.request.get(download).ok
            assert other.request.get(download).status == 403

            provider.claims = {"email": "viewer@ward.test"}
            viewer.goto(f"{address}/wall")
            viewer.get_by_role("button", name="Log in").click()
            viewer.get_by_role("heading", name="OR1").wait_for()
            links = [link.get_attribute("href") for link in viewer.get_by_role("link").all()]
            assert [link for link in links if not link.startswith("#")] == []
            assert viewer.get_by_role("button").count() == 0
            assert other.request.get(download).status == 403

            settled(manager)
            manager.get_by_role("button", name="Wall board").click()
            manager.get_by_role("button", name="Make an address").click()
            link = manager.get_by_role("link", name="Open the board").get_attribute("href")
            screen.goto(link)
            screen.get_by_role("heading", name="OR1").wait_for()
            manager.get_by_role("button", name="Withdraw the address").click()
            screen.get_by_text("has been withdrawn").wait_for()
            settled(screen)
            assert screen.get_by_role("heading", name="OR1").count() == 0
        viewer.get_by_text("No contact with the server").wait_for()
        with serving(tmp_path, "--login", str(settings), port=port):
            viewer.get_by_text("No contact with the server").wait_for(state="hidden")
            assert viewer.get_by_role("heading", name="OR1").is_visible()
