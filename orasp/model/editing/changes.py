"""How two plans differ, in words."""

from dataclasses import replace

from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.duties import rooms_of
from orasp.model.plan import POST, Booking, Plan
from orasp.model.words import counted, listed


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
    lines += [
        f"{row.anesthesiologist} has the post {row.case_id.removeprefix(POST)}."
        for row in new.posts
        if row not in old.posts
    ]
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
    rooms = [{booking.room for booking in plan.rows} for plan in (old, new)]
    held = [{hold.room for hold in plan.holds} for plan in (old, new)]
    on_call = {name for name, person in day.anesthesiologist_by_id.items() if person.on_call}
    calls = [
        on_call & {name for b in plan.all_rows for name in (b.anesthesiologist, b.supervisor)}
        for plan in (old, new)
    ]
    sentences = {
        "Open {}.": rooms[1] - rooms[0],
        "No case is left in {}.": rooms[0] - rooms[1],
        "Hold time for urgent cases in {}.": held[1] - held[0],
        "No time is held any longer in {}.": held[0] - held[1],
        "Call in {}.": calls[1] - calls[0],
        "No case is left for {}.": calls[0] - calls[1],
    }
    return [text.format(", ".join(sorted(names))) for text, names in sentences.items() if names]
