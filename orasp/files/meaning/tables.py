"""A day as tables of text: what files hold and what the dashboard edits."""

import datetime
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from numbers import Integral
from typing import Any

import pandas as pd

from orasp.durations.fitting import Fit
from orasp.files.meaning.dates import readings, split_stamp
from orasp.files.meaning.remarks import LeftOut
from orasp.model.errors import Origin

COLUMNS: dict[str, tuple[str, ...]] = {
    "cases": (
        "case_id", "specialty", "procedure", "surgeon", "mean_min", "sd_min", "low_min",
        "high_min", "waiting_cost", "pin_room", "pin_anesthesiologist", "earliest_start",
        "latest_start", "date", "room", "anesthesiologist", "start", "actual_start", "actual_end",
        "position", "list_order", "equipment", "anesthesia", "supervisor", "pin_supervisor",
        "recovery_min", "start_by", "cancel_chance", "session", "count",
    ),
    "rooms": (
        "room_id", "specialties", "opens", "closes", "turnover_min", "must_open", "available",
        "fixed_cost", "overtime_cost", "idle_cost", "zone", "urgent", "count",
    ),
    "anesthesiologists": (
        "anesthesiologist_id", "specialties", "duty", "shift_start", "shift_end", "must_call",
        "available", "call_cost", "overtime_cost", "idle_cost", "role", "max_rooms",
        "independent", "leave_order", "must_leave", "post", "recent_work_min",
        "recent_late_finishes", "count",
    ),
    "durations": (
        "specialty", "procedure", "surgeon", "mean_min", "sd_min", "low_min", "high_min",
        "observations",
    ),
    "settings": ("name", "value"),
    "surgeons": ("surgeon", "starts", "ends", "overlap_min"),
    "equipment": ("equipment_id", "units", "turnover_min"),
    "blocks": ("room_id", "specialty", "opens", "closes", "surgeon", "turnover_min"),
    "urgent": ("specialty", "per_day", "mean_min", "sd_min", "within_min", "from", "until"),
    "posts": ("post_id", "starts", "ends", "role", "specialty"),
}  # fmt: skip
DURATION_COLUMNS = ("mean_min", "sd_min", "low_min", "high_min")
REQUIRED_COLUMNS: dict[str, tuple[str, ...]] = {
    "cases": ("specialty",),
    "rooms": ("room_id",),
    "anesthesiologists": ("anesthesiologist_id",),
    "durations": ("specialty", "mean_min"),
    "settings": ("name", "value"),
    "surgeons": ("surgeon",),
    "equipment": ("equipment_id",),
    "blocks": ("room_id", "specialty"),
    "urgent": ("per_day",),
    "posts": ("post_id",),
}
MAIN_TABLES = ("cases", "rooms", "anesthesiologists")
RULE_TABLES = ("surgeons", "equipment", "blocks", "urgent", "posts")  # most days need none
RECORD_TABLES = (*MAIN_TABLES, "surgeons", "equipment", "posts")  # each is a field of `Day`

_UNSEEN = re.compile(  # control characters other than spaces, and marks of width or direction
    r"[\0-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069"
    r"\ufeff\ufffe\uffff]"
)

Row = tuple[Origin, Mapping[str, str]]
RECENT_COLUMNS = ("recent_work_min", "recent_late_finishes")
Recent = dict[str, tuple[int, int]]  # those two, by a person's name without its letter case


@dataclass(frozen=True, kw_only=True, eq=False)
class DayTables:
    """A day's tables, with every column as text and blanks as "". Values may be invalid.

    A frame is indexed by (file, row) as read, or by row numbers alone once it has been edited.
    `assumed` has a note for each table that was proposed, and `fit` is what a case log taught.
    `date` is the one that was read or chosen, for cases that give none or one that reads two ways.
    `recent` is what a department's stored days say, for people whose row does not.
    """

    cases: pd.DataFrame
    rooms: pd.DataFrame
    anesthesiologists: pd.DataFrame
    durations: pd.DataFrame
    settings: pd.DataFrame
    surgeons: pd.DataFrame = field(default_factory=lambda: _frame("surgeons", []))
    equipment: pd.DataFrame = field(default_factory=lambda: _frame("equipment", []))
    blocks: pd.DataFrame = field(default_factory=lambda: _frame("blocks", []))
    urgent: pd.DataFrame = field(default_factory=lambda: _frame("urgent", []))
    posts: pd.DataFrame = field(default_factory=lambda: _frame("posts", []))
    warnings: tuple[str, ...] = ()
    assumed: Mapping[str, str] = field(default_factory=dict)
    fit: Fit | None = None
    left_out: tuple[LeftOut, ...] = ()
    date: datetime.date | None = None
    recent: Recent = field(default_factory=dict)

    @classmethod
    def of(cls, rows: Mapping[str, Iterable[Row]], warnings: Iterable[str] = ()) -> "DayTables":
        """Tables from the rows of each; one that is left out is empty."""
        frames: dict[str, Any] = {
            table: _frame(table, list(rows.get(table, ()))) for table in COLUMNS
        }
        return cls(**frames, warnings=tuple(warnings))

    def with_table(self, table: str, frame: pd.DataFrame) -> "DayTables":
        """These tables with one replaced. It is then the user's own, and no longer assumed."""
        assumed = {name: note for name, note in self.assumed.items() if name != table}
        return replace(self, **{table: frame}, assumed=assumed)  # type: ignore[arg-type]

    def dates(self) -> set[datetime.date]:
        """What the day's date can be: nothing, or up to two readings."""
        text = next((cells["date"] for _, cells in self.rows("cases") if cells["date"]), "")
        own = {day for day in readings(split_stamp(text)[0]) if day}
        return {self.date} if self.date and (not own or self.date in own) else own

    def column(self, table: str, name: str) -> list[str]:
        """A column's cells, trimmed. Blank rows count too."""
        frame = getattr(self, table)
        cells = frame[name].tolist() if len(frame) and name in frame else ()
        return ["" if pd.isna(cell) else tidy(str(cell)) for cell in cells]

    def rows(self, table: str) -> Iterator[Row]:
        """The rows that hold anything, trimmed, each with its place for messages."""
        frame = getattr(self, table)
        if frame.empty:
            return
        if tuple(frame.columns) != COLUMNS[table]:
            frame = frame.reindex(columns=list(COLUMNS[table]))
        rows = zip(frame.index, frame.to_numpy(object), strict=True)
        for number, (label, cells) in enumerate(rows, start=2):
            texts = ["" if pd.isna(cell) else tidy(str(cell)) for cell in cells]
            if any(texts):
                yield _origin(table, label, number), dict(zip(COLUMNS[table], texts, strict=True))


def tidy(text: str) -> str:
    """Drop control characters and outer spaces, and make each run of spaces one plain space."""
    if not text.isprintable():
        text = _UNSEEN.sub("", text)
    if not text.isascii():
        text = unicodedata.normalize("NFC", text)  # macOS stores accents as separate characters
    return " ".join(text.split())


def _frame(table: str, rows: list[Row]) -> pd.DataFrame:
    return _filled_frame(table, rows) if rows else _empty_frame(table).copy()


@cache
def _empty_frame(table: str) -> pd.DataFrame:
    return _filled_frame(table, [])


def _filled_frame(table: str, rows: list[Row]) -> pd.DataFrame:
    places = [[origin.file for origin, _ in rows], [origin.row for origin, _ in rows]]
    return pd.DataFrame(
        [[cells.get(column, "") for column in COLUMNS[table]] for _, cells in rows],
        index=pd.MultiIndex.from_arrays(places, names=["file", "row"]),  # type: ignore[arg-type]
        columns=list(COLUMNS[table]),
        dtype=str,
    )


def _origin(table: str, label: object, number: int) -> Origin:
    if isinstance(label, tuple):
        return Origin(label[0], int(label[1]))
    return Origin(table, int(label) if isinstance(label, Integral) else number)
