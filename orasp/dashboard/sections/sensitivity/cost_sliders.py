"""The Sensitivity page's sliders: price the plan at other costs, and search on from it."""

import pandas as pd
import streamlit as st

from orasp.dashboard.model_names import with_model_labels
from orasp.dashboard.text import COST_PARTS, bullets, difference, plain, price
from orasp.dashboard.widgets import choices, job_panel
from orasp.dashboard.widgets.page import go_to
from orasp.dashboard.widgets.settings import Settings, trial_notice
from orasp.evaluation.simulation import Evaluation
from orasp.model.day import Day
from orasp.model.words import money, shown_excess
from orasp.studies.measures import AVERAGE, NAMES, objective_name
from orasp.studies.own_rates import own_rates
from orasp.studies.reoptimise import reoptimise
from orasp.studies.sensitivity import objective_change, what_changed
from orasp.studies.solved import Simulated, make_plan

JOB = "reoptimise"


def show(trial: Settings) -> None:
    workspace, record = trial.workspace, trial.workspace.record
    with st.container(border=True):
        choices.main_weights(trial, trial.day)
        trial_notice(trial)
        _overridden(trial)
    if not (record.is_valid and record.current):
        st.info("The sliders work on a plan that fits this day. Make one, then move them.")
        job_panel.show(workspace, "plan", "Make the plan", make_plan, workspace.day)
        return
    own = workspace.caches.simulated(record.current.day, record.current.plan)
    if trial.tried:
        _compare(trial, own)
    else:
        cost = price(own.evaluation().mean_cost, workspace.currency)
        st.metric("Expected cost of the current plan", cost)
        st.caption("Move a slider to see what this plan would cost, and what would be better.")


def _overridden(trial: Settings) -> None:
    with st.container():
        for name, weight in choices.weights(trial.day).items():
            if name in trial.tried and (own := own_rates(trial.day, name)):
                st.warning(f"**{weight.label}.** {own.note}")


def _compare(trial: Settings, own: Simulated) -> None:
    workspace, day, runs = trial.workspace, trial.day, trial.workspace.runs
    args = (day, own.plan)
    found = runs.found(JOB, args)
    pair = found.value if found and found.is_current else None
    if not (pair or runs.is_running(JOB, args) or JOB in runs.failures):
        workspace.start(JOB, reoptimise, *args)
    days = workspace.caches.simulated(*args).evaluation()
    st.caption("The cost of an average day:")
    made, repriced, better = st.columns(3, border=True)
    made.metric("At the day's own costs", price(own.evaluation().mean_cost, workspace.currency))
    repriced.metric("The same plan at these costs", price(days.mean_cost, workspace.currency))
    if pair is None:
        with better:
            job_panel.show(workspace, JOB, "Re-optimise", reoptimise, *args)
        return
    kept, best = pair
    cost = best.evaluation().mean_cost
    change = difference(cost, days.mean_cost, plain(workspace.currency))
    is_aim = objective_name(day.options.model) == AVERAGE
    shown = change if is_aim and change else None
    better.metric("Re-optimised", price(cost, workspace.currency), shown, "inverse")
    if not is_aim:
        text = objective_change(kept.result, best.result)
        if (extra := shown_excess(cost, days.mean_cost)) > 0:
            text += f" For that, an average day costs {money(extra, workspace.currency)} more."
        st.info(plain(with_model_labels(text, NAMES)), icon=":material/shield:")
    words, figures = st.columns(2)
    words.markdown(f"**What changes**\n\n{bullets(what_changed(kept.result, best.result))}")
    table = pd.DataFrame(
        {"Same plan": _minutes(day, days), "Re-optimised": _minutes(day, best.evaluation())}
    )
    figures.dataframe(table)
    if words.button("Use these costs, and the re-optimised plan", "use_trial"):
        trial.adopt(best)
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
