"""A plan in a few sentences."""

from orasp.evaluation.clashes import Clashes, clashes
from orasp.evaluation.indicators import Indicators
from orasp.evaluation.shortfalls import staffing_notes
from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.errors import InputError, Problem
from orasp.model.held_time import HELD_FOR
from orasp.model.plan import Plan, called_in, open_rooms
from orasp.model.words import counted, money
from orasp.runtime.progress import OnProgress, ShouldStop
from orasp.solving.solver import assess, replan
from orasp.studies.hold_notes import expected, held
from orasp.studies.late_and_free import overruns
from orasp.studies.list_notes import WORTH_A_MENTION, equipment_notes, surgeon_notes
from orasp.studies.offers import fills_fewer
from orasp.studies.session_notes import session_lines
from orasp.studies.team_notes import POSTS, assignments, clash_notes, posted, stagger_notes
from orasp.studies.worth import NEGLIGIBLE, without

MOST_MENTIONS = 3


def briefing(day: Day, plan: Plan, measured: Indicators) -> list[str]:
    """What to open, whom to call, what to hold, who directs, what runs over, and the `outlook`."""
    rooms, calls, holds = open_rooms(day, plan), called_in(day, plan), held(day, plan)
    return [
        f"Open {counted(len(rooms), 'room')}: {', '.join(rooms)}.",
        f"Call in {', '.join(calls)}." if calls else "Call in nobody.",
        *[f"{HELD_FOR}: {holds}."] * bool(holds),
        *expected(day),
        *[f"{POSTS}: {posted(day, plan)}."] * bool(day.post_by_id),
        *staffing_notes(day, plan),
        *(f"{title}: {people}." for title, people in assignments(day, plan).items()),
        *session_lines(measured.sessions),
        _running_over(day, measured),
        *outlook(day, plan, measured),
    ]


def outlook(day: Day, plan: Plan, measured: Indicators, met: Clashes | None = None) -> list[str]:
    """What may start late, how surgeons and equipment fare, and the day's figures.

    A case that has begun is planned for its real start, so it would always count as on time.
    """
    bookings, totals = {booking.case_id: booking for booking in plan.bookings}, measured.totals()
    use = (
        f"{totals['raw_utilisation']:.0%} used ({totals['adjusted_utilisation']:.0%} with turnover)"
    )
    to_come = measured.cases[[not case.is_fixed_in_the_past for case in day.cases]]
    if to_come.empty:
        return [*surgeon_notes(day, plan), f"The open rooms come to {use}."]
    which = "cases" if len(to_come) == len(day.cases) else "the remaining cases"
    late = [
        f"{booking.case_id} at {clock(booking.start)} in {booking.room} "
        f"({row['chance_late']:.0%} of days, by {row['wait_if_late_min']:.0f} min)"
        for row in to_come.nlargest(MOST_MENTIONS, "chance_late").to_dict("records")
        if row["chance_late"] >= WORTH_A_MENTION and (booking := bookings[row["case_id"]])
    ]
    return [
        f"Most likely to start late: {'; '.join(late)}."
        if late
        else "No case is likely to start late.",
        *stagger_notes(day, plan),
        *surgeon_notes(day, plan),
        *equipment_notes(day, plan),
        *(clash_notes(met or clashes(day, plan)) if day.has_teams else ()),
        f"Expect {1 - to_come['chance_late'].mean():.0%} of {which} to start within "
        f"{counted(day.options.grace_min, 'minute')} of plan, and the open rooms to be {use}.",
    ]


def _running_over(day: Day, measured: Indicators) -> str:
    over = [
        f"{late.name} ({late.chance:.0%} of days"
        + (")" if late.is_session else f", by {late.minutes:.0f} min)")
        for late in overruns(day, measured)[:MOST_MENTIONS]
    ]
    if not over:
        return "No room is likely to run over."
    return f"Most likely to run over: {'; '.join(over)}."


def worth_of(
    day: Day,
    plan: Plan,
    name: str,
    *,
    progress: OnProgress | None = None,
    stop: ShouldStop | None = None,
) -> str:
    """What a room or a person is worth, by planning without it. Others may then step in."""
    if name not in day.room_by_id and name not in day.anesthesiologist_by_id:
        remedy = "Use an id from the day's tables."
        raise InputError([Problem(f"The day has no room or anesthesiologist '{name}'.", remedy)])
    poorer = without(day, "room" if name in day.room_by_id else "anesthesiologist", name)
    if poorer is None:
        kept = "" if day.options.may_change == "all" else " while the booking is kept"
        return f"The day cannot be planned without {name}{kept}."
    before, after = assess(day, plan), replan(poorer, plan, progress=progress, stop=stop)
    if fills_fewer(poorer, after.plan, before):
        return f"Without {name} a post would go unfilled."
    extra = after.objective - before.objective
    stand_ins = [
        n
        for n in after.open_rooms + after.called_in
        if n not in before.open_rooms + before.called_in
    ]
    instead = f", with {', '.join(stand_ins)} instead" if stand_ins else ""
    if abs(extra) <= NEGLIGIBLE * before.objective:
        return f"Without {name} the day would cost about the same{instead}."
    amount = f"{money(abs(extra), day.options.currency)} {'more' if extra > 0 else 'less'}"
    return f"Without {name} the day would cost {amount}{instead}."
