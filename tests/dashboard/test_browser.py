"""The whole job in a real browser."""

import csv
import re
import time
from contextlib import contextmanager

import psutil
import pytest

from tests.dashboard.servers import PATIENCE, clickable, serving, settled

ROOM = "[a](b) <b>x</b> :smile: www.x.test"
LIKE_A_COLOUR = "#000012"


def upload(page, files):
    page.locator("input[type=file]").set_input_files(
        [{"name": name, "mimeType": "text/csv", "buffer": data} for name, data in files.items()]
    )


def schedule(page):
    settled(page)
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the schedule").click()
    return download.value.path().read_text("utf-8-sig")


def uploaded_bytes(profile, address):
    metrics = profile.request.get(f"{address}/_stcore/metrics").text()
    return sum(map(int, re.findall(r'"UploadedFileManager".* (\d+)', metrics)))


@contextmanager
def suspended(*processes):
    for process in processes:
        process.suspend()
    try:
        yield
    finally:
        for process in processes:
            process.resume()


def test_from_upload_to_download(profile, dashboard, day_files):
    (_, address), page, requests = dashboard, profile.new_page(), []
    day_files["cases.csv"] = day_files["cases.csv"].replace(b"c3", LIKE_A_COLOUR.encode())
    page.on("request", lambda request: requests.append(request.url))
    page.goto(f"{address}/day")
    upload(page, day_files)
    page.get_by_text("3 cases, 2 rooms, 2 anesthesiologists").wait_for()
    page.get_by_role("heading", name="cases.csv", exact=True).wait_for()
    settled(page)
    page.get_by_role("link", name="Plan this day").click()
    page.get_by_text("Press Make the plan").wait_for()
    settled(page)
    page.get_by_role("button", name="Make the plan").click()
    page.get_by_text("Rooms to open", exact=True).wait_for()
    page.reload()

    to_open = page.locator("p", has_text="Open:")
    assert ROOM in to_open.inner_text().replace("\u2060", "")
    assert to_open.locator("a").count() == 0
    page.locator(".ytick", has_text="<b>x</b>").wait_for()

    rooms = {row["case_id"]: row["room"] for row in csv.DictReader(schedule(page).splitlines())}
    assert rooms == {"c1": ROOM, "c2": ROOM, LIKE_A_COLOUR: "OR2"}

    page.get_by_role("link", name="Adjust").click()
    page.get_by_text("ENT · S1 · about 90 min").wait_for()
    settled(page)
    page.get_by_role("tab", name="Timeline").click()
    clickable(page, "adjust_gantt")
    label = page.locator(".st-key-adjust_gantt .bartext", has_text="#")
    assert label.text_content() == f"{LIKE_A_COLOUR}S2"
    label.hover(force=True)  # Plotly takes a click for the bar that it last saw hovered
    assert LIKE_A_COLOUR in page.locator(".hovertext", has_text="GYN").text_content()
    label.click(force=True)
    page.get_by_text("GYN · S2 · about 120 min").wait_for()
    assert [url for url in requests if url.startswith("http") and address not in url] == []


def test_a_busy_page_shows_no_stop_button_of_streamlits(profile, dashboard):
    (server, address), page = dashboard, profile.new_page()
    page.goto(f"{address}/scenarios")
    page.get_by_role("heading", name="Scenarios", exact=True).wait_for()
    settled(page)
    with suspended(psutil.Process(server.pid)):
        page.keyboard.press("r")  # run the page again
        page.get_by_role("img", name="Running...").wait_for()
        assert page.get_by_role("button", name="Stop").count() == 0


def test_a_raw_upload_is_held_only_while_its_box_shows_it(profile, dashboard):
    (_, address), page = dashboard, profile.new_page()
    cases = b"patient,specialty,mean_min\nSynthetic A,ENT,60\nSynthetic B,ENT,90\n"
    log = b"Service,Actual\nENT,50\nENT,70\n"

    def held_once(tab, words):
        tab.get_by_text(words).first.wait_for()
        settled(tab)
        return uploaded_bytes(profile, address) - of_others

    page.goto(f"{address}/day")
    of_others = uploaded_bytes(profile, address)
    upload(page, {"cases.csv": cases})
    assert held_once(page, "2 cases, ") == len(cases)
    page.get_by_role("link", name="History").click()
    assert held_once(page, "This is a synthetic log") == 0

    upload(page, {"log.csv": log})
    assert held_once(page, "2 past cases are used") == len(log)
    page.get_by_role("button", name="Stop using it").click()
    assert held_once(page, "This is a synthetic log") == 0

    upload(page, {"log.csv": log})
    assert held_once(page, "2 past cases are used") == len(log)
    other = profile.new_page()
    other.goto(page.url.replace("/history", "/day"))
    upload(other, {"again.csv": cases})
    assert held_once(other, "How the columns were matched") == len(log) + len(cases)
    other.get_by_role("button", name="Clear my data").click()
    other.get_by_role("button", name="Clear them now").click()
    assert held_once(other, "You are looking at an example") == 0


def place_in_queue(page):
    return int(re.search(r"number (\d+)", page.get_by_text("in the queue").inner_text())[1])


@pytest.mark.slow
@pytest.mark.soak
def test_eight_browsers_solve_at_once_apart_and_leave_no_process(profile, tmp_path):
    with serving(tmp_path) as (server, address):
        pages = [profile.new_page() for _ in range(8)]  # each tab is a user of its own
        for k, page in enumerate(pages):
            rows = "".join(f"patient{k}x{n},ENT,{40 + 7 * n},20\n" for n in range(3))
            page.goto(f"{address}/day")
            upload(page, {"cases.csv": f"case_id,specialty,mean_min,sd_min\n{rows}".encode()})
            page.get_by_text("Ready to plan: 3 cases, ").wait_for()
            page.get_by_role("link", name="Plan this day").click()
        deadline = time.monotonic() + PATIENCE
        while len(workers := psutil.Process(server.pid).children()) < 2:  # the first may compile
            assert server.poll() is None and time.monotonic() < deadline
            time.sleep(0.2)
        with suspended(*workers):  # so that all eight are surely waiting together
            for page in pages:
                page.get_by_role("button", name="Make the plan").click()
                page.get_by_role("button", name="Stop").wait_for()
            pages[-1].reload()
            # The second worker has taken a job only if it had warmed up.
            assert place_in_queue(pages[-1]) == place_in_queue(pages[-2]) + 1 in (6, 7)
        for k, page in enumerate(pages):
            page.get_by_text("Rooms to open", exact=True).wait_for()
            text = schedule(page)
            assert text.count(f"patient{k}x") == text.count("patient") == 3
            page.close()
        server.kill()
        psutil.wait_procs(workers, timeout=30)
        assert not [w for w in workers if w.is_running() and w.status() != psutil.STATUS_ZOMBIE]
