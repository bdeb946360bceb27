"""The Sensitivity page's sweep over one cost."""

from functools import partial

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from orasp.charts.studies import lines
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import COST_PARTS, plain
from orasp.dashboard.widgets import choices, study_panel
from orasp.dashboard.widgets.basics import download, show_chart, view_choice
from orasp.files.writing import csv_bytes
from orasp.model.day import Day
from orasp.studies.finding import Finding
from orasp.studies.sensitivity import sweep, usual_rates


def show(workspace: Workspace, day: Day) -> None:
    weights = choices.weights(day)
    left, right = st.columns([2, 3], gap="large")
    cost = left.selectbox(
        "Cost to vary",
        format_func=lambda name: weights[name].label,
        **view_choice(workspace, "sweep_cost", list(weights)),
    )
    with right:
        models = choices.models(workspace, "sweep_models", default=4)
    rates = usual_rates(day, cost)
    st.caption(f"The day is planned afresh at {', '.join(f'{rate:,g}' for rate in rates)}.")
    args = (day.with_options(model="sp-e"), cost, rates, models)
    charts = partial(_charts, workspace, cost, weights[cost].label)
    study_panel.show(workspace, "sweep", "Try these costs", sweep, args, charts)


def _charts(workspace: Workspace, name: str, cost: str, finding: Finding) -> None:
    table = study_panel.named(finding.table)
    trade_off = {"waiting_min": "Waiting (min)", "room_overtime_min": "Room overtime (min)"}
    figures = {
        "Rooms opened": lines(table, {"rate": cost, "rooms_open": "Rooms"}, "model"),
        "People called in": lines(table, {"rate": cost, "called_in": "People"}, "model"),
        "Waiting against overtime, from the lowest cost to the highest": lines(
            table, trade_off, "model", label="rate"
        ),
        "Cost by each model's own measure": lines(
            table, {"rate": cost, "objective": "Cost"}, "model"
        ),
    }
    if name in choices.SURGEON_WEIGHTS:
        figures = _surgeon_charts(table, name, cost) | figures
    columns = [column for _ in range(len(figures) // 2) for column in st.columns(2)]
    for column, (title, figure) in zip(columns, figures.items(), strict=True):
        with column:
            st.markdown(f"**{title}**")
            show_chart(figure, f"sweep_{title}")
    if "sweep" not in workspace.jobs:
        _allowances(workspace, finding)


def _surgeon_charts(table: pd.DataFrame, name: str, cost: str) -> dict[str, go.Figure]:
    part = "surgeon_overtime" if name == "surgeon_overtime_cost" else "surgeon_idle"
    return {
        COST_PARTS[part]: lines(table, {"rate": cost, f"{part}_min": "Minutes"}, "model"),
        "Surgeons' changes of room": lines(
            table, {"rate": cost, "surgeon_moves": "Changes"}, "model"
        ),
    }


def _allowances(workspace: Workspace, finding: Finding) -> None:
    assert finding.details is not None
    details = study_panel.named(finding.details)
    variety = details.groupby("room", sort=False)["allowance_min"].nunique()
    rooms = list(variety.sort_values(ascending=False, kind="stable").index)
    room = st.selectbox(
        "**Time given to each case in**", width=300, **view_choice(workspace, "sweep_room", rooms)
    )
    st.caption("Minutes from one planned start to the next, or to closing. A line is one cost.")
    models = list(details["model"].unique())
    for column, model in zip([*st.columns(2), *st.columns(2)], models, strict=False):
        rows = details[(details["room"] == room) & (details["model"] == model)]
        with column:
            st.markdown(f"**{model}**")
            if rows.empty:
                st.caption(f"{plain(room)} stays closed.")
                continue
            rows = rows.assign(rate=rows["rate"].map("{:,g}".format))
            axes = {"position": "Place in the room", "allowance_min": "Minutes"}
            show_chart(lines(rows, axes, "rate"), f"allowances_{model}")
    download("Download these times (CSV)", csv_bytes(finding.details), "allowances.csv")
