"""Where a plan asks more of the staff than their roster does."""

from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.plan import Booking, Plan
from orasp.model.postings import vacancies
from orasp.model.records import Anesthesiologist
from orasp.model.words import counted, listed


def after_shift(day: Day, plan: Plan) -> list[tuple[Booking, Anesthesiologist]]:
    """Each case to come that is planned to start after its person's or supervisor's shift."""
    return [
        (booking, person)
        for booking in plan.bookings
        if not day.case_by_id[booking.case_id].is_fixed_in_the_past
        for person in map(
            day.anesthesiologist_by_id.get, (booking.anesthesiologist, booking.supervisor)
        )
        if person and booking.start >= person.shift_end
    ]


def staffing_notes(day: Day, plan: Plan) -> list[str]:
    """Posts that nobody has, and cases that start after a shift."""
    notes = [
        f"Nobody is free for the post '{vacancy.post.post_id}', {vacancy.hours}."
        for vacancy in vacancies(day, plan)
    ]
    late: dict[Anesthesiologist, list[str]] = {}
    for booking, person in after_shift(day, plan):
        late.setdefault(person, []).append(f"{booking.case_id} at {clock(booking.start)}")
    return notes + [
        f"{person.anesthesiologist_id}, whose shift ends at {clock(person.shift_end)}, starts "
        f"{counted(len(cases), 'case')} after it: {listed(cases)}."
        for person, cases in late.items()
    ]
