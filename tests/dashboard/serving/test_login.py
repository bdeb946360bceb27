import pytest

from orasp import InputError
from orasp.dashboard.serving.server import serve
from orasp.dashboard.widgets.page import PAGES
from tests.dashboard.servers import free_port, identity_provider, patient, serving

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


def logged_in(browser, address, provider, **claims):
    provider.claims = claims
    page = patient(browser).new_page()
    page.goto(f"{address}/plan")
    page.get_by_role("button", name="Log in").click()
    page.get_by_role("button", name="Log out").wait_for()
    return page


def test_only_listed_users_get_in_on_any_page(browser, tmp_path):
    port, settings = free_port(), tmp_path / "login.toml"
    with identity_provider() as provider:
        settings.write_text(SETTINGS.format(port=port, provider=provider.address))
        with serving(tmp_path, "--login", str(settings), port=port) as (_, address):
            visitor = patient(browser).new_page()
            for route in PAGES:
                visitor.goto(f"{address}/{route}")
                visitor.get_by_role("button", name="Log in").wait_for()
                assert visitor.get_by_text("Clear my data").count() == 0
            for claims in (
                {"email": "other@ward.test"},
                {"email": "deputy@ward.test", "email_verified": False},
            ):
                stranger = logged_in(browser, address, provider, **claims)
                stranger.goto(f"{address}/day")
                stranger.get_by_text("may not use this dashboard").wait_for()
            manager = logged_in(browser, address, provider, email="manager@ward.test")
            manager.get_by_role("button", name="Make the plan").wait_for()
            deputy = logged_in(browser, address, provider, email="deputy@ward.test")
            assert "w=" in manager.url
            deputy.goto(manager.url)
            deputy.get_by_text("This is a fresh start").wait_for()


@pytest.mark.parametrize("exposure", [{"host": "ward.test"}, {"public_name": "ward.test"}])
def test_serving_others_without_a_login_needs_a_second_flag(exposure):
    with pytest.raises(InputError, match="--allow-anyone"):
        serve(**exposure)


def test_a_login_that_allows_nobody_is_refused(tmp_path):
    settings = tmp_path / "login.toml"
    settings.write_text(SETTINGS.partition("[orasp]")[0])
    with pytest.raises(InputError, match="allows nobody"):
        serve(login=settings)
