"""Which sheets of a workbook to read."""

from collections.abc import Sequence
from dataclasses import replace

from orasp.files.cells.grids import Grid
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.layout.captions import is_room
from orasp.files.meaning.layout.header_rows import with_one_header
from orasp.files.meaning.remarks import Ask, Question, Routine
from orasp.files.meaning.tables import tidy
from orasp.model.errors import Origin, Problem
from orasp.model.words import quoted

JOINT = "/"  # joins several sheets in one answer; no sheet's name can hold it


def as_seen(grids: Sequence[Grid], choices: ImportChoices, alone: bool = False) -> list[Grid]:
    """The chosen or else the visible sheets, each with one header.

    If these files are read `alone`, a chosen sheet must be among them.
    """
    wanted = chosen_sheets(choices)
    sheets = [grid for grid in grids if grid.sheet]
    if alone and sheets and (absent := wanted - {sheet_key(grid.sheet) for grid in sheets}):
        raise _absent(sorted(absent), sheets)
    books: dict[str | int, list[Grid]] = {}
    for k, grid in enumerate(grids):
        books.setdefault(grid.book or k, []).append(grid)
    shown = [grid for book in books.values() for grid in _shown(book, wanted)]
    matched = choices.matched()
    return [with_one_header(_as_chosen(grid, choices), matched) for grid in shown]


def sheet_key(name: str) -> str:
    return name.strip().casefold()


def chosen_sheets(choices: ImportChoices) -> set[str]:
    return {sheet_key(name) for entry in choices.sheets for name in entry.split(JOINT)}


def _absent(names: list[str], sheets: list[Grid]) -> Question:
    present = [grid.sheet for grid in sheets]
    remedy = f"Choose among {quoted(present, 20)} (--sheet NAME)."
    problem = Problem(f"There is no sheet {quoted(names)}.", remedy, Origin(sheets[0].book))
    ask = Ask("sheets", "Which sheet is to be read?", {name: name for name in present})
    return Question([problem], [ask])


def _shown(book: list[Grid], wanted: set[str]) -> list[Grid]:
    named = [grid for grid in book if sheet_key(grid.sheet) in wanted]
    filled = [grid for grid in book if any(map(any, grid.rows))]
    shown = named or [grid for grid in filled if not grid.looks.hidden] or book
    if not (others := [grid.sheet for grid in filled if not any(grid is s for s in shown)]):
        return shown
    note = (
        Routine(f"{book[0].book}: sheets not chosen, and not read: {quoted(others, 20)}.")
        if named
        else f"{book[0].book}: hidden sheets were not read: {quoted(others, 20)}. "
        "To use one, show it, or name each sheet to read (--sheet)."
    )
    return [replace(grid, warnings=(*grid.warnings, note)) for grid in shown]


def _as_chosen(grid: Grid, choices: ImportChoices) -> Grid:
    if is_room(grid.sheet):
        grid = replace(grid, title="")  # 'Theatre 1' is no table of rooms
    kept = frozenset(row.row for row in choices.kept_rows if row.file == grid.label and row.row)
    hidden = grid.looks.hidden_rows - {number - 1 for number in kept}
    return replace(grid, kept=kept, looks=replace(grid.looks, hidden_rows=hidden))


def empty_files(grids: Sequence[Grid]) -> list[str]:
    """A warning for each file without any text. A workbook's spare sheets need none."""
    filled = {grid.book or grid.label for grid in grids if has_text(grid)}
    names = dict.fromkeys(grid.book or grid.label for grid in grids)
    return [f"{name} is empty, and was left out." for name in names if name not in filled]


def has_text(grid: Grid) -> bool:
    return any(tidy(cell) for row in grid.rows for cell in row)
