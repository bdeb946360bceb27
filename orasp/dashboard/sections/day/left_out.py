"""The rows that the day does not use, each with a button to put it back."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import streamlit as st

from orasp.dashboard.sections.day import loading
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import plain, without_flags
from orasp.dashboard.widgets import uploads
from orasp.dashboard.widgets.saving import attempt
from orasp.files.meaning.remarks import LeftOut
from orasp.model.errors import InputError, Problem
from orasp.model.words import counted
from orasp.record.day_record import DayRecord
from orasp.record.editing import with_use
from orasp.record.rows import row_name

ROWS_IN_VIEW = 5
MAX_ROWS = 60
USE = "Use it anyway"


class Entry(NamedTuple):
    """A row that is out, or was put back. It has no `key` if the record lacks its cells."""

    row: LeftOut
    key: str = ""
    is_out: bool = True


def entries(record: DayRecord) -> list[Entry]:
    found = [*_kept_rows(record), *map(Entry, record.skipped)]
    return sorted(
        found, key=lambda e: (not e.row.can_be_kept, e.row.origin.file, e.row.origin.row or 0)
    )


def _kept_rows(record: DayRecord) -> Iterator[Entry]:
    for table, rows in record.rows.items():
        put_back = {key for key, own in record.corrections.get(table, {}).items() if own.used}
        for key, row in rows.items():
            if row.left_out or key in put_back:
                details = (row.cells.get(c) for c in ("procedure", "surgeon") if table == "cases")
                name = " · ".join(filter(None, [row_name(table, row), *details]))
                reason = row.left_out or "Put back by you"
                yield Entry(LeftOut(row.origin, reason, name, True, table), key, bool(row.left_out))


def show(workspace: Workspace, found: list[Entry], title: str, labels: tuple[str, str]) -> None:
    layout = [entry for entry in found if entry.row.is_layout]
    found = [entry for entry in found if not entry.row.is_layout]
    if count := sum(entry.is_out for entry in found):
        st.markdown(f"**{title}: {count:,}**")
    for entry in found[:ROWS_IN_VIEW]:
        _row(workspace, entry, labels)
    if rest := found[ROWS_IN_VIEW:]:
        _folded(workspace, f"{len(rest):,} more", rest, labels)
    if layout:
        label = f"{counted(len(layout), 'row')} left out as totals, headings or the like"
        _folded(workspace, label, layout, (USE, USE))


def _folded(workspace: Workspace, label: str, found: list[Entry], labels: tuple[str, str]) -> None:
    with st.expander(label):
        for entry in found[:MAX_ROWS]:
            _row(workspace, entry, labels)
        if unseen := found[MAX_ROWS:]:
            st.caption(f"And {len(unseen):,} that are not listed here.")


def _row(workspace: Workspace, entry: Entry, labels: tuple[str, str]) -> None:
    row, reason = entry.row, without_flags(entry.row.reason)
    place = row.origin.file + ("" if row.origin.row is None else f", row {row.origin.row}")
    reason = f"{reason[:1].upper()}{reason[1:]}"
    if row.origin.file != row.table:  # else it is in no file
        reason, place = (f"{reason} · {place}", "") if row.what else (reason, place)
    first, second = (row.what, reason) if row.what else (reason, place)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"{plain(first)}  \n:small[{plain(second)}]", width="stretch")
        if entry.key or (row.can_be_kept and workspace.intake.batches):
            key = f"keep_{row.origin.file}_{row.origin.row}_{entry.key}"
            st.button(
                labels[not entry.is_out], key, on_click=attempt, args=(_turn, workspace, entry)
            )


def _turn(workspace: Workspace, entry: Entry) -> None:
    """The cells of a hidden row or a total are not kept, so its file is read again."""
    row = entry.row
    if entry.key:
        label = (
            f"{'putting back' if entry.is_out else 'leaving out'} {row.what.partition(' · ')[0]}"
        )
        workspace.edit(label, partial(with_use, table=row.table, key=entry.key, used=entry.is_out))
        return
    before, had_error = workspace.reading.kept_rows, workspace.intake.error
    loading.answer(workspace, kept_rows=before | {row.origin})
    if (error := workspace.intake.error) and not had_error:
        loading.answer(workspace, kept_rows=before)
        raise InputError([Problem("The row stays out.", "It cannot be read."), *error.problems])
    is_out = row in workspace.record.skipped
    workspace.intake.needs_files = is_out and not uploads.files(workspace, loading.BOX)
