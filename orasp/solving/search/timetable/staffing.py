"""Give each case of a timetable its person, by annealing. The times stay as they are."""

from orasp.runtime.compiling import inlined, inner, kernel
from orasp.solving.search.kernel.chance import below, uniform
from orasp.solving.search.timetable.pricing import NEVER, ZERO
from orasp.solving.search.timetable.rows import adopt, any_limit, place_of, swap_spans
from orasp.solving.search.timetable.state import Row, Timetable

TAIL_SHARE = 0.4  # of trades that swap the whole rest of the day


@inner
def _price(t: Timetable, person: int, row: Row) -> float:
    """Minutes in two places at once or before the shift, changes of room, and overtime."""
    lane = t.lanes[person]
    free, cost, room = lane.start, ZERO, -1
    for at in range(row.count):
        case = t.cases[row.places[at].case]
        stays = case.lane[0] == room
        cost += t.overlap_rate * max(free - (case.begin if stays else case.staffed_from), ZERO)
        cost += ZERO if stays else t.handover_fee
        free, room = max(free, case.begin + case.length), case.lane[0] + 0
    return cost + lane.late_rate * max(free - lane.end, ZERO)


@inlined
def _begin_at(t: Timetable, row: Row, at: int) -> float:
    return t.cases[row.places[at].case].begin


@inlined
def _cut_before(t: Timetable, row: Row, at: int) -> float:
    """A time between the begins of a place and of the one before it, mostly near the later."""
    if at == row.count:
        return NEVER
    begin = _begin_at(t, row, at)
    before = _begin_at(t, row, at - 1) if at else begin - 200
    return begin - (begin - before) * uniform(t) ** 3


@inlined
def _place_from(t: Timetable, row: Row, time: float) -> int:
    at = 0
    while at < row.count and _begin_at(t, row, at) < time:
        at += 1
    return at


@inlined
def _trade(t: Timetable, case: int, here: int, there: int) -> bool:
    """Let two people swap a stretch of the day that begins with a case."""
    a, b = t.rows[here], t.rows[there]
    first = place_of(a, case)
    last = a.count + 0 if uniform(t) < TAIL_SHARE else first + 1 + below(t, a.count - first)
    since, until = _cut_before(t, a, first), _cut_before(t, a, last)
    coming = _place_from(t, b, since), _place_from(t, b, until)
    return swap_spans(t, here, (first, last), there, coming)


@kernel
def anneal_people(timetables: Timetable, moves: int, hot: float, cold: float) -> None:
    """Price everybody afresh, and try trades while the temperature falls from hot to cold."""
    t = timetables[0]
    for person in range(t.num_rooms, t.num_lanes):
        t.rows[person].cost = _price(t, person, t.rows[person])
    temperature, cooling = hot, (cold / hot) ** (1 / max(moves, 1))
    for _ in range(moves):
        temperature *= cooling
        case = below(t, t.num_cases)
        here, choices = t.cases[case].lane[1] + 0, t.cases[case].num_choices[1]
        there = t.choices[1, case, below(t, choices)] + 0
        if choices < 2 or there == here or not _trade(t, case, here, there):
            continue
        a, b = t.trials[0], t.trials[1]
        a.cost, b.cost = _price(t, here, a), _price(t, there, b)
        if a.cost - t.rows[here].cost + b.cost - t.rows[there].cost < any_limit(t, temperature):
            adopt(t, here, a)
            adopt(t, there, b)
