"""What the wall board says of a day at one time. It names a case only if that is allowed."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass

from orasp.evaluation.outlook.forecast import outlook
from orasp.evaluation.outlook.going_home import Departure
from orasp.evaluation.simulation import CaseOutlook, simulate
from orasp.model.clock import MINUTES_PER_DAY, clock
from orasp.model.day import Day, has_begun_cases
from orasp.model.editing.moving import fits
from orasp.model.plan import Booking, Plan, open_rooms
from orasp.model.postings import postings
from orasp.model.records import ANY_SPECIALTY, Case, Room
from orasp.model.words import counted
from orasp.record.day_record import DayRecord
from orasp.record.editing import with_clock

NO_PLAN = "This day has no plan yet."
NO_DAY = "This day's list has to be corrected before it can be shown."
BROKEN = "The plan has to be corrected, so some times are missing or may change."
AS_PLANNED = "No real times are recorded, so the day is taken to have gone as planned."
AHEAD = "A recorded time is later than the clock, so the day is shown as at {}."


@dataclass(frozen=True)
class CaseLine:
    what: str
    when: str
    team: str
    is_urgent: bool


@dataclass(frozen=True)
class RoomCard:
    """`state` is running, due, waiting, held, done or empty. `rest` sums up the room's list."""

    name: str
    state: str
    running: CaseLine | None
    next: CaseLine | None
    rest: str
    held: str


@dataclass(frozen=True)
class Leaver:
    """Those who are free now share one row, and so do those with no cases."""

    person: str
    when: str
    spread: str = ""
    late_finishes: int | None = None


@dataclass(frozen=True)
class Wall:
    """Only text that is fit to show. `as_of` says how recent the facts behind it are."""

    date: datetime.date
    time: str
    notes: tuple[str, ...] = ()
    rooms: tuple[RoomCard, ...] = ()
    going_home: tuple[Leaver, ...] = ()
    as_of: str = ""
    posts: tuple[str, ...] = ()

    @property
    def is_running(self) -> bool:
        return any(room.running for room in self.rooms)


def wall(record: DayRecord, now: int, names_cases: bool = False) -> Wall:
    """The day at `now`, or at its last real time if that is later.

    The messages of checks and of the outlook quote case ids, so none is passed on.
    """
    record, time = with_clock(record, now), on_clock(now)
    assert record.date is not None
    day, _, plan, broken, late = record.present
    is_ahead, now = record.now != now, record.now or 0
    if day is None or plan is None:
        return Wall(record.date, time, (NO_PLAN if day else NO_DAY,))
    times = simulate(day, plan).cases if fits(day, plan) else {}
    view = _Rooms(day, plan, now, times, {b.case_id: b.start for b in late}, names_cases)
    leaving = () if broken else outlook(day, plan, now, is_underway=True).going_home
    measured = [time for actual in record.actuals.values() for time in actual.measured_times]
    is_assumed = not measured and has_begun_cases(day)
    notes = {BROKEN: broken, AS_PLANNED: is_assumed, AHEAD.format(on_clock(now)): is_ahead}
    return Wall(
        record.date,
        time,
        tuple(note for note, applies in notes.items() if applies),
        tuple(view.card(day.room_by_id[name]) for name in open_rooms(day, plan)),
        _leavers(leaving, now),
        f"Last real time: {on_clock(max(measured))}" if measured else "",
        tuple(str(posting) for posting in postings(day, plan) if now < posting.post.ends),
    )


def on_clock(minutes: float) -> str:
    return clock(round(minutes) % MINUTES_PER_DAY)


@dataclass(frozen=True)
class _Rooms:
    """`times` is empty if the plan cannot be simulated. `due` has the overdue cases' starts."""

    day: Day
    plan: Plan
    now: int
    times: Mapping[str, CaseOutlook]
    due: Mapping[str, int]
    names_cases: bool

    def card(self, room: Room) -> RoomCard:
        cases = self.day.case_by_id
        own = [b for b in self.plan.bookings if b.room == room.room_id]
        running = next((b for b in own if cases[b.case_id].is_running), None)
        to_come = [b for b in own if not cases[b.case_id].is_fixed_in_the_past]
        left = [running, *to_come] if running else to_come
        end = max((self.times[b.case_id].mean_end for b in left if self.times), default=None)
        held = self._held(room, bool(left), end)
        if running:
            state = "running"
        elif to_come:
            state = "due" if to_come[0].case_id in self.due else "waiting"
        else:
            state = "held" if held else "done" if own else "empty"
        rest = [f"{len(own) - len(left)} of {counted(len(own), 'case')} done"] if own else []
        rest += [f"list ends about {on_clock(end)}"] if end is not None else []
        return RoomCard(
            room.room_id,
            state,
            self._line(running) if running else None,
            self._line(to_come[0]) if to_come else None,
            " · ".join(rest),
            held,
        )

    def _line(self, booking: Booking) -> CaseLine:
        case = self.day.case_by_id[booking.case_id]
        what = case.specialty if case.specialty != ANY_SPECIALTY else "Case"
        if self.names_cases:
            what = f"{case.procedure or what} ({case.case_id})"
        what = " · ".join([what, *case.surgeons])
        return CaseLine(what, self._when(case, booking), _team(booking), case.start_by is not None)

    def _when(self, case: Case, booking: Booking) -> str:
        likely = self.times.get(case.case_id)
        if case.is_fixed_in_the_past:
            began = on_clock(booking.start)
            return f"{began} to about {on_clock(likely.mean_end)}" if likely else f"Since {began}"
        if case.case_id in self.due:
            return f"Next, was due at {on_clock(self.due[case.case_id])}"
        if likely:
            return f"Next at about {on_clock(likely.mean_start)}"
        return f"Next, planned for {on_clock(booking.start)}"

    def _held(self, room: Room, has_cases: bool, end: float | None) -> str:
        hold = next((hold for hold in self.plan.holds if hold.room == room.room_id), None)
        if hold is None or self.now >= room.closes:
            return ""
        if hold.start > max(self.now, end or 0):
            return f"Held for urgent cases from {on_clock(hold.start)}: {_team(hold)}"
        return f"{'Then held' if has_cases else 'Held'} for urgent cases: {_team(hold)}"


def _team(booking: Booking) -> str:
    directed = f", directed by {booking.supervisor}" if booking.supervisor else ""
    return booking.anesthesiologist + directed or "Needs no anesthesiologist"


def _leavers(departures: tuple[Departure, ...], now: int) -> tuple[Leaver, ...]:
    """The soonest first. Whoever is free and past the end of their shift has gone."""
    free, spare, timed = [], [], []
    for row in sorted(departures, key=lambda row: max(row.likely_time, now)):
        if row.late_time <= now:
            free += [row.person] if now < row.shift_end else []
        elif row.is_spare:
            spare.append(row.person)
        else:
            likely, early = (on_clock(max(t, now)) for t in (row.likely_time, row.early_time))
            late = on_clock(row.late_time)
            spread = f"{early} to {late}" if early != late else ""
            timed.append(Leaver(row.person, likely, spread, row.recent_late_finishes))
    rows = Leaver(", ".join(free), "free now"), *timed, Leaver(", ".join(spare), "no cases")
    return tuple(row for row in rows if row.person)
