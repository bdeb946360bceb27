"""A day's urgent cases and cancellations, as its log gives them."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial

from orasp.durations.fitting import Fit
from orasp.durations.unplanned import WEEKDAYS, described
from orasp.files.meaning.remarks import Routine
from orasp.model.day import Day, unchecked
from orasp.model.urgent import usual_urgent


def with_unplanned(day: Day, fit: Fit | None, stated: Collection[str] = ()) -> Day:
    """The day with what the log says and it does not, if its option `unplanned` asks for that.

    `stated` names the options that were given, so that a given 0 wins too.
    """
    if day.options.unplanned != "log" or not day.rooms:
        return day
    options, urgent, taken, lacking = day.options, day.urgent, [], []
    if not (day.stated_urgent or "urgent_per_day" in stated):
        usual, weekday = usual_urgent(1, day.rooms)[0], day.date.weekday() if day.date else None
        hours = usual.since, usual.until
        urgent = fit.unplanned.urgent(weekday, hours, partial(_counted_as, day)) if fit else ()
        if urgent:
            when = "usual day" if weekday is None else WEEKDAYS[weekday]
            taken.append(f"{described(urgent)}, on a {when}")
        else:
            lacking.append("urgent cases")
    if not (options.cancel_chance or "cancel_chance" in stated):
        if fit and (chance := fit.unplanned.cancel_chance):
            options = replace(options, cancel_chance=chance)
            taken.append(f"a {chance:.1%} chance that a case is cancelled")
        else:
            lacking.append("cancellations")
    notes: list[str] = [Routine(f"Taken from the case log: {'; '.join(taken)}.")] * bool(taken)
    if lacking:
        why = "The case log gives no rate of" if fit else "There is no case log to give"
        note = f"{why} {' or '.join(lacking)}, so none are expected."
        notes.append(Routine(note) if taken else note)
    return unchecked(day, urgent=urgent, options=options, warnings=(*day.warnings, *notes))


def _counted_as(day: Day, specialty: str) -> str:
    """The first specialty on the list that has the same rooms and people, or else blank for any.

    So a rare urgent case opens no room of its own, and rooms that were only assumed bar none.
    """

    def cover(name: str) -> list[bool]:
        return [r.covers(name) for r in day.rooms] + [p.covers(name) for p in day.anesthesiologists]

    takers = [
        room.covers(specialty) for room in day.rooms if room.available and room.urgent != "no"
    ]
    if not specialty or "rooms" in day.assumed or all(takers) or not any(takers):
        return ""
    listed = dict.fromkeys(case.specialty for case in day.cases)
    return next((name for name in listed if cover(name) == cover(specialty)), "")
