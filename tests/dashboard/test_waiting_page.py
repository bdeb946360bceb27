import csv
import io
from datetime import date

import pytest

from orasp.charts.weeks import weeks
from orasp.dashboard.serving import waiting_files
from orasp.dashboard.serving.store import clear_stored, open_workspace
from orasp.department.store import Department
from orasp.files.reading import NO_CHOICES, read_upload
from orasp.files.waiting.reading import DatesNeeded
from orasp.files.waiting.writing import booked_csv
from tests.dashboard.test_pages import PATIENCE, run, upload, visit, words, workspace_of
from tests.dashboard.working import drop

# Two of these fit into a session, and three never do. `w6` is due before either session.
WAITING = (
    b"case_id,specialty,surgeon,mean_min,sd_min,due,ready\n"
    b"w1,ENT,S1,90,5,2099-05-18,yes\nw2,ENT,S1,90,5,2099-05-19,yes\n"
    b"w3,ENT,S1,90,5,2099-07-01,yes\nw4,ENT,S1,90,5,2099-08-01,yes\n"
    b"w5,ENT,S1,90,5,2099-05-19,no\nw6,ENT,S1,90,5,2099-05-01,yes\n"
)
SESSIONS = (
    b"date,room_id,opens,closes,specialty,surgeon,turnover_min\n"
    b"2099-05-18,<b>T1</b>,08:00,12:00,ENT,S1,20\n2099-05-19,T2,08:00,12:00,ENT,S1,20\n"
)


def click(app, key):
    run(app.button(key=key).click())
    if job := workspace_of(app).waiting.job:
        assert job.wait(PATIENCE)
    return run(app)


def days(app):
    """The day of the month of each booking, as it is downloaded."""
    text = booked_csv(workspace_of(app).waiting.bookings.booked).decode()
    return {row["case_id"]: int(row["date"][-2:]) for row in csv.DictReader(io.StringIO(text))}


@pytest.fixture
def filled():
    files = {"waiting.csv": WAITING, "sessions.csv": SESSIONS}
    return click(upload(visit("waiting"), files), "start_fill")


def test_everyone_is_booked_or_has_a_reason_and_missed_dates_come_first(filled):
    assert days(filled).keys() == {"w1", "w2", "w3", "w6"}
    assert [metric.value for metric in filled.metric[:2]] == ["4 of 6", "2 of 3"]
    missing, others = (table.value for table in filled.dataframe[:2])
    assert list(missing["Patient"]) == ["w6", "w5"]
    assert [why.split()[:2] for why in missing["Why"]] == [["Booked", "late,"], ["Not", "ready"]]
    assert missing["Session needed (min)"].between(90, 105).all()
    assert list(others["Patient"]) == ["w4"]


def test_changes_by_hand_survive_a_refresh_and_the_next_filling(filled):
    app = click(click(filled, "remove_w1"), "add_w4")
    token = workspace_of(app).token
    visit("day", token)
    app = click(visit("waiting", token), "start_fill")
    assert days(app)["w4"] == 18 and "w1" not in days(app)
    app = click(click(app, "allow_removed"), "start_fill")
    assert days(app)["w4"] == days(app)["w1"] == 18


def test_a_session_that_is_overfilled_by_hand_says_so_and_can_be_undone(filled):
    before = days(filled)
    app = click(filled, "add_w4")
    assert app.metric[-1].value == "1 of 2"
    figure = weeks(workspace_of(app).waiting.bookings.booked.sessions, 0.2)
    assert [bar.customdata for bar in figure.data if "above 20%" in (bar.name or "")] == [(0,)]
    assert "&lt;b&gt;T1&lt;/b&gt;" in figure.layout.yaxis.ticktext
    assert days(click(app, "undo_booking")) == before


def test_a_newer_list_asks_first_and_keeps_the_bookings_that_still_apply(filled):
    before = days(filled)
    newer = WAITING.replace(b"2099-07-01,yes", b"2099-07-01,no")
    app = upload(filled, {"newer.csv": newer})
    assert "3 of them can be kept with newer.csv, with your earlier sessions" in words(app.warning)
    assert days(app) == before
    before["w4"] = before.pop("w3")
    assert days(click(app, "carry_over")) == before


def test_a_column_can_be_matched_anew_and_a_newer_list_follows_that():
    odd = WAITING.replace(b"ready", b"Go")
    files = {"waiting.csv": odd, "sessions.csv": SESSIONS}
    app = upload(visit("waiting"), files)
    assert [app.selectbox(key=f"kind_{k}").value for k in (0, 1)] == ["waiting", "blocks"]
    assert "Not stored" in words(app.caption) and "not ready" not in words(app.markdown)
    run(app.selectbox(key="match_0_6").select("ready"))
    assert "6 patients (1 not ready)" in words(app.markdown)
    upload(app, files | {"newer.csv": odd.replace(b"01,yes", b"01,no")})
    assert "6 patients (4 not ready)" in words(app.markdown)
    assert not workspace_of(app).reading.columns


def test_a_day_opens_ready_to_plan(filled):
    own = {name for name, day in days(filled).items() if day == 18}
    workspace = workspace_of(run(filled.button(key="open_day").click()))
    assert workspace.record.date == date(2099, 5, 18)
    assert workspace.day.case_by_id.keys() == own
    assert workspace.waiting.bookings.booked


def test_clearing_forgets_the_list(filled):
    workspace = workspace_of(filled)
    assert not workspace.is_untouched
    run(filled.button(key="clear").click())
    assert workspace.waiting.loaded is None and not filled.metric


def test_a_waiting_list_on_the_day_page_comes_here_and_waits_for_its_sessions():
    app = upload(visit("day"), {"waiting.csv": WAITING})
    workspace = workspace_of(run(app.button(key="to_waiting").click()))
    assert workspace.intake.error is None
    app = visit("waiting", workspace.token)
    assert "Now add the sessions" in words(app.info)
    assert "6 patients (1 not ready)" in words(upload(app, {"sessions.csv": SESSIONS}).markdown)
    assert not workspace.waiting.upload.files


def test_files_that_wait_are_dropped_with_the_page():
    workspace = workspace_of(upload(visit("waiting"), {"waiting.csv": WAITING}))
    assert workspace.waiting.upload.files
    visit("plan", workspace.token)
    assert not workspace.waiting.upload.files


def test_remembered_blocks_stand_in_and_erasing_a_day_spares_the_list(tmp_path):
    blocks = b"weekday,room_id,opens,closes,specialty\nMonday,T1,08:00,12:00,ENT\n"
    Department(tmp_path).keep_upload(read_upload([("blocks.csv", blocks)], NO_CHOICES))
    workspace = open_workspace(None, folder=tmp_path)
    work = workspace.waiting
    waiting_files.hand_over(workspace, [("waiting.csv", WAITING)])
    assert isinstance(work.upload.error, DatesNeeded)
    work.upload.dates = date(2099, 5, 17), date(2099, 5, 30)
    waiting_files.read(workspace)
    assert [session.date.day for session in work.loaded.waiting.sessions] == [18, 25]
    drop(workspace, {"day.csv": "case_id,date,specialty,mean_min\nc1,2099-05-18,ENT,60\n"})
    clear_stored(date(2099, 5, 18))
    assert workspace.example and workspace.waiting is work


def test_the_example_fills():
    app = click(click(visit("waiting"), "waiting_example"), "start_fill")
    assert app.metric[-1].value == "0 of 12" and not app.warning
    day = workspace_of(run(app.button(key="open_day").click())).open_day
    assert day.record.day.date == date(2030, 3, 4) and day.department is None
