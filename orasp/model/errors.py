"""What is wrong with an input, where, and how to mend it."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Origin:
    """Where a record came from: a file (or sheet) and its row, counted as a spreadsheet does."""

    file: str = ""
    row: int | None = None


@dataclass(frozen=True)
class Problem:
    """One fault in the input, with its remedy."""

    message: str
    remedy: str
    origin: Origin = Origin()
    column: str = ""

    @property
    def place(self) -> str:
        """File, row and column, as far as they are known."""
        row = "" if self.origin.row is None else f"row {self.origin.row}"
        column = f"column {self.column}" if self.column else ""
        return ", ".join(part for part in (self.origin.file, row, column) if part)

    def __str__(self) -> str:
        text = f"{self.message} {self.remedy}"
        return f"{self.place}: {text}" if self.place else text


class InputError(ValueError):
    """Input that cannot be used. `problems` lists every fault that was found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(str(problem) for problem in self.problems)


def refuse(problems: Iterable[Problem]) -> None:
    """Raise an `InputError` if there is any problem."""
    found = tuple(problems)
    if found:
        raise InputError(found)


def without_frames(error: InputError) -> InputError:
    """The error, safe to keep: its traceback and causes would hold on to the raw files."""
    error.__context__ = error.__cause__ = None
    return error.with_traceback(None)
