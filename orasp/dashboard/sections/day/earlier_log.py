"""An export's earlier days, offered as the case log."""

import streamlit as st

from orasp.dashboard.serving.workspace import Workspace
from orasp.durations.fitting import Fit
from orasp.files.reading import earlier_days
from orasp.model.words import counted


def find(workspace: Workspace) -> None:
    """A log that was taken from this upload follows the chosen date, and so holds no later day."""
    intake = workspace.intake
    intake.earlier = earlier_days(intake.upload, workspace.reading) if intake.upload else None
    if intake.fit is not None and intake.fit is workspace.own_fit:
        _use(workspace)


def offer(workspace: Workspace) -> None:
    intake = workspace.intake
    if intake.earlier is None:
        return
    cases = counted(len(intake.earlier.cases), "case")
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        if intake.fit is not None and intake.fit is workspace.own_fit:
            st.markdown(f"Durations are learnt from the {cases} of earlier days.", width="stretch")
            st.button("Stop using them", "earlier_off", on_click=workspace.use_log, args=(None,))
            return
        instead = ", in place of the case log you have" if workspace.own_fit else ""
        st.markdown(
            f"**Your file also has {cases} of earlier days, with real times.** "
            f"They can show how long cases really take{instead}.",
            width="stretch",
        )
        st.button("Use them as the case log", "earlier_on", on_click=_use, args=(workspace,))


def _use(workspace: Workspace) -> None:
    intake = workspace.intake
    if intake.earlier:
        intake.fit = Fit(intake.earlier)
        workspace.use_log(intake.fit)
    else:
        workspace.use_log(None)
