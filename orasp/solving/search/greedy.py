"""A first plan, by list scheduling."""

import numpy as np

from orasp.model.arrays import Floats
from orasp.model.instance import Instance, Layout
from orasp.model.plan import Plan


def greedy_plan(instance: Instance) -> Plan:
    """A feasible plan at once, for when nothing else has one."""
    layout = greedy_layout(instance, instance.mean, np.random.default_rng(0))
    return instance.plan(instance.on_step(layout))


def greedy_layout(
    instance: Instance, lengths: Floats, rng: np.random.Generator, old: Layout | None = None
) -> Layout:
    """Give each case in turn the room and person that add the least cost.

    Cases of an `old` plan, where -1 marks what is gone, go first and keep what they still may.
    """
    rooms, staff, count = instance.rooms, instance.staff, instance.num_cases
    room_free, person_free = rooms.start.copy(), staff.start.copy()
    room_fee, person_fee = (r.standing_cost * r.optional for r in (rooms, staff))
    needs, needed_free = instance.needs, instance.needs.start.copy()
    room, person, start = np.zeros(count, int), np.zeros(count, int), np.zeros(count)
    partner = np.full(len(rooms), -1)
    order = _turns(instance, lengths, rng) if old is None else old.order
    for case in order:
        places, people = np.flatnonzero(rooms.allowed[case]), np.flatnonzero(staff.allowed[case])
        ready = max([instance.earliest[case], *needed_free[needs.needed[case]]])
        begin = np.maximum(np.maximum(room_free[places], ready)[:, None], person_free[people])
        end = begin + lengths[case]
        cost = room_fee[places, None] + person_fee[people]
        cost += rooms.overtime_rate[places, None] * np.maximum(end - rooms.end[places, None], 0)
        cost += staff.overtime_rate[people] * np.maximum(end - staff.end[people], 0)
        cost += 2 * begin - room_free[places, None] - person_free[people]  # minutes left unused
        cost += 30 * (partner[places, None] != people)
        if old is not None:
            cost -= 1e9 * ((places[:, None] == old.room[case]) * 1.0 + (people == old.person[case]))
        first = np.maximum(rooms.start[places, None], staff.start[people])
        last = np.minimum(rooms.end[places, None], instance.latest[case])
        cost[np.maximum(first, instance.earliest[case]) > last] = np.inf
        r, p = np.unravel_index(np.argmin(cost), cost.shape)
        room[case], person[case], start[case] = places[r], people[p], begin[r, p]
        room_free[places[r]] = end[r, p] + rooms.turnover[places[r]]
        person_free[people[p]] = end[r, p]
        room_fee[places[r]], person_fee[people[p]], partner[places[r]] = 0, 0, people[p]
        needed_free = np.where(needs.needed[case], end[r, p] + needs.turnover, needed_free)
    return Layout(order, room, person, start)


def _turns(instance: Instance, lengths: Floats, rng: np.random.Generator) -> np.ndarray:
    """Cases with a deadline first; then long lists before short ones, each surgeon's together."""
    lists = instance.lists
    load = np.bincount(lists, lengths) * rng.uniform(0.7, 1.3, lists.max() + 1)
    return np.lexsort((instance.earliest, -load[lists], instance.latest))


def old_layout(instance: Instance, plan: Plan) -> Layout:
    """A plan for another version of the day, by index, with -1 for all that it lacks."""
    day = instance.day
    rooms, people = (
        {name: k for k, name in enumerate(ids)}
        for ids in (day.room_by_id, day.anesthesiologist_by_id)
    )
    booked = {booking.case_id: (k, booking) for k, booking in enumerate(plan.bookings)}
    rows = [
        (len(booked), -1, -1, -1)
        if (found := booked.get(name)) is None
        else (
            found[0],
            rooms.get(found[1].room, -1),
            people.get(found[1].anesthesiologist, -1),
            found[1].start,
        )
        for name in day.case_by_id
    ]
    place, room, person, start = np.array(rows).T
    homeless = (room < 0) | (person < 0)
    return Layout(np.lexsort((place, homeless)), room, person, start.astype(float))


def repaired(instance: Instance, old: Layout) -> Layout:
    """The old plan made feasible, by placing only the cases that need it."""
    layout = greedy_layout(instance, instance.mean, np.random.default_rng(0), old)
    first, last = instance.start_window(layout)
    stays = (layout.room == old.room) & (first <= old.start) & (old.start <= last)
    return layout._replace(start=np.where(stays, old.start, instance.on_step(layout).start))
