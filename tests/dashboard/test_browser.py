"""The whole job in a real browser, on a server that has just started."""

import csv
import time

import psutil

from tests.dashboard.servers import patient, serving


def test_from_upload_to_download(browser, address, day_files):
    page, requests = patient(browser).new_page(), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(f"{address}/day")
    page.locator("input[type=file]").set_input_files(
        [{"name": name, "mimeType": "text/csv", "buffer": data} for name, data in day_files.items()]
    )
    page.get_by_text("3 cases, 2 rooms").wait_for()
    page.get_by_role("link", name="Plan this day").click()
    page.get_by_role("button", name="Make the plan").click()
    page.get_by_text("Rooms to open", exact=True).wait_for()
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

    page.get_by_role("link", name="Adjust").click()
    page.get_by_text("ENT · S1 · about 90 min").wait_for()
    page.locator(".bartext", has_text="c3").click(force=True)
    page.get_by_text("GYN · S2 · about 120 min").wait_for()
    assert [url for url in requests if url.startswith("http") and address not in url] == []


def test_eight_browsers_solve_at_once_apart_and_leave_no_process(browser, tmp_path):
    with serving(tmp_path) as (server, address):
        profile = patient(browser)  # each tab is a user of its own; one cache loads them faster
        pages = [profile.new_page() for _ in range(8)]
        for k, page in enumerate(pages):
            rows = "".join(f"patient{k}x{n},ENT,{40 + 7 * n},20\n" for n in range(14))
            content = f"case_id,specialty,mean_min,sd_min\n{rows}".encode()
            page.goto(f"{address}/day")
            file = {"name": "cases.csv", "mimeType": "text/csv", "buffer": content}
            page.locator("input[type=file]").set_input_files(file)
            page.get_by_text("14 cases").wait_for()
            page.get_by_role("link", name="Plan this day").click()
        while len(workers := psutil.Process(server.pid).children()) < 2:  # the first may compile
            assert server.poll() is None
            time.sleep(0.2)
        for worker in workers:  # so that all eight are surely waiting together
            worker.suspend()
        for page in pages:
            page.get_by_role("button", name="Make the plan").click()
            page.get_by_role("button", name="Stop").wait_for()
        pages[-1].reload()
        pages[-1].get_by_text(f"number {len(pages) - len(workers)} in the queue").wait_for()
        for worker in workers:
            worker.resume()
        for k, page in enumerate(pages):
            page.get_by_text("Rooms to open", exact=True).wait_for()
            with page.expect_download() as download:
                page.get_by_role("button", name="Download the schedule").click()
            schedule = download.value.path().read_text()
            assert schedule.count(f"patient{k}x") == schedule.count("patient") == 14
            page.close()
        server.kill()
        psutil.wait_procs(workers, timeout=30)
        assert not [w for w in workers if w.is_running() and w.status() != psutil.STATUS_ZOMBIE]
