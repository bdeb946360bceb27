"""Publish the plan as a numbered version, and hand it out under that number."""

from datetime import date

import streamlit as st

from orasp.dashboard.sections.plan import plan_downloads
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets import versions
from orasp.dashboard.widgets.saving import attempt, show_error
from orasp.department.store import Department
from orasp.department.versions import Published, Version
from orasp.model.errors import InputError
from orasp.studies.solved import Solved


def show(workspace: Workspace, solved: Solved, when: date) -> None:
    published: dict[Version, Published] = {}
    try:
        published = _published(workspace, when)
    except InputError as error:
        if not workspace.saved.error:
            show_error(error)
    last, result = next(reversed(published), None), solved.result
    plans = [version.plan for version in published.values()]
    with st.container(border=True):
        if last and (published[last].day, published[last].plan) == (result.day, result.plan):
            st.markdown(f":material/verified: **{versions.heading(last)}**")
            plan_downloads.show(workspace, solved, last.number, plans[:-1])
            if last.changes:
                with st.expander("What changed, and whom to tell", expanded=True):
                    versions.news(last)
        else:
            _offer(workspace, solved, when, last)
            plan_downloads.show(workspace, solved, None, plans)


def _published(workspace: Workspace, when: date) -> dict[Version, Published]:
    department, known = Department(workspace.folder), workspace.saved.published
    workspace.saved.published = {
        version: known.get(version) or department.load_version(when, version.number)
        for version in department.versions(when)
    }
    return workspace.saved.published


def _offer(workspace: Workspace, solved: Solved, when: date, last: Version | None) -> None:
    saved = workspace.saved
    if saved.error or saved.is_behind:
        obstacle = "The day must be saved first: see the top of this page."
    elif solved.asked != workspace.day or "plan" in workspace.jobs:
        obstacle = "The plan must be up to date first."
    else:
        obstacle = ""
    state = f"This plan differs from version {last.number}." if last else "Not published yet."
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            f"Publish version {last.number + 1}" if last else "Publish",
            "publish",
            help="Fix this plan as a numbered version, which its sheets and calendars then carry.",
            type="primary",
            icon=":material/campaign:",
            on_click=attempt,
            args=(_publish, workspace, solved, when),
            disabled=bool(obstacle),
        )
        st.markdown(f"{state} {obstacle}")


def _publish(workspace: Workspace, solved: Solved, when: date) -> None:
    day, plan, revision = solved.result.day, solved.result.plan, workspace.saved.revision
    Department(workspace.folder).publish(when, day, plan, revision, workspace.owner)
