"""A day that has begun, in real browsers: after `kill -9`, and with two people at once."""

import csv
from datetime import date

import pytest

from orasp.dashboard.serving import changes
from orasp.dashboard.serving.keys import Door
from orasp.dashboard.widgets.page import PAGES
from orasp.department.open_day import OpenDay
from orasp.department.store import Department
from orasp.model.plan import Booking, Plan
from orasp.record.editing import with_cells, with_plan
from tests.dashboard.servers import free_port, identity_provider, patient, serving, settled
from tests.dashboard.serving.test_login import SETTINGS
from tests.dashboard.test_browser import schedule, upload
from tests.records import record_from

DAY = date(2099, 5, 18)
CASES = "case_id,date,specialty,procedure,surgeon,mean_min,sd_min,room,start\n" + "".join(
    f"k{k},{DAY},ENT,Repair {k},S{k % 2},60,10,R{k % 2},{8 + k}:00\n" for k in range(4)
)
FILES = {
    "cases.csv": CASES,
    "rooms.csv": "room_id\nR0\nR1\n",
    "roster.csv": "anesthesiologist_id\nA0\nA1\n",
}


@pytest.fixture
def store(tmp_path):
    store = Department(tmp_path / "data")
    store.create()
    plan = Plan(tuple(Booking(f"k{k}", f"R{k % 2}", f"A{k % 2}", 480 + 60 * k) for k in range(4)))
    OpenDay(record_from(FILES, "Monday"), store).edit("", lambda record: with_plan(record, plan))
    return store


def bar(page, name, words=" at "):
    return page.locator(f".board [data-case={name}][aria-label*='{words}']")


def mark(page, name, time, button, state):
    bar(page, name).click()
    page.locator(".board[aria-busy=false] .subject", has_text=name).wait_for()
    page.locator(".board input[type=time]").fill(time)
    page.locator(".board").get_by_role("button", name=button, exact=True).click()
    bar(page, name, state).wait_for()
    settled(page)


def type_start(page, row, text):
    """Open a cell of the table of real times and type, without leaving it yet."""
    box = page.locator(".stDataFrame canvas").first.bounding_box()
    page.mouse.click(box["x"] + 0.73 * box["width"], box["y"] + 35 * row + 52)
    page.locator(".stDataFrame [aria-selected=true]").first.wait_for(state="attached")
    page.keyboard.press("Enter")
    page.locator(".gdg-input").fill(text)


@pytest.mark.slow
def test_every_page_shows_a_begun_day_after_a_kill(profile, store, tmp_path):
    door, port, page = Door(store.folder, has_login=False), free_port(), profile.new_page()
    door.keep_key()
    with serving(tmp_path, port=port) as (server, address):
        page.goto(f"{address}/adjust?k={door.key}")
        mark(page, "k0", "08:05", "Started", "running")
        mark(page, "k0", "09:25", "Finished", "finished")
        page.get_by_role("button", name="All others went as planned").click()
        bar(page, "k1", "running").wait_for()
        settled(page)
        cost, query = page.locator(".cost b").text_content(), page.url.partition("?")[2]
        server.kill()
    with serving(tmp_path, port=port):
        other = OpenDay.load(store, DAY)
        other.edit("", lambda record: with_cells(record, "cases", "k3", procedure="Graft"))
        bar(page, "k3", "Graft").wait_for()  # the page that was left open still follows
        for route, about in PAGES.items():
            page.goto(f"{address}/{route}?{query}")
            page.get_by_role("heading", name=about.title, exact=True).wait_for()
            page.get_by_text("Saved: Mon 18 May 2099").wait_for()
            settled(page)
            assert page.locator(".stException, [data-testid=stAlertContentError]").count() == 0
            if route not in ("day", "department", "history", "waiting"):
                assert page.get_by_text("as of 09:25").count() == 1
        page.goto(f"{address}/plan?{query}")
        page.locator(".stMetric", has_text="Expected cost").get_by_text(cost).wait_for()
        page.get_by_role("button", name="Make the plan").click()
        page.get_by_text("Planned in").wait_for()
        page.get_by_role("button", name="Publish").click()
        page.get_by_text("Version 1, published").wait_for()
        first = next(csv.DictReader(schedule(page).splitlines()))
        assert (first["case_id"], first["start"], first["actual_end"]) == ("k0", "08:05", "09:25")


@pytest.mark.slow
def test_a_page_runs_again_only_for_a_change(profile, store, tmp_path):
    """A run that only looked for changes could swallow a click."""
    door, page, sent = Door(store.folder, has_login=False), profile.new_page(), []
    door.keep_key()
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))

    def answer():
        with page.expect_response(lambda response: changes.PATH in response.url) as asked:
            pass
        return asked.value.json()

    with serving(tmp_path) as (_, address):
        page.goto(f"{address}/adjust?k={door.key}")
        bar(page, "k3").wait_for()
        while answer():
            pass
        sent.clear()
        assert [answer(), answer(), answer()] == [False] * 3 and not sent
        other = OpenDay.load(store, DAY)
        other.edit("", lambda record: with_cells(record, "cases", "k3", procedure="Graft"))
        bar(page, "k3", "Graft").wait_for()
        assert sent


@pytest.mark.slow
def test_two_logins_see_each_others_changes_and_a_conflict(browser, store, tmp_path):
    port, settings = free_port(), tmp_path / "login.toml"
    with identity_provider() as provider, patient(browser) as one, patient(browser) as two:
        settings.write_text(SETTINGS.format(port=port, provider=provider.address))
        with serving(tmp_path, "--login", str(settings), port=port) as (_, address):
            ann, bea = pages = one.new_page(), two.new_page()
            for page, email in zip(pages, ("manager@ward.test", "deputy@ward.test"), strict=True):
                provider.claims = {"email": email}
                page.goto(f"{address}/day")
                page.get_by_role("button", name="Log in").click()
                page.get_by_text("Ready to plan: 4 cases").wait_for()
                settled(page)
            bea.get_by_role("link", name="Adjust").click()
            upload(ann, {"newer.csv": f"{CASES}k9,{DAY},ENT,Bleed,S9,30,5,R1,14:00\n".encode()})
            bar(bea, "k9", "R1 at 14:00").wait_for()
            ann.get_by_role("link", name="Adjust").click()
            mark(bea, "k0", "08:05", "Started", "running")
            bar(ann, "k0", "running").wait_for()

            for page, time in zip(pages, ("09:10", "09:20"), strict=True):
                page.get_by_role("tab", name="Real times").click()
                page.get_by_text("Double-click a cell").wait_for()
                settled(page)
                type_start(page, 2, time)
            ann.keyboard.press("Enter")
            ann.get_by_text("as of 09:10").wait_for()
            bea.keyboard.press("Enter")
            bea.get_by_text("Theirs: began at 09:10. Yours: began at 09:20.").wait_for()
            assert "manager@" in bea.locator(".stAlert", has_text="Conflict").inner_text()
            settled(bea)
            bea.get_by_role("button", name="Use mine").click()
            ann.get_by_text("as of 09:20").wait_for()
    actuals = store.load_day(DAY).record.actuals
    assert {name: actual.start for name, actual in actuals.items()} == {"k0": 485, "k1": 560}
