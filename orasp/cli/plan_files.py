"""A plan in each of the formats that commands write."""

from pathlib import Path
from typing import Any

from orasp.cli.inputs import DayInput
from orasp.cli.output import write
from orasp.files.schedule import schedule_csv
from orasp.handouts.calendars import calendar_date, calendar_zone, day_calendar
from orasp.handouts.sheet import day_sheet
from orasp.handouts.workbook import plan_workbook
from orasp.model.day import Day
from orasp.model.result import Result
from orasp.record.editing import with_result
from orasp.record.migration import with_past_of
from orasp.record.saved_file import SUFFIX, record_bytes

PLAN_FORMATS = (
    "Where to write the plan: .csv, .xlsx, .html (to print), .ics (a calendar) "
    "or .orasp (to reopen)."
)


def check_writable(path: Path | None, day: Day) -> None:
    """Refuse now what would be refused once the plan is made."""
    if path and path.suffix.lower() == ".ics":
        calendar_date(day)
        calendar_zone(day)


def write_result(path: Path | None, given: DayInput, result: Result) -> None:
    """Write a plan in the format that the path's suffix names; CSV for any other."""
    if path is None:
        return
    suffix = path.suffix.lower()
    if suffix == SUFFIX:
        record = with_result(given.as_record(), result)
        write(path, record_bytes(with_past_of(record, result.day) if given.now is None else record))
    else:
        writers: dict[str, Any] = {".xlsx": plan_workbook, ".html": day_sheet, ".ics": day_calendar}
        write(path, writers.get(suffix, schedule_csv)(result.day, result.plan))
