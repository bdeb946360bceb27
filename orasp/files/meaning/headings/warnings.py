"""What to tell the user about a header: what is missing, what was guessed, and what is not used."""

from collections.abc import Iterator, Mapping

from orasp.files.cells.grids import Grid
from orasp.files.meaning import values
from orasp.files.meaning.cell_words import says_only_called_off
from orasp.files.meaning.headings.contents import (
    USUAL_MINUTES,
    are_clock_times,
    are_codes,
    are_staff,
    are_usual_lengths,
    holds,
    read_all,
)
from orasp.files.meaning.headings.headers import Header, sample
from orasp.files.meaning.headings.vocabulary import guesses, key
from orasp.files.meaning.headings.words import CLEANUP, is_beside_the_case, known_ending, words_of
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
_LOOSE = {
    "mean_min": "how long each case takes",
    "actual_min": "how long each case took",
    "start": "the booked start",
    "end": "the booked end",
    "actual_start": "the real start",
    "actual_end": "the real end",
    "anesthesiologist": "the anesthesiologist",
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
        if column and column not in header.loose and key(heading) not in (key(column), *chosen)
    ]
    if guessed:
        yield Routine(f"{grid.label}: read {', '.join(guessed)}.")
    harmless = []
    for place, (heading, column) in pairs:
        if column in header.loose:
            yield (
                f"{grid.label}: the column '{heading}' is read as {_LOOSE[column]}, going by "
                "what it holds. If that is wrong, match it to another column, or to ignore."
            )
            if any(word.text.startswith(CLEANUP) for word in words_of(heading)):
                yield (
                    f"{grid.label}: durations that end with '{heading}' include the cleanup. A "
                    "room's turnover comes on top, so set it to 0 if they cover it."
                )
        elif heading and not column:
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
    if sign := next((_SIGNS[mark] for mark in missing if mark in marks), ""):
        return sign
    if any(guess.column in header.found for guess in guesses(table, heading)):
        return ""  # a likelier column says the same
    lacks_start = table == "cases" and not header.found & _COLUMNS_OF["start"]
    if are_clock_times(cells) and (lacks_start or not is_beside_the_case(words)):
        return "clock times"
    return "names of staff" if are_staff(cells) else ""


def likely_durations(grid: Grid, header: Header, headings: list[str]) -> tuple[str, ...]:
    """The headings of unused columns that could hold durations, likeliest first.

    Beside a column of durations there are none, unless that seems to hold codes. Then only those
    count whose heading and cells both speak of minutes.
    """
    used = {c: k for k, c in enumerate(header.columns) if c in ("mean_min", "actual_min")}
    doubted = (place for column, place in used.items() if column not in header.settled)
    if used and not any(are_codes(sample(grid, header.index, place)) for place in doubted):
        return ()
    scored, (low, high) = [], USUAL_MINUTES
    for place, (heading, column) in enumerate(zip(headings, header.columns, strict=True)):
        cells = sample(grid, header.index, place) if heading and not column else []
        if cells and holds("duration", cells) and place not in header.ignored:
            words = words_of(heading)
            parts = (word if word.sort else known_ending(word.text) for word in words)
            named = {part.sort for part in parts if part} & {"duration", "unit", "time"}
            if used and not (named and are_usual_lengths(cells) and not is_beside_the_case(words)):
                continue
            usual = [low <= length <= high for length in read_all(cells, values.minutes)]
            scored.append((-bool(named), -sum(usual) / len(cells), place, heading))
    return tuple(heading for *_, heading in sorted(scored)[:5])
