"""The plan's cost and minutes, beside those before the last edit."""

from typing import NamedTuple

from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import difference
from orasp.evaluation.simulation import Evaluation
from orasp.model.day import Day
from orasp.model.editing.moving import fits
from orasp.model.plan import Plan

COST = "Expected cost"


class Figure(NamedTuple):
    value: float
    before: float

    def change(self, sign: str) -> str:
        return difference(self.value, self.before, sign)


def simulated(workspace: Workspace, day: Day, plan: Plan) -> tuple[Evaluation, dict[str, Figure]]:
    """The plan on simulated days, and its figures. An edit costs one simulation."""
    history, before = workspace.open_day.history, None
    if history and history[-1].after is workspace.record:
        old = history[-1].before.present
        if old.day and old.plan and fits(old.day, old.plan):
            before = workspace.caches.simulated(old.day, old.plan).evaluation()
    days = workspace.caches.simulated(day, plan).evaluation()
    was = _figures(day, before or days)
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
