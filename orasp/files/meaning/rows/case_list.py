"""A hospital's case list as rows of our cases table."""

import math
from dataclasses import replace
from functools import partial

from orasp.files.meaning import values
from orasp.files.meaning.cell_words import is_to_follow
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.headings.vocabulary import qualifier_of
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.rows.case_rows import (
    one_row_a_case,
    without_called_off,
    without_placeholders,
)
from orasp.files.meaning.rows.case_rules import with_rules, without_room_numbering
from orasp.files.meaning.rows.case_teams import with_teams
from orasp.files.meaning.rows.clocks import with_plain_clocks
from orasp.files.meaning.rows.columns import elapsed, minutes_per_unit, parsed, prefers_stamps
from orasp.files.meaning.tables import DURATION_COLUMNS
from orasp.model.clock import MINUTES_PER_DAY, clock
from orasp.model.proposals import TURNOVER
from orasp.model.words import counted, number_text


def in_minutes(table: Extract, choices: ImportChoices) -> Extract:
    """The table with its durations in plain minutes. What cannot be read is left as it is."""
    cells, warnings = dict(table.cells), list(table.warnings)
    for leader, columns in (("mean_min", DURATION_COLUMNS), ("actual_min", ("actual_min",))):
        scale, guesses = minutes_per_unit(table, leader, choices)
        warnings += guesses
        for column in (column for column in columns if column in cells):
            own = replace(choices, duration_unit="hours" if scale == 60 else "minutes")
            unit = (
                scale if column == leader or scale > 60 else minutes_per_unit(table, column, own)[0]
            )
            numbers = parsed(cells[column], partial(values.minutes, unit=unit))
            pairs = zip(cells[column], numbers, strict=True)
            cells[column] = [text if n is None else number_text(round(n, 6)) for text, n in pairs]
    return replace(table, cells=cells, warnings=tuple(warnings))


def as_cases(table: Extract, choices: ImportChoices) -> Extract:
    """One date's rows of a list, as the cases that go ahead."""
    table = with_teams(with_rules(without_called_off(table, choices)))
    table = one_row_a_case(without_placeholders(table), choices.kept_rows)
    table = _with_durations(in_minutes(with_plain_clocks(table), choices))
    return without_room_numbering(_with_followers(table))


def _with_followers(table: Extract) -> Extract:
    """A case that is "to follow" starts after the one before it in its room, and a turnover."""
    starts, followers = list(table.cells["start"]), 0
    free: dict[str, str] = {}
    lengths = parsed(table.cells["mean_min"], values.number)
    for k, (room, length) in enumerate(zip(table.column("room"), lengths, strict=True)):
        if is_to_follow(starts[k]):
            starts[k], followers = free.get(room, ""), followers + 1
        (start,) = parsed([starts[k]], values.time_of_day)
        free[room] = ""
        if start is not None and length and 0 < length < MINUTES_PER_DAY:
            free[room] = clock(5 * math.ceil((start + length + TURNOVER) / 5))
    if not followers:
        return table
    note = f"the start of {counted(followers, 'case')} marked 'to follow' is worked out from"
    return table.noting(f"{note} the case before, plus {TURNOVER} minutes.", start=starts)


def _with_durations(table: Extract) -> Extract:
    """Fill in durations that the list gives only as a start and an end, or only as they went."""
    means, warnings = list(table.column("mean_min")), list(table.warnings)
    sources = {
        "its start and end": _spans(table, "start", "end"),
        "how long it really took": table.column("actual_min"),
        "its real start and end": _spans(table, "actual_start", "actual_end"),
    }
    if "actual_start" in table.cells and qualifier_of(table.heading("end")) != "booked":
        del sources["its start and end"]  # they may be those of the cutting
    if prefers_stamps(table):
        sources["how long it really took"] = sources.pop("how long it really took")
    for source, texts in sources.items():
        filled = [k for k, text in enumerate(texts) if text and not means[k]]
        for k in filled:
            means[k] = texts[k]
        if filled:
            warnings.append(
                f"{table.label}: the duration of {counted(len(filled), 'case')} is from {source}."
            )
    cells = table.cells | {"mean_min": means, "start": _clocks(table, "start", keep_unread=True)}
    cells |= {
        name: _clocks(table, name, keep_unread=False) for name in ("actual_start", "actual_end")
    }
    return replace(table, cells=cells, warnings=tuple(warnings))


def _clocks(table: Extract, column: str, keep_unread: bool) -> list[str]:
    """Times as HH:MM. A real time that has not come yet is often a dash or NULL."""
    pairs = zip(table.column(column), parsed(table.column(column), values.time_of_day), strict=True)
    unread = (lambda text: text) if keep_unread else lambda text: text * any(map(str.isdigit, text))
    return [unread(text) if minute is None else clock(minute) for text, minute in pairs]


def _spans(table: Extract, first: str, last: str) -> list[str]:
    pairs = zip(table.column(first), table.column(last), strict=True)
    spans = (elapsed(start, end, 0) if start and end else None for start, end in pairs)
    return ["" if span is None else number_text(span) for span in spans]
