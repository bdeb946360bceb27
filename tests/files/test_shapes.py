"""However a day is written, the result is that day or a question."""

import orasp
from orasp.files.meaning.remarks import Question
from tests.files.shapes import DATE, written_day

SEEDS = range(40)


def reads_rightly(seed):
    """False for a question. A wrong day, or any other refusal, fails."""
    written = written_day(seed)
    try:
        day = orasp.read_day(*written.files, date=DATE)
    except Question:
        return False
    cases = [
        (c.case_id, c.specialty, c.procedure, c.surgeon, c.room, c.start, c.mean_min)
        for c in day.cases
    ]
    staff = {
        name: "on-call" if person.on_call else (person.shift_start, person.shift_end)
        for name, person in day.anesthesiologist_by_id.items()
        if person.available and not person.must_leave  # who stays on from last night
    }
    assert (cases, staff) == (written.cases, written.staff), f"seed {seed}"
    return True


def test_a_day_in_any_shape_is_read_as_that_day_and_seldom_asked_about():
    assert sum(map(reads_rightly, SEEDS)) >= 0.9 * len(SEEDS)
