"""Offer an overlap to each surgeon whose booking alternates between two rooms."""

import streamlit as st

from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import plain
from orasp.model.checks.flip_rooms import Flip, booked_flips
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
                on_click=_allow,
                args=(workspace, flip),
            )


def _allow(workspace: Workspace, flip: Flip) -> None:
    workspace.edit(
        f"the overlap for {flip.surgeon}",
        lambda record: with_overlap(record, flip.surgeon, flip.overlap_min),
    )
