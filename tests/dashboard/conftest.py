import os
import shutil
import sys
from unittest.mock import Mock

import pytest
from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.testing.v1.element_tree import WidgetList

from orasp.dashboard.serving.store import open_workspace
from tests.dashboard.servers import patient, serving
from tests.dashboard.working import load


@pytest.fixture(autouse=True)
def main_module(monkeypatch):
    """AppTest leaves app.py as `__main__`, which processes spawned by later tests would run."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])


@pytest.fixture(autouse=True)
def no_component_scan(monkeypatch):
    """Each AppTest would search all installed packages for components, and ours is inline."""
    monkeypatch.setattr(BidiComponentManager, "discover_and_register_components", Mock())


@pytest.fixture(autouse=True)
def plain_keys(monkeypatch):
    """Find a widget by its key, without the suffix that `bound` adds when it is replaced."""

    def find(widgets, key):
        found = [w for w in widgets if w.key and key in (w.key, w.key.rpartition("~")[0])]
        return found[0] if found else {}[key]

    monkeypatch.setattr(WidgetList, "__call__", find)


@pytest.fixture
def day_files():
    """A small synthetic day, with a room whose name is markup."""
    return {
        "cases.csv": (
            b"case_id,specialty,surgeon,mean_min,sd_min\n"
            b"c1,ENT,S1,90,20\nc2,ENT,S1,60,15\nc3,GYN,S2,120,30\n"
        ),
        "rooms.csv": (
            b"room_id,specialties,turnover_min\n"
            b"[a](b) <b>x</b> :smile: www.x.test,ENT,20\nOR2,GYN,20\n"
        ),
        "anesthesiologists.csv": b"anesthesiologist_id,duty\nA1,regular\nA2,regular\n",
    }


@pytest.fixture
def small(day_files):
    return load(open_workspace(None), day_files, "Small day")


def unavailable(reason):
    if os.environ.get("ORASP_REQUIRE_BROWSER") == "1":
        pytest.fail(f"ORASP_REQUIRE_BROWSER=1, but {reason}")
    pytest.skip(reason)


@pytest.fixture(scope="module")
def browser():
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        unavailable("Playwright is not installed")
    with sync_playwright() as playwright:
        names = (playwright.chromium.executable_path, "chromium", "chromium-browser")
        path = next(filter(None, map(shutil.which, names)), None)
        if path is None:
            unavailable("Chromium is not installed: run `playwright install chromium`")
        browser = playwright.chromium.launch(
            executable_path=path, args=["--disable-background-networking"]
        )
        yield browser
        browser.close()


@pytest.fixture
def profile(browser):
    """Its tabs close with the test, so that none goes on polling a shared server."""
    with patient(browser) as context:
        yield context


@pytest.fixture(scope="module")
def dashboard(tmp_path_factory):
    """A server's process and its address."""
    with serving(tmp_path_factory.mktemp("server")) as started:
        yield started
