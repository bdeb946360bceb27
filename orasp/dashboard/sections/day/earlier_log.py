"""An export's earlier days, offered as the case log."""

import streamlit as st

from orasp.dashboard.serving.taking import use_earlier_days, use_log
from orasp.dashboard.serving.workspace import Workspace
from orasp.model.words import counted


def offer(workspace: Workspace) -> None:
    intake = workspace.intake
    if intake.earlier is None:
        return
    cases = counted(len(intake.earlier.cases), "case")
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        if intake.fit is not None and intake.fit is workspace.record.fit:
            st.markdown(f"Durations are learnt from the {cases} of earlier days.", width="stretch")
            st.button("Stop using them", "earlier_off", on_click=use_log, args=(workspace, None))
            return
        instead = ", in place of the case log you have" if workspace.record.fit else ""
        st.markdown(
            f"**Your file also has {cases} of earlier days, with real times.** "
            f"They can show how long cases really take{instead}.",
            width="stretch",
        )
        st.button(
            "Use them as the case log", "earlier_on", on_click=use_earlier_days, args=(workspace,)
        )
