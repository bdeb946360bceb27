"""What the plan holds for urgent cases, with the other choices one click away."""

import streamlit as st

from orasp.dashboard.sections.plan.shown import Shown
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import plain
from orasp.dashboard.widgets.settings import Settings
from orasp.model.result import Result
from orasp.studies import hold_notes
from orasp.studies.solved import make_plan

BUTTONS = {
    "none": "Hold nothing extra",
    "time": "Hold time instead",
    "rooms": "Hold whole rooms instead",
    "auto": "Let the plan decide",
}
ANY_ROOM = (
    "They may take any room, whatever its specialties. To keep them out of one, choose **no** "
    "under Urgent cases in the Rooms table on Day."
)


def show(workspace: Workspace, shown: Shown) -> None:
    day, result = shown.simulated.day, shown.solved.result if shown.solved else None
    if not day.expected_urgent:
        return
    st.subheader("Urgent cases", anchor=False)
    lines = [*hold_notes.expected(day), *hold_notes.urgent_waiting(shown.simulated.evaluation())]
    st.markdown(plain(" ".join(lines)))
    if any(not kind.specialty for kind in day.expected_urgent) and any(
        room.specialties and not room.urgent for room in day.rooms
    ):
        st.caption(ANY_ROOM)
    offers = ["auto"] * (day.options.hold != "auto")
    if result and result.reserves:
        _choices(result)
        offers[:0] = [reserve.hold for reserve in result.reserves if not reserve.is_chosen]
    if workspace.record.is_valid and "plan" not in workspace.runs.jobs:
        with st.container(horizontal=True):
            for hold in offers:
                st.button(BUTTONS[hold], f"hold_{hold}", on_click=_take, args=(workspace, hold))


def _choices(result: Result) -> None:
    st.dataframe(hold_notes.choices(result), hide_index=True)
    st.markdown(plain(hold_notes.reason(result)))
    st.caption(
        "Each choice was planned and played through the same days. Those are other days than "
        "the ones behind the expected cost, so the figures differ a little."
    )


def _take(workspace: Workspace, hold: str) -> None:
    Settings(workspace).choose(hold=hold)
    workspace.start("plan", make_plan, workspace.day, workspace.record.present.plan)
