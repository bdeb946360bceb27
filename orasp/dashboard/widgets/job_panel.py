"""The button that starts a job, and the progress bar and Stop button that follow it."""

from collections.abc import Callable
from typing import Any, Literal

import streamlit as st

from orasp.charts.closing import closing
from orasp.dashboard.model_names import with_model_labels
from orasp.dashboard.serving.jobs import Job, shared_pool
from orasp.dashboard.serving.runs import Found
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import in_currency, plain
from orasp.dashboard.widgets.basics import out_of_date, show_chart
from orasp.model.words import money
from orasp.studies.measures import NAMES

POLL_SECONDS = 0.4

Kind = Literal["primary", "secondary"]


def show(
    workspace: Workspace,
    name: str,
    label: str,
    function: Callable[..., Any],
    *args: Any,
    kind: Kind = "primary",
    topic: str = "",
) -> None:
    """Offer to run `function(*args)` in a worker. `workspace.runs` then has its value."""
    if name in workspace.runs.jobs:
        follow(workspace, name)
        return
    button(workspace, name, label, function, *args, kind=kind, topic=topic)
    show_failure(workspace, name)


def button(
    workspace: Workspace,
    name: str,
    label: str,
    function: Callable[..., Any],
    *args: Any,
    kind: Kind,
    topic: str = "",
    disabled: bool = False,
) -> None:
    st.button(
        label,
        key=f"start_{name}",
        type=kind,
        icon=":material/play_arrow:",
        on_click=workspace.start,
        args=(name, function, *args),
        kwargs={"topic": topic},
        disabled=disabled,
    )


def show_failure(workspace: Workspace, name: str) -> None:
    if name == "plan" and workspace.runs.stopped_short:
        st.info("You stopped the search before it found a better plan, so yours stays.")
    if failure := workspace.runs.failures.get(name):
        st.error("  \n".join(map(plain, failure.splitlines())), icon=":material/error:")


def follow(
    workspace: Workspace,
    name: str,
    draw: Callable[[Any], None] | None = None,
    live: Callable[[Job], None] | None = None,
) -> None:
    """Show a running job's progress, and run the page again when it ends.

    `draw` shows its partial results whenever they change. `live` is drawn at every poll, without
    running the page again, so it must be light.
    """
    if job := workspace.runs.jobs.get(name):
        drawn = job.so_far
        _follow(job, name, workspace.currency, lambda: bool(draw) and job.so_far is not drawn, live)
        if draw and drawn is not None:
            draw(drawn)


def follow_job(job: Job, name: str) -> None:
    """As `follow`, for a job that is about no day."""
    _follow(job, name, "", lambda: False, None)


@st.fragment(run_every=POLL_SECONDS)
def _follow(
    job: Job, name: str, sign: str, has_news: Callable[[], bool], live: Callable[[Job], None] | None
) -> None:
    if job.wait() or has_news():
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        st.button(
            "Stop",
            key=f"stop_{name}",
            icon=":material/stop:",
            help="Stop now and keep the best found so far.",
            on_click=job.stop,
            disabled=job.stopping,
        )
        fraction = min(max(float(job.progress.fraction), 0.0), 1.0)
        st.progress(fraction, f"{_status(job, sign)} · {job.seconds:.0f} s")
    if job.trail:
        trail = [*job.trail, (job.seconds, job.trail[-1][1])]
        show_chart(closing(trail, in_currency("Cost", sign)), f"closing_{name}")
    if live:
        live(job)


def _status(job: Job, sign: str) -> str:
    pool, progress = shared_pool(), job.progress
    if job.stopping:
        return "Stopping, and keeping the best found so far"
    if job.state == "waiting":
        if pool.warm and (place := pool.place(job)):
            return f"Waiting for other calculations to end: number {place} in the queue"
        return "Getting the solver ready. The very first time, this can take a minute"
    best = "" if progress.objective is None else f" · best so far {money(progress.objective, sign)}"
    return plain(with_model_labels(progress.message, NAMES) + best)


def result(
    workspace: Workspace,
    name: str,
    label: str,
    function: Callable[..., Any],
    args: tuple,
    topic: str = "",
    is_complete: Callable[[Any], bool] = lambda value: True,
    kind: Kind = "primary",
) -> Found | None:
    """What `function(*args)` gave, or else the last result on this topic, marked as out of date.

    Its button is offered unless there is a whole and current result.
    """
    found = workspace.runs.found(name, args, topic)
    if not (found and found.is_current and is_complete(found.value)):
        show(workspace, name, label, function, *args, kind=kind, topic=topic)
    with st.container():
        if found and not found.is_current:
            outdated("result", label)
    return found


def outdated(what: str, label: str) -> None:
    why = "the day, its costs or your choices have changed since it was made"
    out_of_date(what, why, f"Press **{label}** to renew it.")
