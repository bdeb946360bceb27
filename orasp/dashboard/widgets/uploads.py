"""An upload box, and the controls that correct how its files are read.

The files themselves are kept only while the box shows them, so that they can be read again.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Protocol

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from orasp.dashboard.serving.uploading import digests
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import heading, plain
from orasp.dashboard.widgets.asks import DATE_ORDER_WORDS
from orasp.dashboard.widgets.basics import bound, download
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.file_kinds import kind_of
from orasp.files.meaning.headings.vocabulary import FIELDS
from orasp.files.meaning.import_choices import (
    DATE_ORDERS,
    DURATION_UNITS,
    IGNORE,
    TABLE_KINDS,
    ImportChoices,
)
from orasp.files.meaning.samples import samples
from orasp.files.writing import matching_csv

MAX_FILES, MAX_HEADINGS = 20, 60
Files = list[tuple[str, bytes]]


class Reader(Protocol):
    reading: ImportChoices


def box(workspace: Workspace, name: str, label: str, load: Callable[[], None]) -> None:
    key = _key(workspace, name)
    workspace.raw_uploads.note(key, _in_box(key))
    st.file_uploader(label, accept_multiple_files=True, key=key, on_change=load)


def growing_box(
    workspace: Workspace, name: str, label: str, take: Callable[[Files, set[bytes]], None]
) -> None:
    """A box whose `take` gets its files, and the digests of those that it held before."""
    before = set(digests(files(workspace, name)))
    box(workspace, name, label, lambda: take(files(workspace, name), before))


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


def kinds(
    found: Sequence[tuple[str, str, Extract | None]],
    choose: Callable[[str, str], None],
    offered: Mapping[str, str] = TABLE_KINDS,
) -> None:
    """Each file's name, its kind and some of its values. `choose` takes a name and a new kind."""
    for number, (label, kind, table) in enumerate(found[:MAX_FILES]):
        choice, shown = st.columns([1, 3], vertical_alignment="bottom")
        store = bound(f"kind_{number}", kind, partial(choose, label))
        choice.selectbox(plain(label), offered, format_func=offered.__getitem__, **store)
        shown.caption(
            " · ".join(
                f"**{heading(column)}** {plain('; '.join(values))}"
                for column, _, values in (samples(table) if table else ())
            )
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
            columns(workspace, table, FIELDS[table.table], f"match_{number}", load)
        unit(workspace, load)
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


def columns(
    reader: Reader, table: Extract, offered: Sequence[str], key: str, load: Callable[[], None]
) -> None:
    def choose(own: str, column: str) -> None:
        chosen = dict(reader.reading.columns)
        rivals = [name for name, other in table.matching if other == column]
        chosen |= dict.fromkeys(rivals, IGNORE) | {own: column}
        reader.reading = replace(reader.reading, columns=chosen)
        load()

    pairs = table.matching[:MAX_HEADINGS]
    cells = [cell for _ in pairs[::4] for cell in st.columns(4)]
    for place, (cell, (own, column)) in enumerate(zip(cells, pairs, strict=False)):
        cell.selectbox(
            plain(own),
            list(dict.fromkeys((IGNORE, *offered, column or IGNORE))),
            format_func=lambda column: "Not used" if column == IGNORE else heading(column),
            **bound(f"{key}_{place}", column or IGNORE, partial(choose, own)),
        )


def unit(reader: Reader, load: Callable[[], None]) -> None:
    def choose(unit: str) -> None:
        reader.reading = replace(reader.reading, duration_unit=unit or None)
        load()

    st.radio(
        "Durations without a unit are in",
        ("", *DURATION_UNITS),
        format_func=lambda unit: unit or "whatever fits the numbers",
        horizontal=True,
        **bound("duration_unit", reader.reading.duration_unit or "", choose),
    )
