"""Work that stands in for urgent cases, so that a search leaves room for them."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from orasp.model.day import Day
from orasp.model.holds import held_rooms, numbered, whole_rooms, with_needed_holds
from orasp.model.plan import HELD, Booking, Plan, is_hold
from orasp.model.records import Block, Case, Room, Urgent

ROOM_SHARE = 0.85  # of its hours, which a stand-in for a whole room fills
ANY = "\0urgent"  # the specialty of a stand-in that may use any room and person


class Amount(NamedTuple):
    """How many cases' time to hold at the ends of lists, and how many whole rooms."""

    slots: int = 0
    rooms: int = 0

    @property
    def hold(self) -> str:
        """The option that it is a choice of."""
        return "rooms" if self.rooms else "time" if self.slots else "none"


def needs_holds(day: Day) -> bool:
    """Whether the search must be given another day than this one."""
    return day.expects_unplanned or bool(held_rooms(day))


def amounts(day: Day) -> list[Amount]:
    """Time for half or all of the expected cases, and rooms for half or all of their hours."""
    kinds = day.expected_urgent
    cases = sum(kind.per_day for kind in kinds)
    rooms = sum(k.per_day * k.mean_min / (ROOM_SHARE * (k.until - k.since)) for k in kinds)
    slots = [Amount(slots=max(round(share * cases), 1)) for share in (0.5, 1)]
    whole = [Amount(rooms=max(round(share * rooms), 1)) for share in (0.5, 1)]
    return list(dict.fromkeys([*slots, *whole])) if kinds else []


def amount_in(day: Day, plan: Plan) -> Amount:
    """What a plan holds beyond the department's own rooms, as far as cases may still come."""
    fixed, whole = {room.room_id for room in held_rooms(day)}, set(whole_rooms(day, plan))
    slots = sum(hold.room not in whole | fixed for hold in plan.holds)
    to_come = math.ceil(sum(kind.per_day for kind in day.expected_urgent))
    return Amount(min(slots, to_come), min(len(whole - fixed), to_come))


def with_stand_ins(day: Day, amount: Amount) -> Day:
    """The day without events, and with a case for each hold. Raises `InputError` if none fits."""
    now = day.earliest_open_start
    kinds = day.expected_urgent
    stand_ins = [
        _for_room(_over(room), now, room.room_id) for room in held_rooms(day) if now < room.closes
    ]
    stand_ins += [_for_room(kind, now) for kind in _shared_out(kinds, amount.rooms)]
    stand_ins += map(_for_slot, _shared_out(kinds, amount.slots))
    stand_ins = [replace(case, case_id=f"{HELD}{k}") for k, case in enumerate(stand_ins, start=1)]
    cases = (replace(case, cancel_chance=None) for case in day.cases)
    options = replace(day.options, urgent_per_day=0, cancel_chance=0, ambiguity=day.ambiguity)
    people = (
        replace(p, specialties=(*p.specialties, ANY)) if p.specialties and stand_ins else p
        for p in day.anesthesiologists
    )
    rooms = (_with_cover(day, room) if stand_ins else room for room in day.rooms)
    return replace(
        day,
        cases=(*cases, *stand_ins),
        rooms=tuple(rooms),
        anesthesiologists=tuple(people),
        urgent=(),
        options=options,
    )


def as_cases(reserved: Day, plan: Plan, whole: Sequence[str]) -> Plan:
    """The plan with each hold as the booking of a stand-in like it, where there is one."""
    holds, bookings = list(plan.holds), list(plan.bookings)
    for case in (case for case in reserved.cases if is_hold(case.case_id)):
        if case.pin_room:
            like = [hold for hold in holds if hold.room == case.pin_room]
        else:
            like = [hold for hold in holds if (hold.room in whole) == (case.position != "last")]
        if like:
            holds.remove(like[0])
            bookings.append(replace(like[0], case_id=case.case_id))
    return Plan(tuple(bookings))


def as_holds(day: Day, plan: Plan) -> Plan:
    """A plan with stand-ins, as a plan of the day itself."""
    split = Plan.of(plan.bookings)
    holds = [hold for hold in split.holds if day.room_by_id[hold.room].urgent != "no"]
    holds = sorted((_after_the_list(day, split, hold) for hold in holds), key=lambda h: h.room)
    slot = 5 * round(max((kind.mean_min for kind in day.expected_urgent), default=0) / 5)
    for k in range(1, len(holds)):
        if holds[k].room == holds[k - 1].room:
            holds[k] = replace(holds[k], start=max(holds[k].start, holds[k - 1].start + slot))
    return with_needed_holds(day, replace(split, holds=numbered(holds)))


def _after_the_list(day: Day, plan: Plan, hold: Booking) -> Booking:
    """A stand-in waits at no cost, so its own start says nothing."""
    room, step = day.room_by_id[hold.room], day.options.start_step
    free = max(
        (
            b.start + day.case_by_id[b.case_id].mean_min + room.turnover_min * (b.room == hold.room)
            for b in plan.bookings
            if b.room == hold.room or b.anesthesiologist == hold.anesthesiologist
        ),
        default=0,
    )
    shift = day.anesthesiologist_by_id[hold.anesthesiologist].shift_start
    return replace(hold, start=max(step * math.ceil(free / step), room.opens, shift))


def _over(room: Room) -> Urgent:
    return Urgent(per_day=1, since=room.opens, until=room.closes)


def _shared_out(kinds: Sequence[Urgent], count: int) -> list[Urgent]:
    """So many of the kinds, in proportion to how often they come (Sainte-Laguë's method)."""
    claims = [(kind.per_day / (k + 0.5), kind) for kind in kinds for k in range(count)]
    return [kind for _, kind in sorted(claims, key=lambda claim: -claim[0])[:count]]


def _for_slot(kind: Urgent) -> Case:
    lengths = {"mean_min": kind.mean_min, "sd_min": kind.sd_min}
    return _stand_in(kind, position="last", earliest_start=kind.since, **lengths)


def _for_room(kind: Urgent, now: int, room: str = "") -> Case:
    start = max(kind.since, now)
    minutes = max(ROOM_SHARE * (kind.until - start), 1)
    return _stand_in(
        kind, position="first", earliest_start=start, mean_min=minutes, sd_min=0, pin_room=room
    )


def _stand_in(kind: Urgent, **fields: Any) -> Case:
    return Case(case_id=HELD, specialty=kind.specialty or ANY, waiting_cost=0, **fields)


def _with_cover(day: Day, room: Room) -> Room:
    """Urgent cases keep to no blocks. A room that takes none gets a cover that leaves them out."""
    if room.urgent == "no":
        known = tuple(dict.fromkeys(case.specialty for case in day.cases))
        return replace(room, specialties=room.specialties or known)
    block = Block(specialty=ANY, opens=room.opens, closes=room.closes, is_exception=True)
    cover = (*room.specialties, ANY) if room.specialties else ()
    return replace(room, specialties=cover, blocks=(*room.blocks, block) if room.blocks else ())
