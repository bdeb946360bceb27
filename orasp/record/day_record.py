"""The record of one day, and the day as it now stands, for every page and command."""

import datetime
import hashlib
import json
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

from orasp.durations.fitting import Fit
from orasp.files.days.building import ParsedDay, parse_day
from orasp.files.days.estimates import Estimates
from orasp.files.meaning.remarks import LeftOut
from orasp.files.meaning.tables import COLUMNS, MAIN_TABLES, DayTables, Recent
from orasp.model.checks.plan_check import plan_problems
from orasp.model.day import Day, unchecked
from orasp.model.editing.moving import caught_up, fits_so_far, overdue
from orasp.model.errors import InputError, Problem
from orasp.model.options import Options
from orasp.model.plan import Booking, Plan
from orasp.model.result import Result
from orasp.record.actuals import Actual
from orasp.record.present import day_now, plan_now
from orasp.record.rows import Corrections, SourceRow, Sources, as_rows, corrected, in_use, row_name

Option = str | int | float | None


@dataclass(frozen=True)
class PlannedDay:
    """A plan, with a day whose rules it obeys."""

    day: Day
    plan: Plan


@dataclass(frozen=True)
class Basis:
    """What a plan was made for: a digest of the day's tables and log, and the options."""

    tables: str
    options: Options


@dataclass(frozen=True, eq=False)
class CaseLog:
    """A log's fit, and the estimates that it has given this day, which then stay as they are."""

    fit: Fit
    estimates: Estimates = field(default_factory=dict)


class Present(NamedTuple):
    """The day as it now stands, or else its `problems`, and the plan as it now stands.

    The plan may be `broken`. Its `overdue` cases, given as they were planned, start from now.
    """

    day: Day | None
    problems: tuple[Problem, ...] = ()
    plan: Plan | None = None
    broken: tuple[Problem, ...] = ()
    overdue: tuple[Booking, ...] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class DayRecord:
    """A day's files, what users did to it, what has happened, and its plan. It never changes.

    The functions of `editing` and `updating` give a new record, and `present` is what it means.
    """

    title: str = ""
    date: datetime.date | None = None

    # What the files said. `assumed` has a note for each table that was proposed instead, and
    # `skipped` the rows that were left out and whose cells are not kept.
    sources: Sources = field(default_factory=dict)
    assumed: dict[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    skipped: tuple[LeftOut, ...] = ()
    log: CaseLog | None = None

    # What the department's earlier days say of each person. It is no part of a plan's `Basis`.
    recent: Recent = field(default_factory=dict)

    # What users did. `options` override the settings table, which overrides `defaults`.
    corrections: Corrections = field(default_factory=dict)
    options: dict[str, Option] = field(default_factory=dict)
    defaults: dict[str, Option] = field(default_factory=dict)
    issued_ids: frozenset[str] = frozenset()

    # What has happened. `clock` is the time that a user or a command gave, perhaps by following
    # the browser's. In a `replay` of a past day, real times do not make the day begin.
    actuals: dict[str, Actual] = field(default_factory=dict)
    clock: int | None = None
    follows_clock: bool = False
    is_replay: bool = False

    # The plan. `draft` is as last made or edited, and `result` is the last that a solver gave.
    # `last_valid` stands in while the draft breaks a rule. `forecast` stood when the day began.
    draft: Plan | None = None
    result: Result | None = None
    made_for: Basis | None = None
    last_valid: PlannedDay | None = None
    forecast: PlannedDay | None = None

    # Shared between a day's revisions, so that a change of the plan parses no table again.
    _parsed: list[tuple[tuple, DayTables, ParsedDay]] = field(default_factory=list, repr=False)

    @property
    def fit(self) -> Fit | None:
        return self.log.fit if self.log else None

    @property
    def now(self) -> int | None:
        """The time of day, once the day has begun: the clock's, or the last real time."""
        times = [] if self.clock is None else [self.clock]
        for actual in () if self.is_replay else self.actuals.values():
            times += actual.measured_times
        return max(times, default=None)

    @property
    def day(self) -> Day | None:
        return self.present.day

    @cached_property
    def present(self) -> Present:
        try:
            day = self._parse[1].checked(lambda d: day_now(d, self.draft, self.actuals, self.now))
        except InputError as error:
            return Present(None, error.problems)
        day = unchecked(day, assumed=())  # so that no solver proposes rooms and people anew
        if self.draft is None:
            return Present(day)
        plan, late = plan_now(day, self.draft), []
        if self.now is not None and fits_so_far(day, plan):
            plan, late = caught_up(day, plan, self.now), overdue(day, plan, self.now)
        return Present(day, (), plan, tuple(plan_problems(day, plan)), tuple(late))

    @property
    def present_notes(self) -> list[str]:
        """What was assumed in order to bring the day to the present time."""
        if self.day is None or self.now is None:
            return []
        known = {*self.listed.warnings, *self._parse[1].advice(self.day)}
        return [note for note in self.day.warnings if note not in known]

    @property
    def is_finished(self) -> bool:
        """Whether every case has ended."""
        return self.day is not None and all(c.real_min is not None for c in self.day.cases)

    @property
    def is_valid(self) -> bool:
        """Whether there is a plan that obeys the rules of the day as it stands."""
        return self.present.plan is not None and not self.present.broken

    @cached_property
    def current(self) -> PlannedDay | None:
        """The plan to show and hand out: as it stands, or else the last that obeyed the rules."""
        day, _, plan, broken, _ = self.present
        return PlannedDay(day, plan) if day and plan and not broken else self.last_valid

    @property
    def listed(self) -> Day:
        """The records in the tables, unchecked, and without what has happened."""
        return self._parse[1].day

    @cached_property
    def basis(self) -> Basis:
        tables = [
            t for t in COLUMNS if t != "settings" and (t not in ("urgent", "posts") or self.rows[t])
        ]
        content: list[Any] = [[row.cells for row in in_use(self.rows[t]).values()] for t in tables]
        if self.fit:
            minutes = self.fit.history.cases["actual_min"]
            content += [len(minutes), round(minutes.sum())]
        digest = hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()
        return Basis(digest[:32], self.listed.options)

    @cached_property
    def rows(self) -> dict[str, dict[str, SourceRow]]:
        """Every table's corrected rows by key, with those that are left out.

        A case that has begun is in use, whoever cancelled it at the same moment.
        """
        rows = {
            table: corrected(table, self.sources.get(table, {}), self.corrections.get(table, {}))
            for table in COLUMNS
        }
        for key, actual in () if self.is_replay else self.actuals.items():
            if actual.measured_times and (row := rows["cases"].get(key)) and row.left_out:
                rows["cases"][key] = replace(row, left_out="")
        return rows

    @cached_property
    def tables(self) -> DayTables:
        """The rows in use as tables, with the real times."""
        if not self.actuals:
            return self._parse[0]
        cases = [
            (row.origin, row.cells | (self.actuals[key].cells() if key in self.actuals else {}))
            for key, row in in_use(self.rows["cases"]).items()
        ]
        return replace(self._parse[0], cases=DayTables.of({"cases": cases}).cases)

    @property
    def has_work(self) -> bool:
        """Whether it holds more than its files would give again."""
        return bool(self.draft or any(self.corrections.values()) or self.clock is not None)

    @property
    def chosen_options(self) -> dict[str, Option]:
        """The options that stand beside the settings table.

        The default currency is that of the built-in costs, so it lapses once a file gives costs.
        """
        stated = {name for name, value in self.settings.items() if value}
        rows = (row for table in MAIN_TABLES for row in in_use(self.rows[table]).values())
        names = {*stated, *self.options, *(column for row in rows for column in row.cells)}
        stated |= {"currency" for name in names if name.endswith("_cost")}
        return {k: v for k, v in self.defaults.items() if k not in stated} | self.options

    @property
    def settings(self) -> dict[str, str]:
        """The settings table, under the names of the options."""
        rows = (row.cells for row in in_use(self.rows["settings"]).values())
        return {c.get("name", "").lower().replace("-", "_"): c.get("value", "") for c in rows}

    @cached_property
    def _parse(self) -> tuple[DayTables, ParsedDay]:
        about = self.date, self.assumed, self.notes, self.skipped, self.log, list(self.corrections)
        inputs = (
            [list(rows.items()) for rows in self.rows.values()],
            self.chosen_options,
            about,
            self.recent,
        )
        for known, tables, parsed in list(self._parsed):
            if known == inputs:
                return tables, parsed
        tables = self._plain_tables()
        parsed = parse_day(tables, self.chosen_options, self.log.estimates if self.log else None)
        self._parsed[:] = [*self._parsed[-2:], (inputs, tables, parsed)]
        return tables, parsed

    def _plain_tables(self) -> DayTables:
        left_out = [
            LeftOut(row.origin, row.left_out, row_name(table, row), False, table)
            for table, rows in self.rows.items()
            for row in rows.values()
            if row.left_out
        ]
        tables = DayTables.of({t: as_rows(in_use(rows).values()) for t, rows in self.rows.items()})
        return replace(
            tables,
            warnings=tuple(note for note in self.notes if not self._is_overruled(note)),
            assumed={t: note for t, note in self.assumed.items() if not self.corrections.get(t)},
            fit=self.fit,
            left_out=(*left_out, *self.skipped),
            date=self.date,
            recent=self.recent,
        )

    def _is_overruled(self, note: str) -> bool:
        """Whether a note says that a row is left out which a user has put back."""
        return "left out" in note and any(
            f"'{name}'" in note
            for table, corrections in self.corrections.items()
            for key, correction in corrections.items()
            if correction.used and (row := self.rows[table].get(key))
            for name in (row_name(table, row), row.cells.get("procedure"))
        )

    def with_listed_ids(self, day: Day) -> Day:
        """The day, knowing which cases had no id in their file, as a schedule's file needs."""
        nameless = {key for key, row in self.rows["cases"].items() if row.file_id == ""}
        cases = (replace(case, has_own_id=case.case_id not in nameless) for case in day.cases)
        return unchecked(day, cases=tuple(cases))
