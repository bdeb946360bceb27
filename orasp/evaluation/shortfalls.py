"""Where a plan asks more of the staff than their roster does, if each case takes its usual time."""

from collections.abc import Iterator
from typing import NamedTuple

from orasp.evaluation.network import usual_starts
from orasp.model.arrays.instance import Instance
from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.plan import Plan
from orasp.model.postings import Posting, vacancies
from orasp.model.posts import conflict
from orasp.model.records import Anesthesiologist, Case
from orasp.model.words import counted, listed


class Task(NamedTuple):
    """A case that somebody does or directs. It `begins` once all that it waits for has ended."""

    person: Anesthesiologist
    case: Case
    planned: int
    begins: int

    @property
    def is_after_shift(self) -> bool:
        return self.begins >= self.person.shift_end


def tasks(day: Day, plan: Plan) -> Iterator[Task]:
    """Of the cases to come, in the plan's order."""
    instance = Instance.of(day)
    starts = usual_starts(instance, instance.layout(plan))
    begins = dict(zip(day.case_by_id, map(round, starts), strict=True))
    for booking in plan.bookings:
        case = day.case_by_id[booking.case_id]
        for name in (booking.anesthesiologist, booking.supervisor):
            if (person := day.anesthesiologist_by_id.get(name)) and not case.is_fixed_in_the_past:
                yield Task(person, case, booking.start, begins[case.case_id])


def staffing_notes(day: Day, plan: Plan) -> list[str]:
    """Posts that nobody has, and cases that start after a shift or keep someone who must go."""
    notes = [_vacant(day, vacancy) for vacancy in vacancies(day, plan)]
    late: dict[Anesthesiologist, list[str]] = {}
    for task in tasks(day, plan):
        person, case, planned, begins = task
        name = person.anesthesiologist_id
        why = conflict(day, plan, name, case, begins)
        if why and not conflict(day, plan, name, case, planned):  # else the plan's check says so
            notes.append(
                f"{name} {why}, but {case.case_id} is likely to run from about {clock(begins)} to "
                f"{clock(begins + case.mean_min)}. Arrange relief."
            )
        elif task.is_after_shift:
            about = "about " * (begins != planned)
            late.setdefault(person, []).append(f"{case.case_id} at {about}{clock(begins)}")
    return notes + [
        f"{person.anesthesiologist_id}, whose shift ends at {clock(person.shift_end)}, starts "
        f"{counted(len(cases), 'case')} after it: {listed(cases)}."
        for person, cases in late.items()
    ]


def _vacant(day: Day, vacancy: Posting) -> str:
    post = vacancy.post
    text = f"Nobody is free for the post '{post.post_id}', {vacancy.hours}."
    if any(map(post.fits, day.anesthesiologists)):
        return text
    who = (post.role or "person") + f" for {post.specialty}" * bool(post.specialty)
    return f"{text} No {who} is on shift at {clock(post.starts)}."
