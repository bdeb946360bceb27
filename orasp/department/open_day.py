"""A day that one user has open: each change is stored at once, and others' changes come in."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from threading import RLock

from orasp.department.errors import Conflict, StoreError
from orasp.department.store import Department
from orasp.department.versions import Version
from orasp.model.errors import InputError, Origin, Problem
from orasp.record.day_record import DayRecord
from orasp.record.merging import Subject, merge
from orasp.record.settling import settled

UNDO_STEPS = 50
MAX_TRIES = 20


@dataclass(frozen=True)
class Change:
    """One thing that the user did. `label` completes "Undo: ..."."""

    label: str
    before: DayRecord
    after: DayRecord


@dataclass(frozen=True)
class Clash:
    """A change that was applied except to its `subjects`, which someone else had just changed."""

    change: Change
    subjects: tuple[Subject, ...]
    by: str


class OpenDay:
    """A record, and how it stands to the stored one.

    Without a `department`, or a date, it is held in memory alone. `revision` is the stored one
    that it builds on, or 0. While there is an `error`, the latest changes are not stored.
    `unseen` has others' latest changes, until whoever shows the day clears it.
    """

    def __init__(
        self, record: DayRecord, department: Department | None = None, by: str = ""
    ) -> None:
        self.record, self.department, self.by = record, department, by
        self.revision = 0
        self.error: InputError | None = None
        self.clashes: list[Clash] = []
        self.history: deque[Change] = deque(maxlen=UNDO_STEPS)
        self.unseen: deque[Change] = deque(maxlen=UNDO_STEPS)
        self._stored: DayRecord | None = None
        self._other = ""  # who saved the last revision that was not ours
        self._lock = RLock()

    @classmethod
    def load(cls, department: Department, when: date, by: str = "") -> "OpenDay":
        stored = department.load_day(when)
        day = cls(stored.record, department, by)
        day._stored, day.revision = stored.record, stored.revision
        return day

    @property
    def is_saved(self) -> bool:
        return self.record is self._stored and self.error is None

    def edit(self, label: str, change: Callable[[DayRecord], DayRecord]) -> None:
        """Change the day as this user last saw it. Without a label, it is no step to undo."""
        with self._lock:
            self.commit(label, self.record, change(self.record))

    def commit(self, label: str, before: DayRecord, after: DayRecord) -> None:
        """Make a change that was worked out from `before`, which may be an earlier revision."""
        if after is not before:
            with self._lock:
                done = self._apply(Change(label, before, settled(before, after)))
                if label:
                    self.history.append(done)

    def undo(self) -> None:
        """Take back this user's last change. What others have done since then stays."""
        with self._lock:
            last = self.history.pop()
            self._apply(Change(f"undoing {last.label}", last.after, last.before))

    def resolve(self, clash: Clash, use_mine: bool) -> None:
        with self._lock:
            if clash in self.clashes:
                self.clashes.remove(clash)
                if use_mine:
                    change = clash.change
                    self.edit(
                        change.label, lambda r: merge(change.before, change.after, r, True)[0]
                    )

    def _apply(self, change: Change) -> Change:
        """Return the change as it took effect, on top of others' latest changes."""
        self.sync()
        before = self.record
        self.record = self._merged(change, before)
        after = self.record
        self.sync(pull=False)
        return Change(change.label, before, after)

    def _merged(self, change: Change, theirs: DayRecord) -> DayRecord:
        merged, subjects = merge(change.before, change.after, theirs)
        if subjects:
            self.clashes.append(Clash(change, tuple(subjects), self._other))
        return settled(theirs, merged)

    def sync(self, pull: bool = True) -> None:
        """Store what is not stored, and take in what others have. A failure becomes `error`."""
        with self._lock:
            if self._stored and self._stored.date != self.record.date:
                self._stored, self.revision = None, 0
            try:
                if self.department and self.record.date:
                    self._sync(self.department, self.record.date, pull)
                self.error = None
            except InputError as error:
                self.error = error.with_traceback(None)

    def _sync(self, department: Department, when: date, pull: bool) -> None:
        if not department.exists():
            if self._stored:
                message, remedy = "The department's file is gone.", "Put its folder back."
                raise StoreError([Problem(message, remedy, Origin(str(department.path)))])
            return
        for tries_left in reversed(range(MAX_TRIES)):
            try:
                if self.record is not self._stored:
                    self.revision = department.save_day(self.record, self.revision, self.by)
                    self._stored = self.record
                elif pull:
                    department.check_revision(when, self.revision)
                return
            except Conflict as conflict:
                if not (self._stored and conflict.revision and tries_left):
                    raise
                theirs = department.load_day(when)
                self._other, unsaved = (
                    theirs.saved_by,
                    Change("your change", self._stored, self.record),
                )
                self.unseen.append(Change("their change", self._stored, theirs.record))
                is_clean = self.record is self._stored
                self.record = theirs.record if is_clean else self._merged(unsaved, theirs.record)
                self._stored, self.revision = theirs.record, theirs.revision

    def publish(self) -> Version:
        """Fix the plan that this user sees. Raises `InputError` if someone has just changed it."""
        with self._lock:
            seen = self.record.draft, self.record.basis
            self.sync()
            record = self.record
            if self.error:
                raise self.error
            if (record.draft, record.basis) != seen or not record.is_valid:
                message = "Nothing was published, as the day has just changed."
                raise InputError([Problem(message, "Check the plan, and publish again.")])
            assert self.department and record.date and record.current
            return self.department.publish(record.date, record.current, self.revision, self.by)

    def replace_stored(self) -> None:
        """Put this record in the place of the stored day, or store it anew if that was erased."""
        with self._lock:
            mine, self._stored, self.revision = self.record, None, 0
            if self.department and mine.date and self.department.revision(mine.date):
                stored = self.department.load_day(mine.date)
                self.record = self._stored = stored.record
                self.revision = stored.revision
                self.history.clear()
                self.edit("replacing the stored day", lambda _: replace(mine))
            else:
                self.sync()
