"""Upload real times, or a new roster or other table, straight into the department."""

import streamlit as st

from orasp.dashboard.sections.department.remembering import PART_NAMES
from orasp.dashboard.serving.taking import take_export
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets import uploads
from orasp.dashboard.widgets.saving import attempt
from orasp.department.case_log import check_dates
from orasp.department.store import Department
from orasp.files.meaning.rows.columns import DateOrderUnknown
from orasp.files.meaning.rows.log import history_of, log_extracts
from orasp.files.reading import NO_CHOICES, read_upload
from orasp.model.errors import InputError, Problem
from orasp.model.words import listed

TIMES, TABLES = "real_times", "department_tables"
ASKS_ORDER = "asks_date_order"


def times_box(workspace: Workspace, department: Department) -> None:
    def add() -> str | None:
        st.session_state[ASKS_ORDER] = False
        if not (files := uploads.files(workspace, TIMES)):
            return None
        choices = department.master_data().choices(workspace.reading)
        try:
            history = history_of(log_extracts(files, choices), choices)
            check_dates(history)
        except DateOrderUnknown:
            st.session_state[ASKS_ORDER] = True
            return None
        dates = history.dates()
        if len(dates) == 1 and department.revision(dates[0]):
            said = take_export(workspace, files, dates[0])
        else:
            said = department.keep_log(history).in_words()
        uploads.empty(workspace, TIMES)
        return said

    label = "**Upload real times**, as your system exports them. No case is counted twice."
    uploads.box(workspace, TIMES, label, lambda: attempt(add))
    if st.session_state.get(ASKS_ORDER) and uploads.files(workspace, TIMES):
        uploads.date_order(workspace, lambda: attempt(add))


def tables_box(workspace: Workspace, department: Department) -> None:
    def add() -> str | None:
        if not (files := uploads.files(workspace, TABLES)):
            return None
        usual = department.master_data().choices(NO_CHOICES)
        upload = read_upload(files, workspace.reading, usual=usual, has_cases=False)
        kinds = ("log" if t.table == "history" else t.table for t in upload.tables)
        if not (names := [PART_NAMES[kind] for kind in dict.fromkeys(kinds) if kind in PART_NAMES]):
            message = "These files hold none of a department's tables."
            raise InputError([Problem(message, "Upload a case list on the Day page.")])
        department.keep_upload(upload, workspace.reading)
        uploads.empty(workspace, TABLES)
        return f"Remembered for the lists that you upload from now on: {listed(names)}."

    label = "**Upload a new roster**, block schedule or other table, to replace the remembered one"
    uploads.box(workspace, TABLES, label, lambda: attempt(add))
