"""Learn durations from a case log, and replay past days."""

from dataclasses import replace

import streamlit as st

from orasp.dashboard.sections.history import history_accuracy, history_backtest, history_log
from orasp.dashboard.widgets.page import set_up, show_waiting_upload

workspace = set_up("history")
st.title("History")
if workspace.intake.error:
    show_waiting_upload(workspace)
    history_log.upload_box(workspace)  # a list without durations waits for a log
    st.stop()
options = workspace.record.listed.options

fit = history_log.source(workspace)
st.subheader("How long do cases take?", anchor=False)
history_log.durations(workspace, fit, options.support_percentile)
st.subheader("How good are the estimates?", anchor=False)
history_accuracy.show(fit)
st.subheader("What would planning have changed?", anchor=False)
history_backtest.show(workspace, fit.history, replace(options, durations="history"))
