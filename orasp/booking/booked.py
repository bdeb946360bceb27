"""Who is booked where, and what follows: each session's figures, and who is left out and why."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from orasp.booking.overrun import Durations, minutes_needed
from orasp.booking.waiting_list import Patient, Session, WaitingList, by_time
from orasp.model.clock import clock
from orasp.model.words import counted, first_few, surgeon_named


class Filled(NamedTuple):
    """A session's patients in order, each with a start. `spare_min` is from the mean end on."""

    session: Session
    patients: tuple[Patient, ...]
    starts: tuple[int, ...]
    chance_overrun: float
    spare_min: float


class Left(NamedTuple):
    """A patient who is not booked. `needs_min` is the shortest session that could take them."""

    patient: Patient
    reason: str
    misses_date: bool
    needs_min: int


@dataclass(frozen=True, eq=False)
class Booked:
    """`places` has each booked patient's session, by case id. It `was_stopped` if cut short."""

    waiting: WaitingList
    chance: float
    places: Mapping[str, Session]
    removed: frozenset[str] = frozenset()
    was_stopped: bool = False

    def with_patient(self, case_id: str, session: Session) -> "Booked":
        return replace(
            self, places={**self.places, case_id: session}, removed=self.removed - {case_id}
        )

    def without_patient(self, case_id: str) -> "Booked":
        places = {name: session for name, session in self.places.items() if name != case_id}
        return replace(self, places=places, removed=self.removed | {case_id})

    @cached_property
    def last_date(self) -> datetime.date:
        return max((session.date for session in self.waiting.sessions), default=datetime.date.min)

    @cached_property
    def sessions(self) -> tuple[Filled, ...]:
        """In order of time."""
        lists: dict[Session, list[Patient]] = {session: [] for session in self.waiting.sessions}
        for patient in self.waiting.patients:
            if session := self.places.get(patient.case_id):
                lists[session].append(patient)
        order = sorted(lists, key=by_time)
        return tuple(self._filled(session, lists[session]) for session in order)

    def _filled(self, session: Session, patients: list[Patient]) -> Filled:
        """Booked starts stay. The others follow them, the longest first."""

        def told(patient: Patient) -> int | None:
            return patient.case.start if patient.is_booked else None

        patients.sort(
            key=lambda p: (
                told(p) is None,
                told(p),
                p.case.position != "first",
                p.case.position == "last",
                -p.case.mean_min,
            )
        )
        starts, time, step = [], float(session.opens), self.waiting.options.start_step
        for patient in patients:
            rounded = min(max(int(time // step * step), session.opens), session.closes - 1)
            starts.append(rounded if (own := told(patient)) is None else own)
            time = max(time, starts[-1]) + patient.case.mean_min + session.turnover_min
        cases = [patient.case for patient in patients]
        work = sum(c.mean_min for c in cases) + session.turnover_min * max(len(cases) - 1, 0)
        chance = 0.0
        if cases:
            durations = Durations(cases, self.waiting.options, session.minutes)
            chance = durations.overrun(range(len(cases)), session.minutes, session.turnover_min)
        return Filled(session, tuple(patients), tuple(starts), chance, session.minutes - work)

    def date_of(self, patient: Patient) -> datetime.date | None:
        """When they are booked, also where that is in none of the sessions."""
        if session := self.places.get(patient.case_id):
            return session.date
        return patient.date if patient.is_booked else None

    def is_due(self, patient: Patient) -> bool:
        """By the last session's date."""
        return patient.due is not None and patient.due <= self.last_date

    @cached_property
    def due(self) -> list[Patient]:
        """Those who are due and could be booked."""
        return [p for p in self.waiting.patients if self.is_due(p) and (p.ready or p.is_booked)]

    @cached_property
    def booked_late(self) -> list[Patient]:
        return [p for p in self.due if (date := self.date_of(p)) and p.due and date > p.due]

    @property
    def due_in_time(self) -> int:
        return sum(self.date_of(patient) is not None for patient in self.due) - len(
            self.booked_late
        )

    @property
    def booked(self) -> list[Patient]:
        return [patient for patient in self.waiting.patients if self.date_of(patient)]

    @cached_property
    def left(self) -> tuple[Left, ...]:
        """In order of need, so those who will miss their date come first."""
        longest: dict[tuple[str, str], int] = {}
        found = []
        for patient in sorted(self.waiting.patients, key=lambda patient: patient.need):
            if not self.date_of(patient):
                case, sessions = patient.case, self.waiting.sessions
                if (key := (case.surgeon, case.specialty)) not in longest:
                    longest[key] = max((s.minutes for s in sessions if s.takes(case)), default=0)
                needs = minutes_needed(case, self.waiting.options, self.chance)
                reason = self._reason(patient, needs, longest[key])
                found.append(Left(patient, reason, self.is_due(patient), needs))
        return tuple(found)

    def _reason(self, patient: Patient, needs: int, longest: int) -> str:
        case = patient.case
        whose = " and ".join(map(surgeon_named, case.surgeons)) or case.specialty
        if not patient.ready:
            return "Not ready to be booked"
        if patient.case_id in self.removed:
            return "Removed by hand"
        if not longest:
            return f"No session is for {whose}"
        if needs > longest:
            return f"Needs a session of {needs} minutes, and the longest for {whose} has {longest}"
        return f"The sessions for {whose} have no room within the chance of overrun"

    def additions(self, session: Session) -> list[tuple[Patient, float]]:
        """Who could go into a session, in order of need, each with its chance of overrun then."""
        own = next(filled.patients for filled in self.sessions if filled.session == session)
        others = [
            row.patient
            for row in self.left
            if row.patient.ready and session.takes(row.patient.case)
        ]
        if not others:
            return []
        durations = Durations(
            [p.case for p in (*own, *others)], self.waiting.options, session.minutes
        )
        load = durations.load_of(range(len(own)))
        chances = durations.overruns_with(load, session.minutes, session.turnover_min)
        return list(zip(others, chances[len(own) :].tolist(), strict=True))

    @property
    def notes(self) -> list[str]:
        notes = [
            f"{own.session.room} on {own.session.date} from {clock(own.session.opens)} overruns on "
            f"{own.chance_overrun:.0%} of days, past the limit, so it gets no more."
            for own in self.sessions
            if own.chance_overrun > self.chance + 1e-4
        ]
        if others := [p.case_id for p in self.booked if p.case_id not in self.places]:
            count = counted(len(others), "booking")
            notes.append(
                f"{count} in none of these sessions, and left as booked: {first_few(others)}."
            )
        if self.was_stopped:
            notes.append("The search was stopped, so more patients might fit.")
        return notes
