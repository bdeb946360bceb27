"""The rows below a header, while their layout is being undone."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field

from orasp.files.cells.grids import Grid
from orasp.files.meaning.headings.headers import Header
from orasp.files.meaning.remarks import LeftOut
from orasp.model.errors import Origin, Problem

_TELLING = ("case_id", "procedure", "start", "actual_start", "booked_start")


@dataclass
class Body:
    """`cells[column]` has one text for each of `numbers`, which are the file's row numbers.

    `columns` names the column at each place, and `headed` are those that heading rows filled.
    """

    grid: Grid
    table: str
    header: Header
    columns: list[str]
    numbers: list[int]
    cells: dict[str, list[str]]
    headed: set[str] = field(default_factory=set)
    sparse: tuple[str, ...] = ()  # columns whose blanks stay blank
    warnings: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)

    @property
    def headings(self) -> list[str]:
        return self.grid.rows[self.header.index]

    @property
    def first_place(self) -> int:
        return next((place for place, heading in enumerate(self.headings) if heading), 0)

    def column_at(self, place: int) -> str:
        return self.columns[place] if place < len(self.columns) else ""

    def after(self, number: int) -> int | None:
        k = bisect_right(self.numbers, number)
        return self.numbers[k] if k < len(self.numbers) else None

    def is_above_header(self, number: int) -> bool:
        return self.headings in self.grid.rows[number : self.after(number)]

    def is_record(self, index: int) -> bool:
        """Whether the row says enough to be given the values of its group, as a sum does not."""
        own = [column for column in self.columns if column]
        filled = [column for column in own if self.cells[column][index]]
        if any(column in _TELLING for column in filled):
            return True
        row = self.grid.rows[self.numbers[index] - 1]
        enough = 2 if any(column in _TELLING for column in own) else 1
        return bool(filled) and len(row) - row.count("") >= enough

    def leave_out(self, numbers: Iterable[int], reason: str) -> None:
        """Drop rows that hold no record. Their text is not kept, as it may name a patient."""
        rows = [LeftOut(Origin(self.grid.label, n), reason, is_layout=True) for n in numbers]
        self.left_out += rows
        self.drop({row.origin.row or 0 for row in rows})

    def drop(self, numbers: set[int]) -> None:
        kept = [k for k, number in enumerate(self.numbers) if number not in numbers]
        self.numbers = [self.numbers[k] for k in kept]
        self.cells = {column: [texts[k] for k in kept] for column, texts in self.cells.items()}
