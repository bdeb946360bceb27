"""What to tell the user about a header: what is missing, what was guessed, and what is not used."""

from collections.abc import Iterator, Mapping

from orasp.files.cells.grids import Grid
from orasp.files.meaning import values
from orasp.files.meaning.cell_words import says_only_called_off
from orasp.files.meaning.headings.contents import holds, read_all
from orasp.files.meaning.headings.headers import Header, sample
from orasp.files.meaning.headings.vocabulary import key
from orasp.files.meaning.headings.words import words_of
from orasp.files.meaning.remarks import Routine
from orasp.files.meaning.role_words import NURSE, role_of
from orasp.model.errors import Origin, Problem
from orasp.model.words import quoted

_SIGNS = {
    "status": "a status",
    "cancelled": "a cancellation",
    "date": "a date",
    "shift": "a shift",
    "leave": "leave",
    "start": "a start",
    "surgeon": "a surgeon",
    "anesthetist": "an anesthesiologist",
}
_COLUMNS_OF = {
    "status": {"status", "duty"},
    "cancelled": {"cancelled", "status"},
    "date": {"date", "weekday", "actual_start"},
    "shift": {"shift", "shift_start"},
    "start": {"start", "actual_start", "shift_start", "opens"},
    "surgeon": {"surgeon"},
    "anesthetist": {"anesthesiologist", "anesthesiologist_id"},
}
_HARMLESS = {"birth", "dob", "geburtsdatum", "asa", "marital", "npo", "created", "printed", "hire"}


def header_problems(
    grid: Grid, header: Header, headings: list[str], required: tuple[str, ...]
) -> Iterator[Problem]:
    origin = Origin(grid.label, header.index + 1)
    if len(header.found) < 2 and any(read_all(headings, values.minutes)):
        remedy = "Add a first row that names each column, such as Case, Room and Duration."
        yield Problem("There is no heading row.", remedy, origin)
        return
    for column in required:
        if column not in header.found:
            unused = [h for h, name in zip(headings, header.columns, strict=True) if h and not name]
            hint = f" Is it among {quoted(unused)}?" if unused else ""
            remedy = f'Add one, or match the column that holds it (--map "HEADING={column}").'
            yield Problem(f"There is no column for {column}.{hint}", remedy, origin)
    for column in sorted(header.found):
        rivals = [h for h, name in zip(headings, header.columns, strict=True) if name == column]
        if len(rivals) > 1:
            message = f"The column appears more than once, as {quoted(rivals)}."
            yield Problem(message, "Keep one, or match the other to ignore.", origin, column)


def header_warnings(
    grid: Grid, table: str, header: Header, headings: list[str], chosen: Mapping[str, str]
) -> Iterator[str]:
    pairs = list(enumerate(zip(headings, header.columns, strict=True)))
    guessed = [
        f"'{heading}' as {column}"
        for _, (heading, column) in pairs
        if column and key(heading) not in (key(column), *chosen)
    ]
    if guessed:
        yield Routine(f"{grid.label}: read {', '.join(guessed)}.")
    harmless = []
    for place, (heading, column) in pairs:
        if heading and not column:
            cells = sample(grid, header.index, place)
            if key(heading) not in chosen and (sign := _sign(table, header, heading, cells)):
                yield (
                    f"{grid.label}: the column '{heading}' is not used, but seems to hold {sign}, "
                    "which could change the plan. If it should, match it to a column."
                )
            else:
                harmless.append(heading)
    if harmless:
        yield Routine(f"{grid.label}: columns not used: {quoted(harmless, 20)}.")


def _sign(table: str, header: Header, heading: str, cells: list[str]) -> str:
    """What an unused column seems to hold, if that matters and no other column gives it."""
    words = words_of(heading)
    marks = {word.sort for word in words} | {word.text for word in words}
    if table not in ("cases", "anesthesiologists", "rooms", "blocks") or not cells:
        return ""
    if any(map(says_only_called_off, cells)):
        return _SIGNS["cancelled"]
    if role_of(heading) == NURSE and key(heading) != NURSE and table != "blocks":
        return "nurse anesthetists"
    if marks & (_HARMLESS | {"other", "remark", "patient"}):
        return ""
    if table == "anesthesiologists" and holds("start", cells):
        marks.add("shift")
    missing = (mark for mark in _SIGNS if not header.found & _COLUMNS_OF.get(mark, set()))
    return next((_SIGNS[mark] for mark in missing if mark in marks), "")


def likely_durations(grid: Grid, header: Header, headings: list[str]) -> tuple[str, ...]:
    """The headings of unused columns that could hold durations, likeliest first."""
    scored = []
    for place, (heading, column) in enumerate(zip(headings, header.columns, strict=True)):
        cells = sample(grid, header.index, place) if heading and not column else []
        if cells and holds("duration", cells):
            named = {word.sort for word in words_of(heading)} & {"duration", "unit", "time"}
            usual = [15 <= length <= 600 for length in read_all(cells, values.minutes)]
            scored.append((-bool(named), -sum(usual) / len(cells), place, heading))
    return tuple(heading for *_, heading in sorted(scored)[:5])
