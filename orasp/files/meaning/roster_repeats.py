"""One row for a person whom a roster lists several times on one date."""

from dataclasses import replace

from orasp.files.meaning.extract import Extract
from orasp.files.meaning.findings import some
from orasp.files.meaning.remarks import LeftOut
from orasp.files.meaning.shifts import Hours, between
from orasp.model.clock import clock
from orasp.model.errors import Problem, refuse

_LONGEST_BREAK = 60


def without_repeats(table: Extract, off: list[str]) -> Extract:
    """Shifts that meet are joined. Otherwise work beats call, and an earlier shift a later one."""
    names = table.column("anesthesiologist_id")
    refuse(_both_off_and_working(table, off))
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
        f"{table.label}: listed more than once on the day: {some(repeated)}. Shifts that meet are "
        "joined; otherwise the first shift is used."
    )
    return replace(
        table, cells=cells, warnings=(*table.warnings, note), left_out=(*table.left_out, *left_out)
    ).keeping(sorted(kept))


def _both_off_and_working(table: Extract, off: list[str]) -> list[Problem]:
    """Whoever is off by day may still be on call."""
    absent = {name.casefold() for name in off if name}
    return [
        Problem(
            f"'{name}' is listed both as off and as working on the day.",
            "Keep one of the rows, with the hours that are worked.",
            table.origin(k),
            table.heading("anesthesiologist_id"),
        )
        for k, name in enumerate(table.column("anesthesiologist_id"))
        if name.casefold() in absent and table.cells["duty"][k] != "on-call"
    ]


def _hours(cells: dict[str, list[str]], k: int) -> Hours | None:
    return between(cells["shift_start"][k], cells["shift_end"][k])


def _rank(table: Extract, k: int) -> tuple[bool, bool, int]:
    hours = _hours(table.cells, k)
    return table.cells["duty"][k] == "on-call", hours is None, hours.start if hours else 0


def _join(cells: dict[str, list[str]], first: int, other: int) -> bool:
    """Lengthen the first row's shift by the other's, if they are one stretch of the same duty."""
    one, two = _hours(cells, first), _hours(cells, other)
    if (cells["duty"][first] == "on-call") != (cells["duty"][other] == "on-call"):
        return False
    if not (one and two) or two.start > one.end + _LONGEST_BREAK:
        return one == two
    cells["shift_end"][first] = clock(max(one.end, two.end))
    return True
