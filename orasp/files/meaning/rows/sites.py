"""Tell apart rooms of one name on several sites, which a column, a sheet or a file names."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import PurePosixPath

from orasp.files.meaning.cell_words import is_placeholder, plain
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.layout.captions import is_pause, is_room, names_a_day
from orasp.files.meaning.layout.site_column import LOCATION, SITE
from orasp.files.meaning.rows.booked_twice import (
    LONG_OVERLAP,
    Slot,
    clashing,
    shared_minutes,
    slots_of,
)
from orasp.files.meaning.rows.case_list import as_cases
from orasp.files.meaning.rows.one_day import one_date
from orasp.model.errors import InputError, Origin, Problem, refuse
from orasp.model.words import quoted

_ROOM_COLUMNS = {"cases": ("room", "pin_room"), "rooms": ("room_id",), "blocks": ("room_id",)}
_OF_A_SITE = re.compile(
    r"\b(site|hospital|campus|building|unit|wing|tower|cent(er|re|ro)|clinic|infirmary|asc|north|"
    r"south|east|west|standort|\w*haus|klinikum|nord|sud|ost|hopital|batiment|sede|norte|sur|"
    r"edificio|ospedale|ziekenhuis|locatie)\b"
)
_OF_A_LIST = re.compile(
    r"\b(add ?ons?|extras?|emergenc\w+|urgent|draft|final|copy|old|new|updated?|changes|v\d+|"
    r"notfall\w*|urgen[cz]\w+)\b"
)

Sites = dict[Extract, list[str]]  # the site of each row, or ""


def with_sites_apart(tables: Sequence[Extract], choices: ImportChoices) -> tuple[Extract, ...]:
    """The tables, with its site before the name of each room that several sites have."""
    placed = [t for t in tables if t.table in _ROOM_COLUMNS and any(_rooms(t))]
    lists = [table for table in placed if table.table == "cases"]
    known = {room.casefold() for t in placed if t.table != "cases" for room in _rooms(t)}
    sites: Sites = {table: table.cells[SITE] for table in placed if SITE in table.cells}
    unsure = [table for table in lists if table not in sites]
    located = {table: table.cells[LOCATION] for table in placed if LOCATION in table.cells}
    names = _source_names(unsure)
    by_source = {table: [name] * len(table.rows) for table, name in names.items()}
    if _shared(located) and _run_side_by_side(located, choices):
        sites |= located
    elif _shared(by_source) and (
        _are_site_names(list(names.values())) or _run_side_by_side(by_source, choices)
    ):
        sites |= by_source
    shared = _shared(sites)
    refuse(_without_sites([table for table in placed if table not in sites], shared))
    changed = {table: _renamed(table, own, shared, known, sites) for table, own in sites.items()}
    if not sites.keys() & names.keys() and (merged := _shared(by_source)):
        changed[unsure[-1]] = unsure[-1].noting(
            f"the room {quoted(list(merged.values()))} is on another list too, and is read as the "
            "same room. If the lists are of two sites, add a column Site to each."
        )
    return tuple(changed.get(table, table) for table in tables)


def _rooms(table: Extract) -> list[str]:
    return table.column(_ROOM_COLUMNS[table.table][0])


def _shared(sites: Sites, column: str = "") -> dict[str, str]:
    """The rooms, or the texts of `column`, that are on several sites, by their folded names."""
    found: dict[str, set[str]] = defaultdict(set)
    spelt: dict[str, str] = {}
    for table, own in sites.items():
        texts = table.column(column) if column else _rooms(table)
        for site, text in dict.fromkeys(zip(own, texts, strict=True)):
            if not (is_placeholder(site) or is_placeholder(text)):
                found[text.casefold()].add(site.casefold())
                spelt.setdefault(text.casefold(), text)
    return {name: text for name, text in spelt.items() if len(found[name]) > 1}


def _source_names(lists: Sequence[Extract]) -> dict[Extract, str]:
    """The words that tell each list's file or sheet from the others, if they can name a site."""
    if len(lists) < 2:
        return {}
    words = {}
    for table in lists:
        file, _, sheet = table.label.partition(", sheet ")
        stem = str(PurePosixPath(file).with_suffix("")) if PurePosixPath(file).name else ""
        words[table] = [re.findall(r"[^\W_]+", part) for part in (stem, sheet)]
    files, sheets = ({tuple(own[k]) for own in words.values()} for k in (0, 1))
    common = set.intersection(*map(set, files))
    names = {}
    for table, (stem_words, sheet_words) in words.items():
        own = [word for word in stem_words if word not in common or _OF_A_SITE.match(plain(word))]
        parts = (own or stem_words) * (len(files) > 1) + sheet_words * (len(sheets) > 1)
        names[table] = " ".join(parts)
    return {table: name for table, name in names.items() if not _names_other(name, table)}


def _names_other(name: str, table: Extract) -> bool:
    """Lists are also divided by time, by urgency, by room, by specialty and by surgeon."""
    if _OF_A_LIST.search(plain(name)) or is_pause(name) or is_room(name):
        return True
    groups = {*table.column("surgeon"), *table.column("specialty")}
    return plain(name) in set(map(plain, groups)) or (names_a_day(name) and " " not in name)


def _are_site_names(names: Sequence[str]) -> bool:
    return any(_OF_A_SITE.search(plain(name)) for name in names)


def _run_side_by_side(sites: Sites, choices: ImportChoices) -> bool:
    """Whether the sites have different cases in a room of one name, at once and for long."""
    rooms: dict[str, list[Slot]] = defaultdict(list)
    for table in (table for table in sites if table.table == "cases"):
        with suppress(InputError):  # it is raised again as the list is read
            day = one_date(table.with_cells(**{SITE: sites[table]}), choices)[0]
            for slot in slots_of(as_cases(day, choices).records()):
                rooms[slot.cells.get("room", "").casefold()].append(slot)
    pairs = (filter(_are_strangers, clashing(slots)) for room, slots in rooms.items() if room)
    return sum(len(shared_minutes(own)) for own in pairs) >= LONG_OVERLAP


def _are_strangers(pair: tuple[Slot, Slot]) -> bool:
    """A second copy of a list has the same surgeons, or the same cases."""
    one, other = (slot.cells for slot in pair)
    if one[SITE].casefold() == other[SITE].casefold():
        return False
    if one.get("surgeon") and other.get("surgeon"):
        return one["surgeon"] != other["surgeon"]
    return any(one.get(c) != other.get(c) for c in ("case_id", "procedure", "start", "mean_min"))


def _without_sites(tables: Sequence[Extract], shared: Mapping[str, str]) -> Iterator[Problem]:
    for table in tables:
        names = [shared[n] for n in dict.fromkeys(map(str.casefold, _rooms(table))) if n in shared]
        if names:
            message = f"Several sites have a room {quoted(names)}, and this table does not say "
            remedy = "Add a column Site to it, or plan one site at a time."
            yield Problem(f"{message}which is meant.", remedy, Origin(table.label))


def _renamed(
    table: Extract, own: list[str], shared: Mapping[str, str], known: set[str], sites: Sites
) -> Extract:
    """A room also takes its site's name if a table of rooms has it so. A shared id does too."""

    def name(site: str, room: str) -> str:
        is_shared = room.casefold() in shared and not is_placeholder(site)
        return f"{site} {room}" if is_shared or f"{site} {room}".casefold() in known else room

    columns = [column for column in _ROOM_COLUMNS[table.table] if column in table.cells]
    cells = {column: list(map(name, own, table.cells[column])) for column in columns}
    pairs = zip(cells[columns[0]], _rooms(table), strict=True)
    if not (new := list(dict.fromkeys(room for room, old in pairs if room != old))):
        return table
    if ids := _shared(sites, "case_id") if "case_id" in table.cells else {}:
        cases = zip(own, table.cells["case_id"], strict=True)
        cells["case_id"] = [f"{s} {case}" if case.casefold() in ids else case for s, case in cases]
    note = f"rooms of one name are told apart by their site: {quoted(new)}."
    if table.table == "cases":
        note += " A plan may move cases and people between sites, unless you plan one at a time."
    return table.noting(note, **cells)
