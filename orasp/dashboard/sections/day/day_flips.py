"""Offer an overlap to each surgeon whose booking alternates between two rooms."""

import streamlit as st

from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import plain
from orasp.dashboard.widgets.saving import attempt
from orasp.model.checks.flip_rooms import booked_flips
from orasp.record.editing import with_overlap


def offer(workspace: Workspace) -> None:
    for number, flip in enumerate(booked_flips(workspace.day) if workspace.day else ()):
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            st.markdown(f"**Flip rooms?** {plain(flip.pattern)}")
            st.button(
                f"Allow {flip.overlap_min} minutes of overlap",
                f"flip_{number}",
                help="Without it, each case waits until the last has ended. "
                "You can change the minutes under Surgeons.",
                on_click=attempt,
                args=(_answer, workspace, flip.surgeon, flip.overlap_min),
            )
            args = _answer, workspace, flip.surgeon, 0
            st.button("No overlap", f"no_flip_{number}", on_click=attempt, args=args)


def _answer(workspace: Workspace, surgeon: str, minutes: int) -> str | None:
    workspace.edit(
        f"the overlap for {surgeon}", lambda record: with_overlap(record, surgeon, minutes)
    )
    if workspace.example or not (department := workspace.department):
        return None
    department.keep_overlap(surgeon, minutes)
    return (
        f"This holds for {surgeon} on later days too. To change it, edit Surgeons below, "
        "and then choose Remember changes."
    )
