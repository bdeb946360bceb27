"""The Booked plan page: the booked plan beside the optimised one."""

from functools import partial

import pandas as pd
import streamlit as st

from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import bullets, difference, plain, price, with_procedures
from orasp.dashboard.widgets import timeline
from orasp.dashboard.widgets.basics import download, view_choice
from orasp.dashboard.widgets.page import go_to
from orasp.dashboard.widgets.settings import Settings
from orasp.files.writing import csv_bytes
from orasp.model.day import Day
from orasp.model.options import FREEDOMS
from orasp.model.words import counted, money
from orasp.studies.booked_review import BOOKED, OPTIMISED, Review
from orasp.studies.solved import Solved, is_allowed


def show(workspace: Workspace, day: Day, found: Review, is_current: bool) -> None:
    if not found.finding.complete:
        st.info("The run was cut short, so the plans may not be at their best.")
    st.success(plain(found.finding.conclusion), icon=":material/lightbulb:")
    booked = found.plans[BOOKED].evaluation().mean_cost
    for column, (name, solved) in zip(st.columns(3, border=True), found.plans.items(), strict=True):
        cost = solved.evaluation().mean_cost
        column.metric(
            name,
            price(cost, workspace.currency),
            difference(cost, booked, plain(workspace.currency)) or None,
            "inverse",
        )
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
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.subheader("Where the saving comes from", anchor=False)
        download("Download the table (CSV)", csv_bytes(found.finding.table), "review.csv")
    _table(found.finding.table, workspace.currency)


def _table(table: pd.DataFrame, sign: str) -> None:
    costs = table.index[~table["Measure"].str.endswith(("(min)", "(count)"))]
    shown = table.style.format(precision=0, thousands=",")
    shown = shown.format(partial(money, sign=sign), subset=(costs, table.columns[1:]))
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
