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
from orasp.record.rows import in_use

MAX_BLANK_ROWS = 200
SPARE_ROWS, LEAST_ROWS = 3, 9  # blank rows to type into, which have numbers as added ones do not
TYPED_TITLE = "Typed-in day"


@dataclass
class Editor:
    """Streamlit holds an editor's changes against the `frame` that it was first given.

    So that frame is kept until the table changes in some other way. `record` is the last that the
    editor agrees with, and `added` has each typed row with the key that it was given. `numbers`
    has the row number on show for each key, which is None for a row that the user added.
    """

    key: str
    frame: pd.DataFrame
    record: DayRecord | None
    look: tuple
    added: list[tuple[dict[str, Any], str]] = field(default_factory=list)
    numbers: dict[str, int | None] = field(default_factory=dict)


def editor_for(workspace: Workspace, table: str, look: tuple) -> Editor:
    """Streamlit restarts an editor whose `look`, such as its columns, changes."""
    record, editor = workspace.record, st.session_state.get(f"editor_{table}")
    if (
        editor
        and editor.key in st.session_state
        and editor.look == look
        and _agree(editor.record, record, table)
        and _shows_cited_rows(editor, record, table)
    ):
        editor.record = record
        return editor
    turn = st.session_state["editor_turn"] = st.session_state.get("editor_turn", 0) + 1
    frame = _editable(getattr(record.tables, table), LEAST_ROWS if table == "cases" else 0)
    editor = Editor(f"edit_{table}_{turn}", frame, record, look)
    st.session_state[f"editor_{table}"] = editor
    return editor


def arguments(workspace: Workspace, table: str, editor: Editor) -> dict[str, Any]:
    args = _take, workspace, table, editor
    return {"data": editor.frame, "key": editor.key, "on_change": attempt, "args": args}


def _agree(old: DayRecord | None, new: DayRecord, table: str) -> bool:
    return old is new or (
        old is not None and _cells(old.tables, table) == _cells(new.tables, table)
    )


def _shows_cited_rows(editor: Editor, record: DayRecord, table: str) -> bool:
    """Whether each row with a problem has the number on show that the problem cites."""
    cited = {problem.origin for problem in record.present.problems}
    return all(
        editor.numbers.get(key, row.origin.row) == row.origin.row
        for key, row in record.rows[table].items()
        if row.origin in cited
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
    if table == "cases":
        _keep_ids(edited, editor.numbers)
    rows = list(replace(before.tables, **{table: edited}).rows(table))  # type: ignore[arg-type]
    after, keys = with_table(before, table, rows)
    if workspace.example and _has_only_typed_cases(after):
        after, workspace.example = replace(after, title=TYPED_TITLE), ""
    workspace.open_day.commit(f"the edit of the {table}", before, after)
    by_row = {origin.row: key for (origin, _), key in zip(rows, keys, strict=True)}
    numbers = edited.index[len(edited) - len(typed) :]
    editor.added = [
        (dict(cells), by_row.get(n, "")) for cells, n in zip(typed, numbers, strict=True)
    ]
    editor.numbers = {key: None if n in numbers else n for n, key in by_row.items()}
    if len(rows) == len(_cells(after.tables, table)):  # else a count became rows
        editor.record = after


def _keep_ids(cases: pd.DataFrame, numbers: dict[str, int | None]) -> None:
    """A case that shows no id keeps the one that it was given."""
    nameless = cases.index[cases["case_id"].eq("") & cases.ne("").any(axis=1)]
    for key, number in numbers.items():
        if number is not None and number in nameless:
            cases.loc[number, "case_id"] = key


def _has_only_typed_cases(record: DayRecord) -> bool:
    return not in_use(record.rows["cases"]).keys() & record.sources.get("cases", {}).keys()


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


def _editable(frame: pd.DataFrame, least: int) -> pd.DataFrame:
    """The frame on a range of row numbers, which lets the editor add rows.

    Rows keep the numbers that problems cite, so a file's blank lines come back as blank rows.
    """
    rows = frame.index.get_level_values(-1)
    if not (len(rows) and rows.is_unique and rows.max() - rows.min() < len(rows) + MAX_BLANK_ROWS):
        rows = pd.RangeIndex(2, len(frame) + 2)
    first, last = min(rows, default=2), max(rows, default=1)
    numbers = pd.RangeIndex(first, max(last + 1 + SPARE_ROWS, first + least))
    return frame.set_axis(rows).reindex(numbers, fill_value="").set_axis(numbers)
