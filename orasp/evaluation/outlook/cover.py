"""Who may stand in for whom."""

from collections.abc import Sequence

from orasp.evaluation.outlook.course import Course
from orasp.model.records import Anesthesiologist


def can_stand_in(
    course: Course, helper: Anesthesiologist, person: Anesthesiologist, rows: Sequence[int]
) -> bool:
    """Whether a helper could take a person's part in these cases, with no new supervisor."""
    if helper is person or not helper.available:
        return False
    if helper.needs_direction and not person.needs_direction:
        return False
    if helper.role == "resident" and person.role != "resident":  # it would lower a team's limit
        return False
    for row in rows:
        booking = course.bookings[row]
        if case := course.day.case_by_id.get(booking.case_id):
            needs_physician = case.anesthesia == "physician" and helper.role != "physician"
            if needs_physician or not helper.covers(case.specialty):
                return False
        elif any(k.suits(person) and not k.suits(helper) for k in course.day.expected_urgent):
            return False
        if booking.supervisor == person.anesthesiologist_id and not helper.can_direct:
            return False
    return True


def are_alike(one: Anesthesiologist, other: Anesthesiologist) -> bool:
    """Whether both are physicians, or neither is."""
    return (one.role == "physician") == (other.role == "physician")
