"""A user's waiting list and bookings, kept in step with those that the department stores."""

import threading
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

from orasp.booking.bookings import Bookings, Carried, carried, merged
from orasp.booking.filling import fill
from orasp.booking.waiting_list import Session
from orasp.dashboard.serving.jobs import Job, QueueFull, shared_pool
from orasp.department.errors import Conflict, NothingKept, StoreError
from orasp.department.store import Department
from orasp.department.waiting import Loaded, Stored, Work
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.remarks import Ask
from orasp.files.reading import Upload
from orasp.model.errors import InputError
from orasp.model.words import first_few

UNDO_STEPS = 20


@dataclass
class WaitingUpload:
    """Files on their way in. `files` may name patients, so they are held only until they are read.

    `digests` find them again in the upload box, and `found` is what they were taken for.
    `offered` is a list that was read, and waits for the user's word because there are bookings.
    """

    files: dict[str, bytes] = field(default_factory=dict)
    reading: ImportChoices = field(default_factory=ImportChoices)
    dates: tuple[date, date] | None = None
    error: InputError | None = None
    offered: Loaded | None = None
    digests: frozenset[bytes] = frozenset()
    found: Upload | None = None
    answered: dict[str, Ask] = field(default_factory=dict)


class Step(NamedTuple):
    label: str
    before: Work
    after: Work


class Clash(NamedTuple):
    """What is stored, and the `subjects` that both changed. With none, it is the whole list."""

    theirs: Stored
    subjects: list[str]


class WaitingWork:
    """`now` is what the user sees, and `stored` the department's work that it came from.

    Each change is saved at once, unless there is a `clash` to settle or the store has a `fault`.
    """

    def __init__(self, folder: Path | None = None, owner: str = "") -> None:
        self._department = Department(folder) if folder else None
        self._owner, self._lock = owner, threading.RLock()
        self.job: Job | None = None
        self.clear()

    def clear(self) -> None:
        """Forget what is in memory. What is stored comes back with the next `sync`."""
        with self._lock:
            self.stop()
            self.stored, self.upload = Stored(), WaitingUpload()
            self.now = self.stored.work
            self.history: deque[Step] = deque(maxlen=UNDO_STEPS)
            self.chosen: Session | None = None
            self.clash: Clash | None = None
            self.fault: StoreError | None = None
            self.failure = ""

    @property
    def loaded(self) -> Loaded | None:
        return self.now.loaded

    @property
    def bookings(self) -> Bookings:
        return self.now.bookings

    @property
    def is_own(self) -> bool:
        """The example is never stored, and its bookings are not worth a question."""
        return self.loaded is not None and not self.loaded.is_example

    @property
    def is_unsaved(self) -> bool:
        return self.is_own and self.now is not self.stored.work

    # The store

    def is_behind(self) -> bool:
        """Whether something is stored that this user has not been shown."""
        seen = self.clash.theirs if self.clash else self.stored
        try:
            return bool(self._department and self._department.waiting_revision() != seen.revision)
        except StoreError:
            return False

    def refresh(self, is_shown: bool = False) -> None:
        """Take a filling that has ended. A stored list is loaded only to be shown."""
        with self._lock:
            if (job := self.job) and job.wait():
                self.job, self.failure = None, job.error
                if job.state == "done":
                    self._change("the filling", replace(self.bookings, booked=job.value))
            if is_shown or self.is_unsaved:
                self.sync()

    def sync(self) -> None:
        """Take other users' changes, and save this one's."""
        with self._lock:
            self.clash = self.fault = None
            while self._department:
                try:
                    self._take(self._department.load_waiting(self.stored))
                    if self.is_unsaved and not self.clash:
                        revision = self.stored.revision
                        self.stored = self._department.save_waiting(self.now, revision, self._owner)
                except Conflict:
                    continue
                except NothingKept:
                    pass
                except StoreError as error:
                    self.fault = error.with_traceback(None)
                return

    def _take(self, theirs: Stored) -> None:
        if theirs.revision == self.stored.revision:
            return
        if theirs.revision and not self.is_unsaved:
            self._follow(theirs, theirs.work)
        elif (both := self._merged(theirs)) and not both[1]:
            self._follow(theirs, both[0])
        else:
            self.clash = Clash(theirs, both[1] if both else [])

    def _merged(self, theirs: Stored) -> tuple[Work, list[str]] | None:
        """Both users' changes, this one's first, if they are to the same list."""
        base, loaded = self.stored.work, self.loaded
        if not (loaded and base.edition == loaded.edition == theirs.work.edition):
            return None
        both, subjects = merged(loaded.waiting, base.bookings, self.bookings, theirs.work.bookings)
        return Work(loaded, both), subjects

    def _follow(self, theirs: Stored, now: Work) -> None:
        """To undo a change of list would now drop their work. A running filling begins again."""
        is_same, was_filling = now.edition == self.now.edition, self.job is not None
        self.stop()
        steps = [s for s in self.history if s.before.edition == s.after.edition == now.edition]
        self.stored, self.now, self.history = theirs, now, deque(steps, UNDO_STEPS)
        if was_filling and is_same:
            self.start()

    def settle(self, use_mine: bool) -> None:
        with self._lock:
            if clash := self.clash:
                both = self._merged(clash.theirs)
                mine = both[0] if both else Work(*self.now)
                if not use_mine:
                    self.history.clear()
                self._follow(clash.theirs, mine if use_mine else clash.theirs.work)
                self.sync()

    # A new list

    def drop_files(self) -> None:
        """Forget an upload that was not read."""
        self.upload = WaitingUpload(offered=self.upload.offered)

    def offer(self, loaded: Loaded) -> None:
        """The user is asked first, if it would replace work."""
        if not (self.is_own and (self.job or self.bookings.has_work)):
            self.open(loaded)
        elif self.loaded and loaded.waiting == self.loaded.waiting:
            self.upload.offered = None
        else:
            self.upload.offered = loaded

    def open(self, loaded: Loaded, bookings: Bookings | None = None) -> None:
        with self._lock:
            self.failure, self.upload.offered = "", None
            new = Work(loaded, bookings or Bookings(chance=self.bookings.chance))
            has_work = self.is_own and self.bookings.has_work
            if not has_work:
                self.history.clear()
            self._step("the new list" * has_work, new)

    def carried_to(self, new: Loaded, only_by_hand: bool = False) -> Carried:
        old = self.loaded or new  # it may have been erased meanwhile
        bookings = replace(self.bookings, booked=None) if only_by_hand else self.bookings
        return carried(bookings, old.waiting, new.waiting)

    def carry_over(self, loaded: Loaded, only_by_hand: bool = False) -> None:
        self.open(loaded, self.carried_to(loaded, only_by_hand).bookings)
        if not self.clash:
            self.start()

    # Filling, and changes by hand

    def start(self) -> None:
        self.stop()
        self.failure, (loaded, now) = "", self.now
        try:
            if loaded:
                args = loaded.waiting, now.chance, now.kept, now.removed
                self.job = shared_pool().submit(fill, *args, earlier=now.places)
        except QueueFull as full:
            self.failure = str(full)

    def stop(self) -> None:
        if self.job:
            self.job.stop()
        self.job = None

    def set_chance(self, chance: float) -> None:
        self._change("", replace(self.bookings, chance=chance))

    def add(self, case_id: str, session: Session) -> None:
        """A patient who is added by hand is kept."""
        now = self.bookings
        if now.booked and session in now.booked.waiting.sessions:
            booked, kept = now.booked.with_patient(case_id, session), {**now.kept, case_id: session}
            self._change(f"adding {case_id}", Bookings(booked, kept, booked.removed, now.chance))

    def remove(self, case_id: str) -> None:
        if (now := self.bookings).booked:
            booked = now.booked.without_patient(case_id)
            kept = {name: s for name, s in now.kept.items() if name != case_id}
            self._change(f"removing {case_id}", Bookings(booked, kept, booked.removed, now.chance))

    def keep(self, case_ids: Iterable[str], is_kept: bool = True) -> None:
        names, places = set(case_ids), self.bookings.places
        kept = {name: s for name, s in self.bookings.kept.items() if name not in names}
        kept |= {name: places[name] for name in names & places.keys() if is_kept}
        self._change("keeping" if is_kept else "releasing", replace(self.bookings, kept=kept))

    def allow_removed(self) -> None:
        """Let the next filling book those who were removed."""
        now = self.bookings
        booked = now.booked and replace(now.booked, removed=frozenset())
        self._change("putting them back", replace(now, booked=booked, removed=frozenset()))

    def undo(self) -> None:
        """What others have changed since stays."""
        with self._lock:
            if self.job or not (self.history and self.loaded):
                return
            _, before, after = self.history.pop()
            if before.edition == after.edition:
                own = after.bookings, self.bookings, before.bookings
                back, stays = merged(self.loaded.waiting, *own)
                before = Work(self.loaded, back)
                if stays:
                    self.failure = f"Changed since, and so not undone: {first_few(stays)}."
            self._step("", before)

    def _change(self, label: str, new: Bookings) -> None:
        self._step(label, Work(self.loaded, new))

    def _step(self, label: str, new: Work) -> None:
        """A filling that another tab began knows nothing of this change, so it is dropped."""
        with self._lock:
            self.stop()
            if label:
                self.history.append(Step(label, self.now, new))
            self.now = new
            self.sync()
