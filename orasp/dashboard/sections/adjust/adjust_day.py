"""The Adjust page's cost, broken rules, forced rooms and people, and re-planning."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from orasp.dashboard.sections.adjust import adjust_case, adjusting, figures
from orasp.dashboard.sections.adjust.board import component
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import bullets, in_currency, plain, price, with_procedures
from orasp.dashboard.widgets import day_clock, freedom, job_panel, real_times
from orasp.dashboard.widgets.basics import bound, show_problems, show_shortage
from orasp.dashboard.widgets.settings import Settings
from orasp.evaluation.shortfalls import staffing_notes
from orasp.model.checks.double_bookings import double_bookings
from orasp.model.day import Day
from orasp.model.duties import duties, rooms_of
from orasp.model.editing.moving import fits
from orasp.model.errors import Problem
from orasp.model.plan import Plan
from orasp.model.words import listed, money
from orasp.record.day_record import DayRecord
from orasp.record.editing import with_absent, with_flag, with_options
from orasp.studies.solved import make_plan

VIEWS = ("Board", "Timeline", "Table", "Real times")
# Label: the table, and the column and value that a chosen row gets.
FORCES = {
    "Rooms that must open": ("rooms", "must_open", True),
    "Rooms that are closed": ("rooms", "available", False),
    "People who must come in": ("anesthesiologists", "must_call", True),
    "People who are out": ("anesthesiologists", "available", False),
}


def show(workspace: Workspace) -> None:
    day, problems, plan, broken, _ = workspace.record.present
    editing, forcing = st.container(), st.container()
    with editing:
        if day and plan and fits(day, plan):
            _edit(workspace, day, plan)
        else:
            title = (
                "The day has changed since this plan was made"
                if day
                else "This day cannot be planned yet"
            )
            show_problems(broken or problems, title)
            _undo(workspace)
    with forcing:
        _replan(workspace, day, plan)


def _edit(workspace: Workspace, day: Day, plan: Plan) -> None:
    days, measures = figures.simulated(workspace, day, plan)
    chosen, present = workspace.view.get(adjusting.CHOSEN), workspace.record.present
    chosen = str(chosen) if chosen in day.case_by_id else day.cases[0].case_id
    broken = [replace(p, message=with_procedures(p.message, day)) for p in present.broken]
    clashes = [with_procedures(t, day) for *pair, t in double_bookings(day, plan) if chosen in pair]
    clashes += staffing_notes(day, plan)
    board, chart, table, times = st.tabs(VIEWS, key="adjust_view", on_change="rerun")
    if chart.open:
        with chart:
            adjust_case.timeline(workspace, day, plan, days, chosen)
    elif table.open:
        with table:
            adjust_case.table(workspace, day, plan)
    elif times.open:
        with times:
            real_times.show(workspace)
    else:
        verdict = {
            "cost": money(measures[figures.COST].value, workspace.currency),
            "change": measures[figures.COST].change(workspace.currency),
            "broken": [problem.message for problem in broken],
            "clashes": clashes,
            "overdue": [booking.case_id for booking in present.overdue],
            "asPlanned": bool(present.overdue) and day_clock.can_take_as_planned(workspace),
            "chosen": chosen,
        }
        with board:
            component.show(workspace, day, plan, verdict)
    with st.container():
        day_clock.overdue_notice(workspace, with_button=not board.open)  # the board has its own
    with st.container(border=True):
        adjust_case.editor(workspace, day, plan)
        _cost(workspace, measures)
        with st.container():
            _broken_rules(day, plan, broken)
            if clashes:
                st.warning(bullets(clashes), icon=":material/schedule:")


def _broken_rules(day: Day, plan: Plan, broken: list[Problem]) -> None:
    if absent := _absent_supervisors(day, plan):
        st.warning(
            f"**Out, but still directing:** {plain('; '.join(absent))}. Press **Re-plan with few "
            "changes** below to share out their rooms.",
            icon=":material/sick:",
        )
        broken = [p for p in broken if p.column != "supervisor" or "not available" not in p.message]
    if running := _left_running(day, plan):
        st.warning(
            f"**Hand over now:** {plain('; '.join(running))}. A re-plan changes no running case.",
            icon=":material/sick:",
        )
    if broken:
        show_problems(broken, "This breaks the rules, so it is not yet the plan")


def _absent_supervisors(day: Day, plan: Plan) -> list[str]:
    to_come = (b for b in plan.bookings if not day.case_by_id[b.case_id].is_fixed_in_the_past)
    return [
        f"{duty.name} ({', '.join(duty.directs)})"
        for duty in duties(day, plan.with_bookings(to_come))
        if duty.directs and not duty.person.available
    ]


def _left_running(day: Day, plan: Plan) -> list[str]:
    running = Plan(tuple(b for b in plan.bookings if day.case_by_id[b.case_id].is_running))
    return [
        f"{listed(rooms)} {'are' if rooms[1:] else 'is'} running {how} {duty.name}, who is out"
        for duty in duties(day, running)
        for how, rooms in (("under", list(duty.directs)), ("with", rooms_of(duty.in_room)))
        if rooms and not duty.person.available
    ]


def _cost(workspace: Workspace, measures: dict[str, figures.Figure]) -> None:
    *columns, last = st.columns([3] * len(measures) + [2], vertical_alignment="center")
    for column, (label, figure) in zip(columns, measures.items(), strict=True):
        sign = workspace.currency if label == figures.COST else ""
        column.metric(
            label, price(figure.value, sign), figure.change(plain(sign)) or None, "inverse"
        )
    with last:
        _undo(workspace)


def _undo(workspace: Workspace) -> None:
    st.button(
        "Undo",
        "undo",
        on_click=workspace.open_day.undo,
        icon=":material/undo:",
        disabled=not workspace.open_day.history,
    )


def _replan(workspace: Workspace, day: Day | None, plan: Plan | None) -> None:
    st.subheader("Re-plan", anchor=False)
    st.caption("Pins hold, and so does whatever you force here.")
    for column, (label, force) in zip(st.columns(4), FORCES.items(), strict=True):
        with column:
            _force(workspace, label, *force)
    if day is None or plan is None:
        return
    with st.container():
        show_shortage(day)
    left, right = st.columns(2, gap="large", vertical_alignment="bottom")
    cost = float(day.options.change_cost)

    def choose(new: float) -> None:
        adjusting.apply(workspace, "the cost of a change", partial(with_options, change_cost=new))

    left.slider(
        in_currency("What it is worth to avoid one change", plain(workspace.currency)),
        0.0,
        max(500.0, cost),
        step=10.0,
        format="%g",
        help="A case's room, people or start are changed only if that saves more.",
        **bound("change_cost", cost, choose),
    )
    with right.container(horizontal=True, vertical_alignment="bottom", gap="large"):
        day_clock.controls(workspace)
    freedom.choice(Settings(workspace), day)
    if "plan" in workspace.runs.jobs:
        job_panel.follow(workspace, "plan")
    else:
        _buttons(workspace, day, plan)
    _outcome(workspace, plan)


def _buttons(workspace: Workspace, day: Day, plan: Plan) -> None:
    start = partial(workspace.start, "plan", make_plan, day, plan)
    has_begun = workspace.record.now is not None
    with st.container(horizontal=True):
        label = "Re-plan with few changes"
        st.button(label, "replan", type="primary", on_click=start, args=("few", has_begun))
        label = "Re-optimise everything that is not pinned"
        st.button(label, "reoptimise", on_click=start, args=("free",))
    job_panel.show_failure(workspace, "plan")


def _outcome(workspace: Workspace, plan: Plan) -> None:
    result = workspace.record.result
    if result and result.plan == plan and result.changes is not None:
        changes = [with_procedures(line, result.day) for line in result.changes]
        lines = changes or ["Nothing: the plan still stands."]
        st.success(f"**What changed**\n\n{bullets([*lines, *result.notes])}")


def _force(workspace: Workspace, label: str, table: str, column: str, forced: bool) -> None:
    day = workspace.record.listed
    records = day.room_by_id if table == "rooms" else day.anesthesiologist_by_id
    names = [
        name
        for name, record in records.items()
        if column != "must_call" or getattr(record, "on_call", False)
    ]
    current = [name for name in names if getattr(records[name], column) == forced]

    def change(chosen: Sequence[str], record: DayRecord) -> DayRecord:
        if (table, column) == ("anesthesiologists", "available"):
            return with_absent(record, chosen)
        for name in set(chosen) ^ set(current):
            record = with_flag(record, table, name, column, forced == (name in chosen))
        return record

    def store(chosen: Sequence[str]) -> None:
        adjusting.apply(workspace, f"the change of {label.lower()}", partial(change, chosen))

    st.multiselect(
        label, names, placeholder="None", **bound(f"force_{table}_{column}", current, store)
    )
