"""Cases, rooms, people and equipment: the rows of a day's tables.

Durations are minutes, times are minutes after midnight and rates are per hour.
A cost of `None` stands for the day's rate.
"""

import math
from dataclasses import dataclass, field
from statistics import NormalDist

from orasp.model.clock import hours_text
from orasp.model.errors import Origin
from orasp.model.limits import MAX_MINUTES

DAY_START = 8 * 60
DAY_END = 16 * 60
MIDDAY = 13 * 60
HALF_DAYS = ("", "am", "pm")
POSITIONS = ("first", "", "last")
ROLES = ("physician", "nurse", "resident")
ANESTHESIA = ("", "none", "physician")
URGENT_USES = ("", "no", "held")  # of a room
ANY_SPECIALTY = "All"  # of cases whose list names none


@dataclass(frozen=True, kw_only=True)
class Case:
    """One operation. `room`, `anesthesiologist`, `supervisor` and `start` are as booked.

    `samples` are equally likely durations from a case log, in rising order.
    `source` says where the estimate came from. `elapsed_min` is set once the case has begun
    and is fixed; its samples then always apply.

    `surgeon` may join several names with `|`. `position` is `first` or `last` in its room.
    A surgeon's cases run in rising `list_order`, and a room's in rising `room_order`.
    `anesthesia` is `none` if the case needs nobody, or `physician`.
    It should really start by `start_by`, and is called off on the day with `cancel_chance`.
    `session` holds it to the morning (`am`) or the afternoon (`pm`).
    """

    case_id: str
    specialty: str
    mean_min: float
    sd_min: float
    low_min: float | None = None
    high_min: float | None = None
    procedure: str = ""
    surgeon: str = ""
    waiting_cost: float | None = None
    pin_room: str = ""
    pin_anesthesiologist: str = ""
    earliest_start: int | None = None
    latest_start: int | None = None
    room: str = ""
    anesthesiologist: str = ""
    start: int | None = None
    actual_start: int | None = None
    actual_end: int | None = None
    elapsed_min: float | None = None
    position: str = ""
    list_order: int | None = None
    room_order: int | None = field(default=None, repr=False)
    equipment: tuple[str, ...] = ()
    anesthesia: str = ""
    supervisor: str = ""
    pin_supervisor: str = ""
    recovery_min: float | None = None
    start_by: int | None = None
    cancel_chance: float | None = None
    session: str = ""
    samples: tuple[float, ...] = field(default=(), repr=False)
    source: str = field(default="", compare=False, repr=False)
    has_own_id: bool = field(default=True, compare=False, repr=False)
    origin: Origin = field(default=Origin("cases"), compare=False, repr=False)

    @property
    def is_fixed_in_the_past(self) -> bool:
        return self.elapsed_min is not None

    @property
    def is_running(self) -> bool:
        return self.is_fixed_in_the_past and bool(self.samples)

    @property
    def real_min(self) -> int | None:
        """How long a case that has ended really took. The next may cut its `mean_min` short."""
        if self.is_fixed_in_the_past and not self.samples and self.actual_end is not None:
            return self.actual_end - (self.actual_start or 0)
        return None

    @property
    def surgeons(self) -> tuple[str, ...]:
        return _names(self.surgeon)

    @property
    def half_day(self) -> tuple[int, int]:
        """The starts that its `session` leaves it in a whole day. Its own times come first."""
        times = [time for time in (self.start, self.latest_start) if time is not None]
        if self.session == "am" and max(self.start or 0, self.earliest_start or 0) < MIDDAY:
            return 0, MIDDAY - 1
        is_afternoon = self.session == "pm" and min(times, default=MIDDAY) >= MIDDAY
        return MIDDAY * is_afternoon, MAX_MINUTES

    @property
    def needs_anesthesia(self) -> bool:
        return self.anesthesia != "none"

    def lognormal(self) -> tuple[float, float]:
        """Mean and standard deviation of the logarithm of the duration."""
        variance = math.log1p((self.sd_min / self.mean_min) ** 2)
        return math.log(self.mean_min) - variance / 2, math.sqrt(variance)

    def support(self, percentile: float) -> tuple[float, float]:
        """Shortest and longest duration: as given, else percentiles of samples or lognormal."""
        mu, sigma = self.lognormal()
        reach = sigma * NormalDist().inv_cdf(1 - percentile / 100)
        low, high = round(math.exp(mu - reach), 6), round(math.exp(mu + reach), 6)
        if self.samples:
            rank = int(len(self.samples) * percentile / 100)
            low, high = self.samples[rank], self.samples[-1 - rank]
        low, high = min(low, self.mean_min), max(high, self.mean_min)
        return (
            low if self.low_min is None else self.low_min,
            high if self.high_min is None else self.high_min,
        )


@dataclass(frozen=True, kw_only=True)
class Block:
    """A session: hours in which a specialty's cases may be planned to start.

    A blank `specialty` is any. With a `surgeon` it is theirs, and `|` may join several names.
    A blank `turnover_min` is the room's. One that `is_exception` is no session: it only lets a
    case start where it is already booked, or late.
    """

    specialty: str
    opens: int
    closes: int
    surgeon: str = ""
    turnover_min: float | None = None
    is_exception: bool = field(default=False, repr=False)
    origin: Origin = field(default=Origin("blocks"), compare=False, repr=False)

    @property
    def surgeons(self) -> tuple[str, ...]:
        return _names(self.surgeon)

    @property
    def half(self) -> str:
        """`am` or `pm`. Blank if it reaches over an hour into both."""
        if self.opens < MIDDAY - 60 and self.closes > MIDDAY + 60:
            return ""
        return "am" if self.opens + self.closes < 2 * MIDDAY else "pm"

    def admits(self, case: Case) -> bool:
        """By surgeon, or by specialty if either names no surgeon."""
        if case.session and self.half not in ("", case.session) and not self.is_exception:
            return False
        if self.surgeon and case.surgeons:
            return not set(self.surgeons).isdisjoint(case.surgeons)
        return self.specialty in ("", case.specialty)


@dataclass(frozen=True, kw_only=True)
class Room:
    """An operating room. With no `specialties` it takes every case, within any `blocks`.

    `urgent` is `no` if it takes no urgent case, or `held` if it is kept open and staffed for them.
    It has one turnover for the day: the longest of its sessions', if they give any.
    """

    room_id: str
    specialties: tuple[str, ...] = ()
    opens: int = DAY_START
    closes: int = DAY_END
    turnover_min: float = 0
    must_open: bool = False
    available: bool = True
    fixed_cost: float | None = None
    overtime_cost: float | None = None
    idle_cost: float | None = None
    blocks: tuple[Block, ...] = ()
    zone: str = ""
    urgent: str = ""
    origin: Origin = field(default=Origin("rooms"), compare=False, repr=False)

    def __post_init__(self) -> None:
        if self.blocks:
            given = (block.turnover_min for block in self.blocks)
            longest = max(self.turnover_min if own is None else own for own in given)
            object.__setattr__(self, "turnover_min", longest)

    def covers(self, specialty: str) -> bool:
        return not self.specialties or specialty in self.specialties

    def windows(self, case: Case) -> list[tuple[int, int]]:
        """The spans in which the room lets a case be planned to start, with both ends included."""
        if case.is_fixed_in_the_past or not (self.blocks or case.session):
            return [(self.opens, self.closes)]
        since, until = case.half_day
        if not self.blocks:
            first, last = max(since, self.opens), min(until, self.closes)
            return [(first, last)] if first <= last else []
        spans: list[tuple[int, int]] = []
        for block in sorted(self.blocks, key=lambda block: block.opens):
            first, last = max(block.opens, self.opens), min(block.closes - 1, self.closes)
            if not (block.half or block.is_exception):
                first, last = max(first, since), min(last, until)
            if block.admits(case) and first <= last:
                if spans and first <= spans[-1][1] + 1:
                    first, last = spans[-1][0], max(last, spans.pop()[1])
                spans.append((first, last))
        return spans


@dataclass(frozen=True, kw_only=True)
class Anesthesiologist:
    """Someone on `regular` duty or `on-call`. With no `specialties` they take every case.

    A `nurse` who is not `independent`, or a `resident`, is directed by a `physician`, who may
    direct `max_rooms` cases at once. `leave_order` is the department's own order of going home.
    One who `must_leave` gets no case that is planned to end after their shift. `post` is a duty
    outside the list that the roster gives them. Of the last weeks, `recent_work_min` are their
    minutes in cases on an average working day, and `recent_late_finishes` the days they stayed on.
    """

    anesthesiologist_id: str
    specialties: tuple[str, ...] = ()
    duty: str = "regular"
    shift_start: int = DAY_START
    shift_end: int = DAY_END
    must_call: bool = False
    available: bool = True
    call_cost: float | None = None
    overtime_cost: float | None = None
    idle_cost: float | None = None
    role: str = "physician"
    max_rooms: int = 4
    independent: bool = False
    leave_order: int | None = None
    must_leave: bool = False
    post: str = ""
    recent_work_min: float | None = None
    recent_late_finishes: int | None = None
    origin: Origin = field(default=Origin("anesthesiologists"), compare=False, repr=False)

    @property
    def needs_direction(self) -> bool:
        return self.role == "resident" or (self.role == "nurse" and not self.independent)

    @property
    def can_direct(self) -> bool:
        return self.role == "physician" and self.max_rooms > 0

    @property
    def on_call(self) -> bool:
        return self.duty == "on-call"

    def covers(self, specialty: str) -> bool:
        return not self.specialties or specialty in self.specialties


@dataclass(frozen=True, kw_only=True)
class Surgeon:
    """A surgeon's hours: no case is planned before `starts`, and work past `ends` is overtime.

    Their next case, if in another room, may start `overlap_min` before the last one ends.
    """

    surgeon: str
    starts: int | None = None
    ends: int | None = None
    overlap_min: float | None = None
    origin: Origin = field(default=Origin("surgeons"), compare=False, repr=False)


@dataclass(frozen=True, kw_only=True)
class Equipment:
    """A kind of equipment. A case holds a unit from its real start to its end plus the turnover."""

    equipment_id: str
    units: int = 1
    turnover_min: float = 0
    origin: Origin = field(default=Origin("equipment"), compare=False, repr=False)


@dataclass(frozen=True, kw_only=True)
class Urgent:
    """Cases that are not yet known. A blank `specialty` may use any room and person.

    A Poisson number with mean `per_day` is called between `since` and `until`, which a table heads
    `from` and `until`. Each is due `within_min` after its call.
    """

    specialty: str = ""
    per_day: float
    mean_min: float = 90
    sd_min: float = 60
    within_min: float = 360
    since: int = DAY_START
    until: int = DAY_END
    origin: Origin = field(default=Origin("urgent"), compare=False, repr=False)

    def suits(self, record: Room | Anesthesiologist) -> bool:
        if isinstance(record, Room) and record.urgent == "no":
            return False
        return record.available and (not self.specialty or record.covers(self.specialty))


@dataclass(frozen=True, kw_only=True)
class Post:
    """A duty outside the list, such as the labor ward. It takes one person for its hours.

    A blank `role` or `specialty` fits anybody.
    """

    post_id: str
    starts: int = DAY_START
    ends: int = DAY_END
    role: str = ""
    specialty: str = ""
    origin: Origin = field(default=Origin("posts"), compare=False, repr=False)

    def fits(self, person: Anesthesiologist) -> bool:
        is_able = self.role in ("", person.role) and (
            not self.specialty or person.covers(self.specialty)
        )
        return is_able and person.available and person.shift_start <= self.starts < person.shift_end

    def overlaps(self, start: float, end: float) -> bool:
        return start < self.ends and self.starts < end


def _names(text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, map(str.strip, text.split("|")))))


def working_hours(record: Room | Anesthesiologist) -> str:
    if isinstance(record, Room):
        return hours_text(record.opens, record.closes)
    return hours_text(record.shift_start, record.shift_end)


def own_or_usual(own: float | None, usual: float) -> float:
    """A row's own cost, or the day's if it gives none."""
    return usual if own is None else own
