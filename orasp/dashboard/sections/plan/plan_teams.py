"""Who directs whom under a plan."""

import pandas as pd

from orasp.model.clock import clock
from orasp.model.duties import duties, rooms_of, zone_of
from orasp.model.held_time import shown_rows
from orasp.model.plan import Booking
from orasp.model.words import listed, percent
from orasp.studies.late_and_free import mean_ends
from orasp.studies.solved import Simulated


def table(shown: Simulated) -> pd.DataFrame:
    """A row for each person who directs or works alone, less columns that are all blank."""
    day, ends = shown.day, mean_ends(shown.day, shown.plan, shown.evaluation())
    met = {
        row.physician: f"{clock(row.time)}, {listed(row.rooms)} ({percent(row.chance)})"
        for row in shown.clashes.moments
    }
    firsts = {booking.room: booking for booking in reversed(shown_rows(shown.plan))}
    rows = []
    for duty in duties(day, shown.plan):
        if duty.directs or duty.works_alone:
            rows.append(
                {
                    "Who": duty.name + " (called in)" * duty.person.on_call,
                    "Zone": zone_of(day, duty),
                    "Directs": ", ".join(_room(own, firsts) for own in duty.directs.values()),
                    "In person in": ", ".join(rooms_of(duty.in_room)),
                    "First start": clock(min(booking.start for booking in duty.work)),
                    "Expected finish": clock(max(ends[b.case_id] for b in duty.work)),
                    "Likeliest clash": met.get(duty.name, ""),
                }
            )
    frame = pd.DataFrame(rows)
    return frame.loc[:, frame.ne("").any()]


def _room(bookings: tuple[Booking, ...], firsts: dict[str, Booking]) -> str:
    """With the time at which it is taken over, unless that is its first case."""
    first = bookings[0]
    since = f" from {clock(first.start)}" * (firsts[first.room] != first)
    people = dict.fromkeys(booking.anesthesiologist for booking in bookings)
    return f"{first.room}{since} ({', then '.join(people)})"
