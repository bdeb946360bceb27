"""A plan's sessions in words."""

from collections.abc import Sequence

import pandas as pd

from orasp.evaluation.sessions import SessionOutlook
from orasp.model.clock import clock
from orasp.model.words import surgeon_named
from orasp.studies.list_notes import WORTH_A_MENTION

DEFINITION = (
    "A session overruns if its last case ends after the session does. "
    "Spare time runs from that case's average end to the end of the session. "
    "Both follow the planned starts, which may leave pauses so that patients wait less. "
    "Back to back is the chance if the session began on time and had no such pause."
)


def likely_to_overrun(sessions: Sequence[SessionOutlook]) -> list[SessionOutlook]:
    """The likeliest first."""
    likely = (session for session in sessions if session.chance_overrun >= WORTH_A_MENTION)
    return sorted(likely, key=lambda session: -session.chance_overrun)


def session_name(session: SessionOutlook) -> str:
    return ", ".join(filter(None, (f"{session.room} {_hours(session)}", _owner(session))))


def session_lines(sessions: Sequence[SessionOutlook]) -> list[str]:
    return [
        f"{session_name(session)}: {session.chance_overrun:.0%} chance of overrun; "
        f"on average {_spare(session)}.{_back_to_back(session)}"
        if session.cases
        else f"{session_name(session)}: no cases; {_spare(session)}."
        for session in sessions
    ]


def session_table(sessions: Sequence[SessionOutlook]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Room": session.room,
            "Session": _hours(session),
            "For": _owner(session) or "Any specialty",
            "Cases": str(session.cases),
            "Chance of overrun": f"{session.chance_overrun:.0%}",
            "On average": _spare(session),
            "Chance if back to back": f"{session.chance_back_to_back:.0%}",
        }
        for session in sessions
    )


def _back_to_back(session: SessionOutlook) -> str:
    if session.chance_overrun - session.chance_back_to_back < WORTH_A_MENTION:
        return ""
    return f" Begun on time and run back to back, the chance is {session.chance_back_to_back:.0%}."


def _hours(session: SessionOutlook) -> str:
    return f"{clock(session.opens)} to {clock(session.closes)}"


def _owner(session: SessionOutlook) -> str:
    return (surgeon_named(session.surgeon) or session.specialty).replace("|", ", ")


def _spare(session: SessionOutlook) -> str:
    minutes = round(session.spare_min)
    return f"{abs(minutes)} min {'over' if minutes < 0 else 'spare'}"
