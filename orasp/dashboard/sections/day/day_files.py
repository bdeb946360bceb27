"""What each uploaded file was taken for, and the means to say otherwise."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from orasp.dashboard.sections.day import loading
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets import uploads
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.file_kinds import kind_of
from orasp.files.meaning.import_choices import IGNORE
from orasp.files.meaning.remarks import Routine
from orasp.files.reading import Upload

TITLE = "What your files were taken for"


def show(workspace: Workspace) -> None:
    upload = workspace.intake.upload
    if not (upload and uploads.files(workspace, loading.BOX)):
        return
    files: list[tuple[str, str, Extract | None]] = [(t.label, kind_of(t), t) for t in upload.tables]
    files += [(label, IGNORE, None) for label in upload.unused]
    asked = {ask.key for ask in upload.doubts} if workspace.intake.is_asking else ()
    files = [file for file in files if file[0] not in asked]
    if not files:
        return
    box: DeltaGenerator
    if _is_routine(workspace, upload):
        box = st.expander(TITLE, icon=":material/description:")
    else:
        box = st.container(border=True)
        box.markdown(f"**{TITLE}**")
    with box:
        uploads.kinds(files, partial(_choose, workspace))


def _is_routine(workspace: Workspace, upload: Upload) -> bool:
    """Whether it is only a remembered department's case list, read without a doubt."""
    notes = [*upload.warnings, *(note for table in upload.tables for note in table.warnings)]
    has_doubt = workspace.intake.error or not all(isinstance(note, Routine) for note in notes)
    is_list = [table.table for table in upload.tables] == ["cases"] and not upload.unused
    return is_list and not has_doubt and workspace.department is not None


def _choose(workspace: Workspace, label: str, kind: str) -> None:
    loading.answer(workspace, tables={**workspace.reading.tables, label: kind})
