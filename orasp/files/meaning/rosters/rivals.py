"""Ask which column names the people or gives their shifts, where a roster has two that could."""

import re
from collections.abc import Mapping, Sequence

from orasp.files.meaning.headings.vocabulary import key, recognise
from orasp.files.meaning.remarks import Ask, Question
from orasp.files.meaning.rosters import NAME, TABLE
from orasp.files.meaning.rosters.codes import usual_meaning
from orasp.files.meaning.rosters.duty import CODE_COLUMNS
from orasp.model.errors import Origin, Problem
from orasp.model.words import quoted


def check_one_name_column(
    origin: Origin,
    headings: Sequence[str],
    columns: Sequence[str],
    cells: Sequence[Sequence[str]],
    chosen: Mapping[str, str],
) -> None:
    """A rival is headed as people are, or holds the same people in a table beside this one."""
    own = columns.index(NAME)
    if key(headings[own]) in chosen or headings[own] == NAME:
        return
    rivals = [
        heading
        for k, heading in enumerate(headings)
        if heading and key(heading) not in (key(headings[own]), *chosen)
        if _are_other_names(cells[k], cells[own])
        if (_names_people(heading) and not columns[k])
        or ("" in headings[min(k, own) : max(k, own)] and set(cells[k]) & set(cells[own]))
    ]
    if not rivals:
        return
    options = [heading for heading in headings if heading in (*rivals, headings[own])]
    text = f"Which column of {origin.file} names the people whose shifts it gives?"
    message = f"{quoted(options)} hold different names, as in tables side by side. {text}"
    remedy = f'Choose one (--map "{options[0]}={NAME}"), or put each table in a file of its own.'
    ask = Ask("columns", text, {heading: heading for heading in options}, NAME)
    raise Question([Problem(message, remedy, origin)], [ask])


def with_one_shift_column(
    origin: Origin,
    headings: Sequence[str],
    columns: Sequence[str],
    cells: Sequence[Sequence[str]],
    chosen: Mapping[str, str],
) -> list[str]:
    """The columns, of which only one gives hours. Of an old and a new shift, the user picks one."""
    timed = [
        k
        for k, column in enumerate(columns)
        if column in CODE_COLUMNS and any((m := usual_meaning(c)) and m.hours for c in cells[k])
    ]
    matched = [k for k in timed if key(headings[k]) in chosen]
    if len(timed) < 2 or matched:
        return [
            "" if matched and k in timed and k not in matched else c for k, c in enumerate(columns)
        ]
    options = [headings[k] for k in timed]
    text = f"Which column of {origin.file} gives the shifts that are worked?"
    remedy = 'Choose one (--map "HEADING=shift").'
    ask = Ask("columns", text, {heading: heading for heading in options}, "shift")
    raise Question([Problem(f"{quoted(options)} each hold hours. {text}", remedy, origin)], [ask])


def _names_people(heading: str) -> bool:
    forms = heading, heading.removesuffix("s")
    return any((recognise(TABLE, form) or ("",))[0] == NAME for form in forms)


def _are_other_names(texts: Sequence[str], names: Sequence[str]) -> bool:
    """Not numbers or ticks, and not the same people written another way."""
    if len(set(texts)) < 2 or 2 * len(set(texts)) <= len(texts):
        return False
    if not all(re.fullmatch(r"\D{4,}|\w[a-z]{2}", text) for text in texts):
        return False
    pairs = zip(texts, names, strict=False)
    return 2 * sum(bool(_words(a) & _words(b)) for a, b in pairs) < len(texts)


def _words(name: str) -> set[str]:
    return set(re.findall(r"\w{3,}", name.casefold()))
