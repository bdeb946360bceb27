"""Lists of leave and of changed shifts, which alter a roster and do not replace it."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from orasp.files.meaning.dates import readings, split_stamp
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.headings.words import plain_words
from orasp.files.meaning.rosters import NAME, TABLE
from orasp.files.meaning.rosters.codes import CALL, OFF
from orasp.files.meaning.rosters.dates import day_texts
from orasp.files.meaning.rosters.duty import CODE_COLUMNS, TIME_COLUMNS, Duty, duty_of

LEAVE, CHANGES = "leave", "changes"
_WHEN = ("date", "weekday")
_OF_THE_DAY = {*_WHEN, *CODE_COLUMNS, *TIME_COLUMNS, "available", "must_call", "post", "count"}
_LEAVE_WORDS = re.compile(
    r"\b(leaves?|vacations?|holidays?|absen[ct]\w*|away|off|pto|sick\w*|timeoff|unavailab\w*"
    r"|\w*urlaub\w*|abwesen\w*|krank\w*|conges?|vacances|vacaciones|ausencias?|permisos?|bajas?)\b"
)
_CHANGE_WORDS = re.compile(
    r"\b(changes?|swaps?|amendments?|exceptions?|overrides?|\w*tausch|\w*anderung\w*"
    r"|changements?|echanges?|cambios?)\b"
)


def has_spans(table: Extract) -> bool:
    """Whether rows run from one date to another, as in a list of leave."""
    stamps = [split_stamp(text) for text in table.column("shift_start") if text]
    return bool(stamps) and "shift_end" in table.cells and all(d and not t for d, t in stamps)


def is_amendment(table: Extract) -> bool:
    return table.amends or has_spans(table)


def amendment_kind(table: Extract) -> str:
    return LEAVE if all(duty.kind == OFF for duty in _duties(table)) else CHANGES


def has_shifts(table: Extract) -> bool:
    """Whether any row says when, or whether, its person works."""
    times = () if has_spans(table) else TIME_COLUMNS
    return any(any(table.column(column)) for column in (*CODE_COLUMNS, *times, "available"))


def as_leave(table: Extract) -> Extract:
    """Everyone listed is off on their dates, whatever the reason. A grid lists its filled cells."""
    if len(set(table.rows)) < len(table.rows):
        table = table.keeping([k for k, text in enumerate(table.column("shift")) if text])
    is_stamped = any(split_stamp(text)[0] for text in table.column("shift_start"))
    cells = {name: table.cells[name] for name in (NAME, *_WHEN) if name in table.cells}
    if is_stamped:
        cells |= {name: [split_stamp(t)[0] for t in table.column(name)] for name in TIME_COLUMNS}
    return replace(table, cells=cells | {"status": [OFF] * len(table.rows)}, amends=True)


def seeming_kind(table: Extract, title: str) -> str | None:
    """`LEAVE` or `CHANGES`, where a roster's rows or its title say so."""
    duties = _duties(table)
    works = any(meaning.kind != OFF for duty in duties for meaning in duty.read.values())
    works = works or any(duty.hours for duty in duties)
    is_all_off = bool(duties) and all(duty.says_off for duty in duties)
    if (is_all_off and any(day_texts(table))) or (is_named_for_leave(title) and not works):
        return LEAVE
    is_changes = _CHANGE_WORDS.search(_words(title)) and has_shifts(table) and _has_dates(table)
    return CHANGES if is_changes else None


def is_named_for_leave(title: str) -> bool:
    return bool(_LEAVE_WORDS.search(_words(title)))


def has_days_off(table: Extract) -> bool:
    return any(duty.says_off for duty in _duties(table))


def _words(title: str) -> str:
    return " ".join(re.findall("[a-z]+", plain_words(title)))


def with_changes_apart(tables: Sequence[Extract], told: Iterable[str]) -> list[Extract]:
    """Dated shifts of people who are on a weekly or standing roster are changes to it."""
    rosters = [t for t in tables if t.table == TABLE and has_shifts(t) and not is_amendment(t)]
    usual = {name for table in rosters if not _has_dates(table) for name in _names(table)}
    changes = [
        table
        for table in rosters
        if _has_dates(table) and table.label not in told
        if 2 * len(_names(table) & usual) > len(_names(table))
        if any(duty.kind != CALL for duty in _duties(table))
    ]
    note = "read as changes to the roster. Whoever it does not list on the day works as usual."
    return [replace(t, amends=True).noting(note) if t in changes else t for t in tables]


def with_changes_made(tables: Sequence[Extract]) -> list[Extract]:
    """The day's rows, with a changed shift in the place of the usual one.

    The person keeps their role and specialties. Leave and call are weighed later, as between
    any two rows.
    """
    changed = {
        name.casefold()
        for table in tables
        if table.amends
        for name, duty in zip(table.column(NAME), _duties(table), strict=True)
        if duty.kind not in (OFF, CALL)
    }
    usual = {
        cells[NAME].casefold(): cells
        for table in tables
        if not table.amends
        for _, cells in table.records()
        if cells.get(NAME)
    }
    return [
        _with_traits(table, [usual.get(name.casefold(), {}) for name in table.column(NAME)])
        if table.amends
        else table.keeping(
            [k for k, n in enumerate(table.column(NAME)) if n.casefold() not in changed]
        )
        for table in tables
    ]


def _with_traits(table: Extract, people: Sequence[Mapping[str, str]]) -> Extract:
    traits = {column for cells in people for column in cells} - _OF_THE_DAY
    return table.with_cells(
        **{
            trait: [
                own or p.get(trait, "") for own, p in zip(table.column(trait), people, strict=True)
            ]
            for trait in traits
        }
    )


def _duties(table: Extract) -> list[Duty]:
    return [duty_of(cells, {}) for _, cells in table.records()]


def _names(table: Extract) -> set[str]:
    return {name.casefold() for name in table.column(NAME)}


def _has_dates(table: Extract) -> bool:
    return any(any(readings(text)) for text in set(day_texts(table)))
