"""Where a plan asks for a room, a person or a unit in more places than they can be."""

from collections.abc import Iterator, Sequence

from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.plan import Booking, Plan
from orasp.model.records import Anesthesiologist
from orasp.model.words import counted, first_few

OVERLAP_MINUTES = 5  # a smaller overlap of two mean durations is no double booking


def double_bookings(day: Day, plan: Plan) -> list[tuple[str, ...]]:
    """Cases that need one room, person, surgeon or unit at once, followed by a sentence on it.

    So do cases that are too many for their supervisor. They break no rule: the later case waits.
    """
    units = {kind.equipment_id: kind.units for kind in day.equipment if kind.units}
    found: list[tuple[str, ...]] = []
    for kind in ("room", "anesthesiologist", "surgeon", "equipment"):
        lanes: dict[str, list[Booking]] = {}
        for booking in plan.bookings:
            case = day.case_by_id[booking.case_id]
            shared = {"surgeon": case.surgeons, "equipment": sorted(units.keys() & case.equipment)}
            for name in filter(None, shared[kind] if kind in shared else [getattr(booking, kind)]):
                lanes.setdefault(name, []).append(booking)
        for name, lane in lanes.items():
            flip = day.surgeon_by_id[name].overlap_min if kind == "surgeon" else None
            found += _overlaps(
                day, name, lane, units[name] if kind == "equipment" else 1, flip or 0
            )
    return [*found, *_overloads(day, plan)]


def _overlaps(
    day: Day, name: str, lane: list[Booking], units: int, flip: float
) -> Iterator[tuple[str, ...]]:
    """For each case that finds no unit free: all the earlier cases that still run, and itself.

    A case in another room may run on for `flip` minutes.
    """
    ends: dict[str, float] = {}
    rooms = {booking.case_id: booking.room for booking in lane}
    for due in lane:
        limit = due.start + OVERLAP_MINUTES
        running = [k for k, end in ends.items() if end > limit + flip * (rooms[k] != due.room)]
        ends[due.case_id] = due.start + day.case_by_id[due.case_id].mean_min
        if len(running) < units:
            continue
        awaited = sorted(running, key=ends.__getitem__)[-units]
        others = [case_id for case_id in running if case_id != awaited]
        text = (
            f"{name} is double-booked: {due.case_id} is due at {clock(due.start)}, "
            f"{ends[awaited] - due.start:.0f} minutes before {awaited} usually ends."
        )
        if flip and rooms[awaited] != due.room:
            text += f" They may overlap by {flip:g}."
        text += f" It also overlaps {first_few(others)}." * bool(others)
        yield *running, due.case_id, text + f" There are {units} units." * (units > 1)


def _overloads(day: Day, plan: Plan) -> Iterator[tuple[str, str, str]]:
    """A running case, one that must wait because of their physician, and a sentence on it."""
    for name in dict.fromkeys(booking.supervisor for booking in plan.bookings):
        if physician := day.anesthesiologist_by_id.get(name):
            own = [b for b in plan.bookings if name in (b.supervisor, b.anesthesiologist)]
            yield from overloads_of(day, physician, own)


def overloads_of(
    day: Day, physician: Anesthesiologist, own: Sequence[Booking]
) -> Iterator[tuple[str, str, str]]:
    name, limit = physician.anesthesiologist_id, physician.max_rooms
    if any(day.anesthesiologist_by_id[b.anesthesiologist].role == "resident" for b in own):
        limit = min(limit, day.options.resident_limit)
    for k, due in enumerate(own):
        running = [
            b
            for b in own[:k]
            if b.start + day.case_by_id[b.case_id].mean_min > due.start + OVERLAP_MINUTES
        ]
        when = f"when {due.case_id} is due at {clock(due.start)}"
        rooms = {b.room for b in running} - {due.room}
        if mixed := [b for b in running if b.supervisor != due.supervisor]:
            doing = "directing" if mixed[0].supervisor else "in the room for"
            text = f"{name} is still {doing} {mixed[0].case_id} {when}, "
            yield mixed[0].case_id, due.case_id, text + "and cannot direct while in a case."
        elif due.supervisor and len(rooms) >= limit > 0:
            text = f"{name} may direct {counted(limit, 'room')} at once, and has {len(rooms)} "
            yield running[-1].case_id, due.case_id, text + f"running {when}."
