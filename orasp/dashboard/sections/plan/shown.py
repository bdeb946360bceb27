"""The plan that the Plan page shows, and how it stands to the day."""

from typing import NamedTuple

from orasp.dashboard.serving.workspace import Workspace
from orasp.model.plan import Plan
from orasp.record.day_record import DayRecord
from orasp.studies.solved import Simulated, Solved, is_allowed

GUARDS = ("ambiguity", "mean_doubt", "spread_doubt", "support_widening")
UNPLANNED = ("urgent_per_day", "cancel_chance", "unplanned")


class Shown(NamedTuple):
    """`solved` is set if a solver made this very plan for this very day.

    `change` says what has changed since the plan was made, if anything has.
    """

    simulated: Simulated
    solved: Solved | None
    change: str


def shown_plan(workspace: Workspace) -> Shown | None:
    record = workspace.record
    if (current := record.current) is None:
        return None
    result = record.result
    is_solved = result is not None and (result.plan, result.day) == (current.plan, current.day)
    solved = workspace.caches.solved(result) if result and is_solved else None
    return Shown(
        workspace.caches.simulated(current.day, current.plan), solved, change_since(record)
    )


def change_since(record: DayRecord) -> str:
    """Nothing outdates the plan of a finished day, which only shows what happened."""
    old, new = record.made_for, record.basis
    if old is None or old == new or record.is_finished:
        return ""
    if old.tables != new.tables:
        return "the day's tables have changed"
    changed = {
        name for name, value in vars(new.options).items() if value != vars(old.options)[name]
    }
    reasons = {
        ("model",): "you have chosen another model",
        ("may_change",): "you have changed how much of the booking is kept",
        UNPLANNED: "you have changed the urgent cases or cancellations to expect",
        ("hold",): "you have changed what is held for urgent cases",
        GUARDS: "you have changed what the cautious models guard against",
    }
    fitting = (
        text for names, text in reasons.items() if changed <= {"currency", "time_zone", *names}
    )
    return next(fitting, "the costs or options have changed")


def why_outdated(record: DayRecord) -> str:
    """For paper. Blank if the plan on show is up to date."""
    if not record.is_valid:
        return "this plan no longer fits the day. Ask for a new sheet."
    change = change_since(record)
    return change and "the day or its settings have changed since this plan was made."


def current_plan(record: DayRecord) -> Plan | None:
    """The plan for a study to start from, if it is up to date and keeps what must be kept."""
    day, plan = record.day, record.present.plan
    return plan if day and plan and not change_since(record) and is_allowed(day, plan) else None
