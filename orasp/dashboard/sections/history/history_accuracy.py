"""The History page's check of the estimates, on cases held out from the fit."""

import streamlit as st

from orasp.durations.accuracy import accuracy, high_or_low
from orasp.durations.fitting import Fit
from orasp.durations.held_out import MIN_PERIOD_CASES
from orasp.model.words import counted


def show(fit: Fit) -> None:
    checked = accuracy(fit.history)
    if checked is None:
        st.info(
            f"Checking the estimates takes a log of about {2 * MIN_PERIOD_CASES} cases or more, "
            "over several days whose dates are plain."
        )
        return
    errors = {
        "orasp's estimates": checked.error_min,
        "Booked times": checked.booked_error_min,
        "Plain averages": checked.average_error_min,
    }
    known = {name: error for name, error in errors.items() if error is not None}
    *columns, last = st.columns(len(known) + 1)
    for column, (name, error) in zip(columns, known.items(), strict=True):
        column.metric(name, f"{error:.1f} min off")
    last.metric(
        "Cases within their range",
        f"{checked.range_held:.0%}",
        help="Each estimate has a range that should hold eight cases in ten.",
    )
    text = (
        f"The average miss on {counted(checked.cases, 'case')} from {checked.since} on, each "
        "estimated from earlier days only. "
        f"In total the estimates were {high_or_low(checked.bias)}."
    )
    if checked.error_where_booked_min not in (None, checked.error_min):
        text += (
            " Only some cases had a booked time: on those, the estimates were "
            f"{checked.error_where_booked_min} minutes off."
        )
    st.caption(text)
