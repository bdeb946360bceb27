"""Rows that were left out of a list or a log."""

from tests.dashboard.test_pages import run, upload, visit, words, workspace_of

ROWS = b"Case,Service,Duration\nK1,ENT,60\nK2,ENT,45\nSum,ENT,30\n"
ROSTER = b"Name,Shift\nDr Ash,7a-3p\nTotal,1\n"


def test_a_row_read_as_a_total_is_put_back():
    app = upload(visit("day"), {"list.csv": ROWS, "roster.csv": ROSTER})
    assert "2 rows left out as totals" in " ".join(box.label for box in app.expander)
    assert "Not working" not in words(app.markdown)
    app = run(app.button(key="keep_list.csv_4_").click())
    assert list(workspace_of(app).day.case_by_id) == ["K1", "K2", "Sum"]


def test_a_row_that_cannot_be_read_stays_out_and_blocks_nothing():
    rows = b"Date,Service,Duration\n2026-05-04,ENT,60\n2026-05-04,ENT,45\nEnd of report,,\n"
    app = run(upload(visit("day"), {"list.csv": rows}).button(key="keep_list.csv_4_").click())
    workspace = workspace_of(app)
    assert "The row stays out" in words(app.error)
    assert workspace.intake.error is None and len(workspace.day.cases) == 2


def test_a_log_row_is_put_back_on_history_wherever_the_log_was_uploaded():
    log = b"Service,Actual minutes,Status\nENT,60,Done\nENT,80,Cancelled\nENT,70,Done\n"
    day = upload(visit("day"), {"list.csv": ROWS, "log.csv": log})
    workspace = workspace_of(day)
    app = run(visit("history", workspace.token).button(key="keep_log.csv_3_").click())
    assert workspace.record.fit.history.cases["actual_min"].tolist() == [60, 80, 70]
    run(app.button(key="keep_log.csv_3_").click())
    assert workspace.record.fit.history.cases["actual_min"].tolist() == [60, 70]
    app = upload(app, {"new.csv": log + b"Sum,90,\n"})
    run(app.button(key="keep_new.csv_5_").click())
    run(app.toggle(key="emergencies").set_value(True))
    assert workspace.record.fit.history.cases["actual_min"].tolist() == [60, 70, 90]
