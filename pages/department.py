"""The stored days, their real times and track record, and what is remembered."""

import streamlit as st

from orasp.dashboard.sections.department import housekeeping, tabs, wall_settings
from orasp.dashboard.serving.keys import WallDoor
from orasp.dashboard.widgets.page import set_up
from orasp.department.store import Department

workspace = set_up("department")
heading = st.container(horizontal=True, vertical_alignment="center", key="top")
heading.title("Department")

if workspace.folder is None:
    st.info(
        "A department opens only after a login, or at the address with a key that "
        "`orasp dashboard` prints when it starts. With `--allow-anyone` it stays closed."
    )
elif department := workspace.department:
    with heading:
        wall_settings.show(workspace, WallDoor(department.folder))
    tabs.show(workspace, department)
else:
    st.info("Nothing is stored. Upload a day, and press **Remember this department** there.")
    housekeeping.restore(workspace, Department(workspace.folder))
