"""Read a day from folders, files, zips and workbooks, as hospitals export them."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

from orasp.durations.fitting import Fit
from orasp.durations.history import History
from orasp.files.cells.grids import Grid, Source, read_grids
from orasp.files.days.proposing import with_proposals
from orasp.files.meaning.extract import MAX_PROBLEMS, Extract, extract
from orasp.files.meaning.findings import Findings
from orasp.files.meaning.headings.kinds import is_schedule, table_by_title, table_of
from orasp.files.meaning.headings.vocabulary import key
from orasp.files.meaning.import_choices import ImportChoices, is_matching, with_saved_matchings
from orasp.files.meaning.layout.overlaps import without_overlap
from orasp.files.meaning.layout.sheet_choice import as_seen
from orasp.files.meaning.rosters.at_work import at_work
from orasp.files.meaning.rosters.columns import roster_in
from orasp.files.meaning.rosters.roles import with_roles
from orasp.files.meaning.rows.blocks import with_blocks
from orasp.files.meaning.rows.case_list import as_cases, in_minutes
from orasp.files.meaning.rows.case_rules import with_surgeons
from orasp.files.meaning.rows.case_teams import listed_roles, without_strangers
from orasp.files.meaning.rows.log import history_of, is_log, log_before, log_extracts
from orasp.files.meaning.rows.needs import (
    can_be_completed,
    durations_wanted,
    has_durations,
    one_specialty,
)
from orasp.files.meaning.rows.one_day import chosen_dates, one_date
from orasp.files.meaning.rows.surgeons import hours_on
from orasp.files.meaning.tables import COLUMNS, DayTables, Row, tidy
from orasp.model.errors import InputError, Origin, Problem, refuse
from orasp.model.limits import MAX_CASES
from orasp.model.words import quoted

NO_CHOICES = ImportChoices()
_BY_DATE = ("anesthesiologists", "surgeons", "blocks")  # read once the date is known
_TEACHERS = ("durations", "history")  # tables that give durations to a list without them


@dataclass(frozen=True, eq=False)
class Upload:
    """The needed columns of a user's files, before a date is picked."""

    tables: tuple[Extract, ...]
    warnings: tuple[str, ...] = ()
    codes: Mapping[str, str] = field(default_factory=dict)  # with those of a saved matching
    columns: Mapping[str, str] = field(default_factory=dict)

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
    grids, typed = _grids(sources), choices.columns
    own = with_saved_matchings(choices, grids)
    choices = replace(own, columns={**usual.columns, **own.columns})
    matched, warnings, kinds = choices.matched(), [], []
    grids = as_seen([grid for grid in grids if not is_matching(grid)], choices, alone=not logs)
    for grid in grids:
        if roster := roster_in(grid, matched):
            kinds.append((grid, roster))
            continue
        table = table_of(grid, matched)
        if len(grids) == 1 and has_cases:
            table = "cases" if table in (None, "surgeons") else table
        elif is_schedule(grid) and table_by_title(grid) != table:
            table = None
        if table is None:
            warnings.append(f"{grid.label} is not one of a day's tables, and was left out.")
        else:
            kinds.append((grid, extract(grid, table, matched)))
    tables = without_overlap(_with_logs_apart(kinds, matched, has_cases), grids, choices)
    tables += log_extracts(logs, choices)
    present = {key(heading) for table in tables for heading, _ in table.matching}
    if absent := [name for name in typed if key(name) not in present]:
        warnings.append(f"No file has the matched heading {quoted(absent)}.")
    return Upload(tuple(tables), tuple(warnings), own.codes, own.columns)


def _grids(sources: Iterable[Source]) -> list[Grid]:
    grids: list[Grid] = []
    problems: list[Problem] = []
    for source in sources:
        try:
            grids += read_grids(source)
        except InputError as error:
            problems += error.problems
    refuse(problems)
    return [grid for grid in grids if any(tidy(cell) for row in grid.rows for cell in row)]


def _with_logs_apart(
    kinds: list[tuple[Grid, Extract]], matched: Mapping[str, str], has_cases: bool
) -> list[Extract]:
    """A list of cases with real durations is the log, if another list is there to be planned."""
    lists = [table for _, table in kinds if table.table == "cases"]
    logs = [
        table
        for table in lists
        if is_log(table) and any(table.column("actual_min") + table.column("actual_end"))
    ]
    if has_cases and len(logs) == len(lists):
        logs = []
    return [extract(grid, "history", matched) if table in logs else table for grid, table in kinds]


def day_of(upload: Upload, choices: ImportChoices, fit: Fit | None = None) -> DayTables:
    """The tables of the chosen date. A log in the upload takes the place of `fit`."""
    refuse(problem for table in upload.tables for problem in _faults(table, choices))
    if not upload.of_kind("cases"):
        remedy = "Add a file or sheet of cases, with a column for how long each takes."
        raise InputError(
            [Problem(" ".join(["No table of cases was found.", *upload.warnings]), remedy)]
        )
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
    coded = replace(choices, codes={**upload.codes, **choices.codes})
    for roster in with_roles(at_work(rosters, coded, days), coded.codes, roles):
        _take(roster, choices, rows, findings)
    for surgeons in upload.of_kind("surgeons"):
        _take(hours_on(surgeons, choices, days), choices, rows, findings)
    for blocks in upload.of_kind("blocks"):
        rows |= with_blocks(rows["rooms"], blocks, choices, days, findings)
    refuse(findings.problems)
    if logs := upload.of_kind("history"):
        fit = Fit(history_of(logs, choices))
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
    if table.table == "cases":
        table = as_cases(table, choices)
    findings.warnings += table.warnings
    findings.left_out += (replace(row, table=table.table) for row in table.left_out)
    if (earlier := rows[table.table]) and table.rows:
        findings.warnings.append(
            f"{table.label} adds its {table.table} to those of {earlier[0][0].file}."
        )
    earlier += table.records()
    return table
