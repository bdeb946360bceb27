"""The Adjust page's choice of a case, and its editor."""

from collections.abc import Callable
from dataclasses import replace
from datetime import time
from functools import partial, reduce
from typing import Any

import streamlit as st

from orasp.dashboard.sections.adjust import adjusting
from orasp.dashboard.sections.adjust.adjusting import CHOSEN
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import case_name, plain
from orasp.dashboard.widgets.basics import bound, view_choice
from orasp.dashboard.widgets.day_clock import as_time, in_minutes
from orasp.dashboard.widgets.saving import attempt
from orasp.dashboard.widgets.timeline import chosen_view
from orasp.evaluation.simulation import Evaluation
from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.editing.staffing import with_holds_following
from orasp.model.editing.supervising import supervised
from orasp.model.plan import Booking, Plan, rebooked
from orasp.model.records import Case
from orasp.model.words import listed
from orasp.record.day_record import DayRecord
from orasp.record.editing import with_cells, with_place, with_plan, with_times

NOT_NEEDED = "None needed"


def timeline(workspace: Workspace, day: Day, plan: Plan, days: Evaluation, chosen: str) -> None:
    """The Gantt chart, on which a click chooses a case."""

    def clicked() -> None:
        for point in st.session_state["adjust_gantt"]["selection"]["points"]:
            if names := figure.data[point["curve_number"]].customdata:
                workspace.view[CHOSEN] = names[point["point_index"]]

    figure = chosen_view(workspace, day, plan, days, chosen)
    figure.update_layout(clickmode="event+select", dragmode="pan")
    st.plotly_chart(
        figure,
        key="adjust_gantt",
        on_select=clicked,
        selection_mode="points",
        config={"displayModeBar": False},
    )


def table(workspace: Workspace, day: Day, plan: Plan) -> None:
    """The plan's rows, on which a click chooses a case."""

    def ticked() -> None:
        for row, _ in st.session_state["adjust_table"]["selection"]["cells"]:
            workspace.view[CHOSEN] = rows[row]["Case"]

    rows = [_row(day, b) for b in sorted(plan.bookings, key=lambda b: (b.room, b.start))]
    st.dataframe(
        rows, key="adjust_table", on_select=ticked, selection_mode="single-cell", hide_index=True
    )


def _row(day: Day, booking: Booking) -> dict[str, str]:
    case = day.case_by_id[booking.case_id]
    pins = [name for name, pinned in _pins(day, case).items() if pinned]
    pins = ["has begun"] if case.is_fixed_in_the_past else pins
    return {
        "Room": booking.room,
        "Start": clock(booking.start),
        "Case": case.case_id,
        "Procedure": case.procedure or case.specialty,
        **({"Surgeon": " & ".join(case.surgeons)} if day.surgeon_by_id else {}),
        _in_the_room(day): booking.anesthesiologist or NOT_NEEDED,
        **({"Supervisor": booking.supervisor} if day.has_teams else {}),
        "Pinned": ", ".join(pins),
    }


def _in_the_room(day: Day) -> str:
    return "In the room" if day.has_teams else "Anesthesiologist"


def _pins(day: Day, case: Case) -> dict[str, bool]:
    timed = case.earliest_start is not None and case.earliest_start == case.latest_start
    return {
        "room": bool(case.pin_room),
        "anesthesiologist": bool(case.pin_anesthesiologist),
        **({"supervisor": bool(case.pin_supervisor)} if day.has_teams else {}),
        "start": timed,
    }


def editor(workspace: Workspace, day: Day, plan: Plan) -> None:
    """Widgets for the chosen case's room, people, start and pins."""
    columns = st.columns([3, 2, 2, 2] + [2] * day.has_teams)
    name = columns[0].selectbox(
        "**Case** (or click one above)",
        format_func=lambda name: case_name(day.case_by_id[name]),
        **view_choice(workspace, CHOSEN, list(day.case_by_id)),
    )
    case, booking = day.case_by_id[name], next(b for b in plan.bookings if b.case_id == name)
    columns[0].caption(plain(_facts(case)))
    change, locked = (
        partial(attempt, _change, workspace, day, plan, booking),
        case.is_fixed_in_the_past,
    )
    is_assumed = locked and name not in workspace.record.actuals  # else its place can be corrected
    store = bound("edit_room", booking.room, partial(change, "room"))
    columns[1].selectbox("Room", list(day.room_by_id), disabled=is_assumed, **store)
    with columns[2]:
        _person(day, case, booking, partial(change, "anesthesiologist"), is_assumed)
    if day.has_teams:
        with columns[3]:
            _supervisor(day, case, booking, partial(change, "supervisor"), is_assumed)
    step = 60 * day.options.start_step
    store = bound(
        "edit_start",
        as_time(booking.start),
        lambda new: change("start", in_minutes(new, booking.start)),
    )
    columns[-1].time_input("Start", step=step, disabled=locked, **store)
    nouns = {"anesthesiologist": "person"} if day.has_teams else {}
    for column, (field, pinned) in zip(columns[1:], _pins(day, case).items(), strict=True):
        store = bound(f"pin_{field}", pinned, partial(attempt, _pin, workspace, booking, field))
        if getattr(booking, field) != "" or pinned:
            column.checkbox(f"Pin the {nouns.get(field, field)}", disabled=locked, **store)
    if booking.supervisor and not locked and (rest := _rest_of_room(day, plan, booking)):
        columns[3].button(
            "Use for the whole room",
            "whole_room",
            on_click=attempt,
            args=(_edit, workspace, day, plan, rest),
        )
    if workspace.record.now is not None:
        _real_times(workspace, booking, columns[-2:])


def _facts(case: Case) -> str:
    facts = (
        case.specialty,
        " & ".join(case.surgeons),
        f"about {case.mean_min:.0f} min",
        case.start_by is not None and f"should start by {clock(case.start_by)}",
        case.position and f"{case.position} in its room",
        case.list_order is not None and f"number {case.list_order} on the surgeon's list",
        case.anesthesia == "physician" and "needs a physician in person",
        case.equipment and f"needs {', '.join(case.equipment)}",
    )
    return " · ".join(fact for fact in facts if fact)


def _person(
    day: Day, case: Case, booking: Booking, change: Callable[[str], None], locked: bool
) -> None:
    names = list(day.anesthesiologist_by_id) if case.needs_anesthesia else [""]
    st.selectbox(
        _in_the_room(day),
        names,
        format_func=lambda name: _described(day, name, with_role=day.has_teams) or NOT_NEEDED,
        disabled=locked or not case.needs_anesthesia,
        **bound("edit_anesthesiologist", booking.anesthesiologist, change),
    )


def _supervisor(
    day: Day, case: Case, booking: Booking, change: Callable[[str], None], locked: bool
) -> None:
    person = day.anesthesiologist_by_id.get(booking.anesthesiologist)
    is_needed = bool(person and person.needs_direction)
    names = [name for name, other in day.anesthesiologist_by_id.items() if other.can_direct]
    names = names if is_needed else [""]
    st.selectbox(
        "Supervisor",
        names if booking.supervisor in names else [booking.supervisor, *names],
        format_func=lambda name: _described(day, name) or ("Nobody" if is_needed else NOT_NEEDED),
        disabled=locked or not (is_needed or booking.supervisor),
        **bound("edit_supervisor", booking.supervisor, change),
    )


def _described(day: Day, name: str, with_role: bool = False) -> str:
    """With what else there is to choose by."""
    if not (person := day.anesthesiologist_by_id.get(name)):
        return name
    facts = (
        person.role * with_role,
        day.has_teams * ("on call" * person.on_call if person.available else "out"),
        f"leaves at {clock(person.shift_end)}" * person.must_leave,
    )
    return f"{name} ({text})" if (text := ", ".join(filter(None, facts))) else name


def _rest_of_room(day: Day, plan: Plan, booking: Booking) -> list[Booking]:
    """The room's cases to come that have another supervisor, as they would be with this one."""
    return [
        replace(other, supervisor=booking.supervisor)
        for other in plan.bookings
        if other.room == booking.room
        and other.supervisor not in ("", booking.supervisor)
        and not day.case_by_id[other.case_id].is_fixed_in_the_past
    ]


def _pin_cells(booking: Booking, field: str, pinned: bool) -> dict[str, str]:
    if field == "start":
        return dict.fromkeys(("earliest_start", "latest_start"), clock(booking.start) * pinned)
    return {f"pin_{field}": getattr(booking, field) * pinned}


def _change(
    workspace: Workspace, day: Day, plan: Plan, booking: Booking, field: str, value: Any
) -> None:
    """The supervisor follows any other edit. For a case that has begun, it is a correction."""
    name, new = booking.case_id, replace(booking, **{field: value})
    if day.case_by_id[name].is_fixed_in_the_past:
        place = {field: value} | ({"supervisor": ""} if field == "anesthesiologist" else {})
        adjusting.apply(
            workspace, f"the correction of {name}", lambda r: with_place(r, name, **place)
        )
    else:
        _edit(workspace, day, plan, [new if field == "supervisor" else supervised(day, plan, new)])


def _edit(workspace: Workspace, day: Day, plan: Plan, bookings: list[Booking]) -> None:
    """A pin follows the edit of what it pins."""

    def change(record: DayRecord) -> DayRecord:
        record = with_plan(record, with_holds_following(plan, reduce(rebooked, bookings, plan)))
        for new in bookings:
            old = next(b for b in plan.bookings if b.case_id == new.case_id)
            for field, pinned in _pins(day, day.case_by_id[new.case_id]).items():
                if pinned and getattr(old, field) != getattr(new, field):
                    record = with_cells(
                        record, "cases", new.case_id, **_pin_cells(new, field, True)
                    )
        return record

    adjusting.apply(workspace, f"the change to {listed([b.case_id for b in bookings])}", change)


def _pin(workspace: Workspace, booking: Booking, field: str, pinned: bool) -> None:
    name, cells = booking.case_id, _pin_cells(booking, field, pinned)
    adjusting.apply(
        workspace, f"the pin of {name}", lambda r: with_cells(r, "cases", name, **cells)
    )


def _real_times(workspace: Workspace, booking: Booking, columns: list) -> None:
    name, actual = booking.case_id, workspace.record.actuals.get(booking.case_id)
    times = {"start": actual.start if actual else None, "end": actual.end if actual else None}

    def record(field: str, chosen: time | None) -> None:
        new = times | {field: None if chosen is None else in_minutes(chosen, booking.start)}
        start, end = new["start"], None if (field, chosen) == ("start", None) else new["end"]
        adjusting.apply(
            workspace, f"the real time of {name}", lambda r: with_times(r, name, start, end)
        )

    labels = {"start": "Really began", "end": "Really ended"}
    for column, (field, minutes) in zip(columns, times.items(), strict=True):
        shown = None if minutes is None else as_time(minutes)
        store = bound(f"edit_actual_{field}", shown, partial(attempt, record, field))
        column.time_input(labels[field], None, step=60, **store)
