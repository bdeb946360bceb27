"""The board under a real mouse, finger and keyboard."""

import pytest

from orasp.model.plan import Booking, Plan
from orasp.record.saved_file import record_bytes
from tests.dashboard.servers import patient, settled
from tests.dashboard.test_browser import upload
from tests.records import record_from

MARKUP = "<img src=x> <b>Ear</b>"
FILES = {
    "cases.csv": "case_id,specialty,procedure,surgeon,mean_min,sd_min,list_order\n"
    f"a,ENT,{MARKUP},Ash,60,0,1\nb,ENT,Nose,Ash,60,0,2\nc,GYN,Cyst,Elm,60,0,\n",
    "rooms.csv": "room_id,specialties\nR1,ENT\nR2,ENT|GYN\nR3,GYN\n",
    "anesthesiologists.csv": "anesthesiologist_id,role\n"
    "P1,physician\nP2,physician\nN1,nurse\nN2,nurse\n",
}
PLAN = Plan(
    (
        Booking("a", "R1", "N1", 480, "P1"),
        Booking("c", "R3", "N2", 510, "P1"),
        Booking("b", "R1", "N1", 540, "P1"),
    )
)


class Board:
    def __init__(self, context, address, files=FILES, plan=PLAN):
        self.page = page = context.new_page()
        self.errors = []
        page.on("pageerror", self.errors.append)
        page.goto(f"{address}/day")
        upload(page, {"day.orasp": record_bytes(record_from(files, "Day", draft=plan))})
        page.get_by_text(f"{len(plan.bookings)} cases, 3 rooms").first.wait_for()
        settled(page)
        page.get_by_role("link", name="Adjust").click()
        self.root = page.locator(".board")
        self.says("No rule is broken.")

    def case(self, name):
        return self.root.locator(f"[data-case={name}]")

    def button(self, name):
        return self.root.get_by_role("button", name=name, exact=True)

    def chip(self, name):
        return self.root.locator(f".chip[data-name={name}]")

    def row(self, room):
        return self.root.get_by_role("group", name=room)

    def says(self, words):
        self.root.locator(".status", has_text=words).wait_for()

    def has(self, name, words):
        self.root.locator(f"[data-case={name}][aria-label*='{words}']").wait_for()
        self.page.locator(".board[aria-busy=false]").wait_for()

    def path(self, handle, room, minutes=0):
        """From the middle of a handle to a room, and later by so many minutes."""
        box, row = handle.bounding_box(), self.row(room).bounding_box()
        x, hour = box["x"] + box["width"] / 2, self.case("a").bounding_box()["width"]
        end = x + hour * minutes / 60, row["y"] + row["height"] / 2
        return (x, box["y"] + box["height"] / 2), end

    def carry(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=3)

    def drag(self, start, end):
        self.carry(start, end)
        self.page.mouse.up()

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)


def test_cases_lists_and_people_are_dragged(profile, dashboard):
    board = Board(profile, dashboard[1])
    assert board.case("a").locator("b").text_content() == MARKUP
    assert board.root.locator("img").count() == 0

    board.carry(*board.path(board.case("b"), "R3"))
    assert board.root.locator(".barred .label b").all_text_contents() == ["R3"]
    board.page.mouse.up()
    board.says("R3 does not take ENT. Nothing has changed.")

    board.drag(*board.path(board.case("b"), "R2", 60))
    board.has("b", "R2 at 10:00")
    assert board.root.locator(".cost span").text_content() == " +$900"  # one more room
    board.drag(*board.path(board.case("a"), "R1", 240))
    board.says("against the order of the list of 'Ash'")
    board.button("Undo").click()
    board.button("Undo").click()
    board.has("b", "R1 at 09:00")

    board.drag(board.path(board.chip("Ash"), "R2")[0], board.path(board.case("a"), "R2", 90)[1])
    board.has("a", "R2 at 10:00")
    board.has("b", "R2 at 11:00")
    board.button("Supervisors").click()
    board.drag(*board.path(board.chip("P2"), "R2"))
    board.says("P2 directs 2 cases in R2.")
    assert not board.errors


@pytest.mark.slow
def test_the_board_works_by_keyboard(profile, dashboard):
    board = Board(profile, dashboard[1])
    board.case("a").focus()
    board.press("ArrowRight", "Space", "ArrowDown", "Escape")
    board.press("Space", "ArrowDown", "Shift+ArrowRight", "ArrowRight", "Enter")
    board.has("b", "R2 at 09:35")
    board.press("Control+z")
    board.has("b", "R1 at 09:00")

    board.button("In the room").press("Enter")
    board.press("Tab", "Tab", "ArrowRight", "Space", "ArrowDown", "ArrowDown", "Space")
    board.has("c", "with P2")

    board.button("Add a case").press("Enter")
    board.press(*"Repair", "Tab", *"Ash", "Tab", "Tab", "Enter")
    board.root.get_by_role("alert").get_by_text("no duration").wait_for()
    board.press(*"45", "Enter")
    board.has("ADD1", "R1 at 10:00, 45 min")
    board.button("Cancel case").press("Enter")
    board.says("Repair (ADD1) is cancelled")
    assert board.case("ADD1").count() == 0

    board.button("Add a case").press("Enter")
    assert board.root.get_by_label("Specialty").input_value() == ""
    board.root.get_by_label("Specialty").select_option("ENT")
    board.root.get_by_label("Usual minutes").fill("30")
    board.root.get_by_label("Must start").select_option("Within 1 hour")
    board.root.get_by_label("It is now").fill("08:15")
    board.press("Enter")
    board.root.locator(".places button", has_text="chance to start by 09:15").first.press("Enter")
    board.says("Added")
    assert board.case("ADD2").count() == 1 and not board.errors


@pytest.mark.slow
def test_the_board_works_by_touch_on_a_tablet(browser, dashboard):
    with patient(browser, has_touch=True, viewport={"width": 1024, "height": 768}) as context:
        board = Board(context, dashboard[1])
        screen = context.new_cdp_session(board.page)
        (x, y), (to_x, to_y) = board.path(board.case("c"), "R2", 120)
        for kind, points in (
            ("touchStart", [{"x": x, "y": y}]),
            ("touchMove", [{"x": x + 30, "y": y}]),
            ("touchMove", [{"x": to_x, "y": to_y}]),
            ("touchEnd", []),
        ):
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
            board.page.wait_for_timeout(200)  # after a flick, Chromium swallows the next tap
        board.has("c", "R2 at 10:30")

        board.button("In the room").tap()
        board.chip("P2").tap()
        board.row("R2").tap()
        board.has("c", "with P2")

        board.case("a").tap()
        for time, button, state in (
            ("08:04", "Started", "running"),
            ("08:50", "Finished", "finished"),
        ):
            board.root.locator("input[type=time]").fill(time)
            board.button(button).tap()
            board.has("a", state)
            assert board.root.locator(".present").text_content() == f"Now {time}"
        board.has("a", "R1 at 08:04, 46 min")
        assert not board.errors


def test_surgeons_look_different_when_the_colours_run_out(profile, dashboard):
    rows = "".join(f"c{k},ENT,S{k},20,0\n" for k in range(16))
    files = FILES | {"cases.csv": f"case_id,specialty,surgeon,mean_min,sd_min\n{rows}"}
    plan = Plan(tuple(Booking(f"c{k}", "R1", "P1", 480 + 20 * k) for k in range(16)))
    board = Board(profile, dashboard[1], files, plan)
    look = "all => all.map(each => getComputedStyle(each).background)"
    bars, chips = (board.root.locator(kind).evaluate_all(look) for kind in (".case", ".chip"))
    assert len(set(bars)) == 16 and set(bars) == set(chips)


def test_a_start_time_is_never_cut_short(profile, dashboard):
    lengths = (10, 20, 25, 30, 35, 45, 120)
    rows = "".join(f"c{n},ENT,Ash,{n},0\n" for n in lengths)
    files = FILES | {"cases.csv": f"case_id,specialty,surgeon,mean_min,sd_min\n{rows}"}
    plan = Plan(tuple(Booking(f"c{n}", "R1", "P1", 480 + 50 * k) for k, n in enumerate(lengths)))
    lines = Board(profile, dashboard[1], files, plan).root.locator(".case small:visible")
    lines.page.evaluate("document.fonts.ready")
    shown = dict(
        lines.evaluate_all("all => all.map(e => [e.innerText, e.scrollWidth > e.clientWidth])")
    )
    assert not any(shown.values())
    assert "08:00" not in shown and {"12:10", "13:00 Ash"} <= set(shown)
