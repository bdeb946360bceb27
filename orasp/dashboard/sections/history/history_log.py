"""The History page's log: load it, and see what it says about durations."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import streamlit as st

from orasp.charts.durations import boxes, fitted_histogram
from orasp.dashboard.sections.day import loading
from orasp.dashboard.sections.history import log_rows
from orasp.dashboard.sections.history.log_rows import BOX
from orasp.dashboard.serving.taking import use_log
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import bullets, heading, plain
from orasp.dashboard.widgets import uploads
from orasp.dashboard.widgets.basics import bound, download, show_chart, show_problems, view_choice
from orasp.dashboard.widgets.saving import attempt
from orasp.department.errors import StoreError
from orasp.department.store import Department
from orasp.durations.fitting import Fit, is_learnt
from orasp.files.examples import example_fit
from orasp.files.meaning.rows.log import log_extracts
from orasp.files.writing import csv_bytes
from orasp.model.day import Day
from orasp.model.errors import InputError

ALL = "All"
MAX_BOXES = 25


def upload_box(workspace: Workspace) -> None:
    def load() -> None:
        workspace.view.pop(log_rows.VIEW, None)
        _load(workspace)

    with st.container(border=True):
        uploads.box(
            workspace, BOX, "**Upload a case log**, with the real duration of each past case", load
        )
        if uploads.files(workspace, BOX):
            _controls(workspace)


def source(workspace: Workspace) -> Fit:
    """Offer to load a log. Return the user's own, or else the synthetic one."""
    upload_box(workspace)
    own = workspace.record.fit or workspace.log
    fit = own or example_fit()
    if own is None:
        st.info("This is a synthetic log, to show the page. It is not used for your plans.")
    else:
        _use(workspace, own)
    turnover = fit.history.turnovers().get("")
    st.markdown(
        plain(fit.history.summary())
        + ("" if turnover is None else f" The median turnover is {turnover:g} minutes.")
    )
    if own:
        log_rows.show(workspace, own)
    if unplanned := fit.unplanned.summary():
        st.markdown(plain(unplanned), help="A day can take these from the log, on the Day page.")
    if fit.history.warnings and own:
        st.caption(bullets(fit.history.warnings))
    return fit


def _use(workspace: Workspace, fit: Fit) -> None:
    """Which plans learn from the log on show. A department's later days use its own."""
    department, kept = workspace.department, None
    is_kept = True
    with suppress(StoreError):
        kept = department.fit() if department else None
        is_kept = department is None or department.is_own_log(fit)
    is_refused = uploads.files(workspace, BOX) and workspace.view.get("log_reading", ((), None))[1]
    log = "the earlier log, shown below" if is_refused else "this log"
    today = _today(workspace.day, log) if workspace.record.fit is fit else ""
    if department is None or kept is fit:
        later = f"Your later days learn from {'it' if today else log}."
    else:
        later = "Later days learn from the remembered log." if kept else "It is not remembered."
    with st.container(horizontal=True, vertical_alignment="center"):
        (st.info if is_refused else st.success)(f"{today} {later}", icon=":material/history:")
        if not is_kept:
            args = _remember, department, fit
            st.button("Add it to the remembered log", "keep_log", on_click=attempt, args=args)
        st.button("Stop using it", on_click=_forget, args=(workspace,))


def _today(day: Day | None, log: str) -> str:
    learnt = [is_learnt(case) for case in day.cases] if day else []
    if all(learnt):
        return f"This day's durations are learnt from {log}."
    why = "have figures of their own, or specialties that the log lacks"
    if not any(learnt):
        return f"This day's cases {why}, so no average is learnt from {log}."
    count = f"{sum(learnt):,} of this day's {len(learnt):,} cases"
    return f"The durations of {count} are learnt from {log}. The others {why}."


def _remember(department: Department, fit: Fit) -> str:
    return department.keep_log(fit.history).in_words()


def _controls(workspace: Workspace) -> None:
    def choose(included: bool) -> None:
        workspace.reading = replace(workspace.reading, include_emergencies=included)
        _load(workspace)

    load, (tables, error) = partial(_load, workspace), workspace.view.get("log_reading", ((), None))
    if error:
        show_problems(error.problems, "This log was not loaded")
    elif workspace.log and workspace.log.history.date_doubt:
        uploads.date_order(workspace, load)
    st.toggle(
        "Include emergencies",
        help="Lets them teach the durations of booked cases too.",
        **bound("emergencies", workspace.reading.include_emergencies, choose),
    )
    uploads.matching(workspace, tables, load, is_open=bool(error))


def _load(workspace: Workspace) -> None:
    tables, failure = [], None
    if files := uploads.files(workspace, BOX):
        try:
            tables = log_extracts(files, log_rows.choices(workspace))
            log_rows.learn(workspace, tables)
            loading.retry(workspace)
        except InputError as error:
            failure = error
    workspace.view["log_reading"] = [table.keeping([]) for table in tables], failure


def _forget(workspace: Workspace) -> None:
    use_log(workspace, None)
    workspace.view.pop(log_rows.VIEW, None)
    uploads.empty(workspace, BOX)


def durations(workspace: Workspace, fit: Fit, percentile: float) -> None:
    cases = fit.history.cases
    left, right = st.columns(2, gap="large")
    specialty = left.selectbox(
        "Specialty",
        **view_choice(workspace, "log_specialty", [ALL, *sorted(cases["specialty"].unique())]),
    )
    level = "specialty"
    if specialty != ALL:
        cases = cases[cases["specialty"] == specialty]
        level = next((name for name in ("procedure", "surgeon") if cases[name].any()), level)
    common = [str(name) for name in cases[level].value_counts().index[:MAX_BOXES] if name]
    groups = {name: cases["actual_min"][cases[level] == name].to_numpy() for name in common}
    name = right.selectbox(
        f"Fitted curve for the {level}", **view_choice(workspace, "log_group", common)
    )
    estimate = fit.estimate(**{"specialty": specialty, level: name}, recent=False)
    with left:
        show_chart(boxes(groups), "boxes")
        st.caption("A box is the middle half of the cases, and its whiskers hold nine in ten.")
    with right:
        show_chart(fitted_histogram(groups[name], estimate.mean_min, estimate.sd_min), "histogram")
        st.caption(
            f"On average {estimate.mean_min:.0f} minutes, give or take {estimate.sd_min:.0f}."
        )
    if fit.drift:
        st.info(fit.drift.summary(), icon=":material/trending_up:")
    if (panel := st.expander("All estimates", key="all_estimates", on_change="rerun")).open:
        panel.dataframe(fit.table(percentile).rename(columns=heading), hide_index=True)
    table = workspace.caches.value(
        "durations", (fit, percentile), lambda: csv_bytes(fit.table(percentile))
    )
    download("Download the durations table (CSV)", table, "durations.csv")
