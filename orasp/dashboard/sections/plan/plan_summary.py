"""The Plan page's headline: what to open, whom to call and what the day will cost."""

from collections import Counter

import streamlit as st

from orasp.dashboard.model_names import model_label
from orasp.dashboard.sections.plan import plan_holds, plan_proof, plan_surgeons
from orasp.dashboard.sections.plan.shown import Shown
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import bad_day, bullets, plain, price, with_procedures
from orasp.dashboard.widgets import day_clock, freedom, job_panel
from orasp.dashboard.widgets.basics import out_of_date, show_shortage
from orasp.dashboard.widgets.page import link
from orasp.evaluation.simulation import SIMULATED_DAYS
from orasp.model.held_time import HELD_FOR
from orasp.model.plan import called_in, open_rooms
from orasp.model.shortfalls import staffing_notes
from orasp.model.words import counted
from orasp.studies.briefing import outlook
from orasp.studies.hold_notes import expected, held
from orasp.studies.promises import PROMISES, promise
from orasp.studies.session_notes import DEFINITION, session_table
from orasp.studies.solved import Simulated, Solved, price_plan
from orasp.studies.team_notes import POSTS, assignments, posted

BOOKED = ("room", "start", "anesthesiologist", "supervisor")
CUT_SHORT = {"stopped": "You stopped the search", "time limit": "The search reached its time limit"}


def headline(workspace: Workspace, shown: Shown) -> None:
    """Warnings and the decision. It is kept short, so that the timeline is in view."""
    solved = shown.solved
    with st.container():
        _status(workspace, shown.change)
        day_clock.overdue_notice(workspace)
        if solved and solved.result.stopped:
            st.info(
                f"{CUT_SHORT[solved.result.stop_reason]}. This is the best plan found by then: "
                "it obeys every rule, but a cheaper one may exist."
            )
        show_shortage(shown.simulated.day)
        if notes := staffing_notes(shown.simulated.day, shown.simulated.plan):
            st.warning("  \n".join(map(plain, notes)), icon=":material/group_off:")
        if solved and solved.longer_saving is not None:
            st.markdown(_longer_verdict(solved, workspace.currency))
        _figures(shown.simulated, workspace.currency)
        _decisions(shown.simulated)


def _status(workspace: Workspace, change: str) -> None:
    record, renew = workspace.record, "Press **Make the plan** to renew it."
    if not record.is_valid:
        why = f"{change} since it was made" if change else "the latest changes break a rule"
        broken = plain(with_procedures(record.present.broken[0].message, record.listed))
        out_of_date("plan", why, f"{broken} Below is the last plan that obeyed the rules. {renew}")
    elif change:
        still = "It still obeys the rules, and its figures are for the day as it is now."
        out_of_date("plan", f"{change} since it was made", f"{still} {renew}")
    if change or not record.is_valid:
        link("adjust", workspace, "Or adjust it, or re-plan with few changes")


def details(workspace: Workspace, shown: Shown) -> None:
    """What to watch on the day, what the plan promises and how good it is."""
    simulated, solved = shown.simulated, shown.solved
    day, plan = simulated.day, simulated.plan
    with st.container():
        _sessions(simulated)
        plan_holds.show(workspace, shown)
    st.subheader("About this plan", anchor=False)
    with st.container():
        if day.options.model in PROMISES and (solved or not shown.change):
            _promise(workspace, shown)
        _assignments(simulated)
        met = simulated.clashes if day.has_teams else None
        lines = outlook(day, plan, simulated.indicators, met)
        lines += [] if day.expected_urgent else expected(day)
        st.markdown(bullets(with_procedures(line, day) for line in lines))
        if not shown.change:
            plan_surgeons.offer_whole_lists(workspace, simulated)
        if solved and workspace.record.is_valid:
            plan_proof.show(workspace, solved)
        _provenance(workspace, shown)


def _sessions(shown: Simulated) -> None:
    if sessions := shown.indicators.sessions:
        st.subheader("Sessions", anchor=False)
        st.dataframe(session_table(sessions), hide_index=True)
        st.caption(DEFINITION)


def _promise(workspace: Workspace, shown: Shown) -> None:
    """For a plan that has changed since it was solved, it is worked out on request."""
    simulated, result = shown.simulated, shown.solved.result if shown.solved else None
    if result is None:
        args, label = (simulated.day, simulated.plan), "What does this plan promise?"
        found = job_panel.result(workspace, "promise", label, price_plan, args, kind="secondary")
        result = found.value if found else None
    if result:
        days = workspace.caches.simulated(result.day, result.plan).evaluation()
        st.info(plain(promise(result, days, workspace.currency)), icon=":material/shield:")


def _longer_verdict(solved: Solved, sign: str) -> str:
    if not solved.longer_saving:
        return "The longer search found no plan that is noticeably cheaper."
    saving = price(solved.longer_saving, sign)
    return f"The longer search saved **{saving}**, by this model's measure."


def _figures(shown: Simulated, sign: str) -> None:
    day, days = shown.day, shown.evaluation()
    rooms, calls = open_rooms(day, shown.plan), called_in(day, shown.plan)
    on_call = sum(person.on_call for person in day.anesthesiologists)
    has_surgeons = bool(day.surgeon_by_id)
    row = st.container(horizontal=True, key="figures")
    row.metric("Rooms to open", f"{len(rooms)} of {len(day.rooms)}")
    row.metric("People to call in", f"{len(calls)} of {on_call}" if on_call else "0")
    if has_surgeons:
        row.metric("Surgeons changing rooms", plan_surgeons.moving(shown))
    row.metric(
        "Expected cost",
        price(days.mean_cost, sign),
        help=f"The average of {SIMULATED_DAYS:,} simulated days. "
        "The Costs tab under Schedule lists its parts. "
        "Set your own rates and currency under **Model and costs**.",
    )
    row.metric("Cost of a bad day", price(days.bad_day_cost, sign), help=bad_day(days.gamma))


def _decisions(shown: Simulated) -> None:
    rooms, calls = open_rooms(shown.day, shown.plan), called_in(shown.day, shown.plan)
    closed = [room for room in shown.day.room_by_id if room not in rooms]
    lines = [f"**Open:** {plain(', '.join(rooms))}"]
    if closed:
        lines.append(f"**Keep closed:** {plain(', '.join(closed))}")
    lines.append(f"**Call in:** {plain(', '.join(calls)) or 'nobody'}")
    if holds := held(shown.day, shown.plan):
        lines.append(f"**{HELD_FOR}:** {plain(holds)}")
    if posts := posted(shown.day, shown.plan):
        lines.append(f"**{POSTS}:** {plain(posts)}")
    row = st.container(horizontal=True, key="decisions")
    for line in lines:
        row.markdown(line, width="content")


def _assignments(shown: Simulated) -> None:
    teams = assignments(shown.day, shown.plan)
    lines = [f"**{title}:** {plain(people)}" for title, people in teams.items()]
    if freedom.is_offered(shown.day):
        lines.append(f"**Changed from the booking:** {_departures(shown)}")
    if lines:
        st.markdown("  \n".join(lines))


def _departures(shown: Simulated) -> str:
    """How many cases have another room, start, anesthesiologist or supervisor than was booked."""
    changed = Counter(
        field
        for booking in shown.plan.bookings
        for field in BOOKED
        if getattr(shown.day.case_by_id[booking.case_id], field)
        not in ("", None, getattr(booking, field))
    )
    parts = [
        f"the {field} of {counted(changed[field], 'case')}" for field in BOOKED if changed[field]
    ]
    return ", ".join(parts) or "nothing"


def _provenance(workspace: Workspace, shown: Shown) -> None:
    record, result = workspace.record, workspace.record.result
    if result is None:
        return
    words = [f"Model: {model_label(result.model)}."]
    if shown.solved and result.lower_bound is not None:
        words.append(f"Planned in {counted(max(1, round(result.seconds)), 'second')}.")
    if record.draft != result.plan and shown.simulated.plan != result.plan:
        words.append("The plan was adjusted afterwards.")
    st.caption(" ".join(words))
    notes = [*(result.notes if shown.solved else ()), *record.present_notes]
    above = staffing_notes(shown.simulated.day, shown.simulated.plan)
    if notes := [note for note in notes if note not in above]:
        st.caption(bullets(dict.fromkeys(notes)))
