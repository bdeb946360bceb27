"""What the last files changed in the day, and the corrections that no longer apply."""

from dataclasses import replace
from functools import partial

import streamlit as st

from orasp.dashboard.sections.day.loading import BOX
from orasp.dashboard.serving import taking, uploading
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import bullets, plain, without_flags
from orasp.dashboard.widgets import uploads
from orasp.dashboard.widgets.page import link
from orasp.dashboard.widgets.saving import attempt
from orasp.model.words import counted
from orasp.record.editing import without_correction
from orasp.record.updating import stale_corrections


def show(workspace: Workspace) -> None:
    with st.container():
        _update(workspace)
        _begun(workspace)
        _stale(workspace)


def _update(workspace: Workspace) -> None:
    update, files = workspace.intake.update, uploads.files(workspace, BOX)
    history = workspace.open_day.history
    if update and not any(change.label == workspace.intake.label for change in history):
        update = None  # it was undone
    if update:
        lines = [*(update.lines() or ["Nothing is new."]), *map(without_flags, update.warnings)]
        (st.warning if update.warnings else st.info)(
            "**The day is updated.** Your corrections, real times and plan stay.\n\n"
            + bullets(lines),
            icon=":material/update:",
        )
    can_join = uploading.can_join(workspace, files)
    if not (update or can_join):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        if (
            update
            and workspace.record.draft
            and (update.added or update.cancelled or update.tables)
        ):
            link("adjust", workspace, "**Re-plan with few changes**")
        if can_join:
            st.button(
                "Use the earlier files too",
                "join_files",
                help="The last file replaced an earlier one of its kind. This adds them up.",
                on_click=uploading.join,
                args=(workspace, files),
            )
        if update and update.has_list:
            st.button(
                "It is another day: start afresh"
                if workspace.record.date is None
                else "Start afresh from these files",
                "afresh",
                help="Without the plan, corrections and real times. You can go back.",
                on_click=attempt,
                args=(taking.start_afresh, workspace),
            )


def _begun(workspace: Workspace) -> None:
    record = workspace.record
    if record.draft or record.is_replay or not record.actuals:
        return
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        begun = counted(len(record.actuals), "case")
        st.markdown(
            f"**The day has begun:** no plan moves the {begun} with real times.", width="stretch"
        )
        st.button(
            "Plan it from the morning instead",
            "replay",
            on_click=workspace.edit,
            args=("planning from the morning", partial(replace, is_replay=True, clock=None)),
        )


def _stale(workspace: Workspace) -> None:
    for number, ((table, key), text) in enumerate(stale_corrections(workspace.record).items()):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(plain(text), icon=":material/edit_off:")
            st.button(
                "Discard it",
                f"stale_{number}",
                on_click=workspace.edit,
                args=("discarding a correction", partial(without_correction, table=table, key=key)),
            )
