"""Who directs, who works alone and when physicians clash, in plain words."""

from orasp.evaluation.clashes import Clashes
from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.duties import Duty, duties, rooms_of, zone_of
from orasp.model.plan import Plan
from orasp.model.words import first_few, listed
from orasp.studies.list_notes import WORTH_A_MENTION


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
        "Without a case": [duty.name for duty in everyone if duty.is_free],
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
    """Nothing, unless somebody directs."""
    if not found.physicians:
        return []
    if found.chance < WORTH_A_MENTION:
        return ["No physician is likely to be wanted at two inductions or emergences at once."]
    worst = max(found.physicians, key=lambda row: row.worst_chance)
    return [
        f"A physician is wanted at two inductions or emergences at once on {found.chance:.0%} of "
        f"days, {found.mean_count:.1f} times a day on average. Likeliest: {worst.physician} in "
        f"{listed(worst.worst_rooms)}, in the half hour from {clock(worst.worst_time or 0)} "
        f"({worst.worst_chance:.0%} of days)."
    ]
