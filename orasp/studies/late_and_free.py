"""Which rooms and sessions of a plan may run late, and whose cases end first."""

from typing import NamedTuple

from orasp.evaluation.indicators import Indicators
from orasp.evaluation.simulation import Evaluation
from orasp.model.day import Day
from orasp.model.duties import duties
from orasp.model.held_time import stretches
from orasp.model.plan import Plan
from orasp.studies.list_notes import WORTH_A_MENTION
from orasp.studies.session_notes import likely_to_overrun, session_name


class Overrun(NamedTuple):
    """`minutes` is the mean time past `closes`, over the days on which it runs late."""

    name: str
    chance: float
    closes: int
    minutes: float
    is_session: bool


class Finish(NamedTuple):
    end: float
    name: str
    is_done: bool


def overruns(day: Day, measured: Indicators) -> list[Overrun]:
    """The likeliest first. A room's last session speaks for it."""
    sessions = likely_to_overrun(measured.sessions)
    named = {own.room for own in sessions if own.closes == day.room_by_id[own.room].closes}
    found = [
        Overrun(session_name(own), own.chance_overrun, own.closes, own.overrun_min, True)
        for own in sessions
    ]
    for row in measured.rooms.to_dict("records"):
        if (chance := row["chance_of_overtime"]) >= WORTH_A_MENTION and row["room"] not in named:
            closes, minutes = day.room_by_id[row["room"]].closes, row["over_utilised_min"] / chance
            found.append(Overrun(row["room"], chance, closes, minutes, False))
    return sorted(found, key=lambda overrun: -overrun.chance)


def mean_ends(day: Day, plan: Plan, days: Evaluation) -> dict[str, float]:
    """Of each case and each room's held time, by id."""
    ends = {name: outlook.mean_end for name, outlook in days.cases.items()}
    return ends | {name: held.end for name, held in stretches(day, plan).items()}


def early_finishes(day: Day, plan: Plan, days: Evaluation) -> list[Finish]:
    """The mean end of each person's cases and held time, if within their shift. Earliest first.

    Those with a post are left out.
    """
    ends = mean_ends(day, plan, days)
    done = {c.case_id for c in day.cases if c.is_fixed_in_the_past and not c.is_running}
    found = []
    for duty in duties(day, plan):
        work = duty.work
        if work and duty.person.available and not duty.posts:
            end = max(ends[booking.case_id] for booking in work)
            if end < duty.person.shift_end:
                is_done = all(booking.case_id in done for booking in work)
                found.append(Finish(float(end), duty.name, is_done))
    return sorted(found)
