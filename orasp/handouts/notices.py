"""What stands at the head of a printed sheet, so that paper says what the screen does."""

from orasp.evaluation.shortfalls import staffing_notes
from orasp.model.checks.team_capacity import team_warnings
from orasp.model.day import Day
from orasp.model.plan import Plan


def warnings(day: Day, plan: Plan, outdated: str = "") -> list[str]:
    """`outdated` says why the plan is out of date, if it is."""
    return [
        *[f"Out of date: {outdated}"] * bool(outdated),
        *team_warnings(day),
        *staffing_notes(day, plan),
    ]
