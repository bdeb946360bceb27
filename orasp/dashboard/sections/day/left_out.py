"""The rows that the day does not use, each with a button to put it back."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from orasp.dashboard.sections.day import loading
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import plain, without_flags
from orasp.dashboard.widgets import uploads
from orasp.dashboard.widgets.basics import view_choice
from orasp.dashboard.widgets.saving import attempt
from orasp.files.meaning.remarks import LeftOut
from orasp.model.errors import InputError, Problem
from orasp.model.words import counted
from orasp.record.day_record import DayRecord
from orasp.record.editing import with_use
from orasp.record.rows import row_name

ROWS_IN_VIEW = 5
ROWS_A_PAGE = 25
USE, LEAVE_OUT = "Use it anyway", "Leave it out"


class Entry(NamedTuple):
    """A row that is out, or was put back. It has no `key` if the record lacks its cells."""

    row: LeftOut
    key: str = ""
    is_out: bool = True


class Buttons(NamedTuple):
    """The `labels` to put a row back and to leave it out again, and what a click does."""

    labels: tuple[str, str]
    turn: Callable[[Workspace, Entry], None]


def entries(workspace: Workspace) -> list[Entry]:
    record, has_files = workspace.record, bool(workspace.intake.batches)
    skipped = (replace(row, can_be_kept=row.can_be_kept and has_files) for row in record.skipped)
    found = [*_kept_rows(record), *map(Entry, skipped)]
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
    buttons = Buttons(labels, _turn)
    layout = [entry for entry in found if entry.row.is_layout]
    found = [entry for entry in found if not entry.row.is_layout]
    if count := sum(entry.is_out for entry in found):
        st.markdown(f"**{title}: {count:,}**")
    for entry in found[:ROWS_IN_VIEW]:
        _row(workspace, entry, buttons)
    if rest := found[ROWS_IN_VIEW:]:
        folded(workspace, f"{len(rest):,} more", rest, buttons, title)
    if layout:
        label = f"{counted(len(layout), 'row')} left out as totals, headings or the like"
        folded(workspace, label, layout, Buttons((USE, USE), _turn), f"{title} layout")


def folded(
    workspace: Workspace, label: str, found: list[Entry], buttons: Buttons, key: str
) -> None:
    pages = {
        _page_name(found[k : k + ROWS_A_PAGE], k): found[k : k + ROWS_A_PAGE]
        for k in range(0, len(found), ROWS_A_PAGE)
    }
    with st.expander(label):
        if len(pages) > 1:
            found = pages[
                st.selectbox("Show", **view_choice(workspace, f"page of {key}", [*pages]))
            ]
        for entry in found:
            _row(workspace, entry, buttons)


def _page_name(page: list[Entry], before: int) -> str:
    first = page[0].row.origin
    place = f", from row {first.row} of {first.file}" if first.row else ""
    return f"{before + 1:,} to {before + len(page):,}{place}"


def _row(workspace: Workspace, entry: Entry, buttons: Buttons) -> None:
    row, reason = entry.row, without_flags(entry.row.reason)
    place = row.origin.file + ("" if row.origin.row is None else f", row {row.origin.row}")
    reason = f"{reason[:1].upper()}{reason[1:]}"
    if row.origin.file != row.table:  # else it is in no file
        reason, place = (f"{reason} · {place}", "") if row.what else (reason, place)
    first, second = (row.what, reason) if row.what else (reason, place)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"{plain(first)}  \n:small[{plain(second)}]", width="stretch")
        if row.can_be_kept:
            key = f"keep_{row.origin.file}_{row.origin.row}_{entry.key}"
            args = buttons.turn, workspace, entry
            st.button(buttons.labels[not entry.is_out], key, on_click=attempt, args=args)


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
