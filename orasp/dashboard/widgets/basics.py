"""Small pieces that several pages use."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import bullets, heading, plain, without_flags
from orasp.model.checks.team_capacity import team_warnings
from orasp.model.day import Day
from orasp.model.errors import Problem
from orasp.model.words import counted

PROBLEMS_IN_VIEW = 8


def bound(key: str, value: Any, store: Callable[[Any], None]) -> dict[str, Any]:
    """Arguments for a widget that shows `value` and hands each change to `store`.

    The value lives elsewhere, so it survives a change of page and a refresh. If it changes there,
    the widget gets a new key: the browser would send the old value back as if it were an edit.
    """
    state, turns = st.session_state, st.session_state.setdefault("widget_turns", {})
    if (own := turns.get(key, key)) in state and state[own] != value:
        own = turns[key] = f"{key}~{int(own.removeprefix(key)[1:] or 0) + 1}"
    state[own] = value
    return {"key": own, "on_change": lambda: store(state[own])}


def remembered(workspace: Workspace, key: str, default: Any) -> dict[str, Any]:
    """Arguments for a widget whose value belongs to a page, not to the day."""
    value = workspace.view.get(key, default)
    return bound(key, value, lambda new: workspace.view.update({key: new}))


def view_choice(workspace: Workspace, key: str, allowed: Sequence[str]) -> dict[str, Any]:
    """Arguments for a widget that chooses what is on show. The first choice is the default."""
    if workspace.view.get(key) not in allowed:
        workspace.view.pop(key, None)
    return {"options": allowed, **remembered(workspace, key, allowed[0])}


def show_problems(problems: Sequence[Problem], title: str) -> None:
    found = counted(len(problems), "problem")
    problems = [p if p.origin.file else replace(p, column="") for p in problems]  # of no table
    lines = [without_flags(problem) for problem in problems]
    in_view, rest = lines[:PROBLEMS_IN_VIEW], lines[PROBLEMS_IN_VIEW:]
    st.error(f"**{title}: {found}.**\n\n{bullets(in_view)}", icon=":material/error:")
    if rest:
        st.expander(f"{len(rest):,} more").markdown(bullets(rest))


def show_day_problems(workspace: Workspace) -> None:
    """The day's problems, with columns named as the Day page's tables head them."""
    problems = [
        replace(problem, column=heading(problem.column))
        for problem in workspace.record.present.problems
    ]
    show_problems(problems, "This day cannot be planned yet")


def out_of_date(what: str, why: str, remedy: str) -> None:
    """The one notice for a result that the day has left behind. The result stays on show."""
    st.warning(f"**This {what} is out of date:** {why}. {remedy}", icon=":material/update:")


def show_shortage(day: Day) -> None:
    """Where the day's care teams are too few, if they are."""
    for text in team_warnings(day):
        st.warning(plain(text), icon=":material/group_off:")


def show_chart(figure: go.Figure, key: str) -> None:
    st.plotly_chart(figure, key=key, config={"displayModeBar": False})


def download(label: str, data: bytes, name: str, **look: Any) -> None:
    """A download button. Streamlit can make a file on the click, but drops such a file before
    the browser has fetched it while other users' pages are running.
    """
    st.download_button(label, data, name, on_click="ignore", icon=":material/download:", **look)
