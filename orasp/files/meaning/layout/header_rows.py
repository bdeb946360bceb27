"""Give a grid one header: join a header of two rows, and line up tables that lie below another."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from itertools import zip_longest

from orasp.files.cells.grids import Grid
from orasp.files.meaning.headings.headers import SAMPLE_ROWS, Header, find_header
from orasp.files.meaning.headings.loose import with_loose_matches
from orasp.files.meaning.headings.vocabulary import key, recognise
from orasp.files.meaning.layout.captions import PATIENT, said_by
from orasp.files.meaning.layout.repeats import DITTO
from orasp.files.meaning.remarks import Routine
from orasp.files.meaning.tables import tidy

_TABLES = ("cases", "history", "rooms", "anesthesiologists")
_MAX_STACKED_ROWS = 5_000


def with_one_header(grid: Grid, chosen: Mapping[str, str]) -> Grid:
    headers = {table: _judged(grid, table, chosen)[1] for table in _TABLES}
    table = max(headers, key=lambda table: len(headers[table].found))
    index, count = headers[table].index, len(headers[table].found)
    for top in (index - 1, index):
        if count and (joined := _joined(grid, top, table, chosen)):
            trial = Grid("", "", [joined, *grid.rows[top + 2 : top + 2 + SAMPLE_ROWS]])
            found = len(_judged(trial, table, chosen)[1].found)
            tied = any((m.top, m.bottom) == (top, top + 1) for m in grid.looks.merges)
            if found > count - tied and (tied or top < index or _goes_on(grid, top, table)):
                grid = _with_joined(grid, top, joined)
                break
    return _lined_up(grid, table) if len(grid.rows) <= _MAX_STACKED_ROWS else grid


def header_of(grid: Grid, table: str, chosen: Mapping[str, str]) -> Header:
    """The header of a grid whose kind is known, so that what it lacks can be looked for."""
    records, header = _judged(grid, table, chosen)
    return with_loose_matches(records, table, header, chosen)


def _judged(grid: Grid, table: str, chosen: Mapping[str, str]) -> tuple[Grid, Header]:
    """The grid without heading rows and ditto marks, and its header as those records bear out."""
    header = find_header(grid, table, chosen)
    if not grid.rows or sum(map(bool, grid.rows[header.index])) < 3:
        return grid, header
    top, below = (
        grid.rows[: header.index + 1],
        grid.rows[header.index + 1 : SAMPLE_ROWS + header.index + 1],
    )
    records = [_record(row, top[-1]) for row in below]
    if records == below:
        return grid, header
    grid = replace(grid, rows=top + records)
    return grid, find_header(grid, table, chosen)


def _record(row: list[str], headings: list[str]) -> list[str]:
    filled = [cell for cell in row if cell]
    short = 0 < 2 * len(filled) <= len(headings)
    if len(filled) == 1 or (short and len(said_by(" | ".join(filled))) >= len(filled)):
        return []
    return ["" if DITTO.fullmatch(cell) else cell for cell in row]


def _goes_on(grid: Grid, top: int, table: str) -> bool:
    """Whether the row under a header is more of it, and no first record that lacks numbers."""
    pairs = [pair for pair in zip_longest(*grid.rows[top : top + 2], fillvalue="") if pair[1]]
    known = sum(bool(recognise(table, low)) for _, low in pairs)
    return not all(high for high, _ in pairs) or 2 * known > len(pairs)


def _joined(grid: Grid, top: int, table: str, chosen: Mapping[str, str]) -> list[str]:
    """The headings that two rows make together, or none if either is a title or a record."""
    if not 0 <= top < len(grid.rows) - 1:
        return []
    upper, lower = ([tidy(cell) for cell in row] for row in grid.rows[top : top + 2])
    if not (any(upper[1:]) and any(lower) and _are_words(upper + lower)):
        return []
    ends = {m.left: m.right for m in grid.looks.merges if m.top == top}
    joined, over, end = [], "", -1
    for place, (high, low) in enumerate(zip_longest(upper, lower, fillvalue="")):
        if high:  # where nothing is merged, a heading reaches as far as the next
            over, end = high, ends.get(place, place if ends or not low else len(lower))
        elif not low or place > end:
            over = ""
        joined.append(_heading(over, low, table, chosen))
    return joined


def _are_words(cells: list[str]) -> bool:
    return not any(re.search(r"^\d|\d\d|:$", cell) for cell in cells)


def _heading(upper: str, lower: str, table: str, chosen: Mapping[str, str]) -> str:
    if not upper or not lower or upper == lower:
        return upper or lower
    both = f"{upper} {lower}"
    if key(both) in chosen or PATIENT.search(upper):
        return both
    if key(lower) in chosen:
        return lower
    whole, low = recognise(table, both), recognise(table, lower)
    return lower if low and not whole else both


def _with_joined(grid: Grid, top: int, joined: list[str]) -> Grid:
    rows, (upper, lower) = grid.rows[:], grid.rows[top : top + 2]
    for k in range(top, len(rows) - 1):
        if rows[k] == upper and rows[k + 1] == lower:
            rows[k : k + 2] = [], joined
    note = Routine(f"{grid.label}: rows {top + 1} and {top + 2} were read as one row of headings.")
    return replace(grid, rows=rows, warnings=(*grid.warnings, note))


def _lined_up(grid: Grid, table: str) -> Grid:
    """Tables whose headers differ in order or by a few columns, under the same header."""
    headers = {k: _keys(row) for k, row in enumerate(grid.rows) if _is_header(row, table)}
    first = set(next(iter(headers.values()), {}))
    headers = {k: keys for k, keys in headers.items() if 2 * len(first & set(keys)) > len(first)}
    if len({tuple(grid.rows[k]) for k in headers}) < 2:
        return grid
    union: dict[tuple[str, int], str] = {}
    for k, keys in headers.items():
        union |= {name: grid.rows[k][place] for name, place in keys.items() if name not in union}
    rows: list[list[str]] = []
    places: dict[tuple[str, int], int] = {}
    for k, row in enumerate(grid.rows):
        if k in headers:
            places, row = headers[k], list(union.values())
        elif places and sum(map(bool, row)) > 1:
            moved = [
                row[p] if (p := places.get(name, len(row))) < len(row) else "" for name in union
            ]
            row = moved + row[len(places) :]
        rows.append(row)
    note = Routine(f"{grid.label}: its {len(headers)} tables were joined by their headings.")
    looks = replace(grid.looks, merges=[], hidden_columns=set())
    return replace(grid, rows=rows, looks=looks, warnings=(*grid.warnings, note))


def _is_header(row: list[str], table: str) -> bool:
    filled = [cell for cell in row if cell.strip()]
    if len(filled) < 3 or not _are_words(filled):
        return False
    known = {found[0] for cell in filled if len(cell) < 100 and (found := recognise(table, cell))}
    return len(known) >= 3


def _keys(row: list[str]) -> dict[tuple[str, int], int]:
    """The place of each heading, by its key and how often that came before."""
    seen: Counter[str] = Counter()
    places = {}
    for place, name in enumerate(map(key, row)):
        places[name, seen[name]] = place
        seen[name] += 1
    return places
