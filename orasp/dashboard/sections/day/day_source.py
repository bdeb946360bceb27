"""The Day page's ways to a day: an upload, the template, an empty day or an example."""

from functools import partial

import streamlit as st

from orasp.dashboard.sections.day import day_questions, loading
from orasp.dashboard.sections.day.loading import BOX
from orasp.dashboard.sections.day.table_editor import TYPED_TITLE
from orasp.dashboard.serving import usual_freedom
from orasp.dashboard.serving.starting import started
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets import uploads
from orasp.dashboard.widgets.basics import bound, download
from orasp.files.examples import EXAMPLES
from orasp.files.writing import template_workbook
from orasp.record.day_record import DayRecord


def show(workspace: Workspace) -> None:
    own, other = st.columns([3, 2], border=True)
    with own:
        loading.box(workspace, "**Upload your day**")
        st.caption(
            "The case list is enough: the rest is remembered. A newer export of the same day "
            "brings in its changes and real times. Nothing leaves this server."
            if workspace.department
            else "A case list as your system exports it is enough. Add last year's case log, "
            "rooms, a roster or a block schedule if you have them, or reopen a saved plan. "
            "Nothing leaves this server."
        )
    example = None if workspace.intake.error else workspace.example or None
    with other:
        st.selectbox(
            "**Or try an example**",
            list(EXAMPLES),
            format_func=EXAMPLES.__getitem__,
            placeholder="Choose an example day",
            index=None,
            **bound("example", example, lambda key: _load_example(workspace, key)),
        )
        template = workspace.caches.value("template", None, template_workbook)
        with st.container(horizontal=True):
            download("Download a template", template, "orasp-template.xlsx")
            st.button(
                "Type a day in",
                "empty_day",
                icon=":material/edit:",
                on_click=_begin,
                args=(workspace,),
            )
    with st.container():
        day_questions.show(workspace)


def corrections(workspace: Workspace) -> None:
    """The folded controls that change how the files are read."""
    intake = workspace.intake
    day_questions.answers(workspace)
    if intake.upload and uploads.files(workspace, BOX):
        is_open = bool(intake.error) and not workspace.intake.is_asking
        uploads.matching(workspace, intake.upload.tables, partial(loading.read, workspace), is_open)
    if intake.error:
        st.button("Discard this upload", "discard", on_click=loading.discard, args=(workspace,))


def _begin(workspace: Workspace) -> None:
    """An empty day. Its rooms and people are assumed once it has cases, as for an upload."""
    record = started(DayRecord(title=TYPED_TITLE), "practice", workspace.record)
    workspace.open_own(usual_freedom.applied(workspace, record))
    uploads.empty(workspace, BOX)


def _load_example(workspace: Workspace, key: str | None) -> None:
    if key is not None:
        workspace.open_example(key)
        uploads.empty(workspace, BOX)
