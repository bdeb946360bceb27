"""What the Day page asks about an upload, and shows of it."""

from datetime import date

import pytest

from orasp.dashboard.text import without_flags
from orasp.dashboard.widgets.page import PAGES
from orasp.model.identity import described
from orasp.model.plan import Booking, Plan
from tests.dashboard.test_pages import run, upload, visit, words, workspace_of

TWO_DATES = {"list.csv": b"Date,Service,Duration\n2026-05-04,ENT,60\n2026-05-05,GYN,70\n"}
HEADER = b"Date,Service,Procedure,Duration\n"
ROWS = [b"2026-05-04,ENT,%s,60\n" % name for name in (b"Tonsils", b"Septum", b"Sinus")]
ROSTER = b"Anesthesiologist,Shift Start,Shift End\nDr Ash,07:00,15:00\nDr Elm,07:00,15:00\n"


def planned(files):
    """A workspace with these files' day and a plan for it."""
    workspace = workspace_of(upload(visit("day"), files))
    day = workspace.day
    room, person = day.rooms[0].room_id, day.anesthesiologists[0].anesthesiologist_id
    bookings = (Booking(c.case_id, room, person, 480 + 90 * k) for k, c in enumerate(day.cases))
    workspace.draft = described(day, Plan(tuple(bookings)))
    return workspace


def test_no_page_plans_while_an_upload_waits():
    workspace = workspace_of(upload(visit("day"), TWO_DATES))
    for route in PAGES.keys() - {"day"}:
        app = visit(route, workspace.token)
        assert "(list.csv) is waiting for your answer" in words(app.warning)
        assert [button.key for button in app.main.button] == ["discard"]
    app = run(visit("day", workspace.token).selectbox(key="date").set_value(date(2026, 5, 5)))
    assert "1 case on Tuesday 05 May 2026" in words(app.markdown)
    assert visit("plan", workspace.token).button(key="start_plan")


def test_a_failed_upload_blocks_planning_until_it_is_discarded():
    workspace = workspace_of(upload(visit("day"), {"broken.xlsx": b"PK\x03\x04 no workbook"}))
    assert workspace.intake.error.__traceback__ is None
    assert "broken.xlsx" in words(visit("day", workspace.token).error)
    app = visit("plan", workspace.token)
    assert "could not be read" in words(app.warning)
    assert run(app.button(key="discard").click()).button(key="start_plan")


def test_the_date_stays_when_a_roster_is_added():
    app = run(upload(visit("day"), TWO_DATES).selectbox(key="date").set_value(date(2026, 5, 5)))
    app = upload(app, TWO_DATES | {"roster.csv": ROSTER})
    assert "07:00 to 15:00: Dr Ash; Dr Elm" in words(app.markdown).replace("\u2060", "")
    app = run(app.multiselect(key="off_today").select("Dr Elm"))
    assert "1 anesthesiologist working" in words(app.markdown)


def test_a_changed_list_keeps_the_plan_its_ids_and_the_roster():
    workspace = planned({"list.csv": HEADER + b"".join(ROWS), "roster.csv": ROSTER})
    app = upload(visit("day", workspace.token), {"new.csv": HEADER + b"".join(ROWS[1:])})
    assert {c.case_id: c.procedure for c in workspace.day.cases} == {
        "C02": "Septum",
        "C03": "Sinus",
    }
    assert workspace.draft and "Dr Ash" in workspace.day.anesthesiologist_by_id
    run(app.button(key="afresh").click())
    assert workspace.draft is None and list(workspace.day.case_by_id) == ["C01", "C02"]


def test_a_list_of_another_date_starts_afresh():
    cases = HEADER + b"".join(ROWS)
    workspace = planned({"list.csv": cases})
    upload(visit("day", workspace.token), {"list.csv": cases.replace(b"05-04", b"05-05")})
    assert workspace.draft is None


@pytest.mark.parametrize(
    "message",
    [
        "It is unclear. Choose (--date 2026-01-31).",
        'It is unclear. Choose (--map "HEADING=specialty").',
        "It is unclear. Give --sheet Monday. Choose.",
    ],
)
def test_messages_lose_their_advice_for_the_command_line(message):
    assert without_flags(message) == "It is unclear. Choose."
