"""How the Adjust page changes the day."""

from collections.abc import Callable
from dataclasses import replace

from orasp.dashboard.serving.workspace import Workspace
from orasp.record.day_record import DayRecord

CHOSEN = "adjust_case"


def apply(workspace: Workspace, label: str, change: Callable[[DayRecord], DayRecord]) -> None:
    """Make an edit that can be undone. It is made on the plan, and so does not outdate it."""
    before = workspace.record
    after = change(before)
    if after is before:
        return
    if after.made_for != after.basis and (
        before.made_for == before.basis or after.draft != before.draft
    ):
        after = replace(after, made_for=after.basis)
    workspace.open_day.commit(label, before, after)
