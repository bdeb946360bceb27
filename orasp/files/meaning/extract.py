"""The needed columns of one grid. All other columns, such as patient names, end here."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from orasp.files.cells.grids import Grid
from orasp.files.cells.places import row_list
from orasp.files.meaning.headings.headers import REQUIRED, Header, with_half_day_column
from orasp.files.meaning.headings.vocabulary import key
from orasp.files.meaning.headings.warnings import header_problems, header_warnings, likely_durations
from orasp.files.meaning.layout.body import Body
from orasp.files.meaning.layout.flatten import flatten
from orasp.files.meaning.layout.header_rows import header_of
from orasp.files.meaning.layout.site_column import SITE, filled_down, site_column
from orasp.files.meaning.layout.totals import Totals
from orasp.files.meaning.remarks import LeftOut
from orasp.files.meaning.tables import COLUMNS, Row, tidy
from orasp.model.errors import Origin, Problem

MAX_PROBLEMS = 50
_WITH_SITES = ("cases", "rooms", "blocks")
_NEVER_EMPTY = ("cases", "rooms", "anesthesiologists")
_HEADER_AGAIN = "It repeats the headings"
_RULE = re.compile(r"[-=_*`~+ ]{3,}")  # a line drawn across a text report
_UNIT = re.compile(r"\W*(min(ute)?s?|h(ou)?rs?|h|hh?:mm|[$€£]|text|id)?\W*", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Extract:
    """`cells[column]` has one text for each of `rows`, which are the file's row numbers.

    `matching` gives each of the file's headings its column, or "".
    """

    label: str
    table: str
    matching: tuple[tuple[str, str], ...]
    rows: list[int]
    cells: dict[str, list[str]]
    warnings: tuple[str, ...] = ()
    problems: tuple[Problem, ...] = ()
    left_out: tuple[LeftOut, ...] = ()
    likely: tuple[str, ...] = ()  # unused headings that could hold durations
    amends: bool = False  # leave or changes, which alter a roster and do not replace it

    def column(self, name: str) -> list[str]:
        return self.cells.get(name) or [""] * len(self.rows)

    def heading(self, column: str) -> str:
        return next((heading for heading, name in self.matching if name == column), column)

    def origin(self, index: int) -> Origin:
        return Origin(self.label, self.rows[index])

    def keeping(self, indices: list[int]) -> "Extract":
        cells = {name: [texts[k] for k in indices] for name, texts in self.cells.items()}
        return replace(self, rows=[self.rows[k] for k in indices], cells=cells)

    def with_cells(self, **cells: list[str]) -> "Extract":
        return replace(self, cells=self.cells | cells)

    def noting(self, warning: str, **cells: list[str]) -> "Extract":
        """The table with a warning about it, and perhaps with new columns."""
        note = type(warning)(f"{self.label}: {warning}")
        return replace(self, cells=self.cells | cells, warnings=(*self.warnings, note))

    def records(self) -> Iterator[Row]:
        for k in range(len(self.rows)):
            yield self.origin(k), {name: texts[k] for name, texts in self.cells.items()}


def extract_of(kind: str, rows: Sequence[Mapping[str, str]]) -> Extract:
    """Rows in our own columns, as if read from a file."""
    used = [c for c in COLUMNS[kind] if c in COLUMNS[kind][:2] or any(row[c] for row in rows)]
    cells = {column: [row[column] for row in rows] for column in used}
    numbers = list(range(2, len(rows) + 2))
    return Extract(kind, kind, tuple((name, name) for name in used), numbers, cells)


def extract(
    grid: Grid,
    table: str,
    chosen: Mapping[str, str],
    required: tuple[str, ...] | None = None,
    sparse: tuple[str, ...] = (),
) -> Extract:
    """The rows below the header, without blank rows, repeated headers, totals and footers.

    A blank in a `sparse` column never stands for the value above it.
    """
    header = header_of(grid, table, chosen)
    if table == "blocks" and "opens" not in header.found:
        header = with_half_day_column(grid, header)
    headings = [tidy(cell) for cell in grid.rows[header.index]] if grid.rows else []
    required = REQUIRED[table] if required is None else required
    problems = list(header_problems(grid, header, headings, required))
    numbers, reasons = _body(grid, header, headings, problems)
    columns = list(header.columns)
    texts = [_texts(grid, numbers, place) if name else [] for place, name in enumerate(columns)]
    if "procedure" in columns and "case_id" not in columns:
        place = columns.index("procedure")
        if _is_numbering(texts[place]):
            columns[place] = "case_id"
    matching = tuple(pair for pair in zip(headings, columns, strict=True) if pair[0])
    warnings = list(grid.warnings)
    site = site_column(grid, header, chosen) if table in _WITH_SITES else None
    warnings += header_warnings(grid, table, _with_site(header, site), headings, chosen)
    if skipped := [number for number, reason in reasons.items() if reason != _HEADER_AGAIN]:
        rows = row_list(sorted(skipped))
        warnings.append(f"{grid.label}: left out as units, a line, a total or a footer: {rows}.")
    if not numbers and table in _NEVER_EMPTY:
        warnings.append(f"{grid.label} is empty below its headings.")
    cells = {name: column for name, column in zip(columns, texts, strict=True) if name}
    body = Body(grid, table, header, columns, numbers, cells, warnings=warnings, problems=problems)
    body.sparse = sparse
    body.left_out += (
        LeftOut(Origin(grid.label, number), reason, is_layout=True)
        for number, reason in reasons.items()
    )
    flatten(body)
    if site:
        sites = dict(zip(numbers, filled_down(_texts(grid, numbers, site[0])), strict=True))
        body.cells[site[1]] = [sites[number] for number in body.numbers]
    left_out = sorted(body.left_out, key=lambda row: row.origin.row or 0)
    said = tuple(warnings), tuple(problems), tuple(left_out)
    likely = likely_durations(grid, header, headings)
    return Extract(grid.label, table, matching, body.numbers, body.cells, *said, likely)


def unused_columns(table: Extract, grid: Grid, chosen: Mapping[str, str]) -> dict[str, list[str]]:
    """The cells of the table's rows under each heading that is neither used nor matched by hand.

    They are for checking the result, and are never kept.
    """
    if not grid.rows or table.label != grid.label or max(table.rows, default=0) > len(grid.rows):
        return {}
    unused = {heading for heading, name in table.matching if not (name or key(heading) in chosen)}
    headings = map(tidy, grid.rows[header_of(grid, table.table, chosen).index])
    return {h: _texts(grid, table.rows, place) for place, h in enumerate(headings) if h in unused}


def _with_site(header: Header, site: tuple[int, str] | None) -> Header:
    columns = (SITE if (k, SITE) == site else name for k, name in enumerate(header.columns))
    return replace(header, columns=tuple(columns))


def _texts(grid: Grid, numbers: list[int], place: int) -> list[str]:
    raw = [row[place] if place < len(row := grid.rows[number - 1]) else "" for number in numbers]
    tidied = {text: tidy(text) for text in set(raw)}
    return [tidied[text] for text in raw]


def _is_numbering(texts: list[str]) -> bool:
    """Whether a column only counts its rows, as one headed Surgery may."""
    return len(texts) > 2 and texts in (
        [str(k + first) for k in range(len(texts))] for first in (0, 1)
    )


def _body(
    grid: Grid, header: Header, headings: list[str], problems: list[Problem]
) -> tuple[list[int], dict[int, str]]:
    """The numbers of the rows that hold records, and the reason why each other row holds none."""
    numbers, reasons, width = [], {}, len(headings)
    top, below = (grid.rows[header.index] if grid.rows else []) or [""], header.index + 1
    totals = Totals(top, header.columns, grid.rows[below:])
    for number, cells in enumerate(grid.rows[below:], start=below + 1):
        first = next((text for cell in cells if cell and (text := tidy(cell))), None)
        if first is None:
            continue
        if number in grid.kept:
            numbers.append(number)
        elif cells[0] == top[0] and cells == top[: len(cells)] and len(cells) > 1:
            reasons[number] = _HEADER_AGAIN
        elif totals.is_total(cells, first):
            reasons[number] = "Read as a total"
        elif _RULE.fullmatch(first) and _RULE.fullmatch("".join(cells)):
            reasons[number] = "Read as a dividing line"
        elif number == below + 1 and _is_units(cells):
            reasons[number] = "Read as the units of the columns"
            headings[:] = [
                f"{h} ({tidy(u)})" if h and tidy(u) else h
                for h, u in zip(headings, cells + [""] * width, strict=False)
            ]
        elif len(cells) > width and any(map(tidy, cells[width:])):
            remedy = "Put quotation marks around any value that holds the separator."
            origin = Origin(grid.label, number)
            problems.append(Problem("The row has more cells than the header.", remedy, origin))
            numbers.append(number)
        else:
            numbers.append(number)
    kept = []
    while len(header.found) > 2 and len(numbers) > 1 and _is_footer(grid.rows[numbers[-1] - 1]):
        if (number := numbers.pop()) in grid.kept:
            kept.append(number)
        else:
            reasons[number] = "Read as a footer"
    return numbers + kept[::-1], reasons


def _is_units(cells: list[str]) -> bool:
    filled = [tidy(cell) for cell in cells if tidy(cell)]
    return all(map(_UNIT.fullmatch, filled)) and filled[0].casefold() != "h"


def _is_footer(cells: list[str]) -> bool:
    """One cell with a phrase in it, such as 'Printed on 3 January'."""
    filled = [tidy(cell) for cell in cells if tidy(cell)]
    return len(filled) == 1 and len(filled[0].split()) >= 3
