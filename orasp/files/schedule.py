"""A plan as schedule.csv, and back."""

import os
from pathlib import Path
from typing import Any

import pandas as pd

from orasp.clock import clock
from orasp.day import Day
from orasp.errors import InputError, Problem, refuse
from orasp.evaluation.simulation import evaluate
from orasp.files.extract import extract
from orasp.files.findings import Findings
from orasp.files.grids import Source, read_grids
from orasp.files.tables import Row
from orasp.files.writing import csv_bytes
from orasp.plan import Booking, Plan, plan_problems

_REQUIRED = ("case_id", "room", "anesthesiologist", "start")
_READ = (*_REQUIRED, "sequence")


def schedule_frame(day: Day, plan: Plan) -> pd.DataFrame:
    """One row a case, in the plan's order. `expected_end` is the mean over simulated days."""
    outlooks = evaluate(day, plan).cases
    return pd.DataFrame(
        {
            "case_id": booking.case_id,
            "specialty": day.case_by_id[booking.case_id].specialty,
            "surgeon": day.case_by_id[booking.case_id].surgeon,
            "room": booking.room,
            "anesthesiologist": booking.anesthesiologist,
            "start": clock(booking.start),
            "expected_end": clock(outlooks[booking.case_id].mean_end),
            "sequence": sequence,
        }
        for sequence, booking in enumerate(plan.bookings, start=1)
    )


def schedule_csv(day: Day, plan: Plan) -> bytes:
    return csv_bytes(schedule_frame(day, plan))


def write_plan(path: str | os.PathLike[str], day: Day, plan: Plan) -> None:
    """Write a plan as a CSV file that `read_plan` reads back."""
    Path(path).write_bytes(schedule_csv(day, plan))


def read_plan(source: Source, day: Day) -> Plan:
    """Read a schedule, ordered by `sequence` or, without one, by `start`.

    Raises `InputError`, listing every fault, if it cannot be read or breaks a rule of the day.
    """
    rows = _schedule_rows(source)
    findings = Findings()
    needed = _READ if any(cells.get("sequence") for _, cells in rows) else _REQUIRED
    findings.problems += [
        Problem("It is blank.", "Fill it in.", origin, column)
        for origin, cells in rows
        for column in needed
        if not cells.get(column)
    ]
    parsed: list[dict[str, Any]] = [findings.values(row) | {"origin": row[0]} for row in rows]
    refuse(findings.problems)
    parsed.sort(key=lambda row: (row.get("sequence", 0), row["start"]))
    plan = Plan(
        tuple(Booking(*(row[name] for name in _REQUIRED), origin=row["origin"]) for row in parsed)
    )
    refuse(plan_problems(day, plan))
    return plan


def _schedule_rows(source: Source) -> list[Row]:
    tables = [extract(grid, "schedule", {}, _REQUIRED) for grid in read_grids(source)]
    if not tables:
        raise InputError([Problem("No schedule was found.", "Give a CSV file or a workbook.")])
    table = max(tables, key=lambda table: len(table.cells))
    refuse(table.problems)
    return list(table.records())
