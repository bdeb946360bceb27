"""Widgets whose values the board changes too.

With each of the board's edits the browser sends every widget's value. After a quick second edit
these are out of date, and Streamlit would take them for changes that the user made.
"""

from collections.abc import Callable
from typing import Any

import streamlit as st

from orasp.dashboard.widgets import basics

BOARD = "board"


def sent_by_board() -> list[dict[str, Any]]:
    """The edits that set off this run of the page."""
    return st.session_state.get(BOARD, {}).get("edits") or []


def guarded(arguments: dict[str, Any]) -> dict[str, Any]:
    """A widget's arguments, with no change reported in a run that the board set off."""
    return arguments | {"on_change": lambda: sent_by_board() or arguments["on_change"]()}


def bound(key: str, value: Any, store: Callable[[Any], None]) -> dict[str, Any]:
    return guarded(basics.bound(key, value, store))
