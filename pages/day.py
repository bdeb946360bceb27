"""Load a day, edit its tables and see its problems."""

import streamlit as st

from orasp.dashboard.sections.day import day_editor, day_source
from orasp.dashboard.widgets.page import set_up

workspace = set_up("day")
st.title("Day")
st.caption("The cases to schedule, and the rooms and anesthesiologists you have for them.")
if day_source.show(workspace):
    day_editor.show(workspace)
