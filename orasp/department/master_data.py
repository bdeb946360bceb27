"""Master data: the tables with all their dates, the settings, and how to read files."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from orasp.files.meaning.extract import Extract
from orasp.files.meaning.headings.vocabulary import key
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.rosters.codes import code_key
from orasp.files.meaning.rosters.dates import day_texts

KEPT_TABLES = (
    "rooms",
    "blocks",
    "anesthesiologists",
    "surgeons",
    "equipment",
    "durations",
    "urgent",
    "posts",
)
Batch = tuple[Extract, ...]  # tables of one kind that were kept together, and are read together


@dataclass(frozen=True, eq=False)
class MasterData:
    """`tables` has the batches of each kind, of which the first that covers a date is used.

    `settings` are the rows of a settings table, and `kinds` say what files are. The rest are
    as in `ImportChoices`.
    """

    tables: Mapping[str, tuple[Batch, ...]] = field(default_factory=dict)
    settings: Mapping[str, str] = field(default_factory=dict)
    columns: Mapping[str, str] = field(default_factory=dict)
    codes: Mapping[str, str] = field(default_factory=dict)
    date_order: str | None = None
    kinds: Mapping[str, str] = field(default_factory=dict)

    def has_dates(self, kind: str) -> bool:
        """Whether this kind of table differs by date or weekday."""
        return any(map(is_dated, self.tables.get(kind, ())))

    def choices(self, own: ImportChoices) -> ImportChoices:
        """The user's choices, on top of those remembered."""
        columns = {key(h): (h, c) for h, c in (*self.columns.items(), *own.columns.items())}
        codes = {code_key(c): (c, m) for c, m in (*self.codes.items(), *own.codes.items())}
        return replace(
            own,
            columns=dict(columns.values()),
            codes=dict(codes.values()),
            date_order=own.date_order or self.date_order,
            tables={**self.kinds, **own.tables},
        )

    def counts(self) -> dict[str, int]:
        """How many rooms, people, surgeons, posts and kinds of equipment; for the others, rows."""
        names = {"rooms": "room_id", "anesthesiologists": "anesthesiologist_id"}
        names |= {"surgeons": "surgeon", "equipment": "equipment_id", "posts": "post_id"}
        return {
            kind: _count([t for batch in self.tables.get(kind, ()) for t in batch], names.get(kind))
            for kind in KEPT_TABLES
        }

    def as_json(self) -> dict[str, Any]:
        tables = {
            kind: [list(map(_as_json, batch)) for batch in batches]
            for kind, batches in self.tables.items()
        }
        content = vars(self) | {"tables": tables}
        return {name: value for name, value in content.items() if value or name != "kinds"}

    @classmethod
    def from_json(cls, content: Mapping[str, Any]) -> "MasterData":
        tables = {
            kind: tuple(tuple(_extract(kind, **table) for table in batch) for batch in batches)
            for kind, batches in content.get("tables", {}).items()
        }
        return cls(**{**content, "tables": tables})


def is_dated(batch: Iterable[Extract]) -> bool:
    return any(any(day_texts(table)) for table in batch if not table.amends)


def _count(tables: list[Extract], name: str | None) -> int:
    found: dict[object, int] = {}
    for origin, cells in (row for table in tables for row in table.records()):
        copies = cells.get("count", "")
        found[cells.get(name or "") or origin] = int(copies) if copies.isdecimal() else 1
    return sum(found.values())


def _as_json(table: Extract) -> dict[str, Any]:
    """Without the headings of unused columns, and without notes, which may quote them."""
    matching = [pair for pair in table.matching if pair[1] in table.cells]
    content = {"label": table.label, "matching": matching, "rows": table.rows, "cells": table.cells}
    return content | ({"amends": True} if table.amends else {})


def _extract(
    kind: str,
    label: str,
    matching: list[list[str]],
    rows: list[int],
    cells: dict[str, list[str]],
    amends: bool = False,
) -> Extract:
    pairs = tuple((heading, name) for heading, name in matching)
    return Extract(label, kind, pairs, rows, cells, amends=amends)
