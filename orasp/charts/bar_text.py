"""What a case's bar says: on its face, and when it is pointed at."""

from orasp.charts.style import chart_text
from orasp.evaluation.simulation import CaseOutlook
from orasp.model.clock import clock
from orasp.model.plan import Booking
from orasp.model.records import Case

UNSTAFFED_MARK = "○"
RUNNING_MARK, ENDED_MARK = "▶", "✓"  # as on the board
UNSTAFFED = "No anesthesiologist needed"
FEWEST_LETTERS = 4


def label(case: Case, detail: str, letters: int) -> str:
    """The procedure, or else the id, over a detail. Each line is cut to the bar's length."""
    name = cut(case.procedure, letters) or case.case_id
    if case.is_fixed_in_the_past:
        detail = f"{RUNNING_MARK if case.samples else ENDED_MARK} {detail}"
    if not case.needs_anesthesia:
        detail = f"{UNSTAFFED_MARK} {detail}"
    return "<br>".join(chart_text(line) for line in (name, cut(detail, letters)) if line)


def cut(text: str, letters: int) -> str:
    text, letters = " ".join(text.split()), max(letters, FEWEST_LETTERS)
    return text if len(text) <= letters else f"{text[: letters - 1].rstrip()}…"


def hover(case: Case, booking: Booking, outlook: CaseOutlook) -> str:
    person = "In the room" if booking.supervisor else "Anesthesiologist"
    details = (
        f"Case {case.case_id} · {case.specialty}" if case.procedure else case.specialty,
        f"Room: {booking.room}",
        case.surgeons and f"Surgeon{'s' * (len(case.surgeons) > 1)}: {' & '.join(case.surgeons)}",
        f"{person}: {booking.anesthesiologist}" if case.needs_anesthesia else UNSTAFFED,
        booking.supervisor and f"Supervisor: {booking.supervisor}",
        case.anesthesia == "physician" and "Needs a physician in person",
        case.equipment and f"Equipment: {', '.join(case.equipment)}",
        case.position and f"Must be {case.position} in its room",
        _timing(case, booking.start),
        f"Expected wait: {max(0, outlook.mean_start - booking.start):.0f} min",
        f"On 9 days in 10 it is over by {clock(outlook.late_end)}",
    )
    title = f"<b>{chart_text(case.procedure or case.case_id)}</b>"
    return "<br>".join([title, *(chart_text(line) for line in details if line)])


def _timing(case: Case, start: int) -> str:
    if case.real_min:
        return f"Began at {clock(start)}, and took {case.real_min} min"
    verb = "Began at" if case.is_fixed_in_the_past else "Planned for"
    return f"{verb} {clock(start)}, takes about {case.mean_min:.0f} min"
