"""Fill a list's missing columns from headings that are only partly known, if their cells fit."""

from collections.abc import Mapping
from dataclasses import replace

from orasp.files.cells.grids import Grid
from orasp.files.meaning.cell_words import is_local, is_placeholder
from orasp.files.meaning.headings.contents import (
    are_clock_times,
    are_codes,
    are_staff,
    are_usual_lengths,
    could_be_surnames,
)
from orasp.files.meaning.headings.headers import Header, sample
from orasp.files.meaning.headings.vocabulary import guesses, key, unit_of
from orasp.files.meaning.headings.words import (
    CLEANUP,
    SETUP,
    Word,
    is_beside_the_case,
    known_ending,
    words_of,
)
from orasp.files.meaning.role_words import is_doctor, role_of

_DONE = {"done", "complete", "completed", "completion", "fertig", "termine", "termino", "final"}
_SPANS = (("start", "end"), ("actual_start", "actual_end"))
_LENGTHS = {"cases": ("mean_min", "actual_min"), "history": ("actual_min",)}


def with_loose_matches(grid: Grid, table: str, header: Header, chosen: Mapping[str, str]) -> Header:
    """The header with durations, a start and an anesthesiologist, where it had none.

    Only a heading without a rival counts. The new columns are `loose`, and get a warning.
    """
    if table not in _LENGTHS or not grid.rows:
        return header
    header = _without_codes(grid, header)
    free = {
        place: (heading, cells)
        for place, heading in enumerate(grid.rows[header.index])
        if header.columns[place] in ("", "anesthesia") and key(heading) not in chosen
        if (cells := sample(grid, header.index, place))
    }
    offers: dict[str, list[int]] = {}
    for place, (heading, cells) in free.items():
        if column := _offer(table, heading, cells, header):
            offers.setdefault(column, []).append(place)
    sole = {c: places[0] for c, places in offers.items() if len(places) == 1}
    wanted = _wanted(table, header.found, set(sole))
    columns = list(header.columns)
    for column in wanted:
        columns[sole[column]] = column
    return replace(header, columns=tuple(columns), loose=frozenset(wanted))


def _without_codes(grid: Grid, header: Header) -> Header:
    """A column of 1, 2 and 3 is not the duration where each row has a start and an end."""
    for length, span in zip(_LENGTHS["cases"], _SPANS, strict=True):
        if {length, *span} <= header.found and length not in header.settled:
            places = [header.columns.index(column) for column in (length, *span)]
            numbers, *edges = (sample(grid, header.index, place) for place in places)
            is_timed = all(len(cells) >= len(numbers) and are_clock_times(cells) for cells in edges)
            if is_timed and are_codes(numbers) and not unit_of(grid.rows[header.index][places[0]]):
                columns = tuple("" if column == length else column for column in header.columns)
                header = replace(header, columns=columns)
    return header


def _wanted(table: str, found: set[str], offered: set[str]) -> set[str]:
    """The offered columns that the table needs. One source of durations is enough."""
    wanted = {"start", "anesthesiologist"} if table == "cases" else set()
    sources = [*({length} for length in _LENGTHS[table]), *map(set, _SPANS)]
    if not any(source <= found for source in sources):
        wanted |= next((source for source in sources if source <= found | offered), set())
    return wanted & offered - found


def _offer(table: str, heading: str, cells: list[str], header: Header) -> str:
    """The column that a heading names without its unknown words, if the cells bear that out."""
    words = words_of(heading)
    if _names_anesthesiologists(heading, words, cells):
        return "anesthesiologist"
    if all(word.sort for word in words) or is_beside_the_case(words):
        return ""
    known = _known_words(words)
    is_edge = any(word.sort in ("start", "end", "booked") for word in known)
    for guess in guesses(table, " ".join(word.text for word in known)):
        if guess.thing == "duration" and are_usual_lengths(cells, unit_of(heading)):
            return guess.column
        is_first_clock = not header.found & {"start", "actual_start"}
        if guess.thing in ("start", "end") and (is_edge or is_first_clock):
            return guess.column if are_clock_times(cells) else ""
    return ""


def _known_words(words: list[Word]) -> list[Word]:
    """Setup counts only as it begins and cleanup as it ends, which is when the room is taken."""
    texts = {word.text for word in words}
    known = [found for word in words if (found := word if word.sort else known_ending(word.text))]
    known += words_of("end") if texts & _DONE else []
    sorts = {word.sort for word in known}
    for stage, edge, other in ((SETUP, "start", "end"), (CLEANUP, "end", "start")):
        if any(text.startswith(stage) for text in texts):
            return [] if sorts & {other, "duration", "unit"} else known + words_of(edge)
    return known


def _names_anesthesiologists(heading: str, words: list[Word], cells: list[str]) -> bool:
    """Whether a column headed Anesthesia holds people, and not kinds of anesthesia."""
    sorts = {word.sort for word in words}
    if sorts - {"name", "filler", "booked", ""} != {"anesthesia"}:
        return False
    filled = [cell for cell in cells if not is_placeholder(cell)]
    people = [cell for cell in filled if not is_local(cell)]
    if "" in sorts:  # such as Anesthesia Team, but also Anesthesia Technician
        return are_staff(people) and all(map(is_doctor, people)) and not role_of(heading)
    return are_staff(people) or (heading != "anesthesia" and could_be_surnames(filled))
