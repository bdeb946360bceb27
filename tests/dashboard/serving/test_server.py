import socket
import tomllib
from pathlib import Path

import pytest

from orasp import InputError
from orasp.dashboard.serving.server import serve, server_flags


def test_a_bare_streamlit_run_is_private():
    config = tomllib.loads((Path(__file__).parents[3] / ".streamlit/config.toml").read_text())
    assert config["server"]["address"] == "127.0.0.1"
    assert config["browser"]["gatherUsageStats"] is False


def test_only_a_loopback_server_insists_on_its_own_names():
    assert "--server.allowedHosts=localhost" in server_flags("127.0.0.1", 8501)
    assert not any("allowedHosts" in flag for flag in server_flags("ward.test", 8501))


@pytest.mark.parametrize(
    ("given", "name"),
    [
        ("ward.test", "ward.test"),
        ("ward.test:8443", "ward.test"),
        ("https://Ward.test:8443/", "ward.test"),
        ("http://[fd00::1]:8501", "fd00::1"),
        ("fd00::1", "fd00::1"),
    ],
)
def test_a_public_name_may_have_a_scheme_and_a_port(given, name):
    flags = set(server_flags("127.0.0.1", 8501, given))
    assert {f"--server.allowedHosts={name}", f"--browser.serverAddress={name}"} <= flags


@pytest.mark.parametrize("given", ["https://ward.test/orasp", "https://", "the ward", "[ward"])
def test_a_public_name_that_could_never_match_is_refused(given):
    with pytest.raises(InputError, match="--public-name"):
        server_flags("127.0.0.1", 8501, given)


def test_a_browser_opens_only_where_there_is_a_screen(monkeypatch):
    monkeypatch.setattr("sys.platform", "linux")
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    monkeypatch.setenv("DISPLAY", ":0")
    assert "--server.headless=true" not in server_flags("127.0.0.1", 8501)
    monkeypatch.delenv("DISPLAY")
    assert "--server.headless=true" in server_flags("127.0.0.1", 8501)


def test_a_taken_port_is_refused_before_any_address_is_printed(capsys):
    with socket.create_server(("127.0.0.1", 0)) as other, pytest.raises(InputError, match="in use"):
        serve(port=other.getsockname()[1])
    assert capsys.readouterr().out == ""
