"""Editing a plan, and saying in words how two plans differ."""

from dataclasses import replace
from itertools import pairwise

from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.duties import rooms_of
from orasp.model.plan import Booking, Plan
from orasp.model.supervising import OVERLAP_MINUTES, overloads
from orasp.model.words import counted, listed


def rebooked(plan: Plan, booking: Booking) -> Plan:
    """The plan with one booking replaced. It takes its place in the sequence by its start."""
    others = [other for other in plan.bookings if other.case_id != booking.case_id]
    traits = next((old.traits for old in plan.bookings if old.case_id == booking.case_id), None)
    ordered = sorted([*others, replace(booking, traits=traits)], key=lambda other: other.start)
    return plan if booking in plan.bookings else Plan(tuple(ordered))


def changes(day: Day, old: Plan, new: Plan) -> tuple[str, ...]:
    """A sentence for each case that is new, gone or changed, and for each room or call that is.

    Cases that only pass from one supervisor to another share a sentence.
    """
    before, lines = {booking.case_id: booking for booking in old.bookings}, []
    passed: dict[tuple[str, str], list[Booking]] = {}
    for booking in new.bookings:
        was = before.pop(booking.case_id, None)
        if was is None:
            where = f"{booking.room} at {clock(booking.start)}"
            where += f" with {booking.anesthesiologist}" if booking.anesthesiologist else ""
            where += f", directed by {booking.supervisor}" if booking.supervisor else ""
            lines.append(f"{booking.case_id} is added: {where}.")
        elif was == booking or day.case_by_id[booking.case_id].is_fixed_in_the_past:
            continue
        elif was.supervisor and replace(was, supervisor=booking.supervisor) == booking:
            passed.setdefault((was.supervisor, booking.supervisor), []).append(booking)
        else:
            lines.append(f"{booking.case_id} {listed(_differences(was, booking))}.")
    lines += [f"{name} is taken off the plan." for name in before]
    handovers = (_handover(*pair, bookings) for pair, bookings in passed.items())
    return (*_lane_changes(day, old, new), *handovers, *lines)


def _handover(giver: str, taker: str, bookings: list[Booking]) -> str:
    rooms = []
    for room in rooms_of(bookings):
        own = [booking for booking in bookings if booking.room == room]
        rooms.append(f"{room} ({counted(len(own), 'case')} from {clock(own[0].start)})")
    return f"{taker or 'Nobody'} directs {listed(rooms)} instead of {giver}."


def _differences(was: Booking, now: Booking) -> list[str]:
    person, before = (booking.anesthesiologist or "nobody" for booking in (now, was))
    instead = f" instead of {was.supervisor}" * bool(was.supervisor)
    directed = (
        f"is directed by {now.supervisor}{instead}" if now.supervisor else "has no supervisor"
    )
    phrases = {
        f"moves from {was.room} to {now.room}": was.room != now.room,
        f"starts at {clock(now.start)} instead of {clock(was.start)}": was.start != now.start,
        f"is with {person} instead of {before}": before != person,
        directed: was.supervisor != now.supervisor,
    }
    return [phrase for phrase, holds in phrases.items() if holds]


def _lane_changes(day: Day, old: Plan, new: Plan) -> list[str]:
    rooms = [{booking.room for booking in plan.bookings} for plan in (old, new)]
    on_call = {name for name, person in day.anesthesiologist_by_id.items() if person.on_call}
    calls = [
        on_call & {name for b in plan.bookings for name in (b.anesthesiologist, b.supervisor)}
        for plan in (old, new)
    ]
    sentences = {
        "Open {}.": rooms[1] - rooms[0],
        "No case is left in {}.": rooms[0] - rooms[1],
        "Call in {}.": calls[1] - calls[0],
        "No case is left for {}.": calls[0] - calls[1],
    }
    return [text.format(", ".join(sorted(names))) for text, names in sentences.items() if names]


def double_bookings(day: Day, plan: Plan) -> list[tuple[str, str, str]]:
    """Two cases that need one room, person, surgeon or only unit at once, and a sentence on it.

    So do cases that are too many for their supervisor. They break no rule: the later case waits.
    """
    found = []
    for kind in ("room", "anesthesiologist", "surgeon", "equipment"):
        lanes: dict[str, list[Booking]] = {}
        for booking in plan.bookings:
            case = day.case_by_id[booking.case_id]
            single = (k.equipment_id for k in day.equipment if k.units == 1)
            shared = {"surgeon": case.surgeons, "equipment": set(single) & set(case.equipment)}
            for name in filter(None, shared[kind] if kind in shared else [getattr(booking, kind)]):
                lanes.setdefault(name, []).append(booking)
        for name, lane in lanes.items():
            for first, second in pairwise(lane):
                overlap = first.start + day.case_by_id[first.case_id].mean_min - second.start
                if overlap > OVERLAP_MINUTES:
                    text = f"{name} is double-booked: {second.case_id} is due at "
                    text += f"{clock(second.start)}, {overlap:.0f} minutes before "
                    text += f"{first.case_id} usually ends."
                    found.append((first.case_id, second.case_id, text))
    return [*found, *overloads(day, plan)]
