"""How the page words dates, notes and patients."""

from collections.abc import Iterable, Sequence
from datetime import date

import pandas as pd
import streamlit as st

from orasp.booking.waiting_list import Patient
from orasp.dashboard.text import plain
from orasp.model.words import counted


def short_date(when: date) -> str:
    return f"{when:%d %b %Y}"


def lines(notes: Iterable[str]) -> str:
    return "  \n".join(map(plain, notes))


def line(patient: Patient, on: date) -> str:
    """As Markdown, for a session `on` a date."""
    case, due = patient.case, patient.due
    facts = (
        patient.label,
        case.procedure or case.specialty,
        f"{case.mean_min:.0f} min",
        patient.priority is not None and f"priority {patient.priority}",
        f"due {short_date(due)}" if due else _wait(patient),
    )
    late = " :orange-badge[After their date]" * bool(due and due < on)
    return f"**{plain(case.case_id)}** · {plain(' · '.join(f for f in facts if f))}{late}"


def _wait(patient: Patient) -> str:
    if (weeks := _weeks(patient)) is not None:
        return f"waiting {counted(weeks, 'week')}"
    return f"listed {short_date(patient.listed)}" if patient.listed else ""


def _weeks(patient: Patient) -> int | None:
    return None if patient.weeks_waiting is None else int(patient.weeks_waiting)


def table(patients: Sequence[Patient], **first: Sequence[object]) -> None:
    """Each of `first` is a column that comes after the id. Empty columns are left out."""
    columns = {
        "Patient": [" · ".join(filter(None, (p.case_id, p.label))) for p in patients],
        **first,
        "Due": [p.due for p in patients],
        "Priority": [p.priority for p in patients],
        "Listed": [p.listed if p.weeks_waiting is None else None for p in patients],
        "Weeks waiting": list(map(_weeks, patients)),
        "Surgeon": [p.case.surgeon or None for p in patients],
        "Procedure": [p.case.procedure or None for p in patients],
        "Specialty": [None if p.case.procedure else p.case.specialty for p in patients],
        "Average (min)": [round(p.case.mean_min) for p in patients],
    }
    dates = st.column_config.DateColumn(format="DD MMM YYYY")
    st.dataframe(
        pd.DataFrame(columns).dropna(axis="columns", how="all"),
        hide_index=True,
        placeholder="",
        column_config=dict.fromkeys(("Due", "Listed", "Date"), dates),
    )
