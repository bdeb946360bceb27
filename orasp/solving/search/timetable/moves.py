"""Changes to one or two rooms, written to the trials."""

import math

from orasp.runtime.compiling import inlined
from orasp.solving.search.kernel.chance import below, uniform
from orasp.solving.search.timetable.rows import Span, extend, place_of, swap_spans
from orasp.solving.search.timetable.state import Row, Timetable

DELAY_SHARE, REORDER_SHARE = 0.2, 0.2  # of the moves; the others swap between rooms
MATCHED_SHARE, MATCHED_DRAWS = 0.6, 3  # swaps that take the span nearest in length, and of how many
NO_DELAY, WHOLE_RUN, GOES_ON, EMPTY_SPAN = 0.3, 0.6, 0.25, 0.08  # chances
STRIDE = 90  # the most minutes by which a delay changes at once


@inlined
def propose(t: Timetable, case: int, here: int) -> int:
    """Return the other room that changes, which may be this one, or -1 for no move."""
    row, pick = t.rows[here], uniform(t)
    at = place_of(row, case)
    if pick < DELAY_SHARE:
        _delay(t, row, at)
        return here
    going = _span_at(t, row, at)
    if pick < DELAY_SHARE + REORDER_SHARE:
        return here if _reorder(t, row, going) else -1
    there, coming = _partner(t, case, here, _minutes(t, here, going))
    return there if there >= 0 and swap_spans(t, here, going, there, coming) else -1


@inlined
def _partner(t: Timetable, case: int, here: int, minutes: float) -> tuple[int, Span]:
    """A span in another room that the case may use."""
    there, coming, least = -1, (0, 0), math.inf
    for _ in range(MATCHED_DRAWS if uniform(t) < MATCHED_SHARE else 1):
        room = t.choices[0, case, below(t, t.cases[case].num_choices[0])] + 0
        if room != here:
            span = _any_span(t, t.rows[room])
            miss = abs(_minutes(t, room, span) - minutes)
            if miss < least:
                there, coming, least = room, span, miss
    return there, coming


@inlined
def _minutes(t: Timetable, room: int, span: Span) -> float:
    minutes = 0.0
    for at in range(span[0], span[1]):
        minutes += t.cases[t.rows[room].places[at].case].length + t.lanes[room].turnover
    return minutes


@inlined
def _delay(t: Timetable, row: Row, at: int) -> None:
    """Begin a case sooner or later. The next one may keep its time."""
    trial = t.trials[0]
    trial.count = 0
    extend(trial, row, 0, row.count)
    was, stride = row.places[at].delay, 2 * uniform(t) - 1
    delay = 0.0 if uniform(t) < NO_DELAY else max(was + round(STRIDE * stride * abs(stride)), 0.0)
    trial.places[at].delay = delay
    if at + 1 < row.count and uniform(t) < 0.5:
        trial.places[at + 1].delay = max(row.places[at + 1].delay + was - delay, 0.0)


@inlined
def _list_at(t: Timetable, row: Row, at: int) -> int:
    return t.cases[row.places[at].case].list


@inlined
def _run_end(t: Timetable, row: Row, at: int) -> int:
    last = at + 1
    while last < row.count and _list_at(t, row, last) == _list_at(t, row, at):
        last += 1
    return last


@inlined
def _span_at(t: Timetable, row: Row, at: int) -> Span:
    """A case, or the run of its list around it, and perhaps what follows."""
    first, last, whole = at, at + 1, uniform(t) < WHOLE_RUN
    if whole:
        while first > 0 and _list_at(t, row, first - 1) == _list_at(t, row, at):
            first -= 1
        last = _run_end(t, row, at)
    while last < row.count and uniform(t) < GOES_ON:
        last = _run_end(t, row, last) if whole else last + 1
    return first, last


@inlined
def _any_span(t: Timetable, row: Row) -> Span:
    if row.count > 0 and uniform(t) > EMPTY_SPAN:
        return _span_at(t, row, below(t, row.count))
    at = below(t, row.count + 1)
    return at, at


@inlined
def _reorder(t: Timetable, row: Row, span: Span) -> bool:
    """Let a span change places with the cases before or after it."""
    first, last = span
    others = row.count - (last - first)
    if others == 0:
        return False
    to = below(t, others)
    a, b, c = (to, first, last) if to < first else (first, last, last + to - first + 1)
    trial = t.trials[0]
    trial.count = 0
    for since, until in ((0, a), (b, c), (a, b), (c, row.count + 0)):
        extend(trial, row, since, until)
    trial.places[a].delay, trial.places[a + c - b].delay = row.places[a].delay, row.places[b].delay
    return True
