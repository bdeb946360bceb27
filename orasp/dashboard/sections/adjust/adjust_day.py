"""The Adjust page's cost, broken rules, forced rooms and people, and re-planning."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import time
from functools import partial

import streamlit as st

from orasp.dashboard.sections.adjust import adjust_case, adjusting, figures
from orasp.dashboard.sections.adjust.board import component
from orasp.dashboard.sections.adjust.echoes import bound, guarded
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import bullets, in_currency, plain, price, with_procedures
from orasp.dashboard.widgets import freedom, job_panel
from orasp.dashboard.widgets.basics import remembered, show_problems, show_shortage
from orasp.files.days.pins import with_cells
from orasp.model.day import Day
from orasp.model.double_bookings import double_bookings
from orasp.model.duties import duties
from orasp.model.errors import Problem
from orasp.model.moving import caught_up, overdue
from orasp.model.plan import Booking, Plan
from orasp.model.plan_check import plan_problems
from orasp.model.words import counted, money
from orasp.studies.solved import solve_day

VIEWS = ("Board", "Timeline", "Table")
# Label: the table, and the column and value that a chosen row gets.
FORCES = {
    "Rooms that must open": ("rooms", "must_open", True),
    "Rooms that are closed": ("rooms", "available", False),
    "People who must come in": ("anesthesiologists", "must_call", True),
    "People who are out": ("anesthesiologists", "available", False),
}


def show(workspace: Workspace, plan: Plan) -> None:
    day, problems = adjusting.current_day(workspace)
    editing, forcing = st.container(), st.container()
    with editing:
        if day is None:
            show_problems(problems, "This day cannot be planned yet")
            _undo(workspace)
        elif adjusting.fits(day, plan):
            _edit(workspace, day, plan)
        else:
            show_problems(
                list(plan_problems(day, plan)), "The day has changed since this plan was made"
            )
    if workspace.day is not None:
        with forcing:
            _replan(workspace, workspace.day, plan, can_run=day is not None)


def _edit(workspace: Workspace, day: Day, plan: Plan) -> None:
    days, measures = figures.simulated(workspace, day, plan)
    now, chosen = adjusting.now(workspace), workspace.view.get(adjusting.CHOSEN)
    chosen = str(chosen) if chosen in day.case_by_id else day.cases[0].case_id
    late = [] if now is None else overdue(day, plan, now)
    broken = _problems(day, plan, late)
    clashes = [with_procedures(t, day) for *pair, t in double_bookings(day, plan) if chosen in pair]
    board, chart, table = st.tabs(VIEWS, key="adjust_view", on_change="rerun")
    if chart.open:
        with chart:
            adjust_case.timeline(workspace, day, plan, days, chosen)
    elif table.open:
        with table:
            adjust_case.table(workspace, day, plan)
    else:
        verdict = {
            "cost": money(measures[figures.COST].value, workspace.currency),
            "change": measures[figures.COST].change(workspace.currency),
            "broken": [problem.message for problem in broken],
            "clashes": clashes,
            "overdue": [booking.case_id for booking in late],
            "chosen": chosen,
        }
        with board:
            component.show(workspace, day, plan, verdict)
    with st.container(border=True):
        adjust_case.editor(workspace, day, plan)
        _cost(workspace, measures)
        with st.container():
            _overdue(workspace, day, plan, late)
            _broken_rules(day, plan, broken)
            if clashes:
                st.warning(bullets(clashes), icon=":material/schedule:")


def _problems(day: Day, plan: Plan, late: Sequence[Booking]) -> list[Problem]:
    """The broken rules, but for the starts of overdue cases, which share one warning."""
    starts = tuple(f"Case '{booking.case_id}' starts at" for booking in late)
    problems = (p for p in plan_problems(day, plan) if not p.message.startswith(starts))
    return [replace(p, message=with_procedures(p.message, day)) for p in problems]


def _overdue(workspace: Workspace, day: Day, plan: Plan, late: Sequence[Booking]) -> None:
    def catch_up() -> None:
        adjusting.apply(workspace, workspace.tables, caught_up(day, plan, now or 0))

    now = adjusting.now(workspace)
    if late:
        names = with_procedures(", ".join(booking.case_id for booking in late), day)
        st.warning(
            f"**{counted(len(late), 'case')} due, but not marked as started:** {plain(names)}. "
            "Mark, move or re-plan them: until then your edits are not yet the plan.",
            icon=":material/schedule:",
        )
        st.button("Move them to now", "catch_up", on_click=catch_up)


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
        for duty in duties(day, Plan(tuple(to_come)))
        if duty.directs and not duty.person.available
    ]


def _left_running(day: Day, plan: Plan) -> list[str]:
    return [
        f"{b.room} is running under {b.supervisor}, who is out"
        for b in plan.bookings
        if b.supervisor and not day.anesthesiologist_by_id[b.supervisor].available
        if (case := day.case_by_id[b.case_id]).is_fixed_in_the_past and case.samples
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
        on_click=adjusting.undo,
        args=(workspace,),
        icon=":material/undo:",
        disabled=not workspace.undo,
    )


def _replan(workspace: Workspace, day: Day, plan: Plan, can_run: bool) -> None:
    st.subheader("Re-plan", anchor=False)
    st.caption("Pins hold, and so does whatever you force here.")
    for column, (label, force) in zip(st.columns(4), FORCES.items(), strict=True):
        with column:
            _force(workspace, day, label, *force)
    with st.container():
        show_shortage(day)
    left, middle, right = st.columns([2, 1, 1], gap="large", vertical_alignment="bottom")
    cost = float(day.options.change_cost)
    left.slider(
        in_currency("What it is worth to avoid one change", plain(workspace.currency)),
        0.0,
        max(500.0, cost),
        step=10.0,
        format="%g",
        help="A case's room, people or start are changed only if that saves more.",
        **bound("change_cost", cost, lambda new: workspace.choose(change_cost=new)),
    )
    hint = (
        "Cases that have begun stay. Enter their real times above; with none, the plan's are used."
    )
    if middle.toggle(
        "The day has begun", help=hint, **guarded(remembered(workspace, "begun", False))
    ):
        workspace.view.setdefault("now", time(11, 0))
        store = bound(
            "now",
            workspace.view["now"],
            lambda new: workspace.view.update({"now": new, adjusting.FOLLOWS: False}),
        )
        right.time_input("It is now", step=300, **store)
    freedom.choice(workspace, day)
    job = workspace.jobs.get("plan")
    if job and job.function is solve_day:
        job_panel.follow(workspace, "plan")
    elif can_run:
        _buttons(workspace, day, plan)
    _outcome(workspace, plan)


def _buttons(workspace: Workspace, day: Day, plan: Plan) -> None:
    start, now = partial(workspace.start, "plan", solve_day), adjusting.now(workspace)
    with st.container(horizontal=True):
        st.button(
            "Re-plan with few changes",
            "replan",
            type="primary",
            on_click=start,
            args=(day, plan, now),
        )
        st.button(
            "Re-optimise everything that is not pinned",
            "reoptimise",
            on_click=start,
            args=(day, plan, now, True),
        )
    job_panel.show_failure(workspace, "plan")


def _outcome(workspace: Workspace, plan: Plan) -> None:
    solved = workspace.results.get("plan")
    if solved and solved.result.plan == plan and solved.result.changes is not None:
        changes = [with_procedures(line, solved.result.day) for line in solved.result.changes]
        lines = changes or ["Nothing: the plan still stands."]
        st.success(f"**What changed**\n\n{bullets([*lines, *solved.result.notes])}")


def _force(
    workspace: Workspace, day: Day, label: str, table: str, column: str, forced: bool
) -> None:
    records = day.room_by_id if table == "rooms" else day.anesthesiologist_by_id
    names = [
        name
        for name, record in records.items()
        if column != "must_call" or getattr(record, "on_call", False)
    ]
    current = [name for name in names if getattr(records[name], column) == forced]

    def store(chosen: Sequence[str]) -> None:
        tables = workspace.tables
        for name in set(chosen) ^ set(current):
            text = ("yes" if forced else "no") if name in chosen else ""
            tables = with_cells(tables, table, name, **{column: text})
        if (table, column) == ("anesthesiologists", "available"):
            tables = adjusting.released(tables, day, chosen)
        adjusting.apply(workspace, tables)

    st.multiselect(
        label, names, placeholder="None", **bound(f"force_{table}_{column}", current, store)
    )
