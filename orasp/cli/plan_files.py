"""A plan in each of the formats that commands write."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from orasp.cli.output import write
from orasp.files.project import SUFFIX, Project, project_bytes
from orasp.files.schedule import schedule_csv
from orasp.handouts.sheet import day_sheet
from orasp.handouts.workbook import plan_workbook
from orasp.model.result import Result

PLAN_FORMATS = "Where to write the plan: .csv, .xlsx, .html (to print) or .orasp (to reopen)."


def write_result(path: Path | None, project: Project, result: Result) -> None:
    """Write a plan in the format that the path's suffix names; CSV for any other."""
    if path is None:
        return
    suffix = path.suffix.lower()
    if suffix == SUFFIX:
        write(path, project_bytes(replace(project, result=result, draft=result.plan)))
    else:
        writers: dict[str, Any] = {".xlsx": plan_workbook, ".html": day_sheet}
        write(path, writers.get(suffix, schedule_csv)(result.day, result.plan))
