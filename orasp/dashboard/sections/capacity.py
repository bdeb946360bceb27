"""The Capacity page: how many cases to book, and what rooms and people are worth."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from orasp.charts.studies import bars, lines
from orasp.dashboard.model_names import model_label
from orasp.dashboard.sections.plan.shown import current_plan
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import in_currency, plain
from orasp.dashboard.widgets import choices, study_panel
from orasp.dashboard.widgets.basics import remembered, show_chart, view_choice
from orasp.model.day import Day
from orasp.studies.finding import Finding
from orasp.studies.sensitivity import MAX_POINTS
from orasp.studies.volume import cases_to_come, net_gain, usual_counts, volume_costs
from orasp.studies.worth import Worth, resource_worth

MAX_COVERS_LENGTH = 18


def volume(workspace: Workspace, day: Day) -> None:
    cases = cases_to_come(day)
    if not cases:
        st.markdown("Every case of this day has begun.")
        return
    if len(cases) < len(day.cases):
        st.caption("Only the cases that have not begun are counted.")
    first, second, third = st.columns(3, gap="large")
    specialties = sorted({case.specialty for case in cases})
    specialty = first.selectbox("Specialty", **view_choice(workspace, "specialty", specialties))
    margin = second.number_input(
        in_currency("Margin on a case", plain(workspace.currency)),
        0,
        10**7,
        step=100,
        help="What a case earns after supplies, before room, staff and waiting costs.",
        **remembered(workspace, "margin", 1000),
    )
    usual = usual_counts(day, specialty)
    booked = sum(case.specialty == specialty for case in cases)
    lowest = max(booked - MAX_POINTS // 2, 1)
    fewest, most = third.slider(
        f"Cases to try ({booked} booked)",
        lowest,
        lowest + MAX_POINTS - 1,
        **remembered(workspace, f"counts_{specialty}_{booked}", (usual[0], usual[-1])),
    )
    models = choices.models(workspace, "volume_models", default=1)
    args = (day.with_options(model="sp-e"), specialty, range(fewest, most + 1), models)
    gains = partial(net_gain, specialty=specialty, margin=margin, sign=workspace.currency)
    chart = partial(_gains, workspace.currency)
    study_panel.show(
        workspace, "volume", "Try these numbers", volume_costs, args, chart, gains, specialty
    )


def _gains(sign: str, finding: Finding) -> None:
    table, cases = study_panel.named(finding.table), {"cases": "Cases booked"}
    gain = {"net_gain": in_currency("Net gain", sign)}
    show_chart(lines(table, cases | gain, "model", height=340), "net_gain")
    titles = {"waiting_min": "Waiting (min)", "room_overtime_min": "Room overtime (min)"}
    for column, (name, title) in zip(st.columns(2), titles.items(), strict=True):
        with column:
            show_chart(lines(table, cases | {name: title}, "model", height=260), f"volume_{name}")
    st.caption("Minutes are for all rooms that share staff, rooms or surgeons with the specialty.")


def worth(workspace: Workspace, day: Day) -> None:
    st.caption(
        f"The day is re-planned under {model_label(day.options.model)} with one more and "
        "one fewer of each kind. Regular salaries are not counted."
    )
    plan = current_plan(workspace.record)
    chart = partial(_savings, workspace.currency)
    study_panel.show(workspace, "worth", "Work it out", resource_worth, (day, plan), chart)


def _savings(sign: str, finding: Worth) -> None:
    """Only the extras that save something get a bar."""
    table = finding.table.dropna(subset="saving")
    table = table[(table["change"] < 0) | (table["saving"] > finding.noise)]
    changes = sorted(set(table["change"]), reverse=True)
    for column, change in zip(st.columns(len(changes) or 1), changes, strict=False):
        rows = table[table["change"] == change].sort_values("saving", ascending=change < 0)
        names = [_name(row) for row in rows.to_dict("records")]
        savings = pd.Series(rows["saving"].to_numpy(float), index=names)
        axis = in_currency("Saving", sign) + ", a loss if below 0" * (change < 0)
        with column:
            st.markdown("**Without**" if change < 0 else "**One more like**")
            show_chart(bars(savings, axis), f"worth_{change}")


def _name(row: Mapping[Any, Any]) -> str:
    """A room or person, with what sets their kind apart. A long list of specialties is counted."""
    specialties = row["covers"].split("|")
    covers = ", ".join(specialties)
    if covers == "all":
        covers = "all specialties"
    elif len(covers) > MAX_COVERS_LENGTH and len(specialties) > 1:
        covers = f"{len(specialties)} specialties"
    when = "on call" if row["duty"] == "on-call" else row["hours"]
    return " · ".join(filter(None, (row["like"], row.get("role"), covers, when)))
