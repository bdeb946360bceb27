"""Pick one date's cases."""

from collections import Counter
from datetime import date

from orasp.files.meaning.dates import DATE_REMEDY, readings
from orasp.files.meaning.extract import MAX_PROBLEMS, Extract
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.remarks import Routine
from orasp.files.meaning.rows.case_rows import leaving_out
from orasp.files.meaning.rows.columns import DateOrderUnknown, Dates
from orasp.model.errors import InputError, Origin, Problem, refuse


class DateNeeded(InputError):
    """The files cover several dates. `dates` says how many rows each has."""

    dates: dict[date, int]


def date_needed(label: str, message: str, counts: Counter[date]) -> DateNeeded:
    example = min(counts, default=date(2026, 1, 31))
    remedy = f"Choose the date to plan (--date {example})."
    error = DateNeeded([Problem(message, remedy, Origin(label), "date")])
    error.dates = dict(sorted(counts.items()))
    return error


def chosen_dates(choices: ImportChoices, orders: list[int]) -> set[date]:
    """What the user's date can mean, if it is written as the file's are."""
    if choices.date is None:
        return set()
    found = readings(str(choices.date).strip())
    if found == (None, None):
        raise InputError([Problem(f"The date '{choices.date}' cannot be read.", DATE_REMEDY)])
    return {day for day in [found[k] for k in orders] if day} or {day for day in found if day}


def one_date(table: Extract, choices: ImportChoices) -> tuple[Extract, set[date]]:
    """The rows of the date to plan, and what that date can be: nothing, or up to two readings."""
    dates = Dates(table, choices)
    wanted = chosen_dates(choices, dates.orders)
    if not any(dates.texts):
        return table, wanted
    if (dated := _without_undated(table, dates, choices)) is not table:
        table, dates = dated, Dates(dated, choices)
    own = [{day for day in dates.read(order) if day} for order in dates.orders]
    if len(own[0]) == 1 and (not wanted or wanted & set.union(*own)):
        return table, wanted & set.union(*own) or set.union(*own)
    days = dates.certain() if len(own[0]) > 1 else dates.read(dates.orders[0])
    counts = Counter(day for day in days if day)
    span = (
        f"{len(counts):,} dates, from {min(counts)} to {max(counts)}"
        if len(counts) > 1
        else min(counts)
    )
    if not wanted & set(counts):
        absent = f"No row is on {choices.date}. " if wanted else ""
        raise date_needed(table.label, f"{absent}The rows are on {span}.", counts)
    day = min(wanted & set(counts))
    kept = table.keeping([k for k, other in enumerate(days) if other in (day, None)])
    note = Routine(f"took the {len(kept.rows):,} rows of {day:%A %d %B %Y}, of {len(days):,}.")
    return kept.noting(note, date=[day.isoformat()] * len(kept.rows)), {day}


def _without_undated(table: Extract, dates: Dates, choices: ImportChoices) -> Extract:
    """Among several dates, a row without one is left out. With a single date, a blank is that."""
    days = dates.read(dates.orders[0])
    undated = [k for k, day in enumerate(days) if day is None]
    if len(set(days) - {None}) < 2:
        refuse(
            Problem(f"'{dates.texts[k][:60]}' is not a date.", DATE_REMEDY, table.origin(k), "date")
            for k in [k for k in undated if dates.texts[k]][:MAX_PROBLEMS]
        )
        return table
    if not (gone := [k for k in undated if table.origin(k) not in choices.kept_rows]):
        return table
    rows = ", ".join(str(table.rows[k]) for k in gone[:10]) + " and more" * (len(gone) > 10)
    table = table.noting(f"left out, since the date is blank or cannot be read: row {rows}.")
    return leaving_out(table, dict.fromkeys(gone, "Its date is blank or cannot be read"))


def only_day(days: set[date], label: str) -> date | None:
    """The date to plan, if there is one. Raises `DateOrderUnknown` if it reads two ways."""
    if len(days) > 1:
        message = f"The date could be {' or '.join(f'{day:%d %B %Y}' for day in sorted(days))}."
        remedy = "Say whether the day or the month comes first (--date-order)."
        raise DateOrderUnknown([Problem(message, remedy, Origin(label))])
    return min(days, default=None)
