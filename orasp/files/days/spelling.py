"""Names that differ only in letter case are one. Names that nearly match are offered."""

import difflib
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace

from orasp.files.meaning.remarks import Routine
from orasp.files.meaning.role_words import bare_name, role_in_name
from orasp.files.meaning.tables import DayTables
from orasp.files.meaning.values import NAME_LISTS, names
from orasp.model.words import quoted

# Each kind of name: its columns, with the one whose spelling wins first.
_KINDS = {
    "specialty": [
        ("cases", "specialty"),
        ("rooms", "specialties"),
        ("anesthesiologists", "specialties"),
        ("durations", "specialty"),
        ("blocks", "specialty"),
        ("posts", "specialty"),
    ],
    "surgeon": [("cases", "surgeon"), ("surgeons", "surgeon"), ("blocks", "surgeon")],
    "kind of equipment": [("equipment", "equipment_id"), ("cases", "equipment")],
    "room": [("rooms", "room_id"), ("cases", "pin_room"), ("cases", "room"), ("blocks", "room_id")],
    "anesthesiologist": [
        ("anesthesiologists", "anesthesiologist_id"),
        ("cases", "pin_anesthesiologist"),
        ("cases", "anesthesiologist"),
        ("cases", "pin_supervisor"),
        ("cases", "supervisor"),
    ],
    "zone": [("rooms", "zone")],
}
SIMILAR = 0.8
_COVER = [("rooms", "specialties"), ("anesthesiologists", "specialties"), ("blocks", "specialty")]
_JOINT = re.compile(r"(,? (?:and|und|et|y) | ?[,/+&] ?)")
_MOST_PIECES = 60


def _names_in(tables: DayTables, table: str, column: str) -> list[str]:
    texts = [text for text in tables.column(table, column) if text]
    return list(dict.fromkeys(name for text in texts for name in _parts(table, column, text)))


def _parts(table: str, column: str, text: str) -> tuple[str, ...]:
    """The names in a cell."""
    text = " ".join(text.split())
    if (table, column) in (("cases", "surgeon"), ("blocks", "surgeon")):
        return tuple(filter(None, map(str.strip, text.split("|"))))
    is_list = column in NAME_LISTS or (table, column) == ("blocks", "specialty")
    return names(text) if is_list else (text,)


def specialties(tables: DayTables) -> list[str]:
    """The cases' specialties, each once."""
    return sorted(
        {name.casefold(): name for name in _names_in(tables, "cases", "specialty")[::-1]}.values()
    )


def _rewritten(
    tables: DayTables, places: Iterable[tuple[str, str]], new: Callable[[str], str]
) -> DayTables:
    for table, column in places:
        frame = getattr(tables, table)
        if column in frame:
            cells = (_parts(table, column, text) for text in frame[column].fillna(""))
            texts = ["|".join(map(new, parts)) for parts in cells]
            tables = replace(tables, **{table: frame.assign(**{column: texts}).astype(str)})
    return tables


def _folded(name: str) -> str:
    """A name without its letter case, or the curled apostrophe that a word processor gives it."""
    return unicodedata.normalize("NFKC", name).casefold().replace("\u2019", "'")


def unified(tables: DayTables) -> tuple[DayTables, list[str]]:
    """The tables with one spelling for each name, and a warning for each kind that changed."""
    tables, warnings = _with_single_specialties(tables)
    for kind, places in _KINDS.items():
        found = [_names_in(tables, *place) for place in places]
        ids = set(found[0]) if places[0][1].endswith("_id") else set()
        first: dict[str, str] = {}
        changes = {
            name: spelling
            for name in (name for column in found for name in column)
            if (spelling := first.setdefault(_folded(name), name)) != name and name not in ids
        }
        if kind == "anesthesiologist":
            changes = _rostered_names(found) | changes
        if changes:
            tables = _rewritten(tables, places, lambda name: changes.get(name, name))  # noqa: B023
            pairs = ", ".join(f"'{old}' as '{new}'" for old, new in list(changes.items())[:5])
            warnings.append(Routine(f"A {kind} is read in one spelling: {pairs}."))
    return tables, warnings


def _with_single_specialties(tables: DayTables) -> tuple[DayTables, list[str]]:
    """The tables with a cover of "General, Urology" as two specialties, if a case has either."""
    joined = [name for place in _COVER for name in _names_in(tables, *place) if _JOINT.search(name)]
    known = set(map(_folded, specialties(tables))) if joined else set()
    split = {name: "|".join(parts) for name in joined if len(parts := _divided(name, known)) > 1}
    if not split:
        return tables, []
    note = Routine(f"Read as several specialties: {quoted(list(split))}.")
    return _rewritten(tables, _COVER, lambda name: split.get(name, name)), [note]


def _divided(text: str, known: set[str]) -> list[str]:
    """A text cut around its longest known name, so that "Ear, Nose and Throat" stays whole."""
    pieces = _JOINT.split(text, _MOST_PIECES)  # names, with a joint between each two
    for length in range(len(pieces), 0, -2):
        for first in range(0, len(pieces) - length + 1, 2):
            if _folded(name := "".join(pieces[first : first + length])) in known:
                before, after = pieces[: max(first - 1, 0)], pieces[first + length + 1 :]
                return [*_divided("".join(before), known), name, *_divided("".join(after), known)]
    return [text] if text else []


def _rostered_names(found: list[list[str]]) -> dict[str, str]:
    """A list's "Lee" is the roster's "Lee, CRNA", if the roster has no other Lee."""
    rostered, *others = found
    bare = Counter(map(bare_name, rostered))
    ids = {bare_name(name): name for name in rostered if bare[bare_name(name)] == 1}
    strangers = (name for column in others for name in column if name not in rostered)
    pairs = (
        (name, ids[short]) for name in strangers if (short := bare_name(name)) and short in ids
    )
    return {
        name: known
        for name, known in pairs
        if len({role_in_name(name), role_in_name(known)} - {""}) < 2
    }


def near_misses(tables: DayTables) -> list[tuple[str, str]]:
    """Specialties of cases, each with a similar name that another table, or case, uses instead."""
    tables = unified(tables)[0]
    own, *others = (_names_in(tables, *place) for place in _KINDS["specialty"])
    if tables.fit is not None:
        others.append(list(tables.fit.history.cases["specialty"].unique()))
    used, pairs = {name.casefold() for name in own}, []
    for position, name in enumerate(own[:200]):
        missing_from = [
            other for other in others if name.casefold() not in map(str.casefold, other)
        ]
        strangers = [
            other for table in missing_from for other in table if other.casefold() not in used
        ]
        rivals = [other for other in strangers if _is_near(name, other, prefix=True)]
        rivals += [other for other in own[:position] if _is_near(name, other, prefix=False)]
        pairs += [(name, rivals[0])] if rivals else []
    return pairs


def _is_near(first: str, second: str, prefix: bool) -> bool:
    short, long = sorted((first.casefold(), second.casefold()), key=len)
    if prefix and len(short) >= 3 and long.startswith(short):
        return True
    return short[0] == long[0] and difflib.SequenceMatcher(None, short, long).ratio() >= SIMILAR


def renamed(tables: DayTables, old: str, new: str) -> DayTables:
    """The tables with one specialty called by another name."""
    return _rewritten(
        tables, _KINDS["specialty"], lambda name: new if name.casefold() == old.casefold() else name
    )
