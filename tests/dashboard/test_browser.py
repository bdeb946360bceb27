"""The whole job in a real browser, on a server that has just started."""

import csv
import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PATIENCE = 300  # the first solve may have to compile


def unavailable(reason):
    if os.environ.get("ORASP_REQUIRE_BROWSER") == "1":
        pytest.fail(f"ORASP_REQUIRE_BROWSER=1, but {reason}")
    pytest.skip(reason)


@pytest.fixture
def page():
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
        page = browser.new_page(viewport={"width": 1400, "height": 1000})
        page.set_default_timeout(60_000)
        yield page
        browser.close()


def listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture
def address(tmp_path):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    server = subprocess.Popen(
        [sys.executable, "-c", f"from orasp.dashboard.server import serve; serve(port={port})"],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": str(ROOT), "STREAMLIT_SERVER_HEADLESS": "true"},
    )
    try:
        deadline = time.monotonic() + PATIENCE
        while not listening(port):
            assert server.poll() is None and time.monotonic() < deadline
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.terminate()
        server.wait(PATIENCE)


def test_from_upload_to_download(page, address, day_files):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(f"{address}/day")
    page.locator("input[type=file]").set_input_files(
        [{"name": name, "mimeType": "text/csv", "buffer": data} for name, data in day_files.items()]
    )
    page.get_by_text("3 cases, 2 rooms").wait_for()
    page.get_by_role("link", name="Plan this day").click()
    page.get_by_role("button", name="Make the plan").click()
    page.get_by_text("Rooms to open", exact=True).wait_for(timeout=PATIENCE * 1000)
    page.reload()

    room = "[a](b) <b>x</b> :smile: www.x.test"
    to_open = page.locator("p", has_text="Open:")
    assert room in to_open.inner_text().replace("\u2060", "")
    assert to_open.locator("a").count() == 0
    page.locator(".ytick", has_text="<b>x</b>").wait_for()

    with page.expect_download() as download:
        page.get_by_role("button", name="Download the schedule").click()
    rows = csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines())
    assert {row["case_id"]: row["room"] for row in rows} == {"c1": room, "c2": room, "c3": "OR2"}
    assert [url for url in requests if url.startswith("http") and address not in url] == []
