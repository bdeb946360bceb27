"""One date's rooms and blocks, from a block schedule."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from statistics import median

from orasp.files.meaning import values
from orasp.files.meaning.cell_words import is_placeholder, plain
from orasp.files.meaning.dates import weekday_of
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.findings import Findings
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.rows.case_rules import with_surgeons
from orasp.files.meaning.rows.clocks import past_midnight, split_ranges
from orasp.files.meaning.rows.columns import Dates, parsed
from orasp.files.meaning.rows.half_days import with_half_days
from orasp.files.meaning.rows.one_day import date_needed, one_date, only_day
from orasp.files.meaning.tables import Row
from orasp.model.clock import clock
from orasp.model.errors import Problem, refuse
from orasp.model.proposals import TURNOVER
from orasp.model.words import counted, quoted

_NOBODY = ("any", "all", "open", "pooled", "shared", "various", "vacant", "unassigned")


def settled_dates(tables: Sequence[Extract], choices: ImportChoices, days: set[date]) -> set[date]:
    """Of two readings of the list's date, the one that has sessions, if their dates are plain."""
    for table in (table for table in tables if len(days) > 1 and "date" in table.cells):
        dates = Dates(table, choices)
        if len(dates.orders) == 1:
            days = days.intersection(dates.read(dates.orders[0])) or days
    return days


def with_blocks(
    rooms: list[Row],
    table: Extract,
    choices: ImportChoices,
    days: set[date],
    findings: Findings,
    turnovers: Mapping[str, float] | None = None,
    cases: Sequence[Row] = (),
) -> dict[str, list[Row]]:
    """The rows of the rooms and the blocks tables.

    A schedule by date or weekday says which rooms open, and when. Blocks without a day only
    divide the rooms that they name. `turnovers` are those of a case log. A room takes the
    specialties of those `cases` whose surgeon has a session in it.
    """
    table = with_half_days(table, rooms)
    findings.warnings += table.warnings
    if not table.rows:
        return {}
    if "opens" in table.cells:
        table = split_ranges(table, "opens", "closes")
    is_schedule = bool(table.cells.keys() & {"date", "weekday"}) or "room_id" not in table.cells
    day = only_day(days, table.label) if is_schedule else None
    by_room = _by_room(with_night_ends(with_owners(_on_the_day(table, choices, day)), findings))
    opened: list[Row] = [
        (rows[0][0], _joined(name, rows, cases, findings)) for name, rows in by_room.items()
    ]
    opened = _with_turnovers(opened, rooms, turnovers or {}, findings)
    if is_schedule or not rooms:
        when = f" for {day:%A %d %B %Y}" if day else ""
        findings.warnings.append(
            f"{table.label}: the block schedule gives {counted(len(opened), 'room')}{when}."
        )
        rooms = _overlaid(opened, rooms)
    else:
        rooms = _filled(rooms, opened)
    timed = {name: rows for name, rows in by_room.items() if _are_sessions(rows)}
    untimed = (name for name in by_room if name not in timed)
    if mixed := [name for name in untimed if len({c["specialty"] for _, c in by_room[name]}) > 1]:
        findings.warnings.append(
            f"Each specialty may use all of the day in room {', '.join(mixed)}."
        )
    return {"rooms": rooms, "blocks": [row for rows in timed.values() for row in rows]}


def _on_the_day(table: Extract, choices: ImportChoices, day: date | None) -> Extract:
    if "date" in table.cells:
        return one_date(table, replace(choices, date=day.isoformat() if day else None))[0]
    return _on_weekday(table, day) if "weekday" in table.cells else table


def _on_weekday(blocks: Extract, day: date | None) -> Extract:
    weekdays = [weekday_of(text) for text in blocks.column("weekday")]
    refuse(
        Problem(
            f"'{text[:60]}' is no weekday.",
            "Write its name, such as Monday.",
            blocks.origin(k),
            "weekday",
        )
        for k, text in enumerate(blocks.column("weekday"))
        if weekdays[k] is None
    )
    if day is None:
        if len(set(weekdays)) > 1:
            raise date_needed(
                blocks.label, "The block schedule covers several weekdays.", Counter()
            )
        return blocks
    if day.weekday() not in weekdays:
        raise date_needed(blocks.label, f"The block schedule has no room on a {day:%A}.", Counter())
    return blocks.keeping([k for k, weekday in enumerate(weekdays) if weekday == day.weekday()])


def with_night_ends(table: Extract, findings: Findings) -> Extract:
    closes, notes = past_midnight(*map(table.column, ("room_id", "opens", "closes")))
    findings.warnings += notes
    return table.with_cells(closes=closes) if notes else table


def _by_room(table: Extract) -> dict[str, list[Row]]:
    rooms: dict[str, list[Row]] = {}
    for origin, cells in table.records():
        name = cells.get("room_id") or f"Room {len(rooms) + 1}"
        rooms.setdefault(name, []).append((origin, {**cells, "room_id": name}))
    return rooms


def with_owners(table: Extract) -> Extract:
    if "surgeon" not in table.cells:
        return table
    typed = ["" if is_placeholder(t) or plain(t) in _NOBODY else t for t in table.cells["surgeon"]]
    return with_surgeons(table.with_cells(surgeon=typed))


def _surgeons(cells: Mapping[str, str]) -> set[str]:
    return set(cells.get("surgeon", "").casefold().split("|")) - {""}


def _are_sessions(blocks: list[Row]) -> bool:
    return any(cells.get(name) for _, cells in blocks for name in ("opens", "closes", "surgeon"))


def _joined(name: str, rows: list[Row], cases: Sequence[Row], findings: Findings) -> dict[str, str]:
    """The room that holds these blocks. One without a specialty opens it to all."""
    specialties = dict.fromkeys(cells["specialty"] for _, cells in rows)
    if owners := {name for _, cells in rows for name in _surgeons(cells)}:
        own = (cells.get("specialty", "") for _, cells in cases if owners & _surgeons(cells))
        known = {name.casefold() for text in specialties for name in values.names(text)}
        specialties |= dict.fromkeys(name for name in own if name and name.casefold() not in known)
    room = {"room_id": name, "specialties": "" if "" in specialties else "|".join(specialties)}
    for column, pick in (("opens", min), ("closes", max)):
        times = [
            findings.value(values.time_of_day, cells[column], origin, column)
            for origin, cells in rows
            if cells.get(column)
        ]
        if times and None not in times:
            room[column] = clock(pick(times))
    if stated := [cells["turnover_min"] for _, cells in rows if cells.get("turnover_min")]:
        room["turnover_min"] = stated[0]
    return room


def _with_turnovers(
    opened: list[Row], rooms: list[Row], turnovers: Mapping[str, float], findings: Findings
) -> list[Row]:
    """A room that only the blocks name has the usual turnover: of the others, or of the log."""
    listed = set(map(_name, rooms))
    bare = [row for row in opened if _name(row) not in listed and "turnover_min" not in row[1]]
    if not bare:
        return opened
    stated = [text for _, cells in rooms + opened if (text := cells.get("turnover_min"))]
    minutes = [number for number in parsed(stated, values.minutes) if number is not None]
    usual = str(round(median(minutes) if minutes else turnovers.get("", TURNOVER)))
    findings.warnings.append(
        f"{bare[0][0].file} gives no turnover for room {quoted([c['room_id'] for _, c in bare])}, "
        f"so {usual} minutes are assumed. A table of rooms can give another."
    )
    return [(row[0], {**row[1], "turnover_min": usual}) if row in bare else row for row in opened]


def _overlaid(opened: list[Row], rooms: list[Row]) -> list[Row]:
    """The block schedule's rooms, with whatever else a table of rooms says about them."""
    listed = {_name(row): row[1] for row in rooms}
    return [(row[0], {**listed.get(_name(row), {}), **row[1]}) for row in opened]


def _filled(rooms: list[Row], opened: list[Row]) -> list[Row]:
    """The table of rooms, with the hours, specialties and rooms that only the blocks give."""
    given = {_name(row): row[1] for row in opened}
    listed = set(map(_name, rooms))
    filled: list[Row] = []
    for row in rooms:
        own = {name: text for name, text in row[1].items() if text or name == "specialties"}
        filled.append((row[0], {**given.get(_name(row), {}), **own}))
    return filled + [row for row in opened if _name(row) not in listed]


def _name(room: Row) -> str:
    return room[1].get("room_id", "").casefold()
