"""Who directs, who works alone and when physicians clash, in plain words."""

from orasp.evaluation.clash_advice import Moment
from orasp.evaluation.clashes import Clashes
from orasp.model.clock import clock, hours_text
from orasp.model.day import Day
from orasp.model.duties import Duty, duties, rooms_of, zone_of
from orasp.model.plan import Plan
from orasp.model.postings import postings
from orasp.model.posts import gaps
from orasp.model.words import first_few, listed, percent
from orasp.studies.list_notes import WORTH_A_MENTION

FREE = "Free for breaks and add-ons"
POSTS = "Posts"
MOST_MOMENTS = 3


def posted(day: Day, plan: Plan) -> str:
    return "; ".join(map(str, postings(day, plan)))


def free(day: Day, plan: Plan) -> list[str]:
    """Those with no case or held time, by their hours outside any post once a room has opened."""
    opens = min(room.opens for room in day.rooms)
    people: dict[str, list[str]] = {}
    for duty in duties(day, plan):
        spans = [(a, b) for a, b in gaps(duty.person, duty.posts) if b > max(a, opens)]
        if spans and duty.person.available and not (duty.directs or duty.in_room):
            people.setdefault(listed([hours_text(*span) for span in spans]), []).append(duty.name)
    return [f"{listed(names)}, {hours}" for hours, names in people.items()]


def assignments(day: Day, plan: Plan) -> dict[str, str]:
    """Who directs, who works alone and who has no case, each under its title. None is empty."""
    everyone = duties(day, plan) if day.has_teams else []
    groups = {
        "Directing": [_directing(day, duty) for duty in everyone if duty.directs],
        "Working alone": [
            f"{duty.name} ({', '.join(rooms_of(duty.in_room))})"
            for duty in everyone
            if duty.works_alone
        ],
        FREE: free(day, plan),
    }
    return {title: "; ".join(people) for title, people in groups.items() if people}


def _directing(day: Day, duty: Duty) -> str:
    zone, own = zone_of(day, duty), ", ".join(rooms_of(duty.in_room))
    rooms = f"{zone}: " * bool(zone) + ", ".join(duty.directs)
    return f"{duty.name} ({rooms}{f', and in person in {own}' * bool(own)})"


def stagger_notes(day: Day, plan: Plan) -> list[str]:
    """The cases that are sure to start late, since their supervisor is at another induction."""
    free: dict[str, float] = {}
    late = []
    for booking in (booking for booking in plan.bookings if booking.supervisor):
        has_begun = day.case_by_id[booking.case_id].is_fixed_in_the_past
        start = max(booking.start, 0 if has_begun else free.get(booking.supervisor, 0))
        free[booking.supervisor] = start + day.options.induction_min
        if start - booking.start > day.options.grace_min:
            late.append(f"{booking.room} at {clock(start)}")
    if not late:
        return []
    return [
        f"A physician starts one room at a time, so these cannot begin sooner: {first_few(late)}."
    ]


def clash_notes(found: Clashes) -> list[str]:
    """The worst few moments, and what to do about each. Nothing, unless somebody directs."""
    if not found.physicians:
        return []
    if found.chance < WORTH_A_MENTION:
        return ["No physician is likely to be wanted at two inductions or emergences at once."]
    worst = [moment for moment in found.moments if moment.chance >= WORTH_A_MENTION]
    return [
        f"At about {clock(moment.time)}, {moment.physician} may be wanted for both "
        f"{clashing(moment)} ({percent(moment.chance)} of days). {remedy(moment)}"
        for moment in sorted(worst[:MOST_MOMENTS], key=lambda moment: moment.time)
    ] or ["A physician may be wanted in two rooms at once, but no one moment is likely."]


def clashing(moment: Moment) -> str:
    return " and ".join(
        f"the {kind} in {room}" for kind, room in zip(moment.kinds, moment.rooms, strict=True)
    )


def remedy(moment: Moment) -> str:
    ways = [f"ask {moment.helper}, who is usually free then"] if moment.helper else []
    if moment.shift_time is not None and moment.planned_time is not None:
        ways.append(
            f"start the {clock(moment.planned_time)} case in {moment.shift_room} "
            f"at {clock(moment.shift_time)}"
        )
    text = ", or ".join(ways) or "no other physician is likely to be free, so one room would wait"
    return f"{text[0].upper()}{text[1:]}."
