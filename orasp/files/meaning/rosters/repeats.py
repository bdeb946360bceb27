"""One row for a person whom a roster lists several times on one date."""

from collections.abc import Mapping, Set
from dataclasses import replace

from orasp.files.meaning.extract import Extract
from orasp.files.meaning.remarks import LeftOut
from orasp.files.meaning.rosters import NAME
from orasp.files.meaning.rosters.shifts import Hours, between
from orasp.model.clock import clock
from orasp.model.errors import Origin
from orasp.model.words import quoted

_LONGEST_BREAK = 60


def without_repeats(table: Extract) -> Extract:
    """Shifts that meet are joined. Otherwise a post wins, then work, then the earlier shift."""
    names = table.column(NAME)
    people: dict[str, list[int]] = {}
    for k, name in enumerate(names):
        people.setdefault(name.casefold() or f"row {k}", []).append(k)
    cells = {column: list(texts) for column, texts in table.cells.items()}
    kept, left_out = [], []
    for rows in people.values():
        first, *others = sorted(rows, key=lambda k: _rank(table, k))
        kept.append(first)
        for k in others:
            if not _join(cells, first, k):
                reason = f"A second duty on the day; row {table.rows[first]} is used"
                left_out.append(LeftOut(table.origin(k), reason, names[k], can_be_kept=False))
    if not (repeated := [names[rows[0]] for rows in people.values() if len(rows) > 1]):
        return table
    note = (
        f"{table.label}: listed more than once on the day: {quoted(repeated)}. Shifts that meet "
        "are joined; otherwise a post, or else the first shift, is used."
    )
    return replace(
        table, cells=cells, warnings=(*table.warnings, note), left_out=(*table.left_out, *left_out)
    ).keeping(sorted(kept))


def without_absent(table: Extract, off: Mapping[str, Origin], kept: Set[Origin]) -> Extract:
    """Leave on one row beats work on another. Whoever is off by day may still be on call."""
    names = table.column(NAME)
    absent = {
        k: place
        for k, name in enumerate(names)
        if (place := off.get(name.casefold())) and table.cells["duty"][k] != "on-call"
        if table.origin(k) not in kept
    }
    if not absent:
        return table
    left_out = {
        k: LeftOut(table.origin(k), f"Off by {place.file}, row {place.row}", names[k])
        for k, place in absent.items()
    }
    who = quoted([names[k] for k in absent], 20)
    note = f"{table.label}: left out, since another row has them off on the day: {who}."
    return _without(table, left_out, note)


def without_second_calls(tables: list[Extract]) -> list[Extract]:
    """Someone on a separate call rota may work that day as well. Work then beats call."""
    kept = []
    for table in tables:
        others = [cells for other in tables if other is not table for _, cells in other.records()]
        regular = {_name(cells) for cells in others if cells["duty"] != "on-call"} - {""}
        twice = {
            k: LeftOut(origin, "On call, but already at work", cells[NAME], can_be_kept=False)
            for k, (origin, cells) in enumerate(table.records())
            if cells["duty"] == "on-call" and _name(cells) in regular
        }
        if twice:
            who = quoted([row.what for row in twice.values()], 20)
            note = f"{table.label}: on call, but planned for their regular shift: {who}."
            table = _without(table, twice, note)
        kept.append(table)
    return kept


def _name(cells: Mapping[str, str]) -> str:
    return cells.get(NAME, "").casefold()


def _without(table: Extract, rows: Mapping[int, LeftOut], note: str) -> Extract:
    return replace(
        table, warnings=(*table.warnings, note), left_out=(*table.left_out, *rows.values())
    ).keeping([k for k in range(len(table.rows)) if k not in rows])


def _hours(cells: dict[str, list[str]], k: int) -> Hours | None:
    return between(cells["shift_start"][k], cells["shift_end"][k])


def _rank(table: Extract, k: int) -> tuple[bool, bool, bool, int]:
    hours, on_call = _hours(table.cells, k), table.cells["duty"][k] == "on-call"
    return not table.column("post")[k], on_call, hours is None, hours.start if hours else 0


def _join(cells: dict[str, list[str]], first: int, other: int) -> bool:
    """Lengthen the first row's shift by the other's, if they are one stretch of the same duty."""
    one, two = _hours(cells, first), _hours(cells, other)
    if (cells["duty"][first] == "on-call") != (cells["duty"][other] == "on-call"):
        return False
    if "post" in cells and cells["post"][first] != cells["post"][other]:
        return False
    if not (one and two) or two.start > one.end + _LONGEST_BREAK:
        return one == two
    cells["shift_end"][first] = clock(max(one.end, two.end))
    return True
