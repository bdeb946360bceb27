"""Unfold a roster of names by days, or of days by names, into one row a person and day."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest

from orasp.files.cells.grids import Grid
from orasp.files.meaning.extract import Extract, extract
from orasp.files.meaning.headings.headers import find_header
from orasp.files.meaning.headings.vocabulary import key, plain_words, recognise
from orasp.files.meaning.remarks import Routine
from orasp.files.meaning.rosters import NAME, TABLE
from orasp.files.meaning.rosters.codes import usual_meaning
from orasp.files.meaning.rosters.groups import with_groups
from orasp.files.meaning.rosters.headings import day_headings, with_month
from orasp.files.meaning.rosters.labels import NO_DAY, read_labels
from orasp.files.meaning.rosters.rivals import check_one_name_column
from orasp.files.meaning.tables import tidy
from orasp.model.errors import Origin

_MAX_ROWS, _MAX_COLUMNS, _SEARCH_ROWS = 3_000, 800, 30
_ROSTER = re.compile(r"roster|rota|staff|dienstplan|cuadrante|turnos|gardes|ana?esth?es|anasthes")
_OTHERS = re.compile(r"\b(surgeons?|chirurg\w*|operateure?|cirujanos?|patients?|blocks?)\b")
_NO_PERSON = re.compile(r".*=|(legende?|leyenda|key|notes?|comments?|remarks?|bemerkung\w*)\b")
_LIST_COLUMNS = {
    "specialty",
    "procedure",
    "mean_min",
    "actual_min",
    "room",
    "start",
    "end",
    "shift",
}
_LIST_COLUMNS |= {"shift_start", "shift_end", "duty", "status", "actual_start", "case_id"}
_COUNT = re.compile(
    r"\b(count|number|no|on|off|duty|staff\w*|working|available|present|needed|required|cover\w*"
    r"|anzahl|anwesend|besetzung|soll|ist|effectifs?|presente?s)\b|#"
)
_People = dict[int, list[tuple[str, str]]]


@dataclass(frozen=True)
class _Layout:
    """Where a grid's headings and names are, and each person's cells by row and day."""

    headings: list[str]
    top: int
    days: set[int]
    name: int
    people: _People


def unfolded(grid: Grid, chosen: Mapping[str, str]) -> Extract | None:
    """The roster in a grid, or `None` if the grid is something else."""
    if len(grid.rows) > _MAX_ROWS or max(map(len, grid.rows), default=0) > _MAX_COLUMNS:
        return None
    if _lists_cases(grid, chosen):
        return None
    spread = grid.spread_across().rows if grid.looks.merges else grid.rows
    columns = [list(map(tidy, column)) for column in zip_longest(*spread, fillvalue="")]
    rows = [list(row) for row in zip(*columns, strict=True)]
    for layout in _layouts(rows, grid.title, chosen):
        if _is_roster(rows, layout, grid.title, chosen):
            _check_one_table(grid, rows, layout, chosen)
            return _extract(grid, rows, layout, chosen)
    for layout in _layouts(columns, grid.title, chosen):
        if _is_roster(columns, layout, grid.title, chosen) and not _is_list(columns, layout):
            turned = Grid(f"{grid.label} (columns as rows)", grid.title, [], grid.warnings)
            return _extract(turned, columns, layout, chosen)
    return None


def _check_one_table(
    grid: Grid, rows: list[list[str]], layout: _Layout, chosen: Mapping[str, str]
) -> None:
    """Names that a blank heading parts from the days may be those of another table."""
    headings = layout.headings[: min(layout.days)]
    if headings[layout.name] and "" in headings[layout.name :]:
        columns = [NAME * (k == layout.name) for k in range(len(headings))]
        cells = [[rows[r][k] for r in layout.people if rows[r][k]] for k in range(len(headings))]
        check_one_name_column(Origin(grid.label, layout.top + 1), headings, columns, cells, chosen)


def _lists_cases(grid: Grid, chosen: Mapping[str, str]) -> bool:
    """Rows of time stamps can look like rows of days, so the headings are asked first."""
    header = find_header(grid, "cases", chosen)
    telling = {"case_id", "procedure", "mean_min", "actual_min", "actual_start", "actual_end"}
    return sum(header.columns.count(column) == 1 for column in telling - header.vague) > 1


def _layouts(rows: list[list[str]], title: str, chosen: Mapping[str, str]) -> Iterator[_Layout]:
    for top in range(min(len(rows), _SEARCH_ROWS)):
        if not (days := day_headings(rows, top)) or min(days) == 0:
            continue
        near = [rows[top], *rows[max(top - 1, 0) : top], *rows[top + 1 : top + 2]]
        place = _name_column(near, rows[top + 1 :], min(days), chosen)
        own = next((row for row in near if _names_people(row[place], chosen)), rows[top])
        people = _people(rows, top, place, title, own[place])
        yield _Layout(own, top, set(days), place, people)
        return


def _names_people(heading: str, chosen: Mapping[str, str]) -> bool:
    if key(heading) in chosen:
        return chosen[key(heading)] in (NAME, "anesthesiologist")
    return bool(heading) and (recognise(TABLE, heading) or ("",))[0] == NAME


def _name_column(
    near: list[list[str]], body: list[list[str]], width: int, chosen: Mapping[str, str]
) -> int:
    """Of the columns before the days, one that is headed as people are, or the most varied."""

    def rank(place: int) -> tuple[bool, bool, int]:
        headed = [row[place] for row in near if _names_people(row[place], chosen)]
        names = {row[place] for row in body if re.search(r"[^\W\d]", row[place])}
        return any(key(heading) in chosen for heading in headed), bool(headed), len(names)

    return max(range(width), key=rank)


def _people(rows: list[list[str]], top: int, place: int, title: str, heading: str) -> _People:
    """Each person's days and cells. A further row of days begins another week or month."""
    people: _People = {}
    days: dict[int, str] = {}
    for index, row in enumerate(rows[top:], start=top):
        name = row[place]
        if (found := day_headings(rows, index)) and (index == top or len(found) > 1):
            days = with_month(found, rows[max(index - _SEARCH_ROWS, 0) : index + 1], title)
        elif name and name != heading and not _NO_PERSON.match(plain_words(name)):
            cells = _cells(row, days)
            if not _are_weekdays([cell for _, cell in cells]):
                people[index] = cells
    return _without_legend(people, {index: rows[index][place] for index in people})


def _without_legend(people: _People, names: Mapping[int, str]) -> _People:
    """Below the people there may be rows that explain a code, or count those at work."""
    filled = {index: [cell for _, cell in cells if cell] for index, cells in people.items()}
    codes = {cell for cells in filled.values() for cell in cells}
    counts = {k for k, cells in filled.items() if cells and all(map(str.isdigit, cells))}
    return {
        k: cells
        for k, cells in people.items()
        if not (cells and all(cell == names[k] for _, cell in cells))  # a title merged across
        and not (names[k] in codes and len(filled[k]) < 3)
        and not (k in counts and _COUNT.search(plain_words(names[k])))
    }


def _are_weekdays(cells: list[str]) -> bool:
    return len(set(cells)) > 1 and all(
        first and first.weekday is not None for first, _ in read_labels(cells)
    )


def _cells(row: list[str], days: Mapping[int, str]) -> list[tuple[str, str]]:
    """A day may have two columns side by side, such as a start and an end."""
    groups: list[tuple[str, list[str]]] = []
    for before, place in pairwise([-1, *sorted(days)]):
        if days.get(before) != days[place]:
            groups.append((days[place], []))
        groups[-1][1].append(row[place])
    return [(day, " - ".join(dict.fromkeys(filter(None, cells)))) for day, cells in groups]


def _is_roster(
    rows: list[list[str]], layout: _Layout, title: str, chosen: Mapping[str, str]
) -> bool:
    """Rooms by days, or a list with two dates in a row, look much the same."""
    heading, names = layout.headings[layout.name], [rows[k][layout.name] for k in layout.people]
    cells = [cell for days in layout.people.values() for _, cell in days if cell]
    above = plain_words(" ".join([title, *(cell for row in rows[: layout.top] for cell in row)]))
    headed, titled = _names_people(heading, chosen), bool(_ROSTER.search(above))
    if not cells or _most([bool(usual_meaning(name)) for name in names]):
        return False
    if _most(
        [day != NO_DAY and len(c) > 5 for c, day in zip(cells, read_labels(cells), strict=True)]
    ):
        return False
    if _OTHERS.search(f"{above.replace('_', ' ')} {plain_words(heading)}") and not titled:
        return False
    known = _most([bool(usual_meaning(cell)) for cell in cells])
    if len(layout.days) == 1:
        dated = len(names) > 1 and (recognise(TABLE, heading) or ("",))[0] == "date"
        return (
            (headed or dated) and known and not any(_names_people(name, {}) for name in names[:1])
        )
    if not headed and heading and recognise("rooms", heading):
        return False
    return known or headed or titled or _most(list(map(_is_short_code, cells)))


def _is_list(columns: list[list[str]], layout: _Layout) -> bool:
    """Whether the names across the top are the headings of an ordinary table with dates."""
    names = [column[layout.name] for column in columns if column[layout.name]]
    found = [(recognise(table, name) or ("",))[0] for name in names for table in (TABLE, "cases")]
    cells = [cell for days in layout.people.values() for _, cell in days if cell]
    coded = _most([bool(usual_meaning(cell)) or _is_short_code(cell) for cell in cells])
    is_headed = layout.top > 0 and _names_people(columns[0][layout.name], {})
    return not coded or is_headed or layout.top > 2 or bool(_LIST_COLUMNS.intersection(found))


def _is_short_code(cell: str) -> bool:
    return len(cell) < 4 and cell[0].isalpha()


def _most(flags: list[bool]) -> bool:
    return 2 * sum(flags) > len(flags)


def _extract(
    grid: Grid, rows: list[list[str]], layout: _Layout, chosen: Mapping[str, str]
) -> Extract:
    """The columns beside the days are read as any roster's are, and repeated for each day."""
    side = [k for k, text in enumerate(layout.headings) if text and k not in layout.days]
    side = [k for k in side if k != layout.name]
    heading = layout.headings[layout.name]
    heading = heading if _names_people(heading, chosen) else "Name"
    plain: list[list[str]] = [[] for _ in rows]
    plain[layout.top] = [heading, *(layout.headings[k] for k in side), "shift"]
    for index in layout.people:
        plain[index] = [rows[index][layout.name], *(rows[index][k] for k in side), "day"]
    looks = replace(grid.looks, merges=[], hidden_columns=set())
    table = extract(replace(grid, rows=plain, looks=looks), TABLE, {**chosen, key(heading): NAME})
    table = with_groups(table, rows, layout.top, grid.title)
    entries = [(k, *day) for k, row in enumerate(table.rows) for day in layout.people[row - 1]]
    table = table.keeping([k for k, _, _ in entries])
    cells = {"date": [day for _, day, _ in entries], "shift": [cell for _, _, cell in entries]}
    note = Routine(f"{grid.label} is read as a roster of names by days.")
    return replace(
        table,
        cells=table.cells | cells,
        matching=tuple(pair for pair in table.matching if pair[0] != "shift"),
        warnings=(*table.warnings, note),
    )
