"""The draft's cost and minutes, beside those before the last edit."""

from collections import deque
from typing import NamedTuple

import streamlit as st

from orasp.dashboard.sections.adjust import adjusting
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import difference
from orasp.evaluation.simulation import Evaluation, simulate
from orasp.files.meaning.tables import DayTables
from orasp.model.day import Day
from orasp.model.plan import Plan

COST = "Expected cost"
REMEMBERED = 3


class Figure(NamedTuple):
    value: float
    before: float

    def change(self, sign: str) -> str:
        return difference(self.value, self.before, sign)


def simulated(workspace: Workspace, day: Day, plan: Plan) -> tuple[Evaluation, dict[str, Figure]]:
    """The draft on simulated days, and its figures. An edit costs one simulation."""
    recent = st.session_state.setdefault("adjust_recent", deque(maxlen=REMEMBERED))

    def days_of(tables: DayTables, draft: Plan | None) -> Evaluation | None:
        key = tables, draft, day.options, adjusting.now(workspace)
        found = next((entry for entry in recent if entry[0] == key), None)
        if found:
            recent.remove(found)
        elif draft and adjusting.fits(day, draft):
            found = key, simulate(day, draft)
        else:
            return None
        recent.append(found)
        return found[1]

    days = days_of(workspace.tables, plan)
    assert days is not None
    before = (days_of(*workspace.undo[-1]) if workspace.undo else None) or days
    was = _figures(day, before)
    return days, {name: Figure(value, was[name]) for name, value in _figures(day, days).items()}


def _figures(day: Day, days: Evaluation) -> dict[str, float]:
    figures = {
        COST: days.mean_cost,
        "Waiting (min)": days.mean_waiting_min,
        "Room overtime (min)": days.mean_room_overtime_min,
    }
    if day.surgeon_by_id:
        figures["Surgeons idle (min)"] = days.minutes["surgeon_idle"].mean()
        figures["Surgeons' room changes"] = days.surgeon_moves
    return figures
