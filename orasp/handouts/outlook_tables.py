"""The outlook's tables as people read them."""

from typing import NamedTuple

import pandas as pd

from orasp.evaluation.outlook.course import POSSIBLE
from orasp.evaluation.outlook.forecast import Outlook
from orasp.handouts.outlook_words import between, half_hour
from orasp.model.clock import time_text
from orasp.model.words import counted, percent
from orasp.studies.team_notes import clashing, remedy

NOBODY = "nobody"
LATE_FINISHES = "Late finishes in 4 weeks"


class Table(NamedTuple):
    rows: pd.DataFrame
    caption: str


def tables(outlook: Outlook) -> dict[str, Table]:
    """Those that have rows, by topic."""
    found = {
        "Going home": _going_home(outlook),
        "Relief": _relief(outlook),
        "Rooms": _rooms(outlook),
        "Lunch": _lunch(outlook),
        "Recovery": _recovery(outlook),
        "Clashes": _clashes(outlook),
    }
    return {topic: table for topic, table in found.items() if not table.rows.empty}


def _time(minutes: int | None) -> str:
    return "" if minutes is None else time_text(minutes)


def _percent(chance: float | None) -> str:
    return "" if chance is None else percent(chance)


def _going_home(outlook: Outlook) -> Table:
    has_order = any(row.leave_order is not None for row in outlook.going_home)
    rows = []
    for row in outlook.going_home:
        is_free = row.late_time <= (outlook.now or 0)
        word = "now" if is_free else "not needed" * row.is_spare
        likely = between(time_text(row.early_time), time_text(row.late_time))
        cells = {
            "Your order": str("" if row.leave_order is None else row.leave_order),
            "Who": row.person,
            LATE_FINISHES: ""
            if row.recent_late_finishes is None
            else str(row.recent_late_finishes),
            "Role": row.role,
            "Post": ", ".join(row.posts),
            "Can leave at about": word or time_text(row.likely_time),
            "On 8 days in 10": "" if word else likely,
            "Own cases end at about": _time(row.own_end) or "no cases",
            "Shift ends": time_text(row.shift_end) + " (must leave)" * row.must_leave,
        }
        rows.append(cells)
    unused = ["Your order"] * (not has_order) + ["Role"] * (not outlook.has_teams)
    unused += [name for name in (LATE_FINISHES, "Post") if not any(row[name] for row in rows)]
    caption = (
        "The times assume the suggested relief and cover, "
        "and that a later shift stays while it may be needed."
    )
    if any(row.must_leave for row in outlook.going_home):
        caption += " Whoever must leave goes on time, so somebody must finish a case that runs on."
    if has_order:
        caption += " Whoever comes free takes over from a colleague who is earlier in your order."
    return Table(pd.DataFrame(rows).drop(columns=unused, errors="ignore"), caption)


def _relief(outlook: Outlook) -> Table:
    rows = (
        {
            "Who": row.person,
            "Shift ends": time_text(row.shift_end) + " (must leave)" * row.must_leave,
            "Chance of working past it": percent(row.chance),
            "If so, by about": f"{row.over_min:.0f} min",
            "In": ", ".join(row.rooms),
            "Could take over": row.relief or NOBODY,
            "At about": _time(row.relief_time),
            "Chance they can": _percent(row.relief_chance),
        }
        for row in outlook.relief
    )
    caption = "Whoever takes over is on a later shift, and has finished their own cases."
    return Table(pd.DataFrame(rows), caption)


def _rooms(outlook: Outlook) -> Table:
    rows = (
        {
            "Time": time_text(row.time),
            "Rooms still running": f"{row.rooms_running:.1f}",
            "On 8 days in 10": between(row.rooms_low, row.rooms_high),
            "People on shift": str(row.people_on_shift),
            **({"Rooms they can staff": str(row.rooms_covered)} if outlook.has_teams else {}),
            "Chance of being short": percent(row.chance_short),
            "If so, by about": counted(row.short_by, "room") if row.chance_short else "",
        }
        for row in outlook.hours
    )
    caption = (
        "A room counts until its last case ends, even if it has not begun or needs no anesthesia. "
        "Short means that somebody must stay past their shift, whoever takes over."
    )
    if any(row.posts for row in outlook.going_home):
        caption += " People are not counted during their post."
    return Table(pd.DataFrame(rows), caption)


def _lunch(outlook: Outlook) -> Table:
    rows = (
        {
            "Who": row.person,
            "Chance of no gap": percent(row.chance),
            "In": ", ".join(row.rooms),
            "Could cover": row.cover or NOBODY,
            "From": "" if row.cover_time is None else half_hour(row.cover_time),
            "Chance they are free": _percent(row.cover_chance),
        }
        for row in outlook.lunch
    )
    return Table(pd.DataFrame(rows), "A turnover counts as free time.")


def _recovery(outlook: Outlook) -> Table:
    has_beds = outlook.recovery.beds is not None
    rows = (
        {
            "Time": time_text(row.time),
            "Patients": f"{row.patients:.1f}",
            "On 8 days in 10": between(row.patients_low, row.patients_high),
            **({"Chance of too few beds": _percent(row.chance_over)} if has_beds else {}),
        }
        for row in outlook.recovery.hours
    )
    caption = (
        "The day's peak comes at a different time each day, so it is above these averages. "
        "This is only a forecast: the plan does not wait for a bed."
    )
    return Table(pd.DataFrame(rows), caption)


def _clashes(outlook: Outlook) -> Table:
    rows = (
        {
            "Physician": row.physician,
            "At about": time_text(row.time),
            "Wanted for both": clashing(row),
            "Chance": percent(row.chance),
            "What to do": remedy(row),
        }
        for row in outlook.clashes.moments
        if row.chance >= POSSIBLE
    )
    caption = "Each physician's likeliest clash: two inductions or emergences at once. "
    return Table(pd.DataFrame(rows), caption + "It delays nothing in the plan, and is not priced.")
