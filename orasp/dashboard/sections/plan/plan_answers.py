"""What to open, whom to call, what may run late and who is free, with the day's cost."""

from collections import Counter

import streamlit as st

from orasp.dashboard.sections.plan import plan_surgeons
from orasp.dashboard.text import bad_day, plain, price
from orasp.dashboard.widgets import freedom
from orasp.evaluation.simulation import SIMULATED_DAYS
from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.held_time import HELD_FOR
from orasp.model.plan import called_in, open_rooms
from orasp.model.words import counted, percent
from orasp.studies.hold_notes import held
from orasp.studies.late_and_free import Overrun, early_finishes, overruns
from orasp.studies.list_notes import WORTH_A_MENTION
from orasp.studies.solved import Simulated
from orasp.studies.team_notes import FREE, POSTS, free, posted

BOOKED = ("room", "start", "anesthesiologist", "supervisor")
MOST_LATE, MOST_EARLY = 6, 3
ROUNDING_MIN = 5
LATE_HELP = (
    f"Rooms and sessions that end after their hours on at least {WORTH_A_MENTION:.0%} of "
    "simulated days, with that chance. The time is the average end on those days."
)


def show(shown: Simulated, sign: str) -> None:
    _figures(shown, sign)
    day, plan = shown.day, shown.plan
    rooms = open_rooms(day, plan)
    with st.container(key="answers"):
        _row(
            {
                "Open": ", ".join(rooms),
                "Keep closed": ", ".join(room for room in day.room_by_id if room not in rooms),
                "Call in": ", ".join(called_in(day, plan)) or "nobody",
                HELD_FOR: held(day, plan),
                POSTS: posted(day, plan),
            }
        )
        unused = {FREE: "; ".join(free(day, plan)) or "nobody for a whole shift"}
        if _is_over(day):
            _row({"Ran late": _ran_late(shown), **unused})
            return
        st.markdown(f"**May run late:** {plain(_late(shown))}", help=LATE_HELP)
        _row(
            {
                **unused,
                **_early(shown),
                "Changed from the booking": _departures(shown) * freedom.is_offered(day),
            }
        )


def _is_over(day: Day) -> bool:
    return not day.expected_urgent and all(case.real_min is not None for case in day.cases)


def _row(answers: dict[str, str]) -> None:
    row = st.container(horizontal=True)
    for title, text in answers.items():
        if text:
            row.markdown(f"**{title}:** {plain(text)}", width="content")


def _figures(shown: Simulated, sign: str) -> None:
    day, days = shown.day, shown.evaluation()
    rooms, calls = open_rooms(day, shown.plan), called_in(day, shown.plan)
    on_call = sum(person.on_call for person in day.anesthesiologists)
    row = st.container(horizontal=True, key="figures")
    row.metric("Rooms to open", f"{len(rooms)} of {len(day.rooms)}")
    row.metric("People to call in", f"{len(calls)} of {on_call}" if on_call else "0")
    if day.surgeon_by_id:
        flips = any(surgeon.overlap_min for surgeon in day.surgeon_by_id.values())
        hint = "Going between flip rooms is not counted." if flips else None
        row.metric("Surgeons changing rooms", plan_surgeons.moving(shown), help=hint)
    if _is_over(day):
        hint = "From the real times, without patients' waiting."
        row.metric("Cost as it went", price(days.mean_cost, sign), help=hint)
        return
    row.metric(
        "Expected cost",
        price(days.mean_cost, sign),
        help=f"The average of {SIMULATED_DAYS:,} simulated days. "
        "The Costs tab under Schedule lists its parts. "
        "Set your own rates and currency under **Model and costs**.",
    )
    row.metric("Cost of a bad day", price(days.bad_day_cost, sign), help=bad_day(days.gamma))


def more_late(shown: Simulated) -> None:
    """Those that the first screen has no room for."""
    if rest := overruns(shown.day, shown.indicators)[MOST_LATE:]:
        st.markdown(f"**May also run late:** {plain('; '.join(map(_until, rest)))}")


def _late(shown: Simulated) -> str:
    found = overruns(shown.day, shown.indicators)
    more = len(found[MOST_LATE:])
    parts = [*map(_until, found[:MOST_LATE]), *[f"{more} more under About this plan"] * bool(more)]
    return "; ".join(parts) or "no room is likely to"


def _ran_late(shown: Simulated) -> str:
    found = overruns(shown.day, shown.indicators)
    return "; ".join(f"{o.name} until {clock(o.closes + o.minutes)}" for o in found) or "no room"


def _until(late: Overrun) -> str:
    end = max(late.closes + late.minutes, late.closes + ROUNDING_MIN)
    return f"{late.name}{',' * late.is_session} until {_about(end)} ({percent(late.chance)})"


def _early(shown: Simulated) -> dict[str, str]:
    found = early_finishes(shown.day, shown.plan, shown.evaluation())
    done = ", ".join(finish.name for finish in found if finish.is_done)
    coming = [f"{finish.name} at {_about(finish.end)}" for finish in found if not finish.is_done]
    return {
        "Done with their cases": done,
        f"{'Next' if done else 'First'} to finish": "; ".join(coming[:MOST_EARLY]),
    }


def _about(minute: float) -> str:
    return f"about {clock(ROUNDING_MIN * round(minute / ROUNDING_MIN))}"


def _departures(shown: Simulated) -> str:
    """How many cases have another room, start, anesthesiologist or supervisor than was booked."""
    changed = Counter(
        field
        for booking in shown.plan.bookings
        for field in BOOKED
        if getattr(shown.day.case_by_id[booking.case_id], field)
        not in ("", None, getattr(booking, field))
    )
    parts = [
        f"the {field} of {counted(changed[field], 'case')}" for field in BOOKED if changed[field]
    ]
    return ", ".join(parts) or "nothing"
