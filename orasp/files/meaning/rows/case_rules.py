"""A list's own rules as hospitals type them: surgeons, anesthesia, first and last, order."""

from collections.abc import Callable
from itertools import combinations

from orasp.files.meaning.cell_words import is_local, is_placeholder, plain
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.headings.vocabulary import MORE_SURGEONS
from orasp.files.meaning.remarks import Routine
from orasp.files.meaning.rows.case_rows import case_name
from orasp.files.meaning.rows.columns import parsed
from orasp.files.meaning.rule_words import (
    anesthesia_of,
    is_posture,
    number_of,
    place_of,
    surgeons_in,
)
from orasp.files.meaning.session_words import half_day_of
from orasp.files.meaning.values import means_no, time_of_day
from orasp.model.words import counted, quoted


def with_rules(table: Extract) -> Extract:
    """The columns that bind a plan, in our own words."""
    table = _with_order(_with_positions(_with_anesthesia(with_surgeons(table))))
    table = _reworded(table, "session", half_day_of, lenient=True)
    return _reworded(table, "equipment", lambda text: "" if _is_nothing(text) else text)


def with_surgeons(table: Extract) -> Extract:
    """All of a case's surgeons in one cell, joined by |."""
    columns = [table.cells[name] for name in ("surgeon", *MORE_SURGEONS) if name in table.cells]
    if not columns:
        return table
    typed = [_one_cell(*texts) for texts in zip(*columns, strict=True)]
    names = {text: surgeons_in(text) for text in dict.fromkeys(typed)}
    joined = {text: "|".join(found) or text for text, found in names.items()}
    table = table.with_cells(surgeon=[joined[text] for text in typed])
    if split := [t for t, found in names.items() if len(found) > 1 and "|" not in t]:
        return table.noting(Routine(f"read as several surgeons, all needed: {quoted(split)}."))
    return table


def _one_cell(first: str, *others: str) -> str:
    return "|".join(filter(None, [first, *(text for text in others if not _is_nothing(text))]))


def _is_nothing(text: str) -> bool:
    return is_placeholder(text) or means_no(text)


def _with_anesthesia(table: Extract) -> Extract:
    """Local alone needs nobody, whether written as the kind of anesthesia or as the person."""
    typed = table.column("anesthesia")
    is_export = any(anesthesia_of(text) == "" for text in set(typed))
    table = _reworded(table, "anesthesia", anesthesia_of, lenient=is_export, quiet=True)
    kinds = list(table.column("anesthesia"))
    for k, person in enumerate(table.column("anesthesiologist")):
        if is_local(person) and plain(person) != "l a" and is_placeholder(typed[k]):  # or initials
            kinds[k] = "none"
    local = [k for k, kind in enumerate(kinds) if kind == "none" and typed[k].lower() != "none"]
    if not local:
        return table
    names = quoted([case_name(table, k) for k in local], 10)
    note = f"no anesthesiologist is planned for {counted(len(local), 'local case')}: {names}."
    return table.noting(note, anesthesia=kinds)


def _with_positions(table: Extract) -> Extract:
    def position(text: str) -> str | None:
        return place_of(text) or ("" if is_posture(text) or means_no(text) else None)

    is_export = any(map(number_of, set(table.column("position"))))
    return _reworded(table, "position", position, lenient=is_export)


def _with_order(table: Extract) -> Extract:
    """In a column of numbers, First and Last are positions."""
    places = ["" if number_of(text) else place_of(text) for text in table.column("list_order")]
    if any(places):
        pairs = zip(table.column("position"), places, strict=True)
        table = table.with_cells(position=[own or place for own, place in pairs])
    return _reworded(table, "list_order", lambda t: number_of(t) or ("" if place_of(t) else None))


def _reworded(
    table: Extract,
    column: str,
    reword: Callable[[str], str | None],
    lenient: bool = False,
    quiet: bool = False,
) -> Extract:
    """An unknown word is read as blank. Under our own heading it stays, to be reported."""
    if column not in table.cells:
        return table
    texts, heading = table.cells[column], table.heading(column)
    new = {text: reword(text) for text in dict.fromkeys(texts)}
    unknown = [text for text, word in new.items() if word is None and not is_placeholder(text)]
    kept = unknown if heading == column and not lenient else []
    table = table.with_cells(**{column: [t if t in kept else new[t] or "" for t in texts]})
    if unknown and not kept:
        note = f"under '{heading}', {quoted(unknown)} is read as blank."
        return table.noting(Routine(note) if quiet else note)
    return table


def without_room_numbering(table: Extract) -> Extract:
    """An export may number each room's list, which is no order for a surgeon with two lists."""
    if table.heading("list_order") == "list_order":
        return table
    numbers = table.column("list_order")
    starts = parsed(table.column("start"), time_of_day)
    lists: dict[str, list[tuple[int, int, int]]] = {}
    for k, (names, number, start) in enumerate(
        zip(table.column("surgeon"), numbers, starts, strict=True)
    ):
        for name in names.split("|") if names and number and start is not None else ():
            lists.setdefault(name, []).append((start or 0, int(number), k))
    odd = [
        name
        for name, cases in lists.items()
        if any(one[1] > two[1] for one, two in combinations(sorted(cases), 2))
    ]
    if not odd:
        return table
    rows = {k for name in odd for *_, k in lists[name]}
    note = f"'{table.heading('list_order')}' goes against the booked starts of {quoted(odd)}"
    return table.noting(
        f"{note}, and is not used for those cases.",
        list_order=["" if k in rows else number for k, number in enumerate(numbers)],
    )
