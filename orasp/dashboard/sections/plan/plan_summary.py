"""The Plan page's headline: what to open, whom to call and what the day will cost."""

from collections import Counter

import streamlit as st

from orasp.dashboard.model_names import model_label
from orasp.dashboard.sections.plan import plan_proof, plan_surgeons
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import bad_day, bullets, plain, price, with_procedures
from orasp.dashboard.widgets import freedom
from orasp.dashboard.widgets.basics import show_shortage
from orasp.dashboard.widgets.page import link
from orasp.evaluation.simulation import SIMULATED_DAYS
from orasp.model.day import Day
from orasp.model.result import Result
from orasp.model.words import counted
from orasp.studies.briefing import outlook
from orasp.studies.promises import PROMISES, promise
from orasp.studies.solved import Solved
from orasp.studies.team_notes import assignments

BOOKED = ("room", "start", "anesthesiologist", "supervisor")
GUARDS = ("ambiguity", "mean_doubt", "spread_doubt", "support_widening")
CUT_SHORT = {"stopped": "You stopped the search", "time limit": "The search reached its time limit"}


def headline(workspace: Workspace, solved: Solved, day: Day) -> None:
    """Warnings and the decision. It is kept short, so that the timeline is in view."""
    result = solved.result
    with st.container():
        if solved.asked != day:
            st.warning(
                f"**This plan is out of date:** {_change(solved.asked, day)} since it was made. "
                "Press **Make the plan** to renew it.",
                icon=":material/update:",
            )
            link("adjust", workspace, "Or re-plan with few changes")
        elif workspace.draft not in (None, result.plan) and "plan" not in workspace.jobs:
            st.warning("Your last adjustments break a rule, so they are not in this plan.")
        if result.stopped:
            st.info(
                f"{CUT_SHORT[result.stop_reason]}. This is the best plan found by then: "
                "it obeys every rule, but a cheaper one may exist."
            )
        show_shortage(solved.asked)
        if solved.longer_saving is not None:
            st.markdown(_longer_verdict(solved, workspace.currency))
        _figures(solved, workspace.currency)
        _decisions(result)


def details(workspace: Workspace, solved: Solved, day: Day) -> None:
    """What to watch on the day, what the plan promises and how good it is."""
    result = solved.result
    st.subheader("About this plan", anchor=False)
    with st.container():
        if result.model in PROMISES:
            text = promise(result, solved.evaluation(), workspace.currency)
            st.info(plain(text), icon=":material/shield:")
        _assignments(result)
        met = solved.clashes if result.day.has_teams else None
        lines = outlook(result.day, result.plan, solved.indicators, met)
        st.markdown(bullets(with_procedures(line, result.day) for line in lines))
        plan_surgeons.offer_whole_lists(workspace, solved, day)
        plan_proof.show(workspace, solved)
        st.caption(_provenance(result))
        if result.notes:
            st.caption(bullets(result.notes))


def _longer_verdict(solved: Solved, sign: str) -> str:
    if not solved.longer_saving:
        return "The longer search found no plan that is noticeably cheaper."
    saving = price(solved.longer_saving, sign)
    return f"The longer search saved **{saving}**, by this model's measure."


def _change(asked: Day, day: Day) -> str:
    if asked.with_options(**vars(day.options)) != day:
        return "the day's tables have changed"
    if asked.with_options(model=day.options.model) == day:
        return "you have chosen another model"
    if asked.with_options(may_change=day.options.may_change) == day:
        return "you have changed how much of the booking is kept"
    if asked.with_options(**{name: getattr(day.options, name) for name in GUARDS}) == day:
        return "you have changed what the cautious models guard against"
    return "the costs or options have changed"


def _figures(solved: Solved, sign: str) -> None:
    result, days = solved.result, solved.evaluation()
    on_call = sum(person.on_call for person in result.day.anesthesiologists)
    has_surgeons = bool(result.day.surgeon_by_id)
    row = st.container(horizontal=True, key="figures")
    row.metric("Rooms to open", f"{len(result.open_rooms)} of {len(result.day.rooms)}")
    row.metric("People to call in", f"{len(result.called_in)} of {on_call}" if on_call else "0")
    if has_surgeons:
        row.metric("Surgeons changing rooms", plan_surgeons.moving(solved))
    row.metric(
        "Expected cost",
        price(days.mean_cost, sign),
        help=f"The average of {SIMULATED_DAYS:,} simulated days. "
        "The Costs tab under Schedule lists its parts. "
        "Set your own rates and currency under **Model and costs**.",
    )
    row.metric("Cost of a bad day", price(days.bad_day_cost, sign), help=bad_day(days.gamma))


def _decisions(result: Result) -> None:
    closed = [room for room in result.day.room_by_id if room not in result.open_rooms]
    lines = [f"**Open:** {plain(', '.join(result.open_rooms))}"]
    if closed:
        lines.append(f"**Keep closed:** {plain(', '.join(closed))}")
    lines.append(f"**Call in:** {plain(', '.join(result.called_in)) or 'nobody'}")
    row = st.container(horizontal=True, key="decisions")
    for line in lines:
        row.markdown(line, width="content")


def _assignments(result: Result) -> None:
    teams = assignments(result.day, result.plan)
    lines = [f"**{title}:** {plain(people)}" for title, people in teams.items()]
    if freedom.is_offered(result.day):
        lines.append(f"**Changed from the booking:** {_departures(result)}")
    if lines:
        st.markdown("  \n".join(lines))


def _departures(result: Result) -> str:
    """How many cases have another room, start, anesthesiologist or supervisor than was booked."""
    changed = Counter(
        field
        for booking in result.plan.bookings
        for field in BOOKED
        if getattr(result.day.case_by_id[booking.case_id], field)
        not in ("", None, getattr(booking, field))
    )
    parts = [
        f"the {field} of {counted(changed[field], 'case')}" for field in BOOKED if changed[field]
    ]
    return ", ".join(parts) or "nothing"


def _provenance(result: Result) -> str:
    seconds = counted(max(1, round(result.seconds)), "second")
    made = f"Model: {model_label(result.model)}."
    return made + f" Planned in {seconds}." * (result.lower_bound is not None)
