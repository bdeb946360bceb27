"""The patients who wait, and the sessions that they could go to."""

import datetime
from dataclasses import dataclass, field

from orasp.model.errors import Origin
from orasp.model.options import Options
from orasp.model.records import ANY_SPECIALTY, Case


@dataclass(frozen=True, kw_only=True)
class Patient:
    """A case that should be done by `due`, and was `listed` on a date. Priority 1 comes first.

    With a `date` and the case's `room`, it is booked already, and stays. `label` is what tells a
    booking clerk who it is, where the case's id does not. Where a list gives only the
    `weeks_waiting`, `listed` is counted back from the first session, and serves only for the order.
    """

    case: Case
    due: datetime.date | None = None
    listed: datetime.date | None = None
    weeks_waiting: float | None = None
    priority: int | None = None
    ready: bool = True
    date: datetime.date | None = None
    label: str = ""

    @property
    def case_id(self) -> str:
        return self.case.case_id

    @property
    def is_booked(self) -> bool:
        return bool(self.date and self.case.room)

    @property
    def need(self) -> tuple[datetime.date, float, datetime.date]:
        """Lower comes first: the earliest due, then the priority, then the longest wait."""
        never = datetime.date.max
        priority = float("inf") if self.priority is None else self.priority
        return self.due or never, priority, self.listed or never


@dataclass(frozen=True, kw_only=True)
class Session:
    """A room's hours on a date. `specialty` may join several with `|`, and a blank is any."""

    date: datetime.date
    room: str
    opens: int
    closes: int
    specialty: str = ""
    surgeon: str = ""
    turnover_min: float = 0
    origin: Origin = field(default=Origin("sessions"), compare=False, repr=False)

    @property
    def minutes(self) -> int:
        return self.closes - self.opens

    def takes(self, case: Case) -> bool:
        """A case of its surgeon, or of its specialty if either names no surgeon."""
        if self.surgeon and case.surgeons:
            return not _names(self.surgeon).isdisjoint(_names(case.surgeon))
        is_any = not self.specialty or case.specialty in ("", ANY_SPECIALTY)
        return is_any or case.specialty.casefold() in _names(self.specialty)


def by_time(session: Session) -> tuple:
    """A sort key."""
    return session.date, session.opens, session.room


def _names(text: str) -> set[str]:
    return {name.strip().casefold() for name in text.split("|")}


@dataclass(frozen=True, kw_only=True)
class WaitingList:
    """`options` say how durations are drawn, and `warnings` what was assumed in reading."""

    patients: tuple[Patient, ...]
    sessions: tuple[Session, ...]
    options: Options = field(default_factory=Options)
    warnings: tuple[str, ...] = field(default=(), compare=False)
