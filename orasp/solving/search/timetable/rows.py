"""Edit rows: build trials from pieces of the present ones, and adopt them."""

import math

from orasp.runtime.compiling import inlined, inner
from orasp.solving.search.kernel.chance import uniform
from orasp.solving.search.outline.state import MAX_LOAD
from orasp.solving.search.timetable.state import Row, Timetable

Span = tuple[int, int]


@inlined
def place_of(row: Row, case: int) -> int:
    at = 0
    while row.places[at].case != case:
        at += 1
    return at


@inlined
def extend(trial: Row, row: Row, first: int, last: int) -> None:
    count = trial.count + 0
    for at in range(first, last):
        trial.places[count] = row.places[at]
        count += 1
    trial.count = count


@inlined
def _may_take(t: Timetable, lane: int, row: Row, span: Span) -> bool:
    may = True
    for at in range(span[0], span[1]):
        may &= t.allowed[lane, row.places[at].case] > 0
    return may


@inlined
def _splice(trial: Row, row: Row, span: Span, other: Row, new: Span) -> None:
    """A row with a span replaced. The wait before that span stays where it is."""
    trial.count = 0
    extend(trial, row, 0, span[0])
    extend(trial, other, new[0], new[1])
    extend(trial, row, span[1], row.count)
    if span[0] < min(row.count, trial.count):
        trial.places[span[0]].delay = row.places[span[0]].delay
    elif span[0] < trial.count:
        trial.places[span[0]].delay = 0
    if span[0] == span[1] < row.count:
        trial.places[span[0] + new[1] - new[0]].delay = 0


@inner
def swap_spans(t: Timetable, here: int, going: Span, there: int, coming: Span) -> bool:
    """Write two lanes' rows to the trials, with a span of each given to the other, if allowed."""
    a, b = t.rows[here], t.rows[there]
    if a.count + b.count > MAX_LOAD:
        return False
    if not (_may_take(t, there, a, going) and _may_take(t, here, b, coming)):
        return False
    _splice(t.trials[0], a, going, b, coming)
    _splice(t.trials[1], b, coming, a, going)
    return True


@inner
def adopt(t: Timetable, lane: int, trial: Row) -> None:
    row = t.rows[lane]
    row.cost, row.count = trial.cost, 0
    extend(row, trial, 0, trial.count)
    for at in range(row.count):
        t.cases[row.places[at].case].lane[int(lane >= t.num_rooms)] = lane


@inlined
def any_limit(t: Timetable, temperature: float) -> float:
    """How much dearer a move may be, this time."""
    return -temperature * math.log(1 - uniform(t))
