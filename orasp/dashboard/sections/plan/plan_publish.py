"""Publish the plan as a numbered version, and hand it out under that number."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from orasp.dashboard.sections.plan import plan_downloads
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets import versions
from orasp.dashboard.widgets.saving import attempt, show_error
from orasp.department.notices import change_notices
from orasp.department.store import Department
from orasp.department.versions import Version
from orasp.model.errors import InputError
from orasp.record.day_record import PlannedDay
from orasp.studies.solved import Simulated


def is_offered(workspace: Workspace) -> bool:
    day = workspace.open_day
    return bool(day.department and day.record.date and (day.revision or day.error))


def show(workspace: Workspace, shown: Simulated, top: DeltaGenerator) -> None:
    published: dict[Version, PlannedDay] = {}
    try:
        published = _published(workspace)
    except InputError as error:
        if not workspace.open_day.error:
            show_error(error)
    last = next(reversed(published), None)
    plans = [version.plan for version in published.values()]
    with st.container(border=True):
        if last and _is_same(workspace, published[last], shown):
            st.markdown(f":material/verified: **{versions.heading(last)}**")
            plan_downloads.show(workspace, shown, top, last.number, plans[:-1])
            if last.changes:
                with st.expander("What changed, and whom to tell", expanded=True):
                    versions.change_notices(last)
        else:
            _offer(workspace, last)
            plan_downloads.show(workspace, shown, top, None, plans)


def _is_same(workspace: Workspace, version: PlannedDay, shown: Simulated) -> bool:
    """Once the day has begun, the passing of time alone makes no new version."""
    if workspace.record.now is None:
        return version == PlannedDay(shown.day, shown.plan)
    return not change_notices(version.day, version.plan, shown.day, shown.plan)[0]


def _published(workspace: Workspace) -> dict[Version, PlannedDay]:
    department, when = Department(workspace.folder), workspace.record.date
    assert when is not None
    return {
        version: workspace.caches.value(
            f"version {version.number}",
            version,
            partial(department.load_version, when, version.number),
        )
        for version in department.versions(when)
    }


def _offer(workspace: Workspace, last: Version | None) -> None:
    if not workspace.open_day.is_saved:
        obstacle = "The day must be saved first: see the top of this page."
    elif not workspace.record.is_valid or "plan" in workspace.runs.jobs:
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
            args=(_publish, workspace),
            disabled=bool(obstacle),
        )
        st.markdown(f"{state} {obstacle}")


def _publish(workspace: Workspace) -> None:
    workspace.open_day.publish()
