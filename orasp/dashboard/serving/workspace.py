"""One user's session, held in the server's memory behind a secret token."""

import secrets
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from orasp.dashboard.serving.caches import Caches
from orasp.dashboard.serving.intake import Intake
from orasp.dashboard.serving.raw_uploads import RawUploads
from orasp.dashboard.serving.runs import Runs
from orasp.dashboard.serving.starting import OPENING_EXAMPLE, example_record
from orasp.dashboard.serving.waiting_work import WaitingWork
from orasp.department.errors import StoreError
from orasp.department.open_day import OpenDay
from orasp.department.store import Department
from orasp.durations.fitting import Fit
from orasp.files.meaning.import_choices import ImportChoices
from orasp.model.day import Day
from orasp.record.day_record import DayRecord
from orasp.record.editing import with_result
from orasp.studies.solved import Solved

SET_ASIDE = 5  # days that were not stored when another was opened


class Workspace:
    """Which day a user has open, and the parts of the session that go with it.

    The day itself is in `open_day`. `folder` holds the department, if this user may open it.
    `reading`, `log` and `usual_freedom` carry over to the next upload. `view` holds what is shown.
    `lock` is held while a day is loaded: Streamlit starts the next page without waiting for that.
    """

    def __init__(self, owner: str = "", folder: Path | None = None) -> None:
        self.token, self.owner, self.folder = secrets.token_urlsafe(24), owner, folder
        self.lock = threading.RLock()
        self.last_used = time.monotonic()
        self.is_new = True
        self.raw_uploads, self.runs = RawUploads(), Runs(OpenDay(DayRecord()))
        self.waiting = WaitingWork(folder, owner)
        self.clear_days()

    def clear(self) -> None:
        """Forget everything, and begin with the example."""
        self.waiting.clear()
        self.clear_days()

    def clear_days(self) -> None:
        """Forget all but the waiting list."""
        self.raw_uploads.drop_all()
        self.view: dict[str, Any] = {}
        self.reading = ImportChoices()
        self.log: Fit | None = None
        self.usual_freedom = ""
        self.set_aside: list[OpenDay] = []
        self.open_day, self.example = OpenDay(DayRecord()), ""
        self.open_example(OPENING_EXAMPLE)

    def open(self, day: OpenDay, example: str = "", keeps_upload: bool = False) -> None:
        """Go to another day. One with work that is stored nowhere is set aside, to come back to."""
        old = self.open_day
        is_own = old.record.has_work or ((example or not day.record.sources) and old.record.sources)
        if (old.record.corrections if self.example else is_own) and not (
            old.is_saved or day is old
        ):
            self.set_aside = [old, *self.set_aside][:SET_ASIDE]
        self.set_aside = [other for other in self.set_aside if other is not day]
        self.runs.stop_all()
        self.runs, self.caches, self.trials = Runs(day), Caches(), dict[str, dict[str, Any]]()
        self.open_day, self.example, self.log = day, example, day.record.fit or self.log
        for name in ("teams", "timeline"):
            self.view.pop(name, None)
        if not keeps_upload:
            self.forget_upload()
        day.sync()

    def open_example(self, key: str) -> None:
        self.open(OpenDay(example_record(key, self.record)), key)

    def open_own(self, record: DayRecord, keeps_upload: bool = False) -> None:
        """A new day, which is stored once there is a department and a date."""
        department = Department(self.folder) if self.folder else None
        self.open(OpenDay(record, department, self.owner), keeps_upload=keeps_upload)

    def forget_upload(self) -> None:
        """Drop the upload, and the answers that hold for its files only."""
        self.intake = Intake()
        self.reading = replace(self.reading, date=None, sheets=(), kept_rows=frozenset())

    @property
    def record(self) -> DayRecord:
        return self.open_day.record

    @property
    def day(self) -> Day | None:
        """The day as it now stands, unless it has problems."""
        return self.record.day

    @property
    def currency(self) -> str:
        return self.record.listed.options.currency

    @property
    def department(self) -> Department | None:
        """The remembered department, if there is one and this user may open it."""
        if self.folder is None:
            return None
        department = Department(self.folder)
        with suppress(StoreError):  # the next use of it says what is wrong
            if not department.exists():
                return None
        return department

    @property
    def is_untouched(self) -> bool:
        work = self.record.has_work or self.runs or self.log or self.intake.error or self.set_aside
        return bool(self.example) and not (work or self.waiting.loaded or self.waiting.upload.files)

    def edit(self, label: str, change: Callable[[DayRecord], DayRecord]) -> None:
        self.open_day.edit(label, change)

    def start(self, name: str, function: Callable[..., Any], *args: Any, topic: str = "") -> None:
        self.runs.start(name, function, args, topic)

    def adopt(
        self,
        solved: Solved,
        prepare: Callable[[DayRecord], DayRecord] = lambda record: record,
        base: DayRecord | None = None,
    ) -> None:
        """Make this the day's plan. `prepare` gives the record the options that it was made under.

        `base` is the record that it was made for, if the day may have changed since.
        """
        base = base or self.record
        self.caches.keep(solved)
        new = with_result(prepare(base), solved.result)
        is_change = (new.draft, new.options) != (base.draft, base.options)
        self.open_day.commit("the new plan" * is_change, base, new)

    def refresh(self) -> None:
        """Take the plans that have been made, and the changes of other users."""
        with self.lock:
            for base, solved in self.runs.collect():
                self.adopt(solved, base=base)
            self.open_day.sync()
