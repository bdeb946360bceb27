"""A hospital's case list as rows of our cases table."""

from dataclasses import replace
from functools import partial

from orasp.files.meaning import values
from orasp.files.meaning.columns import elapsed, minutes_per_unit, parsed
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.import_choices import ImportChoices
from orasp.model.clock import clock
from orasp.model.words import counted, number_text

_DURATIONS = ("mean_min", "sd_min", "low_min", "high_min")


def in_minutes(table: Extract, choices: ImportChoices) -> Extract:
    """The table with its durations in plain minutes. What cannot be read is left as it is."""
    cells, warnings = dict(table.cells), list(table.warnings)
    for leader, columns in (("mean_min", _DURATIONS), ("actual_min", ("actual_min",))):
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


def as_cases(table: Extract) -> Extract:
    """Fill in durations that the list gives only as a start and an end, or only as they went."""
    means, warnings = list(table.column("mean_min")), list(table.warnings)
    has_stamps = "actual_start" in table.cells
    sources = {
        "its start and end": [] if has_stamps else _spans(table, "start", "end"),
        "how long it really took": table.column("actual_min"),
        "its real start and end": _spans(table, "actual_start", "actual_end"),
    }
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
