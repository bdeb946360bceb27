"""What the Day page asks about an upload, and shows of it."""

from dataclasses import replace
from datetime import date
from functools import partial

import pandas as pd
import pytest

from orasp.dashboard.text import without_flags
from orasp.dashboard.widgets.page import PAGES
from orasp.files.writing import workbook_bytes
from orasp.model.plan import Booking, Plan
from tests.dashboard.test_pages import run, upload, visit, words, workspace_of

TWO_DATES = {"list.csv": b"Date,Service,Duration\n2026-05-04,ENT,60\n2026-05-05,GYN,70\n"}
HEADER = b"Date,Service,Procedure,Duration\n"
ROWS = [b"2026-05-04,ENT,%s,60\n" % name for name in (b"Tonsils", b"Septum", b"Sinus")]
ROSTER = b"Anesthesiologist,Shift Start,Shift End\nDr Ash,07:00,15:00\nDr Elm,07:00,15:00\n"
STATUSES = {
    "list.csv": b"Case,Patient,Service,Procedure,Duration,Status\n"
    b"K1,Synthetic A,ENT,Tonsils,60,Booked\nK2,Synthetic B,ENT,*Septum*,90,Cancelled\n"
}
CODED = {"roster.csv": b"Name,Shift\nDr Ash,7a-3p\nDr Elm,ZQ\nDr Oak,OFF\nDr Yew,7a-3p\n"}


def workbook(*sheets):
    cases = pd.DataFrame({"Case": ["K1", "K2", "K3"], "Service": "ENT", "Duration": 60})
    return {"book.xlsx": workbook_bytes({name: cases[: 3 - k] for k, name in enumerate(sheets)})}


def planned(files):
    """A workspace with these files' day and a plan for it."""
    workspace = workspace_of(upload(visit("day"), files))
    day = workspace.day
    room, person = day.rooms[0].room_id, day.anesthesiologists[0].anesthesiologist_id
    bookings = (Booking(c.case_id, room, person, 480 + 90 * k) for k, c in enumerate(day.cases))
    workspace.edit("", partial(replace, draft=Plan(tuple(bookings))))
    return workspace


def test_no_page_plans_while_an_upload_waits():
    workspace = workspace_of(upload(visit("day"), TWO_DATES))
    for route in PAGES.keys() - {"day", "department", "waiting"}:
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
    assert workspace.record.draft and "Dr Ash" in workspace.day.anesthesiologist_by_id
    run(app.button(key="afresh").click())
    assert workspace.record.draft is None and list(workspace.day.case_by_id) == ["C01", "C02"]


def test_a_list_of_another_date_starts_afresh():
    cases = HEADER + b"".join(ROWS)
    workspace = planned({"list.csv": cases})
    upload(visit("day", workspace.token), {"list.csv": cases.replace(b"05-04", b"05-05")})
    assert workspace.record.draft is None


def test_a_cancelled_case_is_shown_without_its_patient_and_can_be_put_back():
    app = upload(visit("day"), STATUSES)
    workspace = workspace_of(app)
    assert any(r"K2 · \*Septum\*" in line.value for line in app.markdown)
    assert "Synthetic" not in words([*app.markdown, *app.warning, *app.caption])
    app = run(visit("day", workspace.token).button(key="keep_list.csv_3_K2").click())
    assert list(workspace.day.case_by_id) == ["K1", "K2"]
    run(app.button(key="keep_list.csv_3_K2").click())
    assert list(workspace.day.case_by_id) == ["K1"]


def test_a_code_is_asked_about_once_and_takes_typed_hours():
    app = upload(visit("day"), STATUSES | CODED)
    assert "ZQ" in app.radio[0].label and not app.success
    app = run(app.text_input[0].set_value("soon"))
    assert "cannot be read as hours" in words(app.error)
    app = run(app.text_input[0].set_value("09:00-17:00"))
    workspace = workspace_of(app)
    assert workspace.day.anesthesiologist_by_id["Dr Elm"].shift_start == 9 * 60
    assert upload(visit("day", workspace.token), {"new.csv": HEADER + ROWS[0]} | CODED).success


def test_overruling_the_roster_keeps_earlier_edits():
    app = run(upload(visit("day"), STATUSES | CODED).radio[0].set_value("call"))
    app = run(app.multiselect(key="off_today").select("Dr Ash"))
    app = run(app.button(key="keep_roster.csv_4_dr oak").click())
    people = workspace_of(app).day.anesthesiologists
    assert {p.anesthesiologist_id for p in people if p.available} == {"Dr Elm", "Dr Oak", "Dr Yew"}


def test_a_sheet_is_chosen_and_can_be_changed():
    app = run(upload(visit("day"), workbook("Long", "Short")).radio[0].set_value("Short"))
    assert "2 cases" in words(app.success)
    assert "3 cases" in words(run(app.radio[0].set_value("Long")).success)


def test_an_answer_that_needs_the_dropped_files_waits_for_them():
    files = workbook("Long", "Short")
    app = visit("day", workspace_of(upload(visit("day"), files)).token)
    app = run(app.radio[0].set_value("Short"))
    assert "Upload the same files again" in words(app.warning)
    assert "2 cases" in words(upload(app, files).success)


def test_a_missing_column_is_picked_from_the_likeliest():
    app = upload(
        visit("day"), {"list.csv": b"Service,Procedure,Xq\nENT,Tonsils,60\nENT,Sinus,95\n"}
    )
    app = run(app.radio[0].set_value("Xq"))
    assert [case.mean_min for case in workspace_of(app).day.cases] == [60, 95]


def test_earlier_days_are_offered_as_the_log_and_follow_the_date():
    rows = [f"2026-05-{day},ENT,60,08:00,09:{n}0\n" for day in (13, 14, 15) for n in range(6)] * 2
    export = "Date,Service,Booked Time,Wheels In,Wheels Out\n" + "".join(rows)
    app = upload(visit("day"), {"export.csv": export.encode()})
    workspace = workspace_of(app)
    app = run(app.selectbox(key="date").set_value(date(2026, 5, 15)))
    assert workspace.log is None
    app = run(app.button(key="earlier_on").click())
    assert workspace.record.tables.fit.history.dates() == [date(2026, 5, 13), date(2026, 5, 14)]
    app = run(app.selectbox(key="date").set_value(date(2026, 5, 14)))
    assert workspace.record.tables.fit.history.dates() == [date(2026, 5, 13)]
    run(app.selectbox(key="date").set_value(date(2026, 5, 13)))
    assert workspace.record.tables.fit is None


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
