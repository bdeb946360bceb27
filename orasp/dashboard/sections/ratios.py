"""The Capacity page's study of how many rooms a physician directs."""

import streamlit as st

from orasp.dashboard.sections.plan.shown import current_plan
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets import study_panel
from orasp.model.day import Day
from orasp.studies.finding import Finding
from orasp.studies.ratios import staffing_ratios

COLUMNS = {
    "ratio": ("Physician to rooms", "{}"),
    "physicians": ("Physicians", "{}"),
    "nurses": ("Nurses", "{}"),
    "added_waiting_min": ("Added waiting (min)", "{:,.0f}"),
    "late_first_cases": ("Late first cases", "{}"),
    "room_overtime_min": ("Room overtime (min)", "{:,.0f}"),
    "clashes_a_day": ("Calls for a colleague, a day", "{:.1f}"),
}


def show(workspace: Workspace, day: Day) -> None:
    st.caption(
        "The plan's rooms are staffed afresh, zone by zone: a nurse in each, or a physician if a "
        "case needs one in person. Breaks, relief, specialties and residents are left out. "
        "A colleague is called when a physician is wanted at two inductions or emergences at once."
    )
    plan = current_plan(workspace.record)
    study_panel.show(
        workspace, "ratios", "Compare the ratios", staffing_ratios, (day, plan), _table
    )


def _table(finding: Finding) -> None:
    shown = {title: finding.table[name].map(form.format) for name, (title, form) in COLUMNS.items()}
    st.dataframe(shown, hide_index=True)
