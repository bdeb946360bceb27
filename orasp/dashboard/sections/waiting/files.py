"""What the uploaded files and their columns were taken for, and the means to say otherwise."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from orasp.dashboard.serving.waiting_work import WaitingUpload
from orasp.dashboard.text import plain
from orasp.dashboard.widgets import uploads
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.headings.vocabulary import FIELDS, WAITING_COLUMNS
from orasp.files.waiting.sorting import KINDS, found_kinds

NUMBER = "patient_number"  # chosen only by the question that asks whether to keep it


def show(upload: WaitingUpload, read: Callable[[], None]) -> None:
    def choose(label: str, kind: str) -> None:
        upload.reading = replace(upload.reading, tables={**upload.reading.tables, label: kind})
        read()

    if not upload.found:
        return
    uploads.kinds(found_kinds(upload.found), choose, KINDS)
    for number, table in enumerate(upload.found.tables):
        st.markdown(f"**The columns of {plain(table.label)}**")
        waits = [column for column in WAITING_COLUMNS if column != NUMBER]
        offered = (*waits * (table.table == "cases"), *FIELDS[table.table])
        uploads.columns(upload, _as_used(table, upload), offered, f"match_{number}", read)
    uploads.unit(upload, read)


def _as_used(table: Extract, upload: WaitingUpload) -> Extract:
    dropped = NUMBER if upload.reading.patient_numbers == "drop" else ""
    return replace(table, matching=tuple((h, "" if c == dropped else c) for h, c in table.matching))
