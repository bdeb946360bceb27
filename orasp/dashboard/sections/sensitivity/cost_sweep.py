"""The Sensitivity page's sweep over one cost."""

from functools import partial

import pandas as pd
import streamlit as st

from orasp.charts.studies import lines
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import COST_PARTS, in_currency, plain
from orasp.dashboard.widgets import choices, study_panel
from orasp.dashboard.widgets.basics import download, show_chart, view_choice
from orasp.files.writing import csv_bytes
from orasp.model.day import Day
from orasp.model.words import listed, money
from orasp.studies.finding import Finding
from orasp.studies.own_rates import own_rates
from orasp.studies.sensitivity import rate_text, sweep, usual_rates

IN_CONCLUSION = ("rooms_open", "called_in")  # for the first model
TRADE_OFF = {"waiting_min": "Waiting (min)", "room_overtime_min": "Room overtime (min)"}


def show(workspace: Workspace, day: Day) -> None:
    weights = choices.weights(day)
    cost = st.selectbox(
        "Cost to vary",
        format_func=lambda name: weights[name].label,
        width=420,
        **view_choice(workspace, "sweep_cost", list(weights)),
    )
    if own := own_rates(day, cost):
        st.warning(own.note)
        if own.is_all and "sweep" not in workspace.runs.jobs:
            return
    models = choices.models(workspace, "sweep_models", default=4)
    rates = usual_rates(day, cost)
    tried = listed([rate_text(rate, plain(workspace.currency)) for rate in rates])
    st.caption(f"The day is planned at {tried}.")
    args = (day.with_options(model="sp-e"), cost, rates, models)
    charts = partial(_charts, workspace, cost, weights[cost].label)
    study_panel.show(workspace, "sweep", "Try these costs", sweep, args, charts, topic=cost)


def _charts(workspace: Workspace, name: str, cost: str, finding: Finding) -> None:
    table, rate = study_panel.named(finding.table), {"rate": in_currency(cost, workspace.currency)}
    figures = {}
    for column, (title, unit) in _measures(name, workspace.currency).items():
        if (table.groupby("model")[column].nunique() > 1).any():
            figures[title] = lines(table, rate | {column: unit}, "model")
        elif "sweep" not in workspace.runs.jobs and not _is_said(table, column):
            sign = plain(workspace.currency) if column == "objective" else ""
            st.markdown(f"**{title}:** {_constant(table, column, sign)} at every cost tried.")
    figures["Waiting against overtime, from the lowest cost to the highest"] = lines(
        table, TRADE_OFF, "model", label="rate"
    )
    places = [place for _ in range(0, len(figures), 2) for place in st.columns(2)]
    for place, (title, figure) in zip(places, figures.items(), strict=False):
        with place:
            st.markdown(f"**{title}**")
            show_chart(figure, f"sweep_{title}")
    if "sweep" not in workspace.runs.jobs and finding.details is not None:
        times = csv_bytes(finding.details)
        download("Minutes between planned starts (CSV)", times, "allowances.csv", type="tertiary")


def _measures(name: str, sign: str) -> dict[str, tuple[str, str]]:
    """The columns to show as this cost varies, with their titles and units."""
    part = "surgeon_overtime" if name == "surgeon_overtime_cost" else "surgeon_idle"
    surgeons = {
        f"{part}_min": (COST_PARTS[part], "Minutes"),
        "surgeon_moves": ("Surgeons' changes of room", "Changes"),
    }
    return (surgeons if name in choices.SURGEON_WEIGHTS else {}) | {
        "rooms_open": ("Rooms opened", "Rooms"),
        "called_in": ("People called in", "People"),
        "objective": ("Cost by each model's own measure", in_currency("Cost", sign)),
    }


def _is_said(table: pd.DataFrame, column: str) -> bool:
    """Whether the conclusion has already given this constant."""
    return column in IN_CONCLUSION and table[column].nunique() == 1


def _constant(table: pd.DataFrame, column: str, sign: str) -> str:
    values = table.groupby("model", sort=False)[column].first()
    if values.nunique() == 1:
        return money(values.iloc[0], sign)
    return listed([f"{money(value, sign)} under {model}" for model, value in values.items()])
