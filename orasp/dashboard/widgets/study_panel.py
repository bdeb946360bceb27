"""Start a study, draw its partial results as they come, and remember what it found."""

from collections.abc import Callable
from typing import Any

import pandas as pd
import streamlit as st

from orasp.dashboard.model_names import model_label, with_model_labels
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import heading, in_currency, plain
from orasp.dashboard.widgets import job_panel
from orasp.dashboard.widgets.basics import download
from orasp.files.writing import csv_bytes
from orasp.studies.finding import Finding
from orasp.studies.track_record import MODELS

COST_HEADINGS = {
    "rate": "Cost tried",
    "objective": "Cost by the model",
    "expected_cost": "Expected cost",
    "added_cost": "Added cost",
    "net_gain": "Net gain",
    "saving": "Saving",
    "in_sample_cost": "Cost on its own scenarios",
    "fresh_cost": "Cost on fresh days",
    "fresh_cost_error": "Its standard error",
    "cost": "Real cost",
    "mean_plan_cost": model_label("mean"),
    "booked_plan_cost": "As booked",
    "forecast_cost": "Forecast cost",
    "forecast_low": "Forecast, low",
    "forecast_high": "Forecast, high",
    "promise": "Promised",
    **{f"{name}_cost": f"Real cost: {model_label(model)}" for model, name in MODELS.items()},
    **{f"{name}_promise": f"Promised: {model_label(model)}" for model, name in MODELS.items()},
}
OTHER_HEADINGS = {
    "surgeon_moves": "Surgeons' changes of room",
    "booked_surgeon_moves": "Changes of room as booked",
    "in_range": "Within the forecast (1 is yes)",
}


def show(
    workspace: Workspace,
    name: str,
    label: str,
    function: Callable[..., Any],
    args: tuple,
    chart: Callable[[Any], None],
    interpret: Callable[[Any], Finding] = lambda finding: finding,
    topic: str = "",
) -> None:
    """Show the finding of `function(*args)`: from the cache, as it runs, or after a click.

    `topic` is what `chart` and `interpret` take the finding to be about.
    """

    def draw(value: Any, live: bool = True) -> None:
        finding = interpret(value)
        text = plain(with_model_labels(finding.conclusion))
        (st.info if live else st.success)(text, icon=":material/lightbulb:")
        if not finding.table.empty:
            chart(finding)

    if name in workspace.runs.jobs:
        is_current = workspace.runs.is_running(name, args, topic)
        job_panel.follow(workspace, name, draw if is_current else None)
        return
    found = job_panel.result(
        workspace, name, label, function, args, topic, lambda value: interpret(value).complete
    )
    if found is None:
        return
    finding = interpret(found.value)
    if not finding.complete:
        st.info("The run was stopped, so this is only part of the answer.")
    draw(found.value, live=False)
    if not finding.table.empty:
        with st.expander("The figures"):
            st.dataframe(_headed(finding.table, workspace.currency), hide_index=True)
        download(
            "Download the figures (CSV)", csv_bytes(finding.table), f"{name}.csv", key=f"csv_{name}"
        )


def _headed(table: pd.DataFrame, sign: str) -> pd.DataFrame:
    costs = {column: in_currency(title, sign) for column, title in COST_HEADINGS.items()}
    titles = costs | OTHER_HEADINGS
    rounded = named(table).round(dict.fromkeys(costs.keys() - {"rate"}, 0))
    return rounded.rename(columns=lambda column: titles.get(column) or heading(column))


def named(table: pd.DataFrame) -> pd.DataFrame:
    """The table with models called as the pages call them."""
    return table.assign(model=table["model"].map(model_label)) if "model" in table else table
