"""What each file or sheet is: as the user said, as its content shows, or else by a question."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from statistics import median

from orasp.files.cells.grids import Grid
from orasp.files.meaning.extract import Extract, extract
from orasp.files.meaning.headings.headers import find_header
from orasp.files.meaning.headings.kinds import is_schedule, table_by_title, table_of
from orasp.files.meaning.import_choices import IGNORE, TABLE_KINDS
from orasp.files.meaning.remarks import Ask, Question
from orasp.files.meaning.rosters import NAME, TABLE
from orasp.files.meaning.rosters.amendments import (
    CHANGES,
    LEAVE,
    amendment_kind,
    as_leave,
    has_days_off,
    has_shifts,
    is_named_for_leave,
    seeming_kind,
)
from orasp.files.meaning.rosters.columns import roster_in, with_full_names
from orasp.files.meaning.rosters.dates import day_texts
from orasp.files.meaning.rosters.duty import duty_of
from orasp.files.meaning.rosters.labels import months_in
from orasp.files.meaning.rosters.requests import request_heading, without_refused
from orasp.files.meaning.rosters.shifts import between
from orasp.files.meaning.rows.half_days import with_half_days
from orasp.model.errors import Origin, Problem

_SHORTEST_SHIFT, _SHORTEST_SESSION = 4 * 60, 3 * 60
_NAMES_A_CASE = {"case_id", "procedure", "mean_min", "actual_min", "actual_start"}
_OF_A_CASE = {"case_id", "specialty", "procedure", "surgeon", "mean_min", "start"}
_OF_A_CASE |= {"actual_min", "actual_start"}
_ROSTERS = {"roster", "rota"}
_UNCLEAR = "Its columns do not show what it is."
_DATE = re.compile(r"\d{1,4}([-_. ]\d{1,4}){1,2}|\d{4,8}")


def names_of(grid: Grid) -> list[str]:
    """What a user may call a file or sheet, most exact first."""
    return [name.casefold() for name in (grid.label, grid.sheet, grid.book) if name]


def told_kind(grid: Grid, tables: Mapping[str, str]) -> str | None:
    kinds = {name.casefold(): kind for name, kind in tables.items()}
    return next((kinds[name] for name in names_of(grid) if name in kinds), None)


def usual_kind(grid: Grid, tables: Mapping[str, str], chosen: Mapping[str, str]) -> str | None:
    """An answer about an earlier file of this name, but for its date.

    Systems reuse names such as export.csv, so it never overrules what is plainly a list of cases.
    """
    alike = [k for name, k in tables.items() if _undated(name) == _undated(grid.label)]
    kind = told_kind(grid, tables) or next((k for k in reversed(alike) if k != IGNORE), None)
    if kind in (None, "cases", "log", IGNORE):
        return kind
    header = find_header(grid, "cases", chosen)
    return None if (header.found - header.vague) & {"case_id", "procedure"} else kind


def _undated(name: str) -> list[str]:
    words = re.findall(r"[^\W_]+", _DATE.sub(" ", name.casefold()))
    return [word for word in words if not months_in(word)]


def read_as(grid: Grid, kind: str, chosen: Mapping[str, str]) -> Extract:
    """The grid as one of `TABLE_KINDS`."""
    if kind not in (TABLE, LEAVE, CHANGES):
        return extract(grid, "history" if kind == "log" else kind, chosen)
    table = roster_in(grid, chosen, is_one=True) or extract(grid, TABLE, chosen)
    if kind == LEAVE:
        return as_leave(without_refused(table, grid, chosen))
    return replace(table, amends=kind == CHANGES)


def kind_of(table: Extract) -> str:
    """Which of `TABLE_KINDS` a table was taken for."""
    if table.amends:
        return amendment_kind(table)
    return "log" if table.table == "history" else table.table


def recognised(grid: Grid, chosen: Mapping[str, str], must_be_cases: bool) -> Extract | None:
    """The table in a grid, if any. Raises `Question` if it fits its kind poorly."""
    if roster := roster_in(grid, chosen):
        if _lists_cases(roster, must_be_cases):
            return extract(grid, "cases", chosen)
        if (kind := seeming_kind(roster, grid.title)) == LEAVE:
            return as_leave(without_refused(roster, grid, chosen))
        return replace(roster, amends=True) if kind else _checked_roster(grid, roster, chosen)
    kind = table_of(grid, chosen)
    if kind == "rooms" and _lists_cases(extract(grid, TABLE, chosen)):
        kind = "cases"
    elif must_be_cases:
        kind = "cases" if kind in (None, "surgeons") else kind
    elif is_schedule(grid) and table_by_title(grid) != kind:
        kind = None
    table = extract(grid, kind, chosen) if kind else None
    is_plain = table_by_title(grid) == kind or (must_be_cases and kind == "cases")
    if table and not is_plain and _fits_poorly(table):
        raise _question(grid, _UNCLEAR, [*TABLE_KINDS])
    return table


def with_lists_checked(
    found: list[tuple[Grid, Extract]], told: Mapping[str, str], chosen: Mapping[str, str]
) -> list[tuple[Grid, Extract]]:
    """Beside a list that names its cases, one that names none may be rooms, sessions or staff."""
    named = [t for _, t in found if t.table == "cases" and t.cells.keys() & _NAMES_A_CASE]

    def settled(grid: Grid, table: Extract) -> Extract:
        if not named or table.table != "cases" or table in named or grid.label in told:
            return table
        _check_no_people(grid, table, chosen)
        rooms = table.column("room")
        if table.cells.keys() == {"room", "specialty"} and len(set(rooms)) == len(rooms):
            return extract(grid, "rooms", chosen)
        blocks = extract(grid, "blocks", chosen)
        timed = with_half_days(blocks, ())
        spans = list(map(between, timed.column("opens"), timed.column("closes")))
        is_long = all(hours and hours.end - hours.start >= _SHORTEST_SESSION for hours in spans)
        is_placed = "room_id" in blocks.cells and not blocks.problems
        return blocks if spans and is_long and is_placed else table

    return [(grid, settled(grid, table)) for grid, table in found]


def _lists_cases(roster: Extract, is_alone: bool = False) -> bool:
    """Short spans are cases, if a person has several a day or no other file could list them."""
    spans = (duty_of(cells, {}).hours for _, cells in roster.records())
    lengths = [hours.end - hours.start for hours in spans if hours]
    rows = Counter(zip(roster.column(NAME), day_texts(roster), strict=True))
    repeats = sum(count for count in rows.values() if count > 1 or is_alone)
    return 2 * min(repeats, len(lengths)) > len(roster.rows) and median(lengths) < _SHORTEST_SHIFT


def _checked_roster(grid: Grid, roster: Extract, chosen: Mapping[str, str]) -> Extract:
    if roster.heading(NAME) == NAME or not roster.rows:
        return roster
    words = _undated(grid.title)
    is_named = table_by_title(grid) == TABLE and ("staff" not in words or {*words} & _ROSTERS)
    if not (is_named or has_days_off(roster)):
        heading = request_heading(roster, grid, chosen)
        if heading or is_named_for_leave(grid.title):
            sign = f"By its column '{heading}'" if heading else "By its name"
            doubt = f"{sign}, it may list who is on leave, and not who works."
            raise _question(grid, doubt, [LEAVE, TABLE, CHANGES, IGNORE])
    if has_shifts(roster):
        return roster
    if any(day_texts(roster)) and not (is_named or words == ["staff"]):
        doubt = "It has names and dates, but no shifts: these people may be at work, or on leave."
        raise _question(grid, doubt, [LEAVE, TABLE, IGNORE])
    return roster.noting(
        "it gives no shifts, so everyone on it is taken to work the usual day. If it lists who "
        f'is away, say so (--table "{grid.label}={LEAVE}").'
    )


def _check_no_people(grid: Grid, table: Extract, chosen: Mapping[str, str]) -> None:
    """Names with no more than a specialty or some dates may be staff."""
    people = find_header(with_full_names(grid, chosen), TABLE, chosen)
    is_booked = table.cells.keys() & {"surgeon", "room"}
    if NAME in people.found - people.vague and not is_booked and table_by_title(grid) != "cases":
        doubt = "It names people and no cases: it may list staff, or who is on leave."
        raise _question(grid, doubt, [TABLE, LEAVE, "cases", IGNORE])


def _fits_poorly(table: Extract) -> bool:
    """Cases with nothing of a case, or rooms that are only names or come twice."""
    if table.table == "cases":
        return not table.cells.keys() & _OF_A_CASE
    if table.table != "rooms" or table.heading("room_id") == "room_id":
        return False
    names = [name for name in table.column("room_id") if name]
    is_bare = len(table.cells) == 1 and len(table.matching) > 1
    return is_bare or 2 * len(set(names)) <= len(names)


def doubts_about(
    grids: list[Grid], found: list[tuple[Grid, Extract]], answers: Mapping[str, str]
) -> tuple[Ask, ...]:
    """A question for each grid that gave no table, or cases only because there must be some.

    There is none about a plan that was written out, or a file like one that is to be ignored.
    """
    read = {g.label for g, t in found if t.table != "cases" or t.likely or not _fits_poorly(t)}
    others = [grid for grid in grids if grid.label not in read]
    plans = {grid.book or grid.label for grid in others if is_schedule(grid)}
    return tuple(
        _ask(grid, _UNCLEAR, [*TABLE_KINDS])
        for grid in others
        if (grid.book or grid.label) not in plans and not was_ignored(grid.label, answers)
    )


def was_ignored(label: str, answers: Mapping[str, str]) -> bool:
    """Whether the user chose to ignore a file of this name, but for its date."""
    return any(k == IGNORE and _undated(name) == _undated(label) for name, k in answers.items())


def _ask(grid: Grid, doubt: str, kinds: list[str]) -> Ask:
    answers = {kind: TABLE_KINDS[kind] for kind in kinds}
    return Ask("tables", f"What is {grid.label}? {doubt}", answers, grid.label)


def _question(grid: Grid, doubt: str, kinds: list[str]) -> Question:
    names = ", ".join(kinds)
    remedy = f'Say what it is (--table "{grid.label}=KIND", with one of {names}).'
    return Question([Problem(doubt, remedy, Origin(grid.label))], [_ask(grid, doubt, kinds)])
