"""The Day page's one figure for urgent cases, and what it stands for."""

from collections.abc import Sequence

import streamlit as st

from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import plain
from orasp.dashboard.widgets.basics import bound
from orasp.dashboard.widgets.settings import Settings
from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.holds import held_rooms
from orasp.model.options import MAX_URGENT, RANGES
from orasp.model.records import Urgent
from orasp.model.urgent import mean_length
from orasp.model.words import counted, listed
from orasp.record.day_record import DayRecord
from orasp.record.editing import with_options, without_options

NONE_EXPECTED = (
    "Add-ons and emergencies that are not yet on the list. "
    "Give their number, and the plan and its forecasts allow for them."
)
ADD_ON_ROOM = "To fix an add-on room, choose held under Urgent cases in the Rooms table."


def show(workspace: Workspace) -> None:
    if workspace.day is None:
        return
    day, settings = workspace.record.listed, Settings(workspace)
    if day.stated_urgent:  # it stays on, so that no column vanishes during an edit
        workspace.view["has_urgent"] = True
    with st.container(border=True, horizontal=True, vertical_alignment="center", gap="medium"):
        _per_day(settings, day)
        if day.expects_unplanned or workspace.view.get("every_column"):
            _cancelled(settings, day)
        with st.container():
            _offer_log(workspace, day)
            st.caption(plain(_meaning(day, workspace.record.tables.urgent.empty)))


def _offer_log(workspace: Workspace, day: Day) -> None:
    """A figure that was typed would come before the log's, so the switch takes it back."""

    def switch(is_on: bool) -> None:
        def change(record: DayRecord) -> DayRecord:
            untyped = without_options(record, "urgent_per_day", "cancel_chance")
            return with_options(
                untyped if is_on else record, unplanned="log" if is_on else "stated"
            )

        workspace.edit("the change of urgent cases to expect", change)

    fit, is_on = workspace.record.fit, day.options.unplanned == "log"
    found = workspace.caches.value("unplanned", fit, fit.unplanned.summary) if fit else ""
    if found or is_on:
        label = "Take urgent cases and cancellations from the case log"
        st.toggle(label, help=plain(found), **bound("unplanned", is_on, switch))


def _per_day(settings: Settings, day: Day) -> None:
    total = sum(kind.per_day for kind in day.urgent) if day.urgent else day.options.urgent_per_day
    st.number_input(
        "**Urgent cases on a usual day**",
        0.0,
        max(float(MAX_URGENT), total),
        step=1.0,
        format="%g",
        disabled=bool(day.urgent),
        width=220,
        **bound(
            "urgent_per_day", round(float(total), 2), lambda n: settings.choose(urgent_per_day=n)
        ),
    )


def _cancelled(settings: Settings, day: Day) -> None:
    has_own = any(case.cancel_chance is not None for case in day.cases)
    percent = round(100.0 * day.options.cancel_chance, 1)
    st.number_input(
        "Cancelled (%), if a case gives none" if has_own else "Cases cancelled on the day (%)",
        0.0,
        100.0 * RANGES["cancel_chance"][1],
        step=1.0,
        format="%g",
        width=220,
        **bound("cancel_chance", percent, lambda new: settings.choose(cancel_chance=new / 100)),
    )


def _meaning(day: Day, has_no_table: bool) -> str:
    if not (kinds := [kind for kind in day.stated_urgent if kind.per_day]):
        return NONE_EXPECTED
    given = "The case log gives" if has_no_table else "The Urgent table gives"
    source = given if day.urgent else "This stands for"
    held = listed([room.room_id for room in held_rooms(day)])
    return (
        f"{source} cases {_described(kinds)}. {f'Held for them: {held}.' if held else ADD_ON_ROOM}"
    )


def _described(kinds: Sequence[Urgent]) -> str:
    total = sum(kind.per_day for kind in kinds)
    minutes = mean_length(kinds)
    hours = clock(min(kind.since for kind in kinds)), clock(max(kind.until for kind in kinds))
    due = [
        f"{sum(k.per_day for k in kinds if k.within_min == within) / total:.0%} within "
        + (counted(within, "minute") if within % 60 else counted(within / 60, "hour"))
        for within in sorted({kind.within_min for kind in kinds})
    ]
    return (
        f"of about {counted(minutes, 'minute')}, called between {hours[0]} and {hours[1]}. "
        f"Due to start: {listed(due)}"
    )
