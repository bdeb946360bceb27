import time
import tomllib
from urllib.parse import urlsplit

import pytest
from streamlit.testing.v1 import AppTest

from orasp import InputError
from orasp.dashboard.serving import keys
from orasp.dashboard.serving.server import serve
from orasp.dashboard.widgets.page import PAGES, TOKEN
from orasp.department.store import Department
from tests.dashboard.servers import PATIENCE, ROOT, free_port, identity_provider, serving, settled

HOUR = 3600
SETTINGS = """
[auth]
redirect_uri = "http://127.0.0.1:{port}/oauth2callback"
cookie_secret = "a secret that is only for this test to use"
client_id = "orasp"
client_secret = "test"
server_metadata_url = "{provider}/.well-known/openid-configuration"

[orasp]
allowed_users = ["Manager@ward.test", "deputy@ward.test"]
"""


@pytest.fixture
def visit(monkeypatch):
    """Run one script alone, for a user whose login cookie holds these claims."""

    def run(script, token=None, age=0, life=HOUR, **claims):
        began = time.time() - age
        user = {"is_logged_in": bool(claims), "iat": began, "exp": began + life, **claims}
        monkeypatch.setattr("streamlit.user_info._get_user_info", lambda: user)
        app = AppTest.from_file(ROOT / script, default_timeout=PATIENCE)
        app.secrets.update(tomllib.loads(SETTINGS))
        if token:
            app.query_params[TOKEN] = token
        assert not app.run().exception
        return app

    return run


def buttons(app):
    return [button.label for button in app.button]


@pytest.mark.parametrize("script", ["app.py", *(f"pages/{route}.py" for route in PAGES)])
def test_every_page_asks_for_a_login(visit, script):
    assert buttons(visit(script)) == ["Log in"]


@pytest.mark.parametrize(
    "claims", [{"email": "other@ward.test"}, {"email": "deputy@ward.test", "email_verified": False}]
)
def test_only_listed_and_verified_users_get_in(visit, claims):
    app = visit("pages/day.py", **claims)
    assert "may not use this dashboard" in app.error[0].value
    assert buttons(app) == ["Log out"]


@pytest.mark.parametrize(
    ("dates", "admitted"),
    [
        ({"age": HOUR / 2}, True),
        ({"age": HOUR + 1}, False),
        ({"age": 11 * HOUR, "life": 720 * HOUR}, True),
        ({"age": 12 * HOUR + 1, "life": 720 * HOUR}, False),
        ({"exp": None}, False),
    ],
)
def test_a_login_ends_with_its_token_or_after_twelve_hours(visit, dates, admitted):
    app = visit("pages/scenarios.py", email="manager@ward.test", **dates)
    assert ("Clear them now" in buttons(app)) == admitted
    assert ("Your login has ended." in [info.value for info in app.info]) != admitted


def test_an_allowed_login_opens_the_department_without_a_key(visit, monkeypatch, tmp_path):
    Department(tmp_path).keep_options({"currency": "EUR"})
    monkeypatch.setattr(keys, "door", keys.Door(tmp_path, has_login=True))
    assert visit("pages/department.py", email="deputy@ward.test").tabs
    assert not visit("pages/department.py", email="other@ward.test").tabs


def test_a_workspace_opens_only_for_its_owner(visit):
    token = visit("pages/scenarios.py", email="manager@ward.test").session_state[TOKEN]
    deputy = visit("pages/scenarios.py", token, email="deputy@ward.test")
    assert deputy.session_state[TOKEN] != token
    assert "This is a fresh start" in deputy.info[0].value


def test_a_login_returns_to_the_bookmark_of_its_owner_only(visit, monkeypatch):
    monkeypatch.setattr("streamlit.login", lambda: None)
    token = visit("pages/scenarios.py", email="manager@ward.test").session_state[TOKEN]
    visit("pages/scenarios.py", token).button[0].click().run()
    assert visit("app.py", email="deputy@ward.test").session_state[TOKEN] != token
    app = visit("app.py", email="manager@ward.test")
    assert (app.title[0].value, app.session_state[TOKEN]) == ("Scenarios", token)


def test_a_bookmark_of_lost_work_is_explained_before_the_login(visit):
    assert "no longer kept" in visit("pages/day.py", "gone").markdown[0].value


@pytest.mark.slow
def test_a_bookmark_survives_a_login_and_an_open_page_closes_when_it_ends(profile, tmp_path):
    port, settings, page = free_port(), tmp_path / "login.toml", profile.new_page()
    with identity_provider() as provider:
        settings.write_text(SETTINGS.format(port=port, provider=provider.address))
        with serving(tmp_path, "--login", str(settings), port=port) as (_, address):
            provider.claims = {"email": "manager@ward.test"}
            page.goto(f"{address}/day")  # the server's first visit, which bypasses app.py
            page.get_by_role("button", name="Log in").click()
            page.get_by_role("button", name="Make the plan").wait_for()
            settled(page)
            assert "w=" in page.url
            bookmark = f"{address}/scenarios?{urlsplit(page.url).query}"

            profile.clear_cookies()
            page.goto(bookmark)
            page.get_by_text("Your work is kept").wait_for()
            page.get_by_role("button", name="Log in").click()
            page.get_by_role("button", name="Log out").wait_for()
            settled(page)
            assert page.url == bookmark

            provider.claims["exp"] = int(time.time()) + 6
            page.get_by_role("button", name="Log out").click()
            page.get_by_role("button", name="Log in").click()
            page.get_by_text("Your login has ended").wait_for()
            settled(page)
            assert page.get_by_text("Clear my data").count() == 0


@pytest.mark.parametrize("exposure", [{"host": "ward.test"}, {"public_name": "ward.test"}])
def test_serving_others_without_a_login_needs_a_second_flag(exposure):
    with pytest.raises(InputError, match="--allow-anyone"):
        serve(**exposure)


def test_a_login_that_allows_nobody_is_refused(tmp_path):
    settings = tmp_path / "login.toml"
    settings.write_text(SETTINGS.partition("[orasp]")[0])
    with pytest.raises(InputError, match="allows nobody"):
        serve(login=settings)
