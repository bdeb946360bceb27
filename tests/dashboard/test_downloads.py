"""The Plan page's choices of hand-out."""

from datetime import date

from orasp.model.replanning.booked import booked_plan
from tests.dashboard.test_lists import loaded
from tests.dashboard.test_pages import run, visit, words
from tests.dashboard.working import adopt


def test_a_date_brings_calendars_and_leaves_the_plan_current():
    workspace = loaded()
    adopt(workspace, booked_plan(workspace.day))
    app = visit("plan", workspace.token)
    assert "Download the calendar" not in [button.label for button in app.get("download_button")]
    app = run(app.date_input(key="plan_date").set_value(date(2026, 3, 4)))
    assert "Download the calendar" in [button.label for button in app.get("download_button")]
    assert workspace.day.date == workspace.record.date == date(2026, 3, 4)
    assert "out of date" not in words(app.warning)
