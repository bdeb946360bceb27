"""The controls for the time of day, and the notice on cases that are overdue."""

from datetime import time

import streamlit as st

from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import plain, with_procedures
from orasp.dashboard.widgets.basics import bound
from orasp.model.clock import MINUTES_PER_DAY, clock
from orasp.model.words import counted
from orasp.record.actuals import past_midnight
from orasp.record.editing import with_clock, with_others_as_planned

FIRST_TIME = 11 * 60
LABEL = "the change of the time"
BEGUN_HELP = (
    "Cases that have begun stay, on every page. With no real times, the day is taken to have gone "
    "as planned. A day with real times has begun until they are cleared."
)
NAMES_IN_VIEW = 8


def as_time(minutes: int) -> time:
    return time(*divmod(minutes % MINUTES_PER_DAY, 60))


def in_minutes(chosen: time, near: int) -> int:
    return past_midnight(60 * chosen.hour + chosen.minute, near)


def controls(workspace: Workspace) -> None:
    def set_clock(minutes: int | None) -> None:
        workspace.edit(LABEL, lambda record: with_clock(record, minutes))

    now = workspace.record.now
    is_certain = with_clock(workspace.record, None).now is not None
    store = bound("begun", now is not None, lambda on: set_clock(FIRST_TIME if on else None))
    st.toggle("The day has begun", help=BEGUN_HELP, disabled=is_certain, **store)
    if now is not None:
        store = bound("now", as_time(now), lambda new: set_clock(in_minutes(new, now)))
        hint = "It is never earlier than the last real time." if is_certain else None
        st.time_input("It is now", step=300, width=130, help=hint, **store)


def can_take_as_planned(workspace: Workspace) -> bool:
    return with_others_as_planned(workspace.record).actuals != workspace.record.actuals


def take_as_planned(workspace: Workspace) -> None:
    workspace.edit("“All others went as planned”", with_others_as_planned)


def overdue_notice(workspace: Workspace, with_button: bool = True) -> None:
    day, _, _, _, late = workspace.record.present
    if not (day and late):
        return
    names = ", ".join(booking.case_id for booking in late[:NAMES_IN_VIEW])
    more = f" and {len(late) - NAMES_IN_VIEW:,} more" * (len(late) > NAMES_IN_VIEW)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(
            f"**{counted(len(late), 'case')} due, but not marked as started:** "
            f"{plain(with_procedures(names, day))}{more}. "
            f"The plan takes {'it' if len(late) == 1 else 'them'} as still to do, "
            f"from {clock(workspace.record.now or 0)}.",
            icon=":material/schedule:",
        )
        if with_button and can_take_as_planned(workspace):
            st.button(
                "All others went as planned",
                "as_planned",
                help="Take them to have begun as planned, and to last their usual time. An export "
                "replaces these times, and they do not join the case log.",
                on_click=take_as_planned,
                args=(workspace,),
            )
