"""A user's waiting list, its bookings and their changes by hand. It is held in memory only."""

from collections import deque
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

from orasp.booking.booked import Booked
from orasp.booking.filling import USUAL_CHANCE, fill
from orasp.booking.waiting_list import Patient, Session, WaitingList
from orasp.dashboard.serving.jobs import Job, QueueFull, shared_pool
from orasp.files.meaning.import_choices import ImportChoices
from orasp.model.errors import InputError

UNDO_STEPS = 20


class Loaded(NamedTuple):
    waiting: WaitingList
    title: str
    is_example: bool = False
    has_own_sessions: bool = True


@dataclass
class WaitingUpload:
    """Files on their way in. `files` may name patients, so they are held only until they are read.

    `offered` is a list that was read, and waits for the user's word because there are bookings.
    """

    files: dict[str, bytes] = field(default_factory=dict)
    choices: ImportChoices = field(default_factory=ImportChoices)
    dates: tuple[date, date] | None = None
    error: InputError | None = None
    offered: Loaded | None = None


@dataclass(frozen=True)
class Bookings:
    """`kept` patients stay in their session at the next filling, and the `removed` stay out."""

    booked: Booked | None = None
    kept: Mapping[str, Session] = field(default_factory=dict)
    removed: frozenset[str] = frozenset()


class WaitingWork:
    def __init__(self) -> None:
        self.loaded: Loaded | None = None
        self.upload = WaitingUpload()
        self.chance = USUAL_CHANCE
        self.bookings = Bookings()
        self.history: deque[tuple[str, Bookings]] = deque(maxlen=UNDO_STEPS)
        self.chosen: Session | None = None
        self.job: Job | None = None
        self.failure = ""

    @property
    def has_bookings(self) -> bool:
        """Whether a new list would replace work. The example's is not worth a question."""
        is_own = self.loaded is not None and not self.loaded.is_example
        return is_own and (self.job is not None or self.bookings != Bookings())

    def drop_files(self) -> None:
        """Forget an upload that was not read."""
        self.upload = WaitingUpload(offered=self.upload.offered)

    def offer(self, loaded: Loaded) -> None:
        if self.has_bookings:
            self.upload.offered = loaded
        else:
            self.open(loaded)

    def open(self, loaded: Loaded, bookings: Bookings | None = None) -> None:
        self.stop()
        self.history.clear()
        self.loaded, self.bookings, self.failure = loaded, bookings or Bookings(), ""
        self.upload.offered = None

    @property
    def places(self) -> dict[str, Session]:
        """The bookings made here, without those that came with the list."""
        booked = self.bookings.booked
        if booked is None:
            return dict(self.bookings.kept)
        own = {patient.case_id for patient in booked.waiting.patients if patient.is_booked}
        return {name: session for name, session in booked.places.items() if name not in own}

    def carried_to(self, new: WaitingList) -> Bookings:
        """The places and removals that still apply: the same patient, ready, in the same hours."""
        assert self.loaded is not None
        before = set(map(_identity, self.loaded.waiting.patients))
        same = {p.case_id: p for p in new.patients if _identity(p) in before and not p.is_booked}
        sessions = {_hours(session): session for session in new.sessions}
        kept = {
            name: session
            for name, old in self.places.items()
            if name in same and same[name].ready
            if (session := sessions.get(_hours(old))) and session.takes(same[name].case)
        }
        return Bookings(None, kept, self.bookings.removed.intersection(same))

    def carry_over(self, loaded: Loaded) -> None:
        self.open(loaded, self.carried_to(loaded.waiting))
        self.start()

    def start(self) -> None:
        assert self.loaded is not None
        self.stop()
        self.failure, now = "", self.bookings
        try:
            self.job = shared_pool().submit(
                fill, self.loaded.waiting, self.chance, now.kept, now.removed
            )
        except QueueFull as full:
            self.failure = str(full)

    def stop(self) -> None:
        if self.job:
            self.job.stop()
        self.job = None

    def collect(self) -> None:
        """Take the result of a filling that has ended."""
        if (job := self.job) and job.wait():
            self.job, self.failure = None, job.error
            if job.state == "done":
                self._change("the filling", replace(self.bookings, booked=job.value))

    def add(self, case_id: str, session: Session) -> None:
        """A patient who is added by hand is kept."""
        if now := self.bookings.booked:
            booked = now.with_patient(case_id, session)
            kept = {**self.bookings.kept, case_id: session}
            self._change(f"adding {case_id}", Bookings(booked, kept, booked.removed))

    def remove(self, case_id: str) -> None:
        if now := self.bookings.booked:
            booked = now.without_patient(case_id)
            kept = {name: s for name, s in self.bookings.kept.items() if name != case_id}
            self._change(f"removing {case_id}", Bookings(booked, kept, booked.removed))

    def keep(self, case_ids: Iterable[str], is_kept: bool = True) -> None:
        names, places = set(case_ids), self.places
        kept = {name: s for name, s in self.bookings.kept.items() if name not in names}
        kept |= {name: places[name] for name in names & places.keys() if is_kept}
        self._change("keeping" if is_kept else "releasing", replace(self.bookings, kept=kept))

    def allow_removed(self) -> None:
        """Let the next filling book those who were removed."""
        booked = self.bookings.booked and replace(self.bookings.booked, removed=frozenset())
        self._change("putting them back", Bookings(booked, self.bookings.kept))

    def undo(self) -> None:
        if self.history and not self.job:
            self.bookings = self.history.pop()[1]

    def _change(self, label: str, new: Bookings) -> None:
        """A filling that another tab began knows nothing of this change, so it is dropped."""
        self.stop()
        self.history.append((label, self.bookings))
        self.bookings = new


def _identity(patient: Patient) -> tuple:
    """More than the id, which may be only a row's number."""
    case = patient.case
    return case.case_id, patient.label, case.procedure, case.surgeon, case.specialty, patient.due


def _hours(session: Session) -> tuple:
    return session.date, session.room, session.opens, session.closes
