"""The board's place on the page, and its exchange with the browser.

The browser numbers its edits and sends all that are not yet answered, because Streamlit may merge
two quick events into one. So none is lost, and none is made twice.
"""

import re
from dataclasses import dataclass, field
from importlib.resources import files
from typing import Any

import streamlit as st

from orasp.dashboard.sections.adjust.board import edits
from orasp.dashboard.sections.adjust.board.picture import picture
from orasp.dashboard.serving.workspace import Workspace
from orasp.model.day import Day
from orasp.model.plan import Plan
from orasp.studies.placing import COST_NOTE

KEY = "board"
MODULES = ("elements", "places", "lanes", "panels", "add_form", "carrying", "board")


@dataclass
class Answer:
    """The number of the last edit that was dealt with, and what came of it."""

    number: int = 0
    note: str = ""
    refused: bool = False
    places: list[dict[str, Any]] = field(default_factory=list)  # for the case in the form
    record: object = None  # the revision that the note is about


def _source(name: str) -> str:
    return (files(__package__) / name).read_text("utf-8")


def _script() -> str:
    """Streamlit takes one module, so the files are joined and their imports dropped."""
    joined = "".join(_source(f"{name}.js") for name in MODULES)
    return re.sub(r"^import [^;]+;\n", "", joined, flags=re.MULTILINE)


_mount = st.components.v2.component("orasp_board", css=_source("board.css"), js=_script())


def show(workspace: Workspace, day: Day, plan: Plan, verdict: dict[str, Any]) -> None:
    answer, record = st.session_state.setdefault("board_answer", Answer()), workspace.record
    state = {
        "now": record.now,
        "follows": record.follows_clock,
        "canUndo": bool(workspace.open_day.history),
        "answered": answer.number,
        "note": answer.note if answer.record is record else "",
        "refused": answer.refused,
        "places": answer.places,
        "costNote": COST_NOTE,
    }
    _mount(
        key=KEY,
        data=picture(day, plan, record.actuals) | verdict | state,
        on_edits_change=lambda: receive(
            workspace, answer, st.session_state[KEY].get("edits") or []
        ),
    )


def receive(workspace: Workspace, answer: Answer, sent: list[dict[str, Any]]) -> None:
    for edit in sent:
        if edit["number"] > answer.number:
            answer.number, answer.note, answer.refused, answer.places = (
                edit["number"],
                "",
                False,
                [],
            )
            try:
                if edit["kind"] == "places":
                    answer.places = edits.places(workspace, edit)
                else:
                    answer.note = edits.make(workspace, edit)
            except edits.Refused as refusal:
                answer.note, answer.refused = str(refusal), True
            answer.record = workspace.record
