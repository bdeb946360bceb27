"""What a sheet shows beyond its values. Rows and columns count from 0."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

UNCALCULATED = "#FORMULA!"  # stands for a formula whose value was never stored


class Merge(NamedTuple):
    """A range of merged cells, with its last row and column."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Looks:
    """`hidden` is said of the whole sheet."""

    hidden: bool = False
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)


class Sheet(NamedTuple):
    name: str
    rows: list[list[Any]]
    looks: Looks


def spread(rows: list[list[str]], merges: list[Merge], across: bool = False) -> None:
    """Repeat each merged value down its first column, or over all of its range."""
    for top, left, bottom, right in merges:
        if top >= len(rows) or left >= len(rows[top]) or not (text := rows[top][left]):
            continue
        end = right + 1 if across else left + 1
        for row in rows[top : bottom + 1]:
            row += [""] * (end - len(row))
            row[left:end] = [text] * (end - left)
