"""Filled sessions as a case list, as a workbook, and as one day's files."""

import datetime
from collections.abc import Iterable
from typing import Any

import pandas as pd

from orasp.booking.booked import Booked, Filled
from orasp.booking.waiting_list import Patient
from orasp.files.meaning.values import cell_text
from orasp.files.writing import csv_bytes, workbook_bytes
from orasp.model.clock import clock

_PLACE = ("case_id", "date", "room", "start")
_ALWAYS = ("specialty", "mean_min", "sd_min")
_OF_A_CASE = (
    "specialty", "procedure", "surgeon", "mean_min", "sd_min", "low_min", "high_min", "position",
    "list_order", "equipment", "anesthesia", "anesthesiologist", "supervisor", "recovery_min",
    "waiting_cost", "cancel_chance", "earliest_start", "latest_start", "pin_anesthesiologist",
    "pin_supervisor",
)  # fmt: skip
_SESSION = ["date", "room_id", "opens", "closes", "specialty", "surgeon", "turnover_min"]
_LEFT = [
    "case_id",
    "reason",
    "due",
    "misses_date",
    "needs_min",
    "surgeon",
    "specialty",
    "procedure",
]


def booked_csv(booked: Booked) -> bytes:
    return csv_bytes(_bookings(booked))


def booked_workbook(booked: Booked) -> bytes:
    sessions = _sessions(booked.sessions).assign(
        patients=[len(filled.patients) for filled in booked.sessions],
        chance_overrun=[round(filled.chance_overrun, 3) for filled in booked.sessions],
        spare_min=[round(filled.spare_min) for filled in booked.sessions],
    )
    left = pd.DataFrame(left_rows(booked), columns=_LEFT)
    left["misses_date"] = ["yes" if misses else "" for misses in left["misses_date"]]
    return workbook_bytes(
        {"Bookings": _bookings(booked), "Sessions": sessions, "Still waiting": left}
    )


def day_files(booked: Booked, date: datetime.date) -> list[tuple[str, bytes]]:
    """One date's case list and sessions, as sources of a day."""
    cases = _bookings(booked)
    cases = cases[cases["date"] == str(date)].drop(columns="due", errors="ignore")
    sessions = _sessions(filled for filled in booked.sessions if filled.session.date == date)
    return [("cases.csv", csv_bytes(cases)), ("sessions.csv", csv_bytes(sessions))]


def left_rows(booked: Booked) -> list[dict[str, Any]]:
    """The patients who are not booked, in order of need."""
    return [
        {
            "case_id": patient.case_id,
            "reason": reason,
            "due": patient.due and str(patient.due),
            "misses_date": misses_date,
            "needs_min": needs_min,
            **{name: getattr(patient.case, name) for name in _LEFT[-3:]},
        }
        for patient, reason, misses_date, needs_min in booked.left
    ]


def _bookings(booked: Booked) -> pd.DataFrame:
    """With those who were booked already outside the sessions. Blank columns are left out."""
    rows = [
        _booking(patient, filled.session.date, filled.session.room, start)
        for filled in booked.sessions
        for patient, start in zip(filled.patients, filled.starts, strict=True)
    ]
    rows += (
        _booking(patient, patient.date, patient.case.room, patient.case.start)
        for patient in booked.booked
        if patient.case_id not in booked.places
    )
    rows.sort(key=lambda row: (row["date"], row["room"], row["start"]))
    used = (c for c in (*_OF_A_CASE, "due") if c in _ALWAYS or any(row[c] for row in rows))
    return pd.DataFrame(rows, columns=[*_PLACE, *used], dtype=str)


def _booking(
    patient: Patient, date: datetime.date | None, room: str, start: int | None
) -> dict[str, str]:
    place = patient.case_id, str(date), room, cell_text("start", start)
    cells = {name: cell_text(name, getattr(patient.case, name)) for name in _OF_A_CASE}
    return dict(zip(_PLACE, place, strict=True)) | cells | {"due": str(patient.due or "")}


def _sessions(sessions: Iterable[Filled]) -> pd.DataFrame:
    rows = [
        (str(s.date), s.room, clock(s.opens), clock(s.closes), s.specialty, s.surgeon, turnover)
        for s in (filled.session for filled in sessions)
        for turnover in [cell_text("turnover_min", s.turnover_min)]
    ]
    return pd.DataFrame(rows, columns=_SESSION, dtype=str)
