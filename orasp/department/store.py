"""A department's store, as pages and commands use it."""

import sqlite3
from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any, TypeVar

from orasp.department import (
    case_log,
    copies,
    days,
    erasing,
    keeping,
    logged_times,
    packing,
    retention,
    scoring,
    versions,
    waiting,
    workload,
)
from orasp.department.case_log import Joined
from orasp.department.database import (
    fact,
    has_content,
    scalar,
    set_fact,
    transaction,
)
from orasp.department.days import DayEntry, StoredDay
from orasp.department.errors import NothingKept, StoreError
from orasp.department.filling import completed
from orasp.department.location import FILE_NAME, usual_folder
from orasp.department.master_data import KEPT_TABLES, MasterData
from orasp.department.outcomes import Outcome, RealTime
from orasp.department.retention import MAX_KEEP_DAYS, USUAL_KEEP_DAYS
from orasp.department.versions import Version
from orasp.department.workload import Workload
from orasp.durations.fitting import Fit
from orasp.durations.history import History
from orasp.files import reading
from orasp.files.cells.grids import Source
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.rows.log import history_of
from orasp.files.meaning.tables import DayTables, Recent
from orasp.files.reading import NO_CHOICES, Upload
from orasp.model.errors import InputError, Problem
from orasp.record.day_record import DayRecord, PlannedDay

PARTS = (*KEPT_TABLES, "settings", "matchings", "log", "waiting")
Found = TypeVar("Found")


class Department:
    """The store in a folder, by default the user's data folder. It holds no open file.

    Only `create`, the `keep` methods and `restore` create it. Without one, lists are empty, and
    saving raises `NothingKept`. Every method may raise `StoreError`, and has then changed nothing.
    """

    def __init__(self, folder: Path | str | None = None) -> None:
        self.folder = Path(folder).expanduser() if folder else usual_folder()
        self.path = self.folder / FILE_NAME

    def exists(self) -> bool:
        """Whether the store's file exists. If it cannot be used, the next call says why."""
        try:
            return has_content(self.path)
        except StoreError:
            return True

    def _read(self, query: Callable[[sqlite3.Connection], Found], nothing: Found) -> Found:
        with suppress(NothingKept), transaction(self.path) as db:
            return query(db)
        return nothing

    # What holds from day to day

    def master_data(self) -> MasterData:
        self._expire_if_possible()
        return self._read(_master_data, MasterData())

    def keep_upload(
        self,
        upload: Upload,
        choices: ImportChoices = NO_CHOICES,
        options: Mapping[str, Any] | None = None,
    ) -> Joined:
        """Keep an upload's tables with all their dates, its log, and how it was read. No cases."""
        logs = upload.of_kind("history")
        history = history_of(logs, self.master_data().choices(choices)) if logs else None

        def changed(old: MasterData) -> MasterData:
            new = keeping.with_upload(old, upload, choices)
            return keeping.with_settings(new, (), options or {})

        return self._keep(changed, history)

    def keep_tables(
        self,
        tables: DayTables,
        kinds: Collection[str] = (*KEPT_TABLES, "settings"),
        when: date | None = None,
    ) -> None:
        """Keep these kinds of a day's tables as the usual ones. See `keeping.with_tables`."""
        self._keep(lambda old: keeping.with_tables(old, tables, kinds, when))

    def keep_options(self, options: Mapping[str, Any]) -> None:
        """Keep costs, the currency or other options. `None` forgets one."""
        self._keep(lambda old: keeping.with_settings(old, (), options))

    def keep_overlap(self, surgeon: str, minutes: int) -> None:
        """Keep by how much a surgeon's cases in two rooms may overlap."""
        self._keep(lambda old: keeping.with_overlap(old, surgeon, minutes))

    def keep_choices(self, choices: ImportChoices) -> None:
        """Keep column matchings, shift codes, the kinds of files and the order of dates."""
        old = self.master_data()
        if not self.exists() or vars(keeping.with_choices(old, choices)) != vars(old):
            self._keep(lambda old: keeping.with_choices(old, choices))

    def usual_freedom(self) -> str:
        """How much of a booked list the dashboard may change, as a `may_change`, or blank."""
        return self._read(lambda db: fact(db, "usual_freedom", ""), "")

    def keep_usual_freedom(self, level: str) -> None:
        with transaction(self.path, write=True) as db:
            set_fact(db, "usual_freedom", level)

    def keep_log(self, history: History) -> Joined:
        """Join past cases to the log, and to the track record of any stored days among them."""
        return self._keep(lambda old: old, history)

    def create(self) -> None:
        """Begin a store that remembers nothing yet, unless there is one."""
        self._keep(lambda old: old)

    def _keep(
        self, changed: Callable[[MasterData], MasterData], history: History | None = None
    ) -> Joined:
        if not self.exists():  # what is refused leaves no file behind
            changed(MasterData())
            if history:
                case_log.check_dates(history)
        with transaction(self.path, create=True) as db:
            set_fact(db, "standing", changed(_master_data(db)).as_json())
            return scoring.add_log(db, history) if history else Joined()

    def fit(self) -> Fit | None:
        """The duration estimates from the kept log. It is the same object until the log changes."""
        return self._read(lambda db: packing.fit_of(db, case_log.newest_token(db)), None)

    def is_own_log(self, fit: Fit) -> bool:
        """Whether it is the kept log, as that is now or as it was."""
        return self._read(lambda db: packing.is_edition(db, fit), False)

    # Reading a new list. These stand in for their namesakes in `files.reading`.

    def read_upload(
        self, sources: Iterable[Source], choices: ImportChoices, logs: Iterable[Source] = ()
    ) -> Upload:
        """The files alone, read with the kept matchings and codes."""
        return reading.read_upload(sources, choices, logs, self.master_data().choices(NO_CHOICES))

    def day_of(self, upload: Upload, choices: ImportChoices, fit: Fit | None = None) -> DayTables:
        """The day, with the kept tables, settings and log for whatever the upload lacks."""
        master_data = self.master_data()
        choices = master_data.choices(replace(choices, codes={**upload.codes, **choices.codes}))
        fit = fit or (None if upload.of_kind("history") else self.fit())
        tables = reading.day_of(completed(upload, master_data, choices), choices, fit)
        return replace(tables, recent=self._read(lambda db: _recent(db, tables.dates()), {}))

    def read_tables(
        self, sources: Iterable[Source], choices: ImportChoices, logs: Iterable[Source] = ()
    ) -> DayTables:
        """Raises `NothingKept` if no department is."""
        self.check_kept()
        return self.day_of(self.read_upload(sources, choices, logs), choices)

    def check_kept(self) -> None:
        with transaction(self.path) as db:
            _master_data(db)

    # Days

    def days(self) -> list[DayEntry]:
        """The stored days, latest first, without loading any."""
        self._expire_if_possible()
        return self._read(days.entries, [])

    def revision(self, when: date) -> int:
        """The day's present revision, or 0 if it is not stored."""
        return self._read(lambda db: days.revision_of(db, when), 0)

    def check_revision(self, when: date, revision: int) -> None:
        """Raises `Conflict` if another revision is stored."""
        with transaction(self.path) as db:
            days.check_revision(db, when, revision)

    def stamp(self, when: date) -> tuple[int, int]:
        """The day's revision and its number of versions, which between them tell of any change."""
        return self._read(lambda db: (days.revision_of(db, when), versions.count(db, when)), (0, 0))

    def load_day(self, when: date) -> StoredDay:
        self._expire_if_possible()
        with transaction(self.path) as db:
            return days.load(db, when)

    def save_day(self, record: DayRecord, revision: int = 0, by: str = "") -> int:
        """Save over the `revision` last loaded or saved, 0 for a new day, and return the next.

        The log and the track record follow in the same transaction.
        Raises `Conflict` if another revision is stored.
        """
        assert record.date is not None
        with transaction(self.path, write=True) as db:
            revision = days.save(db, record.date, record, revision, by)
            if logged_times.write_to_log(db, record):
                scoring.score(db, record.date, record)
            return revision

    def publish(self, when: date, planned: PlannedDay, revision: int, by: str = "") -> Version:
        """Fix a plan of the saved day as its next version, unless it is the same as the last.

        Raises `Conflict` as `save_day` does, and `InputError` if the plan breaks a rule.
        """
        with transaction(self.path, write=True) as db:
            days.check_revision(db, when, revision)
            return versions.publish(db, when, planned, by)

    def versions(self, when: date) -> list[Version]:
        return self._read(lambda db: versions.entries(db, when), [])

    def load_version(self, when: date, number: int) -> PlannedDay:
        with transaction(self.path) as db:
            return versions.load(db, when, number)

    def keep_result(self, when: date, name: str, topic: str, inputs: str, content: bytes) -> None:
        """Store a study's result with its day, in place of the last of that name and topic."""
        with transaction(self.path, write=True) as db:
            if days.revision_of(db, when):
                row = str(when), name, topic, inputs, content
                db.execute("REPLACE INTO results VALUES (?, ?, ?, ?, ?)", row)

    def result(self, when: date, name: str, topic: str) -> tuple[str, bytes] | None:
        def query(db: sqlite3.Connection) -> tuple[str, bytes] | None:
            if scalar(db, "PRAGMA user_version") < 2:
                return None
            text = "SELECT inputs, content FROM results WHERE (date, name, topic) = (?, ?, ?)"
            return db.execute(text, (str(when), name, topic)).fetchone()

        return self._read(query, None)

    # The waiting list

    def waiting_revision(self) -> str:
        return self._read(lambda db: waiting.head(db)["revision"], "")

    def load_waiting(self, known: waiting.Stored) -> waiting.Stored:
        self._expire_if_possible()
        return self._read(lambda db: waiting.load(db, known), waiting.Stored())

    def save_waiting(self, work: waiting.Work, revision: str, by: str = "") -> waiting.Stored:
        """Raises `Conflict` if another revision is stored."""
        with transaction(self.path, write=True) as db:
            return waiting.save(db, work, revision, by)

    # What really happened

    def real_times(self, when: date) -> dict[str, RealTime]:
        return self._read(lambda db: scoring.logged(db, when), {})

    def workloads(self, before: date) -> list[Workload]:
        """Each person's work on the stored days of the four weeks before a date."""
        return self._read(lambda db: workload.before(db, before), [])

    def track_record(self) -> list[Outcome]:
        """Forecast against outcome, earliest first. These totals outlast their days' expiry."""
        return self._read(scoring.track_record, [])

    # Expiry, forgetting and copies

    def keep_days(self) -> int | None:
        """For how many days a day is kept. `None` is for ever."""
        usual: int | None = USUAL_KEEP_DAYS
        return self._read(retention.keep_days, usual)

    def set_keep_days(self, period: int | None) -> None:
        """Days that are past the new period are erased at once."""
        if period is not None and not 1 <= period <= MAX_KEEP_DAYS:
            remedy = f"Give from 1 to {MAX_KEEP_DAYS:,} days."
            raise InputError([Problem(f"The period is {period}.", remedy)])
        with transaction(self.path, write=True) as db:
            set_fact(db, "keep_days", period)
        self.expire()

    def expire(self, today: date | None = None) -> int:
        """Erase the days and a waiting list that are past the period, and say how many days."""
        when = today or date.today()
        if not self._read(lambda db: retention.is_any_expired(db, when), False):
            return 0
        with transaction(self.path, write=True) as db:
            count = retention.remove_expired(db, when)
        self._after_erasing()
        return count

    def _expire_if_possible(self) -> None:
        if self._read(lambda db: retention.is_any_expired(db, date.today()), False):
            with suppress(StoreError):  # a read-only store can still be read
                self.expire()

    def forget_day(self, when: date) -> None:
        """Erase a day, its versions, its track record and the log's cases of that date."""
        with transaction(self.path, write=True) as db:
            days.remove(db, [str(when)])
            db.execute("DELETE FROM outcomes WHERE date = ?", (str(when),))
            db.execute("DELETE FROM log WHERE date = ?", (str(when),))
            case_log.new_edition(db)
        self._after_erasing()

    def forget_part(self, part: str) -> None:
        """Erase one of `PARTS`. Stored days keep their own tables, but lose an erased log."""
        with transaction(self.path, write=True) as db:
            set_fact(db, "standing", keeping.without(_master_data(db), part).as_json())
            for table in ("log", "editions", "own_logs", "results") if part == "log" else ():
                db.execute(f"DELETE FROM {table}")
            if part == "waiting":
                waiting.remove(db)
        self._after_erasing()

    def _after_erasing(self) -> None:
        packing.clear_cache()
        erasing.compact(self.path)

    def forget(self) -> None:
        """Erase everything, even a damaged or newer file. Backups are the user's to delete."""
        erasing.erase(self.path)
        packing.clear_cache()

    def backup_bytes(self) -> bytes:
        self._expire_if_possible()
        return copies.backup_bytes(self.path)

    def backup(self, target: Path) -> None:
        self._expire_if_possible()
        copies.back_up(self.path, target)

    def restore(self, source: Path | tuple[str, bytes]) -> None:
        """Replace everything with a backup: a path, or a name and bytes."""
        if isinstance(source, Path):
            source = str(source), copies.read_backup(source)
        copies.restore(self.path, *source)
        packing.clear_cache()

    def summary(self) -> dict[str, Any]:
        """What is stored, in plain values."""
        master_data, stored = self.master_data(), self.days()
        logged: tuple[int, ...] = self._read(case_log.counts, (0, 0, 0))
        return {
            "kept": self.exists(),
            "file": str(self.path),
            **master_data.counts(),
            **dict(zip(("log_cases", "log_urgent", "log_cancelled"), logged, strict=True)),
            "waiting": self._read(lambda db: waiting.head(db)["patients"], 0),
            "settings": dict(master_data.settings),
            "columns": dict(master_data.columns),
            "codes": dict(master_data.codes),
            "tables": dict(master_data.kinds),
            "keep_days": self.keep_days(),
            "days": [
                vars(entry) | {"date": str(entry.date), "saved_at": entry.saved_at.isoformat()}
                for entry in stored
            ],
        }


def _master_data(db: sqlite3.Connection) -> MasterData:
    return MasterData.from_json(fact(db, "standing", {}))


def _recent(db: sqlite3.Connection, dates: set[date]) -> Recent:
    """Of a date that reads two ways, the reading that follows stored days."""
    found = [recent for when in dates if (recent := workload.recent(db, when))]
    return found[0] if len(found) == 1 else {}
