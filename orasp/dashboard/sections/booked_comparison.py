"""The Booked plan page: the booked plan beside the optimised one."""

from functools import partial

import pandas as pd
import streamlit as st

from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import bullets, plain, price, with_procedures
from orasp.dashboard.widgets import side_by_side, timeline
from orasp.dashboard.widgets.basics import download, view_choice
from orasp.dashboard.widgets.page import go_to
from orasp.dashboard.widgets.settings import Settings
from orasp.files.writing import csv_bytes
from orasp.model.day import Day
from orasp.model.options import FREEDOMS
from orasp.model.words import counted, money
from orasp.studies.booked_review import BOOKED, OPTIMISED, RETIMED, Review, cost_rows
from orasp.studies.solved import Solved, is_allowed

KEPT = {
    BOOKED: "Rooms and starts stay as booked.",
    RETIMED: "Rooms and order stay as booked.",
    OPTIMISED: "Rooms, order and starts may change.",
}


def show(workspace: Workspace, day: Day, found: Review, is_current: bool) -> None:
    if not found.finding.complete:
        st.info("The run was cut short, so the plans may not be at their best.")
    st.success(plain(found.outcome), icon=":material/lightbulb:")
    side_by_side.show(found.sides, found.costs)
    for column, (name, solved) in zip(st.columns(3, border=True), found.plans.items(), strict=True):
        column.markdown(f"**{name}**")
        cost = price(solved.evaluation().mean_cost, workspace.currency)
        column.caption(f"{KEPT[name]}  \nExpected cost, with the weights: {cost}")
        allowed = is_current and (name == OPTIMISED or not found.broken_rules)
        if column.button("Use this plan", f"use_{name}", disabled=not allowed):
            _adopt(workspace, day, solved)
    if found.broken_rules:
        st.error(
            f"**The booked plan breaks {counted(len(found.broken_rules), 'rule')}.** "
            f"It is scored as if it were allowed.\n\n{bullets(found.broken_rules)}"
        )
    if clashes := found.double_bookings:
        st.expander(f"{counted(len(clashes), 'double booking')} in the booked plan").markdown(
            bullets(with_procedures(text, day) for text in clashes)
        )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.subheader("Timeline", anchor=False)
        name = st.segmented_control(
            "Plan",
            required=True,
            label_visibility="collapsed",
            **view_choice(workspace, "reviewed", list(found.plans)),
        )
    shown = found.plans[str(name)]
    timeline.show(
        timeline.chosen_view(workspace, shown.result.day, shown.result.plan, shown.evaluation()),
        "reviewed_gantt",
    )
    with st.expander("The costs in detail"):
        _costs(found.finding.table, workspace.currency)
    download("Download the table (CSV)", csv_bytes(found.finding.table), "review.csv")


def _costs(table: pd.DataFrame, sign: str) -> None:
    shown = cost_rows(table).style.format(partial(money, sign=sign), subset=list(table.columns[1:]))
    st.dataframe(shown, hide_index=True, height="content")


def _adopt(workspace: Workspace, day: Day, solved: Solved) -> None:
    """A plan that changes more of the booking than the day allows brings that freedom with it."""
    levels = (
        level
        for level in reversed(FREEDOMS)
        if is_allowed(day.with_options(may_change=level), solved.result.plan)
    )
    is_kept = is_allowed(day, solved.result.plan)
    Settings(workspace).adopt(solved, **({} if is_kept else {"may_change": next(levels, "all")}))
    go_to("plan", workspace)
