"""Who works on the planned date, and when, from rosters as departments keep them."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta

from orasp.files.meaning.cell_words import is_placeholder
from orasp.files.meaning.extract import MAX_PROBLEMS, Extract
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.remarks import Ask, LeftOut, Question, Routine
from orasp.files.meaning.rosters import NAME
from orasp.files.meaning.rosters.amendments import amendment_kind, with_changes_made
from orasp.files.meaning.rosters.codes import (
    BLANK,
    CALL,
    DAY,
    MEANING_REMEDY,
    OFF,
    POST,
    Meaning,
    answers_of,
    code_key,
    usual_meaning,
)
from orasp.files.meaning.rosters.dates import day_texts
from orasp.files.meaning.rosters.day import on_the_day
from orasp.files.meaning.rosters.duty import CODE_COLUMNS, TIME_COLUMNS, Duty, duty_of
from orasp.files.meaning.rosters.last_night import lacks_eve, with_last_night
from orasp.files.meaning.rosters.repeats import (
    without_absent,
    without_repeats,
    without_second_calls,
)
from orasp.files.meaning.rosters.shifts import is_time
from orasp.files.meaning.values import means_no, time_of_day
from orasp.model.clock import MINUTES_PER_DAY, clock
from orasp.model.errors import InputError, Origin, Problem
from orasp.model.words import quoted

CODE_ANSWERS = {OFF: "Off", CALL: "On call", DAY: "A usual day", POST: "A post outside the rooms"}
_USUAL_SHIFTS = ("07:00-15:00", "07:00-19:00", "11:00-19:00", "15:00-23:00", "19:00-07:00")


def at_work(
    tables: list[Extract], choices: ImportChoices, days: set[date], posts: Collection[str] = ()
) -> list[Extract]:
    """The rosters in our own columns, with the people who work on the day or are on call.

    `posts` have hours in a table of their own.
    Raises a `Question` for the codes of that day which are not known.
    """
    if tables and all(table.amends for table in tables):
        raise _no_roster(tables[0])
    duties = _duties_on(tables, choices, days)
    _ask_about_codes(duties)
    duties = {table: _with_usual_hours(found, posts) for table, found in duties.items()}
    working = _on_duty(duties, tables, choices)
    if any(table.rows for table in duties) and not any(table.rows for table in working):
        remedy = "Check the date, or say what a code means (--code CODE=day)."
        message = "By this roster nobody works on the day."
        raise InputError([Problem(message, remedy, Origin(tables[0].label))])
    taken = {text for table in duties for text in table.column("date")}
    if len(found := [day for day in days if day.isoformat() in taken]) == 1:
        with suppress(InputError):  # the roster need not cover the day before
            return with_last_night(working, _on_the_eve(tables, choices, found[0]))
    return working


def _with_usual_hours(duties: list[Duty], posts: Collection[str]) -> list[Duty]:
    """A post without hours lasts the day's most common shift, or the longest of such."""
    shifts = Counter(duty.hours for duty in duties if duty.hours and duty.kind == DAY)
    if not shifts:
        return duties
    usual = max(shifts, key=lambda hours: (shifts[hours], hours.end - hours.start))
    timed = {name.casefold() for name in posts}
    return [
        replace(duty, read=duty.read | {code: Meaning(POST, usual)}, hours=usual)
        if (code := duty.text_for(POST)) and not duty.hours and code.casefold() not in timed
        else duty
        for duty in duties
    ]


def _on_the_eve(tables: list[Extract], choices: ImportChoices, day: date) -> list[Extract]:
    """Who worked on the day before. Its unknown codes are not asked about, and count as off."""
    choices = replace(choices, kept_rows=frozenset())
    tables = [table.keeping([]) if lacks_eve(table, choices, day) else table for table in tables]
    duties = {
        table: [Duty({BLANK: Meaning(OFF)}) if duty.unknown else duty for duty in found]
        for table, found in _duties_on(tables, choices, {day - timedelta(1)}).items()
    }
    return _on_duty(duties, tables, choices)


def _duties_on(
    tables: list[Extract], choices: ImportChoices, days: set[date]
) -> dict[Extract, list[Duty]]:
    answers, picked = (
        answers_of(choices.codes),
        with_changes_made(on_the_day(tables, choices, days)),
    )
    return {
        table: _duties(table, whole, answers) for table, whole in zip(picked, tables, strict=True)
    }


def _on_duty(
    duties: Mapping[Extract, list[Duty]], tables: list[Extract], choices: ImportChoices
) -> list[Extract]:
    leave = {table.label for table in tables if table.amends}  # a row put back there is leave
    kept = frozenset(row for row in choices.kept_rows if row.file not in leave)
    choices = replace(choices, kept_rows=kept)
    off = {
        name.casefold(): table.origin(k)
        for table, found in duties.items()
        for k, name in enumerate(table.column(NAME))
        if name and found[k].says_off
        if table.origin(k) not in choices.kept_rows
    }
    working = [_working(table, found, choices) for table, found in duties.items()]
    working = [_as_amendment(table, tables) if table.amends else table for table in working]
    working = [without_absent(table, off, choices.kept_rows) for table in working]
    working = [without_repeats(table) if any(day_texts(table)) else table for table in working]
    return without_second_calls(working)


def _as_amendment(table: Extract, whole: list[Extract]) -> Extract:
    """Whoever it takes off is listed by the roster's own row, so a name without one is a doubt."""
    known = {name.casefold() for other in whole if not other.amends for name in other.column(NAME)}
    absent = [row for row in table.left_out if row.can_be_kept and row.what]
    table = replace(table, left_out=tuple(row for row in table.left_out if row not in absent))
    strangers = [row.what for row in absent if row.what.casefold() not in known]
    note = f"not on the roster: {quoted(strangers)}. If it spells them otherwise, they are at work."
    return table.noting(note) if strangers else table


def _no_roster(table: Extract) -> InputError:
    message = f"It lists {amendment_kind(table)}, but there is no roster for it to alter."
    remedy = f'Add the roster, or leave this file out (--table "{table.label}=ignore").'
    return InputError([Problem(message, remedy, Origin(table.label))])


def _duties(table: Extract, whole: Extract, answers: Mapping[str, Meaning]) -> list[Duty]:
    rows = [cells for _, cells in table.records()]
    duties = [duty_of(cells, answers) for cells in rows]
    if not any(whole.column("shift")) and not (
        any(day_texts(whole)) and any(whole.column("shift_start"))
    ):
        return duties
    blank = answers.get(BLANK) or (Meaning(OFF) if _marks_work(whole, answers) else None)
    for k, cells in enumerate(rows):
        if not any(
            cells.get(column) for column in (*CODE_COLUMNS, *TIME_COLUMNS, "available", "post")
        ):
            duties[k] = (
                Duty({BLANK: blank}, {}, blank.hours) if blank else Duty({}, {"shift": BLANK})
            )
    return duties


def _marks_work(table: Extract, answers: Mapping[str, Meaning]) -> bool:
    """Whether work is written down. If only leave and call are, a blank may be a working day."""
    texts = set(table.column("shift")) - {""}
    meanings = (answers.get(code_key(text)) or usual_meaning(text) for text in texts)
    return any(table.column("shift_start")) or any(
        meaning and meaning.kind not in (OFF, CALL) for meaning in meanings
    )


def _ask_about_codes(duties: Mapping[Extract, list[Duty]]) -> None:
    seen = sorted({str(duty.hours) for found in duties.values() for duty in found if duty.hours})
    shifts = [text for text in seen if int(text[-5:-3]) < 24]
    answers = CODE_ANSWERS | {text: text.replace("-", " to ") for text in (*shifts, *_USUAL_SHIFTS)}
    asked: dict[str, tuple[Problem, Ask]] = {}
    for table, found in duties.items():
        for k, duty in enumerate(found):
            for column, code in duty.unknown.items() if duty.kind != OFF else ():
                shown = "a blank cell" if code == BLANK else f"the code '{code[:60]}'"
                text = f"What does {shown} mean in the roster?"
                remedy = f'Answer {MEANING_REMEDY} (--code "{code[:60]}=off").'
                problem = Problem(text, remedy, table.origin(k), table.heading(column))
                asked.setdefault(code_key(code), (problem, Ask("codes", text, answers, code)))
    if pairs := list(asked.values())[:MAX_PROBLEMS]:
        raise Question([problem for problem, _ in pairs], [ask for _, ask in pairs])


def _working(table: Extract, duties: list[Duty], choices: ImportChoices) -> Extract:
    off = [
        k
        for k, duty in enumerate(duties)
        if duty.kind == OFF and table.origin(k) not in choices.kept_rows
    ]
    names = table.column(NAME)
    left_out = [LeftOut(table.origin(k), _reason(duties[k]), names[k]) for k in off]
    notes = [*_readings(table, duties), *_absences(table, duties, off)]
    return replace(
        table,
        cells=table.cells | _own_columns(table, duties),
        warnings=(*table.warnings, *notes),
        left_out=(*table.left_out, *left_out),
    ).keeping([k for k in range(len(duties)) if k not in off])


def _own_columns(table: Extract, duties: list[Duty]) -> dict[str, list[str]]:
    """Cells that are already as we write them stay as they are."""
    cells = {column: list(table.column(column)) for column in ("duty", *TIME_COLUMNS)}
    for k, duty in enumerate(duties):
        said = bool(duty.read or duty.unknown)
        cells["duty"][k] = "on-call" if duty.kind == CALL else "regular" if said else ""
        for place, column in enumerate(TIME_COLUMNS):
            text = cells[column][k]
            if duty.hours and not (is_time(text) and time_of_day(text) == duty.hours[place]):
                cells[column][k] = clock(duty.hours[place])
            elif not is_time(text) and (text in duty.read or not any(map(str.isdigit, text))):
                cells[column][k] = ""
    posts = [
        duty.text_for(POST) or ("" if is_placeholder(text) or means_no(text) else text)
        for duty, text in zip(duties, table.column("post"), strict=True)
    ]
    if any(posts) or "post" in table.cells:
        cells["post"] = posts
    return cells | _leaving(table.column("must_leave"), cells["shift_end"])


def _leaving(texts: list[str], ends: list[str]) -> dict[str, list[str]]:
    """A time by which someone must leave ends their shift."""
    timed = [is_time(text) and not re.fullmatch(r"[01](\.0)?", text) for text in texts]
    if not any(timed):
        return {}
    return {
        "must_leave": ["yes" if own else text for own, text in zip(timed, texts, strict=True)],
        "shift_end": [t if own else end for own, t, end in zip(timed, texts, ends, strict=True)],
    }


def _reason(duty: Duty) -> str:
    code = duty.text_for(OFF)
    return "No shift in the roster" if code == BLANK else f"Off in the roster ('{code}')"


def _readings(table: Extract, duties: list[Duty]) -> Iterator[str]:
    """How codes and hours were read, unless they are our own."""
    read = {text: meaning for duty in duties for text, meaning in duty.read.items()}
    for k, duty in enumerate(duties):
        first, last = (table.column(column)[k] for column in TIME_COLUMNS)
        if duty.hours and is_time(last) and time_of_day(last) != duty.hours.end:
            read[f"{first} to {last}"] = Meaning(DAY, duty.hours)
    plain = {"regular", "on-call", BLANK}
    for doubtful in (False, True):
        if said := [
            f"'{text}' as {meaning}"
            for text, meaning in read.items()
            if text.casefold() not in plain and _is_doubtful(meaning) == doubtful
        ]:
            note = f"{table.label}: read {', '.join(said)}."
            yield (
                f"{note} If that is wrong, write the hours in full." if doubtful else Routine(note)
            )


def _is_doubtful(meaning: Meaning) -> bool:
    """7-7 may be a day or a night, 11-7 too, and few shifts last a whole day."""
    if not (hours := meaning.hours) or meaning.kind != DAY:
        return False
    length = hours.end - hours.start
    return length > MINUTES_PER_DAY * 2 / 3 or (
        hours.guessed and (length >= MINUTES_PER_DAY / 2 or hours.start >= 10 * 60)
    )


def _absences(table: Extract, duties: list[Duty], off: list[int]) -> Iterator[str]:
    names = table.column(NAME)
    if coded := [names[k] for k in off if BLANK not in duties[k].read]:
        yield Routine(f"{table.label}: left out as off: {quoted(coded, 20)}.")
    if blank := [names[k] for k in off if BLANK in duties[k].read]:
        yield f"{table.label}: left out as off, since no shift is written: {quoted(blank, 20)}."
