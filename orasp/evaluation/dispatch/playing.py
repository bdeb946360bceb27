"""Give the event simulation a plan and its days, and read back what happened."""

from typing import NamedTuple

import numpy as np

from orasp.durations.events import Events
from orasp.evaluation.dispatch.kernel import CASE, LANE, LINK, URGENT, Board, Days, play
from orasp.evaluation.dispatch.urgent_cases import UrgentCases
from orasp.model.arrays import Bools, Floats, Ints
from orasp.model.arrays.instance import Instance, Layout
from orasp.model.records import Anesthesiologist, Room


class Played(NamedTuple):
    """Rows are cases or lanes, and columns days. A cancelled case ends as it was to start."""

    start: Floats
    end: Floats
    overtime: Floats
    idle: Floats
    urgent: UrgentCases


def played(instance: Instance, layout: Layout, durations: Floats, events: Events) -> Played:
    board, order, shape = _board(instance, layout, events), layout.order, events.called.shape
    days = Days(
        np.ascontiguousarray(durations[order].T, float),
        np.ascontiguousarray(events.cancelled[:, order]),
        np.ascontiguousarray(events.called),
        np.ascontiguousarray(events.minutes),
        begins=np.empty((shape[0], len(order))),
        urgent_begins=np.zeros(shape),
        urgent_lanes=np.full((*shape, 3), -1),
        last_end=np.zeros((shape[0], len(instance.lanes))),
        busy=np.zeros((shape[0], len(instance.lanes))),
    )
    play(board, days)
    start = days.begins.T[np.argsort(order)]
    end = start + durations * ~events.cancelled.T
    return Played(start, end, *_usage(instance, layout, days), _urgent(instance, board, days))


def _board(instance: Instance, layout: Layout, events: Events) -> Board:
    """After the instance's lanes comes the team of each physician who directs."""
    order, first, count = layout.order, len(instance.rooms), instance.num_cases
    room, person, supervisor = layout.teams
    physicians = np.unique(supervisor[supervisor >= 0])
    pool = np.full(len(instance.staff) + 1, -1)
    pool[physicians] = len(instance.lanes) + np.arange(len(physicians))
    team = np.where(supervisor >= 0, pool[supervisor], pool[person])
    lanes = _lanes(instance, layout, physicians)
    lanes["pool"][first : first + len(instance.staff)] = pool[:-1]
    for row in (*order, *range(count, len(room))):
        if person[row] < len(instance.day.anesthesiologists):
            lanes["person"][room[row]], lanes["team"][room[row]] = first + person[row], team[row]
    cases = np.zeros(count, CASE)
    cases["start"], cases["in_person"] = layout.start[order], pool[person[order]] >= 0
    cases["has_begun"] = [instance.day.cases[k].is_fixed_in_the_past for k in order]
    links = _links(np.column_stack([instance.held(layout)[order], team[order]]), lanes)
    units = np.append(
        np.where(instance.lanes.units > 1, instance.lanes.units, 0),
        lanes["limit"][len(instance.lanes) :],
    )
    links["units"] = units[links["lane"]]
    links["units"][cases["in_person"], -1] = 1
    return Board(
        cases,
        links,
        lanes,
        rooms=np.unique(room),
        suits=np.ascontiguousarray(_suits(instance, events)[:, lanes["owner"]]),
        within=np.array([kind.within_min for kind in events.kinds], float),
        induction=float(instance.day.options.induction_min),
        urgent=np.zeros(events.called[0].size, URGENT),
        turns=np.zeros(len(events.kinds), np.int64),
        latest=np.zeros(max(units.max(), 1)),
    )


def _lanes(instance: Instance, layout: Layout, physicians: Ints) -> np.ndarray:
    given, people, first = instance.lanes, instance.day.anesthesiologists, len(instance.rooms)
    lanes = np.zeros(len(given) + len(physicians), LANE)
    lanes["owner"] = owner = np.append(np.arange(len(given)), first + physicians)
    lanes["opens"], lanes["turnover"] = given.start[owner], given.turnover[owner]
    lanes["overlap"] = given.overlap[owner]
    lanes["is_list"][instance.spans["surgeon"]] = True
    for name in ("last", "pool", "person", "team"):
        lanes[name] = -1
    _, person, supervisor = layout.teams
    for lane, physician in enumerate(physicians, start=len(given)):
        teaches = any(people[k].role == "resident" for k in person[supervisor == physician])
        limit = instance.day.options.resident_limit if teaches else np.inf
        lanes["limit"][lane] = max(min(people[physician].max_rooms, limit), 1)
    return lanes


def _links(held: Ints, lanes: np.ndarray) -> np.ndarray:
    """Chain each lane's cases, and note its last."""
    before, after = np.full(held.shape, -1), np.full(held.shape, -1)
    last: dict[int, int] = {}
    for (k, column), lane in zip(
        np.argwhere(held >= 0).tolist(), held[held >= 0].tolist(), strict=True
    ):
        if lane in last:
            before[k, column], after[last[lane], column] = last[lane], k
        last[lane] = k
    lanes["last"][list(last)] = list(last.values())
    links = np.zeros(held.shape, LINK)
    links["lane"], links["prev"], links["next"] = held, before, after
    return links


def _suits(instance: Instance, events: Events) -> Bools:
    records: list[Room | Anesthesiologist] = [*instance.day.rooms, *instance.day.anesthesiologists]
    suits = np.zeros((len(events.kinds), len(instance.lanes)), bool)
    for row, kind in zip(suits, events.kinds, strict=True):
        row[: len(records)] = list(map(kind.suits, records))
    return suits


def _usage(instance: Instance, layout: Layout, days: Days) -> tuple[Floats, Floats]:
    """Each lane's overtime and idle time. Whoever directs has no idle time."""
    lanes, (room, person, supervisor), first = instance.lanes, layout.teams, len(instance.rooms)
    counts = instance.at_work(np.append(room, first + person))
    overtime = np.maximum(days.last_end - lanes.end, 0) * lanes.timed
    idle = (lanes.end - lanes.start + overtime - days.busy) * counts
    surgeons = instance.spans["surgeon"]
    idle[:, surgeons] = (days.last_end - days.busy)[:, surgeons]
    idle[:, first + supervisor[supervisor >= 0]] = 0
    return overtime.T, idle.T


def _urgent(instance: Instance, board: Board, days: Days) -> UrgentCases:
    at = np.nonzero(days.urgent_lanes[..., 0] >= 0)
    room, person, physician = days.urgent_lanes[at].T
    called, start, first = days.called[at], days.urgent_begins[at], len(instance.rooms)
    supervisor = np.where((physician < 0) | (physician == person), -1, physician - first)
    times = called, called + board.within[at[1]], start, start + days.minutes[at]
    return UrgentCases(at[0], *times, room, person - first, supervisor)
