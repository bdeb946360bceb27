"""What a plan asks of its surgeons."""

import pandas as pd
import streamlit as st

from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets.settings import Settings
from orasp.model.clock import clock
from orasp.model.lists import scattered, surgeon_lists
from orasp.studies.solved import Simulated, make_plan


def moving(shown: Simulated) -> str:
    lists = surgeon_lists(shown.day, shown.plan).values()
    return f"{sum(own.moves > 0 for own in lists)} of {len(lists)}"


def table(shown: Simulated) -> pd.DataFrame:
    day, outlooks = shown.day, shown.evaluation().cases
    rows = [
        {
            "Surgeon": name,
            "Cases": len(own.bookings),
            "Rooms": ", ".join(own.rooms) + " (flip rooms)" * own.flips,
            "First start": clock(own.bookings[0].start),
            "Expected finish": clock(outlooks[own.bookings[-1].case_id].mean_end),
            "Changes of room": own.moves,
            "Longest gap (min)": round(max([0, *own.gaps])),
        }
        for name, own in surgeon_lists(day, shown.plan).items()
    ]
    return pd.DataFrame(rows)


def offer_whole_lists(workspace: Workspace, shown: Simulated) -> None:
    """Where lists are scattered because the paper's preset makes that free, offer the other."""
    day = shown.day
    is_free = not (day.options.surgeon_idle_cost or day.options.surgeon_move_cost)
    applies = is_free and day.options.preset == "paper" and workspace.record.is_valid
    if applies and "plan" not in workspace.runs.jobs and scattered(day, shown.plan):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(
                "As in the paper, surgeons' time is free here, so some change rooms or wait long.",
                width="content",
            )
            st.button("Keep their lists together", "together", on_click=_replan, args=(workspace,))


def _replan(workspace: Workspace) -> None:
    settings = Settings(workspace)
    settings.unchoose("surgeon_idle_cost", "surgeon_move_cost")
    settings.choose(preset="practice")
    workspace.start("plan", make_plan, workspace.day, workspace.record.present.plan)
