"""Forecast against outcome, day by day."""

from collections.abc import Callable
from datetime import date
from functools import partial

import pandas as pd
import streamlit as st

from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import long_date
from orasp.dashboard.widgets.basics import view_choice
from orasp.department.outcomes import Outcome
from orasp.model.clock import clock
from orasp.model.words import counted, money
from orasp.studies.track_record import sound_counts

MEASURE_NAMES = {
    "last_end": "Last case ends",
    "room_overtime_min": "Room overtime (min)",
    "waiting_min": "Waiting (min)",
    "case_min": "Time in cases (min)",
    "cost": "Cost with weights",
}
COST_NOTE = (
    "This is not money spent. It is the plan replayed with the real durations, at your rates, "
    "with the weights on waiting and the like."
)


def show(workspace: Workspace, outcomes: list[Outcome]) -> None:
    if not outcomes:
        st.markdown("Once a planned day has real times, its forecast is set against them here.")
        return
    name = st.segmented_control(
        "Compare",
        format_func=MEASURE_NAMES.__getitem__,
        required=True,
        **view_choice(workspace, "track_measure", list(MEASURE_NAMES)),
    )
    if over := [outcome for outcome in outcomes if not _is_under_way(outcome)]:
        within = sum(outcome.measures[name].within for outcome in over)
        st.markdown(
            f"The outcome was in the forecast range on **{within} of {counted(len(over), 'day')}**."
            f" {_against_chance(within, len(over))}"
        )
    sign = workspace.currency if name == "cost" else ""
    written = clock if name == "last_end" else partial(money, sign=sign)
    rows = [_row(outcome, name, written) for outcome in reversed(outcomes)]
    st.dataframe(pd.DataFrame(rows), hide_index=True)
    if name == "cost":
        st.caption(COST_NOTE)
    st.caption(
        "Cases without real times are left out of the forecast too. Cases that were added later "
        "count in the outcome, except for waiting, and for cost if no urgent case was expected."
    )


def _is_under_way(outcome: Outcome) -> bool:
    """The cases that have ended so far are the quick ones, so they cannot judge a forecast."""
    return outcome.timed < outcome.cases and outcome.date >= date.today()


def _against_chance(within: int, days: int) -> str:
    fewest, _ = sound_counts(days)
    text = "A sound forecast holds 8 days in 10 or more."
    if within < fewest:
        return f"{text} Chance alone hardly explains so few."
    return text + " So far, the shortfall is within noise." * (10 * within < 8 * days)


def _row(outcome: Outcome, name: str, written: Callable[[float], str]) -> dict[str, str]:
    measure = outcome.measures[name]
    side = "Above" if measure.real > measure.high else "Below"
    verdict = "Within" if measure.within else side
    return {
        "Day": long_date(outcome.date),
        "Cases timed": f"{outcome.timed} of {outcome.cases}"
        + f", {outcome.added} added" * bool(outcome.added),
        "Forecast": written(measure.forecast),
        "Forecast range": f"{written(measure.low)} to {written(measure.high)}",
        "Outcome": written(measure.real),
        "Against the range": "The day is not over" if _is_under_way(outcome) else verdict,
    }
