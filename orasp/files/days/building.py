"""From tables of text to a `Day`."""

from dataclasses import replace
from typing import Any

from orasp.files.days.records import cases_of, record_fields
from orasp.files.days.rules import (
    equipment_of,
    rooms_with_blocks,
    surgeons_of,
    unlisted_equipment,
    with_single_kinds,
)
from orasp.files.days.settings import build_options
from orasp.files.days.spelling import near_misses, unified
from orasp.files.meaning.findings import Findings
from orasp.files.meaning.remarks import Routine
from orasp.files.meaning.tables import DayTables
from orasp.model.day import Day
from orasp.model.errors import InputError, Problem
from orasp.model.options import Options
from orasp.model.records import Anesthesiologist, Room
from orasp.model.strains import strains
from orasp.model.validation import day_problems

_ONE_SPELLING = "If so, spell it one way in every table."


def build_day(tables: DayTables, **options: Any) -> Day:
    """The day in these tables. Keyword arguments override its settings table.

    Raises one `InputError` that lists both unreadable cells and reasons why no plan can exist.
    """
    tables, spellings = unified(with_single_kinds(tables))
    findings = Findings(warnings=[*tables.assumed.values(), *tables.warnings, *spellings])
    usual = Options(durations="history") if tables.fit else Options()
    chosen = build_options(tables.rows("settings"), usual, options, findings)
    cases = cases_of(tables, findings)
    rooms = tuple(Room(**row) for row in record_fields(tables, "rooms", findings))
    staff = tuple(
        Anesthesiologist(**row) for row in record_fields(tables, "anesthesiologists", findings)
    )
    rooms = rooms_with_blocks(rooms, tables, findings)
    surgeons, equipment = surgeons_of(tables, cases, findings), equipment_of(tables, findings)
    findings.warnings += unlisted_equipment(cases, equipment)
    if tables.fit:
        findings.warnings += [
            Routine(f"Case log: {tables.fit.history.summary()}"),
            *tables.fit.history.warnings,
        ]
    elif chosen.durations == "history":
        remedy = "Give one (--history), or choose other durations."
        findings.problems.append(Problem("There is no case log to resample.", remedy))
    offers = [f"Is the specialty '{old}' the same as '{new}'?" for old, new in near_misses(tables)]
    if problems := [*findings.problems, *day_problems(cases, rooms, staff, surgeons, equipment)]:
        raise InputError([*problems, *(Problem(offer, _ONE_SPELLING) for offer in offers)])
    findings.warnings += [f"{offer} {_ONE_SPELLING}" for offer in offers]
    dates = tables.dates()
    day = Day(
        cases=cases,
        rooms=rooms,
        anesthesiologists=staff,
        surgeons=surgeons,
        equipment=equipment,
        options=chosen,
        date=min(dates) if len(dates) == 1 else None,
        assumed=tuple(tables.assumed),
    )
    return replace(day, warnings=(*findings.warnings, *strains(day)))
