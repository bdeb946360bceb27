"""The Sensitivity page's sliders: price the plan at other costs, and search on from it."""

import pandas as pd
import streamlit as st

from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import COST_PARTS, bullets, difference, plain, price
from orasp.dashboard.widgets import choices, job_panel
from orasp.dashboard.widgets.page import go_to
from orasp.evaluation.simulation import Evaluation, evaluate
from orasp.model.day import Day
from orasp.studies.reoptimise import reoptimise
from orasp.studies.sensitivity import what_changed
from orasp.studies.solved import Solved, solve_day

JOB = "reoptimise"


def show(workspace: Workspace, day: Day) -> None:
    with st.container(border=True):
        choices.main_weights(workspace, day)
    solved: Solved | None = workspace.results.get("plan")
    if solved is None or solved.asked.with_options(**vars(day.options)) != day:
        st.info("The sliders work on a plan of this day. Make one, then move them.")
        job_panel.show(workspace, "plan", "Make the plan", solve_day, day)
    elif solved.asked == day:
        st.metric(
            "Expected cost of the current plan",
            price(solved.evaluation().mean_cost, workspace.currency),
        )
        st.caption("Move a slider to see what this plan would cost, and what would be better.")
    else:
        _compare(workspace, day, solved)


def _compare(workspace: Workspace, day: Day, solved: Solved) -> None:
    args = (day, solved.result.plan)
    pair = workspace.recall(JOB, args)
    running = workspace.jobs.get(JOB)
    if pair is None and not (running and running.args == args) and JOB not in workspace.failures:
        workspace.start(JOB, reoptimise, *args)
    days = evaluate(*args) if pair is None else pair[0].evaluation()
    made, repriced, better = st.columns(3, border=True)
    made.metric(
        "Expected cost when planned", price(solved.evaluation().mean_cost, workspace.currency)
    )
    repriced.metric("The same plan at these costs", price(days.mean_cost, workspace.currency))
    if pair is None:
        with better:
            job_panel.show(workspace, JOB, "Re-optimise", reoptimise, *args)
        return
    kept, found = pair
    cost = found.evaluation().mean_cost
    change = difference(cost, days.mean_cost, plain(workspace.currency))
    better.metric("Re-optimised", price(cost, workspace.currency), change or None, "inverse")
    words, figures = st.columns(2)
    words.markdown(f"**What changes**\n\n{bullets(what_changed(kept.result, found.result))}")
    table = pd.DataFrame(
        {"Same plan": _minutes(day, days), "Re-optimised": _minutes(day, found.evaluation())}
    )
    figures.dataframe(table)
    if words.button("Use the re-optimised plan"):
        workspace.adopt(found)
        go_to("plan", workspace)


def _minutes(day: Day, days: Evaluation) -> dict[str, int]:
    parts = ["waiting", "room_overtime", "anesthesiologist_overtime"]
    parts += [
        p for p in ("surgeon_idle", "surgeon_overtime") if f"{p}_cost" in choices.weights(day)
    ]
    minutes = {f"{COST_PARTS[part]} (min)": round(days.minutes[part].mean()) for part in parts}
    return minutes | (
        {"Surgeons' changes of room": days.surgeon_moves} if day.surgeon_by_id else {}
    )
