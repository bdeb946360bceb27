"""The state of the Adjust page: the draft plan, its undo list, and the time of day."""

from collections.abc import Collection

from orasp.dashboard.serving.workspace import Workspace
from orasp.files.days.pins import with_cells
from orasp.files.meaning.tables import DayTables
from orasp.model.day import Day
from orasp.model.errors import InputError, Problem
from orasp.model.plan import Plan, plan_problems
from orasp.model.underway import day_at
from orasp.studies.solved import assess_plan


def now(workspace: Workspace) -> int | None:
    """The time of day, if the user says that the day has begun."""
    chosen = workspace.view.get("now")
    return 60 * chosen.hour + chosen.minute if chosen and workspace.view.get("begun") else None


def current_day(workspace: Workspace) -> tuple[Day | None, tuple[Problem, ...]]:
    """The day as it stands, or else its problems."""
    if workspace.day is None or (time := now(workspace)) is None:
        return workspace.day, workspace.problems
    try:
        return day_at(workspace.day, workspace.draft, time), ()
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
