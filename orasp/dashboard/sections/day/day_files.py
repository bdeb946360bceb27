"""What each uploaded file was taken for, and the means to say otherwise."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from orasp.dashboard.sections.day import loading
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import heading, plain
from orasp.dashboard.widgets import uploads
from orasp.dashboard.widgets.basics import bound
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.file_kinds import kind_of
from orasp.files.meaning.import_choices import IGNORE, TABLE_KINDS
from orasp.files.meaning.remarks import Routine
from orasp.files.meaning.samples import samples
from orasp.files.reading import Upload

MAX_FILES = 20
TITLE = "What your files were taken for"


def show(workspace: Workspace) -> None:
    upload = workspace.intake.upload
    if not (upload and uploads.files(workspace, loading.BOX)):
        return
    files = [(table.label, kind_of(table), _values(table)) for table in upload.tables]
    files += [(label, IGNORE, "") for label in upload.unused]
    if not files:
        return
    box: DeltaGenerator
    if _is_routine(workspace, upload):
        box = st.expander(TITLE, icon=":material/description:")
    else:
        box = st.container(border=True)
        box.markdown(f"**{TITLE}**")
    with box:
        for number, (label, kind, values) in enumerate(files[:MAX_FILES]):
            choice, found = st.columns([1, 3], vertical_alignment="bottom")
            store = bound(f"kind_{number}", kind, partial(_choose, workspace, label))
            choice.selectbox(
                plain(label), TABLE_KINDS, format_func=TABLE_KINDS.__getitem__, **store
            )
            found.caption(values)


def _is_routine(workspace: Workspace, upload: Upload) -> bool:
    """Whether it is only a remembered department's case list, read without a doubt."""
    notes = [*upload.warnings, *(note for table in upload.tables for note in table.warnings)]
    has_doubt = workspace.intake.error or not all(isinstance(note, Routine) for note in notes)
    is_list = [table.table for table in upload.tables] == ["cases"] and not upload.unused
    return is_list and not has_doubt and workspace.department is not None


def _values(table: Extract) -> str:
    return " · ".join(
        f"**{heading(column)}** {plain('; '.join(values))}" for column, _, values in samples(table)
    )


def _choose(workspace: Workspace, label: str, kind: str) -> None:
    loading.answer(workspace, tables={**workspace.reading.tables, label: kind})
