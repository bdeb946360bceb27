"""Sessions from rows with dates, or with weekdays between two dates."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, timedelta
from itertools import pairwise
from statistics import median

from orasp.booking.waiting_list import Session
from orasp.files.meaning import values
from orasp.files.meaning.cell_words import is_placeholder
from orasp.files.meaning.dates import weekday_of
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.findings import Findings
from orasp.files.meaning.role_words import bare_name
from orasp.files.meaning.rows.blocks import with_night_ends, with_owners
from orasp.files.meaning.rows.case_rows import without_placeholders
from orasp.files.meaning.rows.clocks import with_afternoons
from orasp.files.meaning.rows.half_days import with_half_days
from orasp.files.meaning.tables import Row
from orasp.files.waiting.dating import date_in
from orasp.model.clock import MINUTES_PER_DAY, clock
from orasp.model.errors import InputError, Origin, Problem, refuse
from orasp.model.proposals import TURNOVER
from orasp.model.words import counted

MAX_DAYS = 731  # over which weekly sessions are repeated
_TITLE = re.compile(r"^(mr|mrs|ms|miss|mx|dr|prof|professor)\b\.? ?", re.IGNORECASE)


class DatesNeeded(InputError):
    """The sessions repeat each week, and the first or the last date to fill is not known."""


def session_rows(table: Extract, rooms: Sequence[Row], findings: Findings) -> list[Row]:
    table = with_owners(with_half_days(without_placeholders(table), rooms))
    table = with_afternoons(table.with_cells(opens=table.column("opens")), "opens", "closes")
    findings.warnings += table.warnings
    return list(with_night_ends(table, findings).records())


def sessions_of(
    rows: Sequence[Row],
    span: tuple[date | None, date | None],
    turnovers: Mapping[str, float],
    findings: Findings,
) -> list[Session]:
    """`turnovers` are by room, without its letter case. That of "" is the log's."""
    sessions, bare, unnamed = [], [], Counter[date]()
    stated = [_turnover(row, turnovers, findings) for row in rows]
    known = [minutes for minutes in stated if minutes is not None]
    usual = round(median(known) if known else turnovers.get("", TURNOVER))
    for (origin, cells), turnover in zip(rows, stated, strict=True):
        days = _days(origin, cells, *span, findings)
        if not days or not (hours := _hours(origin, cells, findings)):
            continue
        for day in days:
            unnamed[day] += not cells.get("room_id")
            session = Session(
                date=day,
                room=cells.get("room_id") or f"Room {unnamed[day]}",
                opens=hours[0],
                closes=hours[1],
                specialty="" if is_placeholder(own := cells.get("specialty", "")) else own,
                surgeon=cells.get("surgeon", ""),
                turnover_min=usual if turnover is None else turnover,
                origin=origin,
            )
            sessions.append(session)
            bare += [origin.file] * (turnover is None)
    if bare:
        findings.warnings.append(
            f"{bare[0]} gives no turnover for {counted(len(bare), 'session')}, so {usual} minutes "
            "are assumed between cases. A column turnover_min can give another."
        )
    findings.problems += _overlaps(sessions)
    return sessions


def _turnover(row: Row, turnovers: Mapping[str, float], findings: Findings) -> float | None:
    origin, cells = row
    if not (text := cells.get("turnover_min")):
        return turnovers.get(room.casefold()) if (room := cells.get("room_id")) else None
    minutes = findings.value(values.minutes, text, origin, "turnover_min")
    if minutes is not None and not 0 <= minutes <= MINUTES_PER_DAY:
        remedy = "Give the minutes between two cases, such as 15."
        findings.problems.append(Problem(f"It is {text[:60]}.", remedy, origin, "turnover_min"))
    return minutes


def _days(
    origin: Origin,
    cells: Mapping[str, str],
    first: date | None,
    last: date | None,
    findings: Findings,
) -> list[date]:
    if day := date_in(cells.get("date", "")):
        return [day] if (first or day) <= day <= (last or day) else []
    if (weekday := weekday_of(cells.get("weekday", ""))) is None:
        if not any(problem.origin == origin for problem in findings.problems):
            remedy = "Give it a date, or a weekday such as Monday."
            findings.problems.append(Problem("The session has no day.", remedy, origin, "date"))
        return []
    return [day for day in days_between(first, last, origin.file) if day.weekday() == weekday]


def days_between(first: date | None, last: date | None, label: str) -> list[date]:
    if first is None or last is None:
        remedy = "Choose the first and the last date to fill (--from DATE --to DATE)."
        raise DatesNeeded(
            [Problem("The sessions do not say which weeks to fill.", remedy, Origin(label))]
        )
    if (count := (last - first).days + 1) > MAX_DAYS:
        refuse([Problem(f"{first} to {last} is over two years.", "Fill a shorter time.")])
    return [first + timedelta(k) for k in range(count)]


def _hours(origin: Origin, cells: Mapping[str, str], findings: Findings) -> tuple[int, int] | None:
    start, end = values.time_range(cells.get("opens", ""))
    times = []
    for column, text in (("opens", start), ("closes", cells.get("closes") or end)):
        if not text:
            remedy = "Give its start and its end, such as 08:30 and 12:30."
            findings.problems.append(Problem("The session has no hours.", remedy, origin, column))
            return None
        times.append(findings.value(values.time_of_day, text, origin, column))
    opens, closes = times
    if None in times:
        return None
    if closes <= opens:
        message = f"The session ends at {clock(closes)}, not after its start at {clock(opens)}."
        findings.problems.append(Problem(message, "Use the 24-hour clock.", origin, "closes"))
        return None
    return opens, closes


def _overlaps(sessions: Sequence[Session]) -> Iterator[Problem]:
    ordered = sorted(sessions, key=lambda s: (s.date, s.room.casefold(), s.opens))
    for one, two in pairwise(ordered):
        is_same = (one.date, one.room.casefold()) == (two.date, two.room.casefold())
        if is_same and two.opens < one.closes:
            message = f"The session overlaps that of row {one.origin.row} in '{one.room}'."
            yield Problem(message, "Correct its hours, or keep one.", two.origin, "opens")


def session_spellings(listed: set[str], sessions: Sequence[Session]) -> dict[str, str]:
    """The sessions' name for each surgeon whom the list alone writes another way.

    Mr Khan is Khan, and C011 is 11, where neither file has a second such name.
    """
    owners = {name.casefold(): name for s in sessions for name in values.names(s.surgeon)}
    patients = {name.casefold(): name for name in sorted(listed)}
    counts = Counter(_short(name) for own in (owners, patients) for name in own.values())
    free = {_short(name): name for folded, name in owners.items() if folded not in patients}
    return {
        name: free[short]
        for name in sorted(listed)
        if (short := _short(name)) in free and counts[short] == 2 and _agree(name, free[short])
    }


def _short(name: str) -> str:
    code = re.fullmatch(r"[A-Za-z]*-?0*(\d+)", name)
    return code[1] if code else bare_name(_TITLE.sub("", name)) or name


def _agree(first: str, second: str) -> bool:
    """One leaves out what the other adds. Mr Khan is not Ms Khan, and A1 is not B1."""
    one, two = (set(re.findall(r"[^\W\d_]+", name.casefold())) for name in (first, second))
    return one <= two or two <= one
