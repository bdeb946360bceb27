"""The History page's back-test."""

from dataclasses import replace
from functools import partial

import streamlit as st

from orasp.charts.past_days import by_day
from orasp.dashboard.model_names import WHAT_IS_PROMISED, model_label
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import bullets, plain
from orasp.dashboard.widgets import side_by_side, study_panel
from orasp.dashboard.widgets.basics import remembered, show_chart
from orasp.durations.history import History
from orasp.model.options import Options
from orasp.model.words import counted, money
from orasp.studies.backtest_summary import compared
from orasp.studies.finding import Finding
from orasp.studies.past_days import ASSUMPTIONS, Backtest, backtest
from orasp.studies.side_by_side import LABELS, Difference
from orasp.studies.track_record import by_model, track_record

USUAL_DAYS = 10
FREEDOMS = {"times": "Only the start times", "all": "Rooms, order and start times"}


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
    options = replace(options, may_change=_freedom(workspace, history, options))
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
    study_panel.show(workspace, "backtest", "Replay these days", backtest, args, chart, _outcome)
    st.expander("What the back-test assumes").markdown(bullets(ASSUMPTIONS))


def _freedom(workspace: Workspace, history: History, options: Options) -> str:
    """The staff of past days are assumed, so changing only them is not offered."""
    if not ((history.cases["room"] != "").any() or history.cases["booked_start"].notna().any()):
        return "all"
    usual = "all" if options.may_change == "all" else "times"
    return st.radio(
        "What may the plans change in the booking?",
        list(FREEDOMS),
        format_func=FREEDOMS.__getitem__,
        horizontal=True,
        **remembered(workspace, "replay_freedom", usual),
    )


def _outcome(finding: Backtest) -> Finding:
    """Rooms and minutes lead. The costs and the record of the forecasts follow the table."""
    return replace(finding, conclusion=finding.outcome)


def _chart(sign: str, finding: Backtest) -> None:
    plans = compared(finding.table)
    side_by_side.show(finding.sides, finding.costs)
    for column, name in zip(st.columns(2), ("overtime_min", "waiting_min"), strict=True):
        with column:
            values = {title: days[name] for title, days in plans.items() if name in days}
            show_chart(by_day(values, LABELS[name]), f"replay_{name}")
    st.caption(plain(track_record(finding.table)))
    _models(finding, sign)


def _models(finding: Finding, sign: str) -> None:
    rows = [
        {
            "Planned with": model_label(row["model"]),
            "Replayed cost a day": money(row["real_cost"], sign),
            "Against the first": Difference(row["excess"], row["margin_95"]).cell("cost", sign),
            "Costliest day": money(row["worst_day"], sign),
            "Promised a day": money(row["promise"], sign),
            "Days dearer than promised": f"{row['broken']:.0%}",
        }
        for row in by_model(finding.table).to_dict("records")
    ]
    if rows:
        st.dataframe(rows, hide_index=True)
        days = counted(len(finding.table), "day")
        st.caption(f"Over {days}, with the weights included. {WHAT_IS_PROMISED}")
