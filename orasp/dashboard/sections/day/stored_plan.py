"""A new list for a date that is stored with a plan: offer to go on from that plan."""

import streamlit as st

from orasp.dashboard.sections.day import loading
from orasp.dashboard.serving import autosave
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets.saving import attempt
from orasp.department.errors import Conflict


def offer(workspace: Workspace) -> None:
    saved = workspace.saved
    if isinstance(saved.error, Conflict) and not saved.revision and workspace.intake.upload:
        st.button(
            "Update the stored day with this list",
            "update_stored",
            help="Its plan, absences and costs stay, and you can re-plan with few changes.",
            type="primary",
            on_click=attempt,
            args=(_update, workspace),
        )


def _update(workspace: Workspace) -> None:
    intake, reading, when = workspace.intake, workspace.reading, workspace.saved.date
    assert when is not None
    with workspace.lock:
        autosave.open_day(workspace, when)
        workspace.intake, workspace.reading = intake, reading
        loading.read(workspace)
