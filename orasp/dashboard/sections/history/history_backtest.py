"""The History page's back-test."""

from dataclasses import replace
from functools import partial

import streamlit as st

from orasp.charts.studies import lines
from orasp.dashboard.model_names import WHAT_IS_PROMISED, model_label
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import bullets, in_currency
from orasp.dashboard.widgets import study_panel
from orasp.dashboard.widgets.basics import remembered, show_chart
from orasp.durations.history import History
from orasp.model.options import Options
from orasp.model.words import counted, money
from orasp.studies.finding import Finding
from orasp.studies.past_days import ASSUMPTIONS, Backtest, backtest
from orasp.studies.track_record import by_model, track_record

USUAL_DAYS = 10
PLANS = {"cost": "orasp", "booked_plan_cost": "As booked", "mean_plan_cost": model_label("mean")}


def show(workspace: Workspace, history: History, options: Options) -> None:
    dates = history.dates()[1:]
    if history.date_doubt or len(dates) < 2:
        st.info("A back-test needs a log of several days whose dates are plain. Upload it above.")
        return
    usual = (dates[-min(USUAL_DAYS, len(dates))], dates[-1])
    first, last = st.slider(
        "Days to replay",
        dates[0],
        dates[-1],
        format="D MMM YYYY",
        **remembered(workspace, f"replay_{dates[0]}_{dates[-1]}", usual),
    )
    days = counted(sum(first <= day <= last for day in dates), "day")
    st.caption(f"{days}, planned with {model_label(options.model)} and the Plan page's costs.")
    all_models = st.toggle(
        "Compare the levels of caution too",
        help="Plans each day with all four models, so it takes longer.",
        **remembered(workspace, "replay_all_models", False),
    )
    options = replace(options, unplanned="stated", cancel_chance=0, urgent_per_day=0)
    if history.rows[["urgent", "cancelled"]].any(axis=None) and st.toggle(
        "Plan for urgent cases and cancellations",
        help="As the earlier days had them. Those that really came are replayed either way.",
        **remembered(workspace, "replay_unplanned", True),
    ):
        options = replace(options, unplanned="log")
    args = (history, first, last, options, all_models)
    chart = partial(_chart, workspace.currency)
    study_panel.show(workspace, "backtest", "Replay these days", backtest, args, chart, _saving)
    st.expander("What the back-test assumes").markdown(bullets(ASSUMPTIONS))


def _saving(finding: Backtest) -> Finding:
    """The conclusion leads with the saving. How the forecasts held goes under the chart."""
    return replace(finding, conclusion=finding.saving)


def _chart(sign: str, finding: Finding) -> None:
    names = [name for column, name in PLANS.items() if column in finding.table]
    table = finding.table.rename(columns=PLANS).melt("date", names, "plan", "real")
    show_chart(
        lines(
            table.dropna(),
            {"date": "Day", "real": in_currency("Cost as the day really went", sign)},
            "plan",
            height=360,
        ),
        "replay",
    )
    st.caption(track_record(finding.table))
    _models(finding, sign)


def _models(finding: Finding, sign: str) -> None:
    rows = [
        {
            "Planned with": model_label(row["model"]),
            "Real cost a day": money(row["real_cost"], sign),
            "Costliest day": money(row["worst_day"], sign),
            "Promised a day": money(row["promise"], sign),
            "Days dearer than promised": f"{row['broken']:.0%}",
        }
        for row in by_model(finding.table).to_dict("records")
    ]
    if rows:
        st.dataframe(rows, hide_index=True)
        st.caption(WHAT_IS_PROMISED)
