"""Start a study, draw its partial results as they come, and remember what it found."""

from collections.abc import Callable
from typing import Any

import pandas as pd
import streamlit as st

from orasp.dashboard.model_names import model_label, with_model_labels
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import heading, plain
from orasp.dashboard.widgets import job_panel
from orasp.dashboard.widgets.basics import download
from orasp.files.writing import csv_bytes
from orasp.studies.finding import Finding


def show(
    workspace: Workspace,
    name: str,
    label: str,
    function: Callable[..., Any],
    args: tuple,
    chart: Callable[[Finding], None],
    interpret: Callable[[Any], Finding] = lambda finding: finding,
) -> None:
    """Show the finding of `function(*args)`: from the cache, as it runs, or after a click."""

    def draw(value: Any, live: bool = True) -> None:
        finding = interpret(value)
        text = plain(with_model_labels(finding.conclusion))
        (st.info if live else st.success)(text, icon=":material/lightbulb:")
        if not finding.table.empty:
            chart(finding)

    cached = workspace.recall(name, args)
    if name in workspace.jobs:
        current = workspace.jobs[name].args == args
        job_panel.follow(workspace, name, draw if current else None)
        return
    if cached is None or not interpret(cached).complete:
        job_panel.show(workspace, name, label, function, *args)
    if cached is None:
        return
    finding = interpret(cached)
    if not finding.complete:
        st.info("The run was stopped, so this is only part of the answer.")
    draw(cached, live=False)
    if not finding.table.empty:
        with st.expander("The figures"):
            st.dataframe(named(finding.table).rename(columns=heading), hide_index=True)
        download(
            "Download the figures (CSV)", csv_bytes(finding.table), f"{name}.csv", key=f"csv_{name}"
        )


def named(table: pd.DataFrame) -> pd.DataFrame:
    """The table with models called as the pages call them."""
    return table.assign(model=table["model"].map(model_label)) if "model" in table else table
