"""An upload box, and the controls that correct how its files are read.

The files themselves are kept only while the box shows them, so that they can be read again.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import heading, plain
from orasp.dashboard.widgets.asks import DATE_ORDER_WORDS
from orasp.dashboard.widgets.basics import bound, download
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.file_kinds import kind_of
from orasp.files.meaning.headings.vocabulary import FIELDS
from orasp.files.meaning.import_choices import DATE_ORDERS, DURATION_UNITS, IGNORE, TABLE_KINDS
from orasp.files.writing import matching_csv

MAX_HEADINGS = 60
Files = list[tuple[str, bytes]]


def box(workspace: Workspace, name: str, label: str, load: Callable[[], None]) -> None:
    key = _key(workspace, name)
    workspace.raw_uploads.note(key, _in_box(key))
    st.file_uploader(label, accept_multiple_files=True, key=key, on_change=load)


def files(workspace: Workspace, name: str) -> Files:
    return [(file.name, file.getvalue()) for file in _in_box(_key(workspace, name))]


def _in_box(key: str) -> list[UploadedFile]:
    """Streamlit leaves a marker in the place of a file that was dropped."""
    return [file for file in st.session_state.get(key) or () if isinstance(file, UploadedFile)]


def empty(workspace: Workspace, name: str) -> None:
    """A new key gives an empty box, so that the next day's files are not mixed with these."""
    workspace.view[name] = workspace.view.get(name, 0) + 1


def _key(workspace: Workspace, name: str) -> str:
    return f"{name}_{workspace.token[:6]}_{workspace.view.get(name, 0)}"


def date_order(workspace: Workspace, load: Callable[[], None]) -> None:
    def choose(order: str) -> None:
        workspace.reading = replace(workspace.reading, date_order=order)
        load()

    words = DATE_ORDER_WORDS
    store = bound("date_order", workspace.reading.date_order, choose)
    st.radio(
        "**How are dates written?**", DATE_ORDERS, None, words.__getitem__, horizontal=True, **store
    )


def matching(
    workspace: Workspace, tables: Sequence[Extract], load: Callable[[], None], is_open: bool
) -> None:
    """Show what each heading was taken for. A correction is kept for later uploads."""
    with st.expander(
        "How the columns were matched", expanded=is_open, icon=":material/view_column:"
    ):
        for number, table in enumerate(tables):
            st.markdown(f"**{plain(table.label)}** ({TABLE_KINDS[kind_of(table)].lower()})")
            pairs = table.matching[:MAX_HEADINGS]
            cells = [cell for _ in pairs[::4] for cell in st.columns(4)]
            for place, (cell, pair) in enumerate(zip(cells, pairs, strict=False)):
                with cell:
                    _column(workspace, table, pair, f"match_{number}_{place}", load)
        _unit(workspace, load)
        chosen = {name: column for table in tables for name, column in table.matching if column}
        upload = workspace.intake.upload
        codes = {**(upload.codes if upload else {}), **workspace.reading.codes}
        kinds = {**(upload.kinds if upload else {}), **workspace.reading.tables}
        download(
            "Save this matching",
            matching_csv(chosen | dict(workspace.reading.columns), codes, kinds),
            "matching.csv",
            help="It holds your answers too. Upload it with your files next time.",
        )


def _column(
    workspace: Workspace, table: Extract, pair: tuple[str, str], key: str, load: Callable[[], None]
) -> None:
    def choose(column: str) -> None:
        chosen = dict(workspace.reading.columns)
        rivals = [name for name, other in table.matching if other == column]
        chosen |= dict.fromkeys(rivals, IGNORE) | {pair[0]: column}
        workspace.reading = replace(workspace.reading, columns=chosen)
        load()

    st.selectbox(
        plain(pair[0]),
        (IGNORE, *FIELDS[table.table]),
        format_func=lambda column: "Not used" if column == IGNORE else heading(column),
        **bound(key, pair[1] or IGNORE, choose),
    )


def _unit(workspace: Workspace, load: Callable[[], None]) -> None:
    def choose(unit: str) -> None:
        workspace.reading = replace(workspace.reading, duration_unit=unit or None)
        load()

    st.radio(
        "Durations without a unit are in",
        ("", *DURATION_UNITS),
        format_func=lambda unit: unit or "whatever fits the numbers",
        horizontal=True,
        **bound("duration_unit", workspace.reading.duration_unit or "", choose),
    )
