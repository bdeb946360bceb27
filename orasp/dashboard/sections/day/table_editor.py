"""An editor for one of the day's tables, whose edits become corrections."""

from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd
import streamlit as st

from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets.saving import attempt
from orasp.files.meaning.tables import DayTables
from orasp.record.day_record import DayRecord
from orasp.record.editing import with_table

MAX_BLANK_ROWS = 200


@dataclass
class Editor:
    """Streamlit holds an editor's changes against the `frame` that it was first given.

    So that frame is kept until the table changes in some other way. `record` is the last that the
    editor agrees with, and `added` has each typed row with the key that it was given.
    """

    key: str
    frame: pd.DataFrame
    record: DayRecord | None
    look: tuple
    added: list[tuple[dict[str, Any], str]] = field(default_factory=list)


def editor_for(workspace: Workspace, table: str, look: tuple) -> Editor:
    """Streamlit restarts an editor whose `look`, such as its columns, changes."""
    record, editor = workspace.record, st.session_state.get(f"editor_{table}")
    if (
        editor
        and editor.key in st.session_state
        and editor.look == look
        and _agree(editor.record, record, table)
    ):
        editor.record = record
        return editor
    turn = st.session_state["editor_turn"] = st.session_state.get("editor_turn", 0) + 1
    editor = Editor(f"edit_{table}_{turn}", _editable(getattr(record.tables, table)), record, look)
    st.session_state[f"editor_{table}"] = editor
    return editor


def arguments(workspace: Workspace, table: str, editor: Editor) -> dict[str, Any]:
    args = _take, workspace, table, editor
    return {"data": editor.frame, "key": editor.key, "on_change": attempt, "args": args}


def _agree(old: DayRecord | None, new: DayRecord, table: str) -> bool:
    return old is new or (
        old is not None and _cells(old.tables, table) == _cells(new.tables, table)
    )


def _cells(tables: DayTables, table: str) -> list:
    return [cells for _, cells in tables.rows(table)]


def _take(workspace: Workspace, table: str, editor: Editor) -> None:
    before, editor.record = editor.record or workspace.record, None  # a refusal restarts it
    changes = st.session_state[editor.key]
    typed = changes["added_rows"]
    known = [
        key for cells, key in editor.added if len(typed) >= len(editor.added) or cells in typed
    ]
    edited = _edited(editor.frame, changes, known if table == "cases" else [])
    rows = list(replace(before.tables, **{table: edited}).rows(table))  # type: ignore[arg-type]
    after, keys = with_table(before, table, rows)
    workspace.open_day.commit(f"the edit of the {table}", before, after)
    by_row = {origin.row: key for (origin, _), key in zip(rows, keys, strict=True)}
    numbers = edited.index[len(edited) - len(typed) :]
    editor.added = [
        (dict(cells), by_row.get(n, "")) for cells, n in zip(typed, numbers, strict=True)
    ]
    # The editor restarts if a count became rows, or one of its first rows was given an id.
    is_named = all(c.get("case_id", True) for o, c in rows if o.row not in numbers)
    if len(rows) == len(_cells(after.tables, table)) and is_named:
        editor.record = after


def _edited(first: pd.DataFrame, changes: dict[str, Any], ids: list[str]) -> pd.DataFrame:
    """The frame with the editor's changes. Typed cases that have no id keep their `ids`."""
    frame = first.astype(object)
    for row, cells in changes["edited_rows"].items():
        for column, text in cells.items():
            frame.loc[frame.index[int(row)], column] = text
    typed = [dict(cells) for cells in changes["added_rows"]]
    for cells, name in zip(typed, ids, strict=False):
        if name and any(cells.values()) and not cells.get("case_id"):
            cells["case_id"] = name
    start = max(frame.index, default=1) + 1
    added = pd.DataFrame(typed, range(start, start + len(typed)), frame.columns, object)
    return pd.concat([frame.drop(frame.index[changes["deleted_rows"]]), added]).fillna("")


def _editable(frame: pd.DataFrame) -> pd.DataFrame:
    """The frame on a range of row numbers, which lets the editor add rows.

    Rows keep the numbers that problems cite, so a file's blank lines come back as blank rows.
    """
    rows = frame.index.get_level_values(-1)
    if len(rows) and rows.is_unique and rows.max() - rows.min() < len(rows) + MAX_BLANK_ROWS:
        numbers = pd.RangeIndex(rows.min(), rows.max() + 1)
        return frame.set_axis(rows).reindex(numbers, fill_value="").set_axis(numbers)
    return frame.set_axis(pd.RangeIndex(2, len(frame) + 2))
