"""The Plan page's choices of hand-out."""

from datetime import date

import pytest
import vobject

from orasp.dashboard.sections.plan import plan_downloads
from orasp.model.replanning.booked import booked_plan
from tests.dashboard import test_department as kept
from tests.dashboard.test_lists import loaded
from tests.dashboard.test_pages import run, visit, words
from tests.dashboard.working import adopt, drop

door, monday = kept.door, kept.monday


def test_a_date_brings_calendars_and_leaves_the_plan_current():
    workspace = loaded()
    adopt(workspace, booked_plan(workspace.day))
    app = visit("plan", workspace.token)
    assert "Download the calendar" not in [button.label for button in app.get("download_button")]
    app = run(app.date_input(key="plan_date").set_value(date(2026, 3, 4)))
    assert "Download the calendar" in [button.label for button in app.get("download_button")]
    assert workspace.day.date == workspace.record.date == date(2026, 3, 4)
    assert "out of date" not in words(app.warning)


@pytest.fixture
def first_event(door, monkeypatch):
    """Of the calendar that a workspace's Plan page offers."""
    offered = {}
    monkeypatch.setattr(
        plan_downloads, "download", lambda label, data, *_, **__: offered.update({label: data})
    )

    def read(workspace):
        kept.visit("plan", door.key, workspace.token)
        return vobject.readOne(offered["Download the calendar"].decode()).vevent

    return read


def test_the_sequence_rises_through_drafts_versions_and_a_return(monday, door, first_event):
    numbers = []
    for start, publishes in ((600, True), (630, False), (600, False), (660, True)):
        kept.plan(monday, start)
        numbers.append(int(first_event(monday).sequence.value))
        if publishes:
            run(kept.visit("plan", door.key, monday.token).button(key="publish").click())
            numbers.append(int(first_event(monday).sequence.value))
    assert numbers == sorted(set(numbers)) and numbers[-1] < 2**31


def test_a_chosen_zone_holds_for_later_days_and_leaves_the_plan_current(monday, door, first_event):
    kept.plan(monday)
    app = kept.visit("plan", door.key, monday.token)
    app = run(app.selectbox(key="time_zone").set_value("Asia/Tokyo"))
    assert "out of date" not in words(app.warning)
    assert first_event(monday).dtstart.value.isoformat() == "2099-05-18T08:00:00+09:00"
    drop(monday, kept.listed(kept.TUESDAY))
    assert monday.department.load_day(kept.TUESDAY).record.settings["time_zone"] == "Asia/Tokyo"
    assert monday.day.options.time_zone == "Asia/Tokyo"
