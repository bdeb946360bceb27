"""Read a waiting list and its sessions, as hospitals keep them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from orasp.booking.waiting_list import Patient, Session, WaitingList
from orasp.durations.fitting import Fit
from orasp.files.cells.grids import Source
from orasp.files.days.records import cases_of
from orasp.files.days.settings import build_options
from orasp.files.days.spelling import unified
from orasp.files.meaning import values
from orasp.files.meaning.extract import MAX_PROBLEMS, Extract
from orasp.files.meaning.findings import Findings
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.remarks import Routine
from orasp.files.meaning.rows.case_list import in_minutes
from orasp.files.meaning.rows.case_rules import with_surgeons
from orasp.files.meaning.rows.log import history_of
from orasp.files.meaning.rows.needs import durations_wanted, has_durations, one_specialty
from orasp.files.meaning.rows.sites import with_sites_apart
from orasp.files.meaning.tables import COLUMNS, DayTables, Row
from orasp.files.reading import NO_CHOICES, Upload
from orasp.files.waiting.dating import with_iso_dates
from orasp.files.waiting.patients import as_patients, needs_of
from orasp.files.waiting.sessions import DatesNeeded, session_rows, session_spellings, sessions_of
from orasp.files.waiting.sorting import sorted_upload
from orasp.model.checks.validation import day_problems
from orasp.model.errors import InputError, Origin, Problem, refuse
from orasp.model.options import Options
from orasp.model.records import Case

__all__ = ["DatesNeeded", "SessionsNeeded", "read_waiting", "waiting_of"]

MAX_PATIENTS = 50_000


class SessionsNeeded(InputError):
    """There is a waiting list, but no table of sessions."""


def read_waiting(
    sources: Iterable[Source],
    choices: ImportChoices = NO_CHOICES,
    logs: Iterable[Source] = (),
    *,
    first: date | None = None,
    last: date | None = None,
    fit: Fit | None = None,
    options: Mapping[str, Any] | None = None,
    blocks: Callable[[], Sequence[Extract]] = tuple,
) -> WaitingList:
    """The patients, and the sessions from `first` to `last`.

    A department's `fit` and `blocks` apply where the files have no log, or no sessions.
    """
    upload = sorted_upload(sources, choices, list(logs))
    return waiting_of(upload, choices, (first, last), fit, options, blocks)


def waiting_of(
    upload: Upload,
    choices: ImportChoices,
    span: tuple[date | None, date | None],
    fit: Fit | None = None,
    options: Mapping[str, Any] | None = None,
    blocks: Callable[[], Sequence[Extract]] = tuple,
) -> WaitingList:
    """As `read_waiting`, from files that are sorted already."""
    if not upload.of_kind("blocks"):
        upload = replace(upload, tables=(*upload.tables, *blocks()))
    if history := upload.of_kind("history"):
        fit = Fit(history_of(history, choices))
    _check(upload, is_taught=bool(fit or upload.of_kind("durations")))
    findings = Findings(warnings=list(upload.warnings))
    placed = [t for t in with_sites_apart(upload.tables, choices) if t.table != "history"]
    upload = replace(upload, tables=tuple(with_iso_dates(placed, choices, findings)))
    lists = as_patients(upload.of_kind("cases"), choices)
    rows = _rows(upload, lists, choices, findings)
    fit = one_specialty(rows, fit, findings)
    tables, spellings = unified(replace(DayTables.of(rows), fit=fit))
    findings.warnings += spellings
    specialties = {origin: cells["specialty"] for origin, cells in tables.rows("blocks")}
    hours: list[Row] = [
        (at, {**cells, "specialty": specialties.get(at, "")}) for at, cells in rows["blocks"]
    ]
    sessions = sessions_of(hours, span, _turnovers(tables, findings), findings)
    usual = Options(durations="history") if fit else Options()
    chosen = build_options(tables.rows("settings"), usual, options or {}, findings)
    cases = _as_in_sessions(cases_of(tables, findings), sessions, findings)
    needs = needs_of(lists, min((s.date for s in sessions), default=date.today()), findings)
    findings.problems += (p for p in day_problems(cases, (), ()) if p.origin.row is not None)
    if fit:
        findings.warnings += Routine(f"Case log: {fit.history.summary()}"), *fit.history.warnings
    elif chosen.durations == "history":
        remedy = "Give one (--history), or choose other durations."
        findings.problems.append(Problem("There is no case log to resample.", remedy))
    refuse(findings.problems[:MAX_PROBLEMS])
    if not sessions:
        remedy = "Check the sessions' dates, and the first and last date to fill (--from, --to)."
        refuse([Problem("There is no session to fill.", remedy)])
    return WaitingList(
        patients=tuple(Patient(case=case, **needs[case.origin]) for case in cases),
        sessions=tuple(sessions),
        options=chosen,
        warnings=tuple(dict.fromkeys(findings.warnings)),
    )


def _check(upload: Upload, is_taught: bool) -> None:
    refuse(problem for table in upload.tables for problem in table.problems[:MAX_PROBLEMS])
    lists = upload.of_kind("cases")
    if not (count := sum(len(table.rows) for table in lists)):
        remedy = (
            "Add a file with a row for each patient, or say which it is (--table FILE=waiting)."
        )
        refuse([Problem("No waiting list was found.", remedy)])
    if count > MAX_PATIENTS:
        message = f"It has {count:,} patients; the limit is {MAX_PATIENTS:,}."
        refuse([Problem(message, "Fill one specialty at a time.", Origin(lists[0].label))])
    if not upload.of_kind("blocks"):
        remedy = (
            "Add a file with each session's date or weekday, room, start and end, "
            "or say which it is (--table FILE=sessions)."
        )
        raise SessionsNeeded([Problem("No sessions were found.", remedy)])
    for table in lists:
        if not (has_durations(table) or is_taught):
            raise durations_wanted(table, "mean_min")


def _rows(
    upload: Upload, lists: Sequence[Extract], choices: ImportChoices, findings: Findings
) -> dict[str, list[Row]]:
    rows: dict[str, list[Row]] = {table: [] for table in COLUMNS}
    undated = (table.with_cells(date=[""] * len(table.rows)) for table in lists)
    durations = (in_minutes(with_surgeons(t), choices) for t in upload.of_kind("durations"))
    for table in (*undated, *durations, *upload.of_kind("rooms"), *upload.of_kind("settings")):
        findings.warnings += table.warnings
        rows[table.table] += table.records()
    for table in upload.of_kind("blocks"):
        rows["blocks"] += session_rows(table, rows["rooms"], findings)
    return rows


def _turnovers(tables: DayTables, findings: Findings) -> dict[str, float]:
    logged = tables.fit.history.turnovers() if tables.fit else {}
    stated = {
        cells["room_id"].casefold(): findings.value(values.minutes, text, origin, "turnover_min")
        for origin, cells in tables.rows("rooms")
        if (text := cells["turnover_min"])
    }
    return stated | ({"": logged[""]} if "" in logged else {})


def _as_in_sessions(
    cases: Sequence[Case], sessions: Sequence[Session], findings: Findings
) -> list[Case]:
    """With the sessions' names for the surgeons, so that the bookings and sessions plan a day."""
    names = session_spellings({name for case in cases for name in case.surgeons}, sessions)
    if not names:
        return list(cases)
    pairs = ", ".join(f"'{old}' as '{new}'" for old, new in names.items())
    findings.warnings.append(f"Surgeons are read as the sessions name them: {pairs}.")
    return [replace(c, surgeon="|".join(names.get(n, n) for n in c.surgeons)) for c in cases]
