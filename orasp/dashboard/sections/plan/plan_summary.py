"""The Plan page's words: its warnings and answers above the timeline, and its details below."""

import streamlit as st

from orasp.dashboard.model_names import model_label
from orasp.dashboard.sections.plan import plan_answers, plan_holds, plan_proof, plan_surgeons
from orasp.dashboard.sections.plan.shown import Shown
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import bullets, plain, with_procedures
from orasp.dashboard.widgets import day_clock, freedom, job_panel
from orasp.dashboard.widgets.basics import out_of_date, show_shortage
from orasp.dashboard.widgets.page import link
from orasp.evaluation.shortfalls import staffing_notes
from orasp.model.words import counted
from orasp.studies.briefing import outlook
from orasp.studies.hold_notes import expected
from orasp.studies.promises import PROMISES, promise
from orasp.studies.session_notes import DEFINITION, session_table
from orasp.studies.solved import Simulated, price_plan
from orasp.studies.team_notes import FREE, assignments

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
        plan_answers.show(shown.simulated, workspace.currency)
        show_shortage(shown.simulated.day)
        if notes := staffing_notes(shown.simulated.day, shown.simulated.plan):
            st.warning("  \n".join(map(plain, notes)), icon=":material/group_off:")


def _status(workspace: Workspace, change: str) -> None:
    record, renew = workspace.record, "Press **Make the plan** to renew it."
    if record.is_valid and not change:
        return
    if record.day and not freedom.can_be_kept(workspace, record.day):
        renew = "To renew it, first settle what is listed above."
    if not record.is_valid:
        why = f"{change} since it was made" if change else "the latest changes break a rule"
        broken = plain(with_procedures(record.present.broken[0].message, record.listed))
        out_of_date("plan", why, f"{broken} Below is the last plan that obeyed the rules. {renew}")
    else:
        still = "It still obeys the rules, and its figures are for the day as it is now."
        out_of_date("plan", f"{change} since it was made", f"{still} {renew}")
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
        plan_answers.more_late(simulated)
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


def _assignments(shown: Simulated) -> None:
    teams = assignments(shown.day, shown.plan)
    if lines := [f"**{title}:** {plain(names)}" for title, names in teams.items() if title != FREE]:
        st.markdown("  \n".join(lines))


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
