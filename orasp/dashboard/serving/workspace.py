"""Everything that belongs to one user, held in the server's memory behind a secret token."""

import secrets
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from orasp.dashboard.serving.intake import Intake
from orasp.dashboard.serving.jobs import Job, QueueFull, shared_pool
from orasp.dashboard.serving.raw_uploads import RawUploads
from orasp.dashboard.serving.saved import Saved
from orasp.durations.fitting import Fit
from orasp.files.days.building import build_day
from orasp.files.days.proposing import with_proposals
from orasp.files.examples import EXAMPLES, example_tables
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.remarks import Question
from orasp.files.meaning.rows.columns import DateOrderUnknown
from orasp.files.meaning.rows.one_day import DateNeeded
from orasp.files.meaning.tables import DayTables
from orasp.files.project import Project
from orasp.model.day import Day
from orasp.model.errors import InputError, Problem
from orasp.model.plan import Plan
from orasp.studies.solved import Solved

OPENING_EXAMPLE = "lists"
USUAL_CURRENCY = "$"  # of the built-in costs
UNDO_STEPS = 50
REMEMBERED = 24  # results of earlier jobs


class Workspace:
    """A user's day, choices, jobs and results.

    `day` is built from `tables` and `options` at every change; it is `None` while there are
    `problems`. `options` override the day's settings table, and `view` holds what is on show.
    `usual_preset` holds unless the user or the settings choose one.
    `draft` is the plan as last edited, which may break rules.
    `jobs`, `results` and `failures` share their keys, one for each kind of calculation.
    `folder` holds the department, if this user may open it.
    `lock` is held while a day is loaded: Streamlit starts the next page without waiting for that.
    """

    def __init__(self, owner: str = "", folder: Path | None = None) -> None:
        self.token, self.owner, self.folder = secrets.token_urlsafe(24), owner, folder
        self.lock = threading.RLock()
        self.last_used = time.monotonic()
        self.jobs: dict[str, Job] = {}
        self.loads = 0
        self.is_new = True
        self.raw_uploads = RawUploads()
        self.clear()

    def clear(self) -> None:
        """Forget everything, and begin with the example."""
        self.raw_uploads.drop_all()
        self.options: dict[str, Any] = {}
        self.view: dict[str, Any] = {}
        self.results: dict[str, Any] = {}
        self.failures: dict[str, str] = {}
        self._cache: dict[tuple[str, tuple], Any] = {}
        self.day: Day | None = None
        self.problems: tuple[Problem, ...] = ()
        self.reading = ImportChoices()
        self.own_fit: Fit | None = None
        self.load_opening_example()

    @property
    def is_untouched(self) -> bool:
        work = self.edited or self.results or self.jobs or self.own_fit or self.intake.error
        return bool(self.example) and not work

    @property
    def currency(self) -> str:
        return self.day.options.currency if self.day else self.options.get("currency", "")

    @property
    def is_asking(self) -> bool:
        """Whether the upload waits for an answer, and not for a mended file."""
        error = self.intake.error
        has_asks = isinstance(error, Question) and bool(error.asks)
        return has_asks or isinstance(error, DateNeeded | DateOrderUnknown)

    def forget_upload(self) -> None:
        """Drop the upload, and the answers that hold for its files only."""
        self.intake = Intake()
        self.reading = replace(self.reading, date=None, sheets=(), kept_rows=frozenset())

    def load(self, tables: DayTables, title: str, example: str | None = None) -> None:
        """Take another day. Choices carry over, except those that it has settings for."""
        self.stop_jobs()
        self.results.clear()
        self.failures.clear()
        self._files: dict[str, tuple[object, bytes]] = {}
        self.draft: Plan | None = None
        self.undo: deque[tuple[DayTables, Plan | None]] = deque(maxlen=UNDO_STEPS)
        for name in ("begun", "teams", "timeline"):
            self.view.pop(name, None)
        self.tables, self.title, self.example = tables, title, example
        self.edited = False
        self.saved.times = {}
        self.own_fit = tables.fit or self.own_fit
        self.options.pop("durations", None)
        self.options.pop("preset", None)
        self.options.pop("ambiguity", None)
        self.usual_preset = "practice" if example in (None, OPENING_EXAMPLE) else "paper"
        self.loads += 1
        self._yield_to(_settings(tables))

    def follow(self, tables: DayTables, title: str) -> None:
        """Take a new version of this day. The plan stays, to be re-planned from."""
        self.stop_jobs()
        self.undo.clear()
        self.saved.times = {}
        self.own_fit = tables.fit or self.own_fit
        self.rewrite(tables)
        self.title, self.edited = title, False

    def load_example(self, key: str) -> None:
        self.forget_upload()
        self.saved = Saved()
        self.load(example_tables(key), EXAMPLES[key].partition(":")[0], key)

    def load_opening_example(self) -> None:
        self.load_example(OPENING_EXAMPLE)

    def project(self) -> Project:
        solved = self.results.get("plan")
        asked, result = (solved.asked, solved.result) if solved else (None, None)
        return Project(self.tables, self._overrides(), self.title, asked, result, self.draft)

    def reopen(self, project: Project, name: str) -> None:
        self.forget_upload()
        self.saved = Saved()  # so that it replaces no stored day unasked
        self.load(project.tables, project.title or name)
        self.options, self.usual_preset = dict(project.options), "paper"
        self.choose()
        if project.result:
            self.results["plan"] = Solved(project.asked or project.result.day, project.result)
        self.draft = project.draft

    def adopt(self, solved: Solved) -> None:
        """Make this the plan on show, and the one to adjust."""
        if self.draft not in (None, solved.result.plan):
            self.checkpoint()
        self.results["plan"], self.draft = solved, solved.result.plan

    def checkpoint(self) -> None:
        self.undo.append((self.tables, self.draft))

    def edit(self, table: str, frame: pd.DataFrame) -> None:
        """Replace one table. A setting that was edited wins over an earlier choice."""
        before = _settings(self.tables)
        self.checkpoint()
        self.tables = self.tables.with_table(table, frame)
        self.edited = True
        self._yield_to(_settings(self.tables) - before)

    def rewrite(self, tables: DayTables) -> None:
        """Change the tables from outside their editors, which then start afresh."""
        self.tables, self.edited = tables, True
        self.loads += 1
        self.choose()

    def use_log(self, fit: Fit | None) -> None:
        """Learn durations from a log, for this day and later uploads."""
        self.own_fit, edited = fit, self.edited
        self.options.pop("durations", None)
        self.rewrite(with_proposals(replace(self.tables, fit=fit)))
        self.edited = edited

    def choose(self, **options: Any) -> None:
        if _has_cost(options) and (sign := self._overrides().get("currency")):
            self.options["currency"] = sign  # the one in which the cost was chosen
        self.options.update(options)
        try:
            self.day, self.problems = build_day(self.tables, **self._overrides()), ()
        except InputError as error:
            self.day, self.problems = None, error.problems

    def unchoose(self, *names: str) -> None:
        """Let these options follow the day's settings, or else the preset, again."""
        for name in names:
            self.options.pop(name, None)
        self.choose()

    def _overrides(self) -> dict[str, Any]:
        stated = {name for name, value in _settings(self.tables) if value.strip()}
        usual = {"preset": self.usual_preset}
        if not (_has_cost(stated | self.options.keys()) or _has_costs_in_rows(self.tables)):
            usual["currency"] = USUAL_CURRENCY
        return {name: usual[name] for name in usual if name not in stated} | self.options

    def start(self, name: str, function: Callable[..., Any], *args: Any, **keywords: Any) -> None:
        """Run a function in a worker, in place of any job of that name."""
        self.drop_job(name)
        self.failures.pop(name, None)
        try:
            self.jobs[name] = shared_pool().submit(function, *args, **keywords)
        except QueueFull as full:
            self.failures[name] = str(full)

    def drop_job(self, name: str) -> None:
        if earlier := self.jobs.pop(name, None):
            earlier.stop()

    def collect(self) -> None:
        """Move what ended jobs left into `results` or `failures`."""
        for name, job in list(self.jobs.items()):
            if job.wait():
                self.jobs.pop(name, None)
                if job.state == "done" and name == "plan":
                    self.adopt(job.value)
                elif job.state == "done":
                    self.results[name] = job.value
                    self._remember(name, job)
                elif job.state == "failed":
                    self.failures[name] = job.error

    def recall(self, name: str, args: tuple) -> Any:
        """What a job of this name returned for these arguments, or None."""
        return self._cache.get((name, args))

    def file(self, name: str, inputs: object, make: Callable[[], bytes]) -> bytes:
        """A file to download, made again only when its inputs have changed."""
        if name not in self._files or self._files[name][0] != inputs:
            self._files[name] = inputs, make()
        return self._files[name][1]

    def _remember(self, name: str, job: Job) -> None:
        self._cache[name, job.args] = job.value
        if len(self._cache) > REMEMBERED:
            del self._cache[next(iter(self._cache))]

    def stop_jobs(self) -> None:
        """Stop every job and discard what it returns."""
        jobs, self.jobs = self.jobs, {}
        for job in jobs.values():
            job.stop()

    def _yield_to(self, settings: set[tuple[str, str]]) -> None:
        self.unchoose(*(name for name, _ in settings))


def _settings(tables: DayTables) -> set[tuple[str, str]]:
    rows = tables.settings.reindex(columns=["name", "value"]).itertuples(index=False)
    return {(str(name).strip().lower().replace("-", "_"), str(value)) for name, value in rows}


def _has_cost(names: Iterable[str]) -> bool:
    return any(name.endswith("_cost") for name in names)


def _has_costs_in_rows(tables: DayTables) -> bool:
    frames = tables.cases, tables.rooms, tables.anesthesiologists
    return any(frame.filter(regex="_cost$").fillna("").ne("").any(axis=None) for frame in frames)
