"""A plan as schedule.csv, and back."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from orasp.evaluation.simulation import evaluate
from orasp.files.cells.grids import Grid, Source, read_grids
from orasp.files.meaning.extract import extract
from orasp.files.meaning.findings import Findings
from orasp.files.meaning.tables import Row, tidy
from orasp.files.meaning.values import cell_text, number, time_of_day
from orasp.files.saving import write_whole
from orasp.files.writing import csv_bytes
from orasp.model.checks.plan_check import plan_problems
from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.errors import InputError, Problem, refuse
from orasp.model.plan import POST, Booking, Plan, Traits
from orasp.model.replanning.identity import in_ids_of

_REQUIRED = ("case_id", "room", "anesthesiologist", "start")
# Written for a list without ids, so that its cases can be recognised: column, and field.
_LISTED = {
    "procedure": "procedure",
    "mean_min": "mean_min",
    "booked_room": "room",
    "booked_start": "start",
}
_REAL = ("actual_start", "actual_end")


def schedule_frame(day: Day, plan: Plan) -> pd.DataFrame:
    """One row a case, in the plan's order, then holds and posts. `expected_end` is a mean."""
    outlooks = evaluate(day, plan).cases
    frame = pd.DataFrame(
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
    cases = [day.case_by_id[booking.case_id] for booking in plan.bookings]
    if any(case.is_fixed_in_the_past for case in cases):
        for column in _REAL:
            frame[column] = [cell_text(column, getattr(case, column)) for case in cases]
    if not all(case.has_own_id for case in cases):
        for column, name in _LISTED.items():
            frame[column] = [cell_text(name, getattr(case, name)) for case in cases]
    if holds := [
        _hold_row(hold, k)
        for k, hold in enumerate((*plan.holds, *plan.posts), start=len(cases) + 1)
    ]:
        frame = pd.concat([frame, pd.DataFrame(holds)], ignore_index=True).fillna("")
    if day.has_teams:
        frame["supervisor"] = [booking.supervisor for booking in plan.all_rows]
    return frame


def _hold_row(hold: Booking, sequence: int) -> dict[str, object]:
    team = {"room": hold.room, "anesthesiologist": hold.anesthesiologist}
    return {"case_id": hold.case_id, **team, "start": clock(hold.start), "sequence": sequence}


def schedule_csv(day: Day, plan: Plan) -> bytes:
    return csv_bytes(schedule_frame(day, plan))


def write_plan(path: str | os.PathLike[str], day: Day, plan: Plan) -> None:
    """Write a plan as a CSV file that `read_plan` reads back."""
    write_whole(Path(path), schedule_csv(day, plan))


def schedule_in(source: Source, day: Day) -> Plan:
    """The plan in a schedule's file, with ids spelt as the day spells them."""
    return Plan.of(_in_names_of(day, _bookings(source)))


def checked_plan(day: Day, plan: Plan) -> Plan:
    """The plan under the day's ids. Raises `InputError` if it breaks a rule."""
    plan = in_ids_of(day, plan)
    refuse(plan_problems(day, plan))
    return plan


def _bookings(source: Source) -> list[Booking]:
    (grid, rows), findings = _schedule_rows(source), Findings()
    findings.problems += [
        Problem("It is blank.", "Fill it in.", origin, column)
        for origin, cells in rows
        for column in _REQUIRED
        if not cells.get(column) and column != "anesthesiologist"  # a case may need none
        if not (column == "room" and cells.get("case_id", "").startswith(POST))
    ]
    parsed: list[dict[str, Any]] = [
        {"room": "", "anesthesiologist": "", **findings.values(row), "origin": row[0]}
        for row in rows
    ]
    refuse(findings.problems)
    numbered = all("sequence" in row for row in parsed)
    parsed.sort(key=lambda row: (row.pop("sequence", 0) * numbered, row["start"]))
    top = next((row for row in grid.rows if "case_id" in row), [])
    cells = (
        dict(zip(top, map(tidy, grid.rows[row["origin"].row - 1]), strict=False)) for row in parsed
    )
    return [Booking(**row, traits=_traits(own)) for row, own in zip(parsed, cells, strict=True)]


def _traits(cells: Mapping[str, str]) -> Traits | None:
    """What a row, as we write it, says about its case."""
    if not cells.get("specialty") or "surgeon" not in cells:
        return None
    traits = Traits(cells["specialty"], cells["surgeon"])
    with suppress(KeyError, ValueError):
        minutes = time_of_day(cells["expected_end"]) - time_of_day(cells["start"])
        traits = replace(traits, minutes=minutes if minutes > 0 else None)
    with suppress(KeyError, ValueError):
        start = time_of_day(cells["booked_start"]) if cells.get("booked_start") else None
        listed = cells["procedure"], number(cells["mean_min"]), cells.get("booked_room", ""), start
        traits = Traits(traits.specialty, traits.surgeon, *listed)
    return traits


def _in_names_of(day: Day, bookings: list[Booking]) -> list[Booking]:
    """Mend ids that lost their letter case or, in a spreadsheet, their leading zeros."""
    known: dict[str, Mapping[str, object]] = {
        "case_id": day.case_by_id,
        "room": day.room_by_id,
        "anesthesiologist": day.anesthesiologist_by_id,
        "supervisor": day.anesthesiologist_by_id,
    }
    for column, names in known.items():
        spellings: dict[str, Any] = _by_loose_name(names)
        bookings = [
            booking
            if not (name := getattr(booking, column)) or name in names
            else replace(booking, **{column: spellings.get(_loose(name)) or name})
            for booking in bookings
        ]
    return bookings


def _loose(name: str) -> str:
    return name.casefold().lstrip("0")


def _by_loose_name(names: Iterable[str]) -> dict[str, str]:
    """Blank where two names are alike."""
    spellings: dict[str, str] = {}
    for name in names:
        spellings[_loose(name)] = "" if _loose(name) in spellings else name
    return spellings


def _schedule_rows(source: Source) -> tuple[Grid, list[Row]]:
    grids = [grid for grid in read_grids(source) if not grid.looks.hidden]
    tables = [(grid, extract(grid, "schedule", {}, _REQUIRED)) for grid in grids]
    if not tables:
        raise InputError([Problem("No schedule was found.", "Give a CSV file or a workbook.")])
    grid, table = max(tables, key=lambda pair: len(pair[1].cells))
    refuse(table.problems)
    return grid, list(table.records())
