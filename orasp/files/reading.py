"""Read a day from folders, files, zips and workbooks, as hospitals export them."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

from orasp.durations.fitting import Fit
from orasp.durations.history import History
from orasp.files.cells.grids import Grid, Source, read_grids
from orasp.files.days.proposing import with_proposals
from orasp.files.meaning.extract import MAX_PROBLEMS, Extract, extract
from orasp.files.meaning.file_kinds import (
    doubts_about,
    names_of,
    read_as,
    recognised,
    told_kind,
    usual_kind,
    was_ignored,
    with_lists_checked,
)
from orasp.files.meaning.findings import Findings
from orasp.files.meaning.headings.vocabulary import key
from orasp.files.meaning.import_choices import (
    IGNORE,
    WAITING,
    ImportChoices,
    is_matching,
    with_saved_matchings,
)
from orasp.files.meaning.layout.overlaps import without_overlap
from orasp.files.meaning.layout.sheet_choice import as_seen, empty_files, has_text
from orasp.files.meaning.remarks import Ask, Question, Routine
from orasp.files.meaning.rosters.amendments import with_changes_apart
from orasp.files.meaning.rosters.at_work import at_work
from orasp.files.meaning.rosters.day import rostered_dates
from orasp.files.meaning.rosters.roles import with_roles
from orasp.files.meaning.rows.blocks import settled_dates, with_blocks
from orasp.files.meaning.rows.booked_twice import booked_twice
from orasp.files.meaning.rows.case_list import as_cases, in_minutes
from orasp.files.meaning.rows.case_rules import with_surgeons
from orasp.files.meaning.rows.case_teams import (
    listed_roles,
    with_unused_staff_noted,
    without_strangers,
)
from orasp.files.meaning.rows.clocks import split_ranges
from orasp.files.meaning.rows.log import history_of, is_log, log_before, log_extracts
from orasp.files.meaning.rows.needs import (
    can_be_completed,
    durations_wanted,
    has_durations,
    one_specialty,
)
from orasp.files.meaning.rows.one_day import chosen_dates, one_date
from orasp.files.meaning.rows.patients import with_patients_marked
from orasp.files.meaning.rows.sites import with_sites_apart
from orasp.files.meaning.rows.surgeons import hours_on
from orasp.files.meaning.tables import COLUMNS, DayTables, Row
from orasp.files.meaning.waiting_columns import is_waiting_list, not_a_day
from orasp.model.errors import InputError, Origin, Problem, refuse
from orasp.model.limits import MAX_CASES
from orasp.model.words import quoted

NO_CHOICES = ImportChoices()
_BY_DATE = ("anesthesiologists", "surgeons", "posts", "blocks")  # read once the date is known
_TEACHERS = ("durations", "history")  # tables that give durations to a list without them


@dataclass(frozen=True, eq=False)
class Upload:
    """The needed columns of a user's files, before a date is picked."""

    tables: tuple[Extract, ...]
    warnings: tuple[str, ...] = ()
    codes: Mapping[str, str] = field(default_factory=dict)  # with those of a saved matching
    columns: Mapping[str, str] = field(default_factory=dict)
    kinds: Mapping[str, str] = field(default_factory=dict)
    unused: tuple[str, ...] = ()  # the files and sheets that gave no table
    doubts: tuple[Ask, ...] = ()  # what a page asks about a file, where a command only warns

    def of_kind(self, table: str) -> list[Extract]:
        return [found for found in self.tables if found.table == table]


def read_tables(
    sources: Iterable[Source], choices: ImportChoices = NO_CHOICES, logs: Iterable[Source] = ()
) -> DayTables:
    """One day's tables, as text. Rooms and a roster are proposed if the sources have none."""
    return day_of(read_upload(sources, choices, logs), choices)


def read_upload(
    sources: Iterable[Source],
    choices: ImportChoices,
    logs: Iterable[Source] = (),
    usual: ImportChoices = NO_CHOICES,
    has_cases: bool = True,
) -> Upload:
    """Tell the tables apart. A saved matching among them applies, and so does a case log.

    The `usual` columns apply where nothing else is said. Unless the upload `has_cases` to plan, no
    table is taken for them merely because one must be.
    """
    grids, typed, typed_kinds = all_grids(sources), choices.columns, choices.tables
    own = with_saved_matchings(choices, grids)
    choices = replace(own, columns={**usual.columns, **own.columns})
    warnings = empty_files(grids)
    grids = [grid for grid in grids if has_text(grid) and not is_matching(grid)]
    known = {name for grid in grids for name in names_of(grid)}
    if unknown := [name for name in typed_kinds if name.casefold() not in known]:
        warnings.append(Routine(f"No file or sheet here is named {quoted(unknown)}."))
    grids, matched = as_seen(grids, choices, alone=not logs), choices.matched()
    saved = {**usual.tables, **own.tables}
    told = {
        grid.label: kind
        for grid in grids
        if (kind := told_kind(grid, typed_kinds) or usual_kind(grid, saved, matched))
    }
    found = with_lists_checked(_tables_in(grids, told, matched, has_cases), told, matched)
    waiting = _waiting_lists(found, told, matched)
    found = [(grid, table) for grid, table in found if grid.label not in waiting]
    if waiting and has_cases and not any(_is_to_plan(table) for _, table in found):
        raise not_a_day(waiting[0])
    unused = [grid.label for grid in grids if not any(grid is used for used, _ in found)]
    warnings += (_unused_note(label, told, saved) for label in unused if label not in waiting)
    warnings += (f"{label} is a waiting list, and was left out." for label in waiting)
    tables = with_changes_apart(_with_logs_apart(found, told, matched, has_cases), told)
    tables = with_patients_marked(without_overlap(tables, grids, choices), grids, matched)
    tables = with_unused_staff_noted(tables, grids, matched) + log_extracts(logs, choices)
    present = {key(heading) for table in tables for heading, _ in table.matching}
    if absent := [name for name in typed if key(name) not in present]:
        warnings.append(f"No file has the matched heading {quoted(absent)}.")
    doubts = doubts_about([g for g in grids if g.label not in (*told, *waiting)], found, saved)
    answers = own.codes, own.columns, own.tables
    return Upload(tuple(tables), tuple(warnings), *answers, tuple(unused), doubts)


def all_grids(sources: Iterable[Source]) -> list[Grid]:
    grids: list[Grid] = []
    problems: list[Problem] = []
    for source in sources:
        try:
            grids += read_grids(source)
        except InputError as error:
            problems += error.problems
    refuse(problems)
    return grids


def _tables_in(
    grids: list[Grid], told: Mapping[str, str], matched: Mapping[str, str], has_cases: bool
) -> list[tuple[Grid, Extract]]:
    """Raises one `Question` for all the files that need one."""
    found, questions = [], []
    grids = [grid for grid in grids if told.get(grid.label) not in (IGNORE, WAITING)]
    for grid in grids:
        try:
            if kind := told.get(grid.label):
                found.append((grid, read_as(grid, kind, matched)))
            elif table := recognised(grid, matched, has_cases and len(grids) == 1):
                found.append((grid, table))
        except Question as question:
            questions.append(question)
    if questions:
        problems = [problem for question in questions for problem in question.problems]
        raise Question(problems, [ask for question in questions for ask in question.asks])
    return found


def _waiting_lists(
    found: list[tuple[Grid, Extract]], told: Mapping[str, str], matched: Mapping[str, str]
) -> list[str]:
    return [label for label, kind in told.items() if kind == WAITING] + [
        grid.label
        for grid, table in found
        if table.table == "cases" and grid.label not in told
        if is_waiting_list(grid, table, matched)
    ]


def _is_to_plan(table: Extract) -> bool:
    """A list of cases, of which some have not yet been done."""
    ends = zip(table.column("actual_min"), table.column("actual_end"), strict=True)
    return table.table == "cases" and not all(map(any, ends))


def _unused_note(label: str, told: Mapping[str, str], saved: Mapping[str, str]) -> str:
    if label in told or was_ignored(label, saved):
        note = f"{label} is not used, as you said."
        return note if label in told else Routine(note)
    remedy = f'To use it, say what it is (--table "{label}=KIND").'
    return f"{label} is not one of a day's tables, and was left out. {remedy}"


def _with_logs_apart(
    kinds: list[tuple[Grid, Extract]],
    told: Mapping[str, str],
    matched: Mapping[str, str],
    has_cases: bool,
) -> list[Extract]:
    """A list of cases with real durations is the log, if another list is there to be planned."""
    lists = [table for _, table in kinds if table.table == "cases"]
    logs = [
        table
        for table in lists
        if table.label not in told
        if is_log(table) and any(table.column("actual_min") + table.column("actual_end"))
    ]
    if has_cases and len(logs) == len(lists):
        logs = []
    return [extract(grid, "history", matched) if table in logs else table for grid, table in kinds]


def day_of(upload: Upload, choices: ImportChoices, fit: Fit | None = None) -> DayTables:
    """The tables of the chosen date. A log in the upload takes the place of `fit`."""
    refuse(problem for table in upload.tables for problem in _faults(table, choices))
    if not upload.of_kind("cases"):
        remedy = "Add a file or sheet of cases, with a column for how long each takes, "
        remedy += "or say which file lists them (--table FILE=cases)."
        raise InputError(
            [Problem(" ".join(["No table of cases was found.", *upload.warnings]), remedy)]
        )
    upload = replace(upload, tables=with_sites_apart(upload.tables, choices))
    findings = Findings(warnings=list(upload.warnings))
    rows: dict[str, list[Row]] = {table: [] for table in COLUMNS}
    days, roles = chosen_dates(choices, [0, 1]), dict[str, str]()
    rosters = upload.of_kind("anesthesiologists")
    rostered = {name for roster in rosters for name in roster.column("anesthesiologist_id")}
    for table in (table for table in upload.tables if table.table in COLUMNS):
        if table.table == "cases":
            taught = fit or any(map(upload.of_kind, _TEACHERS))
            if not (has_durations(table) or taught or can_be_completed(table)):
                raise durations_wanted(table, "mean_min")
            table, days = one_date(table, choices)
            table = _take(without_strangers(table, rostered), choices, rows, findings)
            roles |= listed_roles(table)
        elif table.table not in _BY_DATE:
            _take(table, choices, rows, findings)
    days = settled_dates(upload.of_kind("blocks"), choices, days)
    coded = replace(choices, codes={**upload.codes, **choices.codes})
    posts = {name for table in upload.of_kind("posts") for name in table.column("post_id")}
    for roster in with_roles(at_work(rosters, coded, days, posts), coded.codes, roles):
        _take(roster, choices, rows, findings)
    days = rostered_dates(rosters, choices, days)
    for hours in (*upload.of_kind("surgeons"), *upload.of_kind("posts")):
        _take(hours_on(hours, choices, days), choices, rows, findings)
    if logs := upload.of_kind("history"):
        fit = Fit(history_of(logs, choices))
    for blocks in upload.of_kind("blocks"):
        turnovers = fit.history.turnovers() if fit else None
        findings.left_out += (replace(row, table=blocks.table) for row in blocks.left_out)
        rows |= with_blocks(
            rows["rooms"], blocks, choices, days, findings, turnovers, rows["cases"]
        )
    refuse(findings.problems)
    findings.warnings += booked_twice(rows["cases"])
    fit = one_specialty(rows, fit, findings)
    tables = DayTables.of(rows, findings.warnings)
    tables = replace(tables, date=min(days) if len(days) == 1 else None)
    return with_proposals(replace(tables, fit=fit, left_out=tuple(findings.left_out)), roles)


def _faults(table: Extract, choices: ImportChoices) -> list[Problem]:
    """A table's problems, but for those in the rows of a date that is not being planned."""
    elsewhere: set[int] = set()
    if table.problems and table.table == "cases":
        with suppress(InputError):
            elsewhere = set(table.rows) - set(one_date(table, choices)[0].rows)
    return [p for p in table.problems if p.origin.row not in elsewhere][:MAX_PROBLEMS]


def earlier_days(upload: Upload, choices: ImportChoices) -> History | None:
    """The log that a case list holds itself: its days before the chosen one, with real times."""
    for table in upload.of_kind("cases"):
        try:
            days = one_date(table, choices)[1]
        except InputError:
            continue
        if days and (log := log_before(table, min(days), choices)):
            return log
    return None


def _take(
    table: Extract, choices: ImportChoices, rows: dict[str, list[Row]], findings: Findings
) -> Extract:
    """Add a table's rows, and return it as it was understood."""
    if len(table.rows) > (limit := MAX_CASES * (25 if table.table == "durations" else 1)):
        message = f"It has {len(table.rows):,} rows of {table.table}; the limit is {limit:,}."
        raise InputError(
            [Problem(message, "Plan one day and one site at a time.", Origin(table.label))]
        )
    if table.table == "durations":
        table = in_minutes(with_surgeons(table), choices)
    if table.table == "rooms" and "opens" in table.cells:
        table = split_ranges(table, "opens", "closes")
    if table.table == "cases":
        table = as_cases(table, choices)
    findings.warnings += table.warnings
    findings.left_out += (replace(row, table=table.table) for row in table.left_out)
    if (earlier := rows[table.table]) and table.rows and not table.amends:
        findings.warnings.append(
            f"{table.label} adds its {table.table} to those of {earlier[0][0].file}."
        )
    earlier += table.records()
    return table
