"""A day's urgent cases and cancellations, as its log gives them."""

from collections.abc import Collection
from dataclasses import replace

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
        urgent = fit.unplanned.urgent(weekday, (usual.since, usual.until)) if fit else ()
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
