"""A first plan by list scheduling, and the repair of an old plan that no longer fits its day."""

import heapq

import numpy as np

from orasp.model.arrays import Bools, Floats, Ints
from orasp.model.arrays.direction import with_supervisors
from orasp.model.arrays.instance import Instance, Layout
from orasp.model.arrays.lanes import Teams
from orasp.model.order import circle, in_order, must_precede, rank, workable_rooms
from orasp.model.plan import Plan

LATE_MINUTES = 120
DIRECTING_MINUTES = 200
OVERSTAY_MINUTES = 100_000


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
    order = _turns(instance, lengths, rng) if old is None else old.order
    layout = _directed(
        instance, _placed(instance, lengths, order, instance.rooms.allowed, old), old
    )
    if (teams := instance.teams) and (
        teams.is_directed[layout.person] & (layout.supervisors < 0)
    ).any():
        rooms = _in_covered_zones(instance, teams)
        layout = _directed(instance, _placed(instance, lengths, order, rooms, old), old)
    return layout


def _directed(instance: Instance, layout: Layout, old: Layout | None) -> Layout:
    if old is not None and instance.teams:  # the starts to keep tell best who is busy when
        layout = layout._replace(start=np.where(layout.room == old.room, old.start, layout.start))
    return with_supervisors(instance, layout, None if old is None else old.supervisor)


def _placed(
    instance: Instance, lengths: Floats, order: Ints, rooms: Bools, old: Layout | None
) -> Layout:
    if not instance.has_order_rules:
        return _Filling(instance, lengths, rooms, old).layout(order)
    cases, names = instance.day.cases, np.array(list(instance.day.room_by_id))
    order = np.array(in_order(order.tolist(), must_precede(cases, [c.pin_room for c in cases])))
    layout = _Filling(instance, lengths, rooms, old).layout(order)
    if circle(must_precede(cases, names[layout.room].tolist())):
        layout = _Filling(instance, lengths, _workable(instance, rooms), old).layout(order)
    pairs = must_precede(cases, names[layout.room].tolist())
    return layout._replace(order=np.array(in_order(order.tolist(), pairs)))


def _in_covered_zones(instance: Instance, teams: Teams) -> Bools:
    """`[case, room]`: where somebody can do a case alone, or a physician is kept for it."""
    rooms, staff = instance.rooms.allowed.copy(), instance.staff
    is_kept = teams.kept_for[:, None] == teams.zone
    for case in np.flatnonzero(~teams.has_begun):
        alone = staff.allowed[case] & ~teams.is_directed
        able = alone[:, None] | (is_kept & teams.may_direct[case, :, None])
        rooms[case] &= (able & (staff.start[:, None] <= instance.room_window[1][case])).any(axis=0)
    return rooms


def _workable(instance: Instance, allowed: Bools) -> Bools:
    """`[case, room]`: choices of which none makes the order impossible."""
    names, staff = np.array(list(instance.day.room_by_id)), instance.staff
    first, last = instance.room_window
    arrives = np.array([instance.arrivals(k)[own].min() for k, own in enumerate(staff.allowed)])
    usable = allowed & (np.maximum(first, arrives[:, None]) <= last)
    rooms = workable_rooms(instance.day.cases, [names[row].tolist() for row in usable])
    chosen = np.array(rooms or [""] * len(usable))[:, None]
    return usable & ((chosen == "") | (chosen == names))


class _Filling:
    """When each lane is next free, as cases are placed one by one."""

    def __init__(
        self, instance: Instance, lengths: Floats, rooms: Bools, old: Layout | None
    ) -> None:
        self.instance, self.lengths, self.allowed, self.old = instance, lengths, rooms, old
        self.room_free, self.person_free = instance.rooms.start.copy(), instance.staff.start.copy()
        self.room_fee, self.person_fee = (
            r.standing_cost * r.optional for r in (instance.rooms, instance.staff)
        )
        self.units_free = [[0.0] * max(units, 1) for units in instance.needs.units]
        self.must_leave = instance.must_leave
        self.partner = np.full(len(instance.rooms), -1)
        self.last_room = np.full(len(instance.needs), -1)

    def layout(self, order: Ints) -> Layout:
        placed = np.zeros((3, len(order)))
        for case in order:
            placed[:, case] = self._place(case)
        return Layout(order, placed[0].astype(int), placed[1].astype(int), placed[2])

    def _place(self, case: int) -> tuple[int, int, float]:
        rooms, needs = self.instance.rooms, self.instance.needs
        lanes = needs.needed[case].nonzero()[0]
        ready = max((self.units_free[lane][0] for lane in lanes), default=0)
        room, person = self._kept(case) or self._cheapest(case, lanes, ready)
        opens = self.instance.room_window[0][case, room]
        begin = max(ready, opens, self.room_free[room], self.person_free[person])
        end = begin + self.lengths[case]
        self.room_free[room], self.person_free[person] = end + rooms.turnover[room], end
        self.room_fee[room], self.person_fee[person], self.partner[room] = 0, 0, person
        for lane in lanes:
            self.last_room[lane] = room
            heapq.heapreplace(self.units_free[lane], end + needs.turnover[lane])
        return room, person, begin

    def _kept(self, case: int) -> tuple[int, int] | None:
        """The old room and person, if the case may have both."""
        if self.old is None:
            return None
        room, person, instance = self.old.room[case], self.old.person[case], self.instance
        if min(room, person) < 0:
            return None
        first, last = (window[case, room] for window in instance.room_window)
        is_allowed = self.allowed[case, room] and instance.staff.allowed[case, person]
        in_time = max(first, instance.arrivals(case)[person]) <= last
        return (room, person) if is_allowed and in_time else None

    def _cheapest(self, case: int, lanes: Ints, ready: float) -> tuple[int, int]:
        staff, needs = self.instance.staff, self.instance.needs
        places, people = np.flatnonzero(self.allowed[case]), np.flatnonzero(staff.allowed[case])
        opens = np.maximum(self.instance.room_window[0][case, places], ready)
        begin = np.maximum(
            np.maximum(self.room_free[places], opens)[:, None], self.person_free[people]
        )
        cost = self._costs(case, places[:, None], people, begin)
        for lane in lanes[self.last_room[lanes] >= 0]:
            cost += needs.move_cost[lane] * (places[:, None] != self.last_room[lane])
        r, p = np.unravel_index(np.argmin(cost), cost.shape)
        return places[r], people[p]

    def _costs(self, case: int, places: Ints, people: Ints, begin: Floats) -> Floats:
        rooms, staff, end = self.instance.rooms, self.instance.staff, begin + self.lengths[case]
        cost = self.room_fee[places] + self.person_fee[people]
        cost += rooms.overtime_rate[places] * np.maximum(end - rooms.end[places], 0)
        cost += staff.overtime_rate[people] * np.maximum(end - staff.end[people], 0)
        cost += OVERSTAY_MINUTES * (self.must_leave[people] & (end > staff.end[people]))
        cost += 2 * begin - self.room_free[places] - self.person_free[people]  # minutes left unused
        cost += 30 * (self.partner[places] != people)
        if self.instance.teams:  # physicians are left free to direct
            cost += DIRECTING_MINUTES * self.instance.teams.limit[people].astype(bool)
        if self.old is not None:
            cost -= 1e9 * (
                (places == self.old.room[case]) * 1.0 + (people == self.old.person[case])
            )
        first, last = (window[case, places] for window in self.instance.room_window)
        cost[np.maximum(first, self.instance.arrivals(case)[people]) > last] = np.inf
        return cost


def _turns(instance: Instance, lengths: Floats, rng: np.random.Generator) -> np.ndarray:
    """Cases with a deadline first; then long lists before short ones, each surgeon's together.

    Lists that cannot begin in the morning wait for the others.
    """
    lists, opens = instance.lists, instance.earliest
    load = np.bincount(lists, lengths) * rng.uniform(0.7, 1.3, lists.max() + 1)
    if instance.has_blocks:
        opens = np.where(instance.rooms.allowed, instance.room_window[0], np.inf).min(axis=1)
    begins = np.full(len(load), np.inf)
    np.minimum.at(begins, lists, opens)
    is_late = begins > max(begins.min(), instance.rooms.start.min()) + LATE_MINUTES
    ranks = np.array([rank(case) for case in instance.day.cases])
    return np.lexsort((opens, -load[lists], is_late[lists], ranks, instance.latest))


def old_layout(instance: Instance, plan: Plan) -> Layout:
    """A plan for another version of the day, by index, with -1 for all that it lacks."""
    day = instance.day
    rooms, people = (
        {name: k for k, name in enumerate(ids)}
        for ids in (day.room_by_id, day.anesthesiologist_by_id)
    )
    booked = {booking.case_id: (k, booking) for k, booking in enumerate(plan.bookings)}
    rows = [
        (len(booked), -1, -1, -1, -1)
        if (found := booked.get(name)) is None
        else (
            found[0],
            rooms.get(found[1].room, -1),
            people.get(found[1].anesthesiologist, -1),
            found[1].start,
            people.get(found[1].supervisor, -1),
        )
        for name in day.case_by_id
    ]
    place, room, person, start, supervisor = np.array(rows).T
    person = np.where(instance.stand_ins >= 0, instance.stand_ins, person)
    homeless = (room < 0) | (person < 0)
    return Layout(np.lexsort((place, homeless)), room, person, start.astype(float), supervisor)


def repaired(instance: Instance, old: Layout) -> Layout:
    """The old plan made feasible, by placing only the cases that need it."""
    layout = greedy_layout(instance, instance.mean, np.random.default_rng(0), old)
    kept = np.where(layout.room == old.room, old.start, layout.start)
    first, last = instance.start_window(layout._replace(start=kept))
    stays = (layout.room == old.room) & (first <= old.start) & (old.start <= last)
    return layout._replace(start=np.where(stays, old.start, instance.on_step(layout).start))
