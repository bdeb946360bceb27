"""The plan as calendar files, for the day and for each person."""

import datetime
import io
import json
import re
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from itertools import count
from uuid import UUID, uuid5
from zipfile import ZIP_DEFLATED, ZipFile
from zoneinfo import ZoneInfo

from icalendar import Calendar, Event, Timezone
from tzlocal import get_localzone_name

from orasp.evaluation.simulation import evaluate
from orasp.handouts.lists import TOGETHER
from orasp.handouts.notices import warnings
from orasp.model.day import Day
from orasp.model.errors import InputError, Problem
from orasp.model.held_time import HELD_FOR, Stretch, shown_rows, stretches
from orasp.model.options import zone_name
from orasp.model.plan import HELD, POST, Booking, Plan
from orasp.model.postings import postings
from orasp.model.posts import post_row
from orasp.model.replanning.identity import described
from orasp.model.words import quoted

# Changing this, or what goes into an id, would double the events that people have imported.
_IDS = UUID("6f1d0c52-8a0b-4b5e-9d53-0e7c3a41b9a7")
_ORGANIZER = "mailto:noreply@orasp.invalid"  # a published event must have one
_CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029]+")
_SEQUENCE_EPOCH = 1_735_689_600  # 2025, so that seconds fit a sequence's 31 bits until 2093
_last_sequence = 0


def next_sequence() -> int:
    """A number above that of any earlier calendar, whether or not its plan was published."""
    global _last_sequence
    _last_sequence = max(_last_sequence + 1, int(time.time()) - _SEQUENCE_EPOCH)
    return _last_sequence


def local_zone() -> str:
    """This computer's time zone, or "" if it has no known name."""
    with suppress(LookupError, ValueError, OSError):
        if name := zone_name(get_localzone_name()):
            return name
    return "" if time.timezone or time.daylight else "UTC"


def calendar_zone(day: Day, time_zone: str = "") -> str:
    """The given zone, or the day's, or this computer's. Raises `InputError` if there is none."""
    if found := time_zone or day.options.time_zone or local_zone():
        return found
    message = "A calendar needs the time zone, and this computer's is not known."
    raise InputError([Problem(message, "Give it (--time-zone America/Chicago).")])


def calendar_date(day: Day, date: datetime.date | None = None) -> datetime.date:
    """The given date, or else the day's own. Raises `InputError` if there is neither."""
    if found := date or day.date:
        return found
    message = "A calendar needs the date, and the list has none, or one that reads two ways."
    raise InputError([Problem(message, "Give the date (--date 2026-01-31).")])


def people(day: Day, plan: Plan, earlier: Sequence[Plan] = ()) -> list[str]:
    """Everyone who has or had a case, held time or a post: staff first, then surgeons."""
    bookings = [row for own in (_in_full(day, plan), *earlier) for row in _rows(own)]
    staff = {name for b in bookings for name in (b.anesthesiologist, b.supervisor) if name}
    surgeons = {name for booking in bookings for name in _surgeons(day, booking)}
    return [*sorted(staff), *sorted(surgeons - staff)]


def day_calendar(
    day: Day,
    plan: Plan,
    *,
    date: datetime.date | None = None,
    version: int | None = None,
    person: str = "",
    procedures: bool = False,
    earlier: Sequence[Plan] = (),
    sequence: int | None = None,
    time_zone: str = "",
    outdated: str = "",
) -> bytes:
    """One event a case, held room or post, of the whole day or of one `person`.

    `date` and `time_zone` override the day's own. Each event's `sequence` is by default `version`.
    A case of the `earlier` plans, oldest first, that no longer belongs is marked cancelled.
    Each event carries the printed sheet's warnings. `outdated` says why the plan is out of date.
    Raises `InputError` without a date, or if the person has no case.
    """
    if person and person not in (known := people(day, plan, earlier)):
        message = f"'{person}' has no case in this plan."
        raise InputError([Problem(message, f"Choose one of {quoted(known)}.")])
    edition = _Edition.of(day, plan, date, version, procedures, earlier, sequence, time_zone)
    return edition.marked(day, plan, outdated).calendar(person)


def calendars_zip(
    day: Day,
    plan: Plan,
    *,
    date: datetime.date | None = None,
    version: int | None = None,
    procedures: bool = False,
    earlier: Sequence[Plan] = (),
    sequence: int | None = None,
    time_zone: str = "",
    outdated: str = "",
) -> bytes:
    """A zip of each person's `day_calendar`."""
    edition = _Edition.of(day, plan, date, version, procedures, earlier, sequence, time_zone)
    edition = edition.marked(day, plan, outdated)
    names = people(day, plan, earlier)
    with ZipFile(content := io.BytesIO(), "w", ZIP_DEFLATED) as archive:
        for person, file in zip(names, _distinct_files(edition.date, names), strict=True):
            archive.writestr(file, edition.calendar(person))
    return content.getvalue()


def file_stem(date: datetime.date, person: str = "") -> str:
    """Safe on every system, whatever the name holds."""
    return "-".join([date.isoformat(), *re.findall(r"\w+", person[:50])])


def _in_full(day: Day, plan: Plan) -> Plan:
    posts = tuple(post_row(post, name) for post, name in postings(day, plan) if name)
    return replace(described(day, plan), posts=posts)


def _rows(plan: Plan) -> list[Booking]:
    return [*shown_rows(plan), *plan.posts]


def _distinct_files(date: datetime.date, names: Iterable[str]) -> Iterator[str]:
    taken: set[str] = set()
    for name in names:
        stems = (file_stem(date, name) + f"-{k}" * (k > 1) for k in count(1))
        stem = next(stem for stem in stems if stem.casefold() not in taken)
        taken.add(stem.casefold())
        yield f"{stem}.ics"


def _surgeons(day: Day, booking: Booking) -> tuple[str, ...]:
    """As the booking remembers them, since its case may have changed or gone."""
    if booking.traits:
        return tuple(filter(None, map(str.strip, booking.traits.surgeon.split("|"))))
    case = day.case_by_id.get(booking.case_id)
    return case.surgeons if case else ()


@cache
def _zone_rules(name: str, year: int) -> Timezone:
    """With the years on either side, for programs that keep the first rules that they meet."""
    year = min(max(year, datetime.MINYEAR + 2), datetime.MAXYEAR - 3)
    first, last = datetime.date(year - 1, 1, 1), datetime.date(year + 2, 1, 1)
    return Timezone.from_tzinfo(ZoneInfo(name), name, first, last)


def _text(text: str) -> str:
    """iCalendar can escape a line feed, but no other control character."""
    return _CONTROLS.sub(" ", text)


@dataclass(frozen=True)
class _Edition:
    """What all the calendars of one version share. `ends` are as expected."""

    day: Day
    plan: Plan
    date: datetime.date
    version: int
    procedures: bool
    earlier: Sequence[Plan]
    ends: dict[str, float]
    held: dict[str, Stretch]
    sequence: int
    zone: str
    notices: Sequence[str] = ()
    is_outdated: bool = False

    @classmethod
    def of(
        cls,
        day: Day,
        plan: Plan,
        date: datetime.date | None,
        version: int | None,
        procedures: bool,
        earlier: Sequence[Plan],
        sequence: int | None,
        time_zone: str,
    ) -> "_Edition":
        date, zone = calendar_date(day, date), calendar_zone(day, time_zone)
        ends = {name: outlook.mean_end for name, outlook in evaluate(day, plan).cases.items()}
        plan, version = _in_full(day, plan), version or 0
        held, sequence = stretches(day, plan), sequence or version
        return cls(day, plan, date, version, procedures, earlier, ends, held, sequence, zone)

    def marked(self, day: Day, plan: Plan, outdated: str) -> "_Edition":
        return replace(self, notices=warnings(day, plan, outdated), is_outdated=bool(outdated))

    def calendar(self, person: str) -> bytes:
        calendar = Calendar()
        calendar.add("version", "2.0")
        calendar.add("prodid", "-//orasp//orasp//EN")
        calendar.add("method", "PUBLISH")
        calendar.add_component(_zone_rules(self.zone, self.date.year))
        current = self._own(self.plan, person)
        before = {k: b for plan in self.earlier for k, b in self._own(plan, person).items()}
        for name, booking in current.items():
            in_room = self._held if name in self.held else self._planned
            make = self._post if booking in self.plan.posts else in_room
            calendar.add_component(self._with_notices(make(booking, person)))
        for name, booking in before.items():
            if name not in current:
                calendar.add_component(self._cancelled(booking, person))
        return calendar.to_ical()

    def _with_notices(self, event: Event) -> Event:
        """A calendar has no head, so each event says what a sheet does there."""
        if self.notices:
            lines = [*filter(None, [event.pop("description", "")]), *self.notices]
            event.add("description", _text("\n".join(lines)))
        if self.is_outdated:
            event.add("summary", f"OUT OF DATE: {event.pop('summary')}")
        return event

    def _own(self, plan: Plan, person: str) -> dict[str, Booking]:
        return {
            b.case_id: b
            for b in _rows(plan)
            if not person or person in (b.anesthesiologist, b.supervisor, *_surgeons(self.day, b))
        }

    def _planned(self, booking: Booking, person: str) -> Event:
        case = self.day.case_by_id[booking.case_id]
        start = booking.start if case.actual_start is None else case.actual_start
        event = self._event(booking, person, start, self.ends[case.case_id], "CONFIRMED")
        procedure = case.procedure if self.procedures else ""
        verb = "Supervise " if person and person == booking.supervisor else ""
        heading = f"{verb}{booking.room}: case {case.case_id}"
        event.add("summary", _text(", ".join(filter(None, (heading, procedure)))))
        return self._with_people(event, booking, TOGETHER.join(case.surgeons))

    def _held(self, hold: Booking, person: str) -> Event:
        stretch = self.held[hold.case_id]
        event = self._event(hold, person, stretch.start, stretch.end, "CONFIRMED")
        verb = "Supervise " if person and person == hold.supervisor else ""
        event.add("summary", _text(f"{verb}{hold.room}: {HELD_FOR.lower()}"))
        return self._with_people(event, hold)

    def _post(self, row: Booking, person: str) -> Event:
        post = self.day.post_by_id[row.case_id.removeprefix(POST)]
        event = self._event(row, person, post.starts, post.ends, "CONFIRMED")
        event.add("summary", _text(f"Post {post.post_id}: {row.anesthesiologist}"))
        return event

    def _with_people(self, event: Event, booking: Booking, surgeons: str = "") -> Event:
        details = {
            "Surgeon": surgeons,
            "Anesthesia": booking.anesthesiologist or "none",
            "Supervisor": booking.supervisor,
            "Plan version": self.version,
        }
        lines = [f"{label}: {value}" for label, value in details.items() if value]
        event.add("description", _text("\n".join([*lines, "The end is an estimate."])))
        return event

    def _cancelled(self, booking: Booking, person: str) -> Event:
        event = self._event(booking, person, booking.start, booking.start, "CANCELLED")
        name = booking.case_id
        why = (
            "No longer yours"
            if any(row.case_id == name for row in _rows(self.plan))
            else "Cancelled"
        )
        what = f"held time in {booking.room}" if name.startswith(HELD) else f"case {name}"
        what = f"post {name.removeprefix(POST)}" if name.startswith(POST) else what
        event.add("summary", _text(f"{why}: {what}"))
        return event

    def _event(self, booking: Booking, person: str, start: int, end: float, status: str) -> Event:
        """A person's ids are their own, so that to cancel theirs leaves everyone else's."""
        midnight = datetime.datetime.combine(self.date, datetime.time())
        event = Event()
        event.add("uid", str(uuid5(_IDS, json.dumps([str(self.date), booking.case_id, person]))))
        event.add("sequence", self.sequence)
        event.add("organizer", _ORGANIZER, {"CN": "Surgery schedule"})
        event.add("dtstamp", datetime.datetime.now(datetime.UTC))
        for name, minutes in (("dtstart", start), ("dtend", max(round(end), start + 1))):
            event.add(name, midnight + datetime.timedelta(minutes=minutes), {"TZID": self.zone})
        event.add("location", _text(booking.room or booking.case_id.removeprefix(POST)))
        event.add("status", status)
        return event
