"""The one button that stores a department, or later its changes."""

import streamlit as st

from orasp.dashboard.sections.department.remembering import PART_NAMES, parts, remember
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import plain
from orasp.dashboard.widgets.page import link
from orasp.dashboard.widgets.saving import attempt
from orasp.department.location import folder_warning
from orasp.department.retention import USUAL_KEEP_DAYS
from orasp.model.words import listed

ICON = ":material/bookmark_add:"


def show(workspace: Workspace) -> None:
    if workspace.folder is None or workspace.example or workspace.day is None:
        return
    if workspace.department:
        _changes(workspace)
    else:
        _first(workspace)


def _first(workspace: Workspace) -> None:
    chosen = parts(workspace)
    with st.popover("Remember this department", icon=ICON, key="first_popover"):
        st.markdown(
            f"Keep your {listed([PART_NAMES[part] for part in chosen])}, so that tomorrow's list "
            "needs nothing else. Who is off and which rooms are shut stay today's.\n\n"
            "Each day's cases and plan, and any waiting list, are then saved as you work, "
            f"for {USUAL_KEEP_DAYS} days. "
            "You can change that period, or erase everything, at any time."
        )
        if assumed := [PART_NAMES[table] for table in workspace.record.tables.assumed]:
            st.caption(
                f"Assumed, and so not kept until you upload or edit them: {listed(assumed)}."
            )
        st.caption(f"This is patient data. It is stored in {plain(workspace.folder)}.")
        if workspace.folder and (warning := folder_warning(workspace.folder)):
            st.warning(plain(warning))
        with st.container(horizontal=True, vertical_alignment="center"):
            args = remember, workspace, chosen
            st.button("Remember it", "remember", type="primary", on_click=attempt, args=args)
            link("department", workspace, "Or restore a backup")


def _changes(workspace: Workspace) -> None:
    number = st.session_state.get("remembered", 0)  # new keys close and empty the popover

    def keep() -> None:
        st.session_state["remembered"] = number + 1
        state = st.session_state
        attempt(remember, workspace, state[f"parts_{number}"], state[f"todays_{number}"])

    with st.popover("Remember changes", icon=ICON, key=f"changes_popover_{number}"):
        chosen = st.pills(
            "Your changes hold for this day only. Which should hold for later days too?",
            parts(workspace),
            selection_mode="multi",
            format_func=lambda part: PART_NAMES[part].capitalize(),
            key=f"parts_{number}",
        )
        st.checkbox("Even who is off and which rooms are shut", key=f"todays_{number}")
        st.button("Remember these", "remember", type="primary", on_click=keep, disabled=not chosen)
