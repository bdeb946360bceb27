"""The state of the Adjust page: the draft plan, its undo list, and the time of day."""

from collections.abc import Collection
from dataclasses import replace
from datetime import time

from orasp.dashboard.serving.workspace import Workspace
from orasp.files.days.pins import with_cells
from orasp.files.meaning.tables import DayTables
from orasp.model.clock import MINUTES_PER_DAY
from orasp.model.day import Day
from orasp.model.errors import InputError, Problem
from orasp.model.plan import Plan, rebooked
from orasp.model.plan_check import plan_problems
from orasp.model.underway import day_at
from orasp.studies.solved import assess_plan

CHOSEN = "adjust_case"
FOLLOWS = "follows_clock"


def now(workspace: Workspace) -> int | None:
    """The time of day, if the user says that the day has begun."""
    chosen = workspace.view.get("now")
    return 60 * chosen.hour + chosen.minute if chosen and workspace.view.get("begun") else None


def set_now(workspace: Workspace, minutes: int) -> None:
    workspace.view.update(begun=True, now=time(*divmod(min(minutes, MINUTES_PER_DAY - 1), 60)))


def begun_at(plan: Plan, name: str, minutes: int) -> Plan:
    """The plan with a case at its real start, where a day that has begun holds it."""
    return rebooked(
        plan, next(replace(b, start=minutes) for b in plan.bookings if b.case_id == name)
    )


def fits(day: Day, plan: Plan) -> bool:
    """Whether the plan has the day's cases, and only its rooms and people, so can be simulated."""
    if sorted(b.case_id for b in plan.bookings) != sorted(day.case_by_id):
        return False
    directors = {"", *(name for name, p in day.anesthesiologist_by_id.items() if p.can_direct)}
    return all(
        b.room in day.room_by_id
        and b.supervisor in directors
        and b.anesthesiologist
        in (day.anesthesiologist_by_id if day.case_by_id[b.case_id].needs_anesthesia else ("",))
        for b in plan.bookings
    )


def current_day(workspace: Workspace) -> tuple[Day | None, tuple[Problem, ...]]:
    """The day as it stands, or else its problems."""
    if workspace.day is None or (minutes := now(workspace)) is None:
        return workspace.day, workspace.problems
    try:
        return day_at(workspace.day, workspace.draft, minutes), ()
    except InputError as error:
        return None, error.problems


def apply(workspace: Workspace, tables: DayTables, plan: Plan | None = None) -> None:
    """Make an edit that can be undone."""
    workspace.checkpoint()
    _restore(workspace, tables, plan or workspace.draft)


def released(tables: DayTables, day: Day, absent: Collection[str]) -> DayTables:
    """The tables without the pins to supervisors who are out, which no plan could keep."""
    for case in day.cases:
        if case.pin_supervisor in absent:
            tables = with_cells(tables, "cases", case.case_id, pin_supervisor="")
    return tables


def undo(workspace: Workspace) -> None:
    _restore(workspace, *workspace.undo.pop())


def _restore(workspace: Workspace, tables: DayTables, plan: Plan | None) -> None:
    """A draft that obeys the rules becomes the plan, once a worker has priced it."""
    if tables is not workspace.tables:
        workspace.rewrite(tables)
    workspace.draft = plan
    workspace.drop_job("plan")
    day, _ = current_day(workspace)
    if day and plan and next(plan_problems(day, plan), None) is None:
        workspace.start("plan", assess_plan, workspace.day, day, plan)
