"""What a browser was offered cannot be fetched once it is erased."""

import vobject

from orasp.dashboard.serving.workspace import Workspace
from orasp.department.store import Department
from orasp.model.plan import Booking, Plan
from orasp.model.replanning.identity import described
from tests.dashboard.servers import patient, serving, settled
from tests.dashboard.test_department import MONDAY, TABLES, listed
from tests.dashboard.working import adopt, drop


def fetched(page, label):
    with page.expect_download() as started:
        page.get_by_role("button", name=label).click()
    return started.value


def test_erasing_everything_ends_the_addresses_of_backups_and_calendars(browser, tmp_path):
    (department := Department(tmp_path / "data")).create()
    drop(workspace := Workspace("", department.folder), listed(MONDAY, 1) | TABLES)
    adopt(workspace, described(workspace.day, Plan((Booking("c0", "East", "Ash", 480),))))
    with serving(tmp_path) as (_, address), patient(browser, timezone_id="Asia/Tokyo") as profile:
        key = (department.folder / "dashboard.key").read_text()
        plan, page = profile.new_page(), profile.new_page()
        plan.goto(f"{address}/plan?k={key}")
        plan.get_by_text("Lists to print, and calendar files").click()
        calendar = fetched(plan, "Download the calendar")
        event = vobject.readOne(calendar.path().read_text("utf-8")).vevent
        assert event.dtstart.value.isoformat() == "2099-05-18T08:00:00+09:00"
        plan.close()

        page.goto(f"{address}/department?k={key}")
        page.get_by_role("tab", name="Backup and erasing").click()
        page.get_by_role("button", name="Make a backup").click()
        addresses = calendar.url, fetched(page, "Download the backup").url
        assert profile.request.get(addresses[1]).body().startswith(b"SQLite")
        settled(page)
        page.get_by_role("button", name="Forget the department").click()
        page.get_by_role("button", name="Erase everything").click()
        page.get_by_text("Everything is erased.").wait_for()
        assert [profile.request.get(url).status for url in addresses] == [404, 404]
