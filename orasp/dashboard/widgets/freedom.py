"""The choice of how much of a booked plan may change, and what more freedom would save."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import streamlit as st

from orasp.dashboard.serving import usual_freedom
from orasp.dashboard.serving.runs import Found
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import plain, price
from orasp.dashboard.widgets import job_panel
from orasp.dashboard.widgets.basics import bound, out_of_date, show_problems
from orasp.dashboard.widgets.saving import attempt
from orasp.dashboard.widgets.settings import Settings
from orasp.model.day import Day
from orasp.model.errors import Problem
from orasp.model.replanning.may_change import obstacles
from orasp.studies.freedom import NEGLIGIBLE, freedom
from orasp.studies.solved import make_plan

JOB = "freedom"
LABELS = {"staff": "Only the staff", "times": "Also the start times", "all": "Everything"}
KEPT = {
    "staff": "Rooms and starts stay as booked",
    "times": "Rooms and order stay as booked",
    "all": "Cases may change room and order",
}
ANSWERS = {
    "staff": "Yes: keep their times",
    "times": "No, but keep the rooms and order",
    "all": "No: anything may change",
}
ALLOW = {"times": "Let start times change", "all": "Let rooms, order and times change"}


def is_offered(day: Day) -> bool:
    return any(case.room or case.start is not None for case in day.cases)


def is_unanswered(workspace: Workspace, day: Day) -> bool:
    return is_offered(day) and usual_freedom.is_open(workspace)


def question(workspace: Workspace) -> None:
    """It takes the place of the `choice` until it is answered."""
    st.radio(
        "**Have the patients been told their times?**",
        list(ANSWERS),
        None,
        ANSWERS.__getitem__,
        captions=list(KEPT.values()),
        horizontal=True,
        **bound("may_change", None, partial(attempt, usual_freedom.keep, workspace)),
    )
    st.caption("Answer this to make the plan. The answer holds for your later lists too.")


def choice(settings: Settings, day: Day) -> None:
    """The three levels, each with its saving once that is known."""
    if not is_offered(day):
        return
    found = _found(settings, day)
    records = found.value.table.to_dict("records") if found else []
    rows = {row["may_change"]: row for row in records}
    st.radio(
        "**How much of the booked plan may change?**",
        list(LABELS),
        format_func=LABELS.__getitem__,
        captions=[KEPT[level] + _saving(level, rows, day.options.currency) for level in LABELS],
        horizontal=True,
        help="Pins always hold, and a case without a booking is placed freely.",
        **bound("may_change", day.options.may_change, lambda new: settings.choose(may_change=new)),
    )
    _offer_to_keep(settings, day.options.may_change)
    for level, row in rows.items():
        if row["problem"] and level != day.options.may_change:
            for problem in _obstacles(settings, day.with_options(may_change=level))[:1]:
                st.caption(plain(problem.message))
    if found and not found.is_current:
        out_of_date(
            "comparison of the three", "the day or its costs have changed", "Renew it on Plan."
        )


def _offer_to_keep(settings: Settings, level: str) -> None:
    workspace = settings.workspace
    if not (workspace.example or settings.trial) and level != usual_freedom.answer(workspace):
        args = usual_freedom.keep, workspace, level
        st.button("Use this for later lists too", "keep_freedom", on_click=attempt, args=args)


def plan_more_freely(workspace: Workspace, day: Day) -> bool:
    """Offer the next level that can be kept, for this day only. Return whether it was taken."""
    settings, levels = Settings(workspace), list(LABELS)
    freer = levels[levels.index(day.options.may_change) + 1 :]
    level = next((k for k in freer if not _obstacles(settings, day.with_options(may_change=k))), "")
    if not (level and is_offered(day)):
        return False
    if is_taken := st.button(f"{ALLOW[level]} on this day, and plan", "freer", type="primary"):
        settings.choose(may_change=level)
        workspace.start("plan", make_plan, workspace.day)
    return is_taken


def can_be_kept(workspace: Workspace, day: Day) -> bool:
    return not _obstacles(Settings(workspace), day)


def is_blocked(settings: Settings, day: Day) -> bool:
    """Whether the booking cannot be kept as far as is chosen. If so, it says why."""
    if problems := _obstacles(settings, day):
        show_problems(problems, "The booking cannot be kept")
    return bool(problems)


def _obstacles(settings: Settings, day: Day) -> tuple[Problem, ...]:
    """A case that has no id in its file is not called by the one that it was given."""
    return obstacles(settings.record.with_listed_ids(day))


def offer(settings: Settings, day: Day) -> None:
    """The button that prices the three levels, until they are priced."""
    found = _found(settings, day)
    if is_offered(day) and not (found and found.is_current and found.value.complete):
        label = "What would more freedom save?"
        job_panel.show(settings.workspace, JOB, label, freedom, _free(day), kind="secondary")


def _free(day: Day) -> Day:
    """The study is the same whichever level is chosen."""
    return day.with_options(may_change="all")


def _found(settings: Settings, day: Day) -> Found | None:
    found = settings.workspace.runs.found(JOB, (_free(day),))
    return None if settings.tried and found and not found.is_current else found


def _saving(level: str, rows: Mapping[str, Mapping[Any, Any]], sign: str) -> str:
    """A second line for a level's caption: its saving on the strictest that can be kept."""
    if level not in rows:
        return ""
    row = rows[level]
    if row["problem"]:
        return "  \n**Not possible on this day**"
    strictest = next(other for other in rows.values() if not other["problem"])
    if row is strictest:
        return f"  \n**Costs about {price(round(row['objective'], -1), sign)}**"
    share = row["saving"] / max(strictest["objective"], 1)
    if share <= NEGLIGIBLE:
        return "  \n**Saves next to nothing**"
    return f"  \n**Saves about {price(round(row['saving'], -1), sign)} ({share:.1%})**"
