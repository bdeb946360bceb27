"""The button that starts a job, and the progress bar and Stop button that follow it."""

from collections.abc import Callable
from typing import Any, Literal

import streamlit as st

from orasp.charts.closing import closing
from orasp.dashboard.serving.jobs import Job, shared_pool
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import money, plain
from orasp.dashboard.widgets.basics import show_chart

POLL_SECONDS = 0.4


def show(
    workspace: Workspace,
    name: str,
    label: str,
    function: Callable[..., Any],
    *args: Any,
    kind: Literal["primary", "secondary"] = "primary",
) -> None:
    """Offer to run `function(*args)` in a worker. Its value lands in `workspace.results[name]`."""
    if name in workspace.jobs:
        follow(workspace, name)
        return
    st.button(
        label,
        key=f"start_{name}",
        type=kind,
        icon=":material/play_arrow:",
        on_click=workspace.start,
        args=(name, function, *args),
    )
    show_failure(workspace, name)


def show_failure(workspace: Workspace, name: str) -> None:
    if failure := workspace.failures.get(name):
        st.error("  \n".join(map(plain, failure.splitlines())), icon=":material/error:")


def follow(workspace: Workspace, name: str, draw: Callable[[Any], None] | None = None) -> None:
    """Show a running job's progress, and run the page again when it ends.

    `draw` shows its partial results.
    """
    if job := workspace.jobs.get(name):
        so_far = job.so_far
        _follow(job, name, so_far if draw else None, draw is not None)
        if draw and so_far is not None:
            draw(so_far)


@st.fragment(run_every=POLL_SECONDS)
def _follow(job: Job, name: str, drawn: Any, draws: bool) -> None:
    if job.wait() or (draws and job.so_far is not drawn):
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
        st.progress(fraction, f"{_status(job)} · {job.seconds:.0f} s")
    if job.trail:
        show_chart(closing([*job.trail, (job.seconds, job.trail[-1][1])]), f"closing_{name}")


def _status(job: Job) -> str:
    pool, progress = shared_pool(), job.progress
    if job.stopping:
        return "Stopping, and keeping the best found so far"
    if job.state == "waiting":
        if pool.warm and (place := pool.place(job)):
            return f"Waiting for other calculations to end: number {place} in the queue"
        return "Getting the solver ready. The very first time, this can take a minute"
    best = "" if progress.objective is None else f" · best so far {money(progress.objective)}"
    return plain(progress.message) + best
