"""A list's columns for a physician and a nurse, as the person in the room and the supervisor."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from orasp.files.cells.grids import Grid
from orasp.files.meaning.cell_words import is_local, is_placeholder
from orasp.files.meaning.extract import Extract, unused_columns
from orasp.files.meaning.headings.vocabulary import IN_THE_ROOM
from orasp.files.meaning.role_words import (
    NURSE,
    PHYSICIAN,
    RESIDENT,
    bare_name,
    narrowest,
    role_in_name,
    role_of,
)
from orasp.files.meaning.values import means_no
from orasp.model.words import counted, quoted

ROLE = "role_in_the_room"  # the cells that give the role of each case's person, if it is known
_IF_MEANT = {
    "cases": "If they are booked for the cases, match it to the anesthesiologist.",
    "anesthesiologists": "If they stand in for others, check who is shown as working.",
}
_JOINT = re.compile(r" ?[/;+&|] ?| with ")


def with_teams(table: Extract) -> Extract:
    """A nurse or resident is in the room, and the physician beside them supervises."""
    has_columns = any(column in table.cells for column in IN_THE_ROOM.values())
    teams = [_team(table, k, has_columns) for k in range(len(table.rows))]
    people, roles, supervisors = ([team[place] for team in teams] for place in range(3))
    moved = sum(
        bool(role) and new != old
        for new, role, old in zip(people, roles, table.column("anesthesiologist"), strict=True)
    )
    if not (moved or any(roles) or "supervisor" in table.cells):
        return table
    table = table.with_cells(anesthesiologist=people, supervisor=supervisors, **{ROLE: roles})
    if any(role == PHYSICIAN and other for _, role, other in teams):
        table = table.noting(
            f"those under '{table.heading('anesthesiologist')}' have a supervisor only if a roster "
            "makes them nurses or residents."
        )
    if not moved:
        return table
    note = f"in {counted(moved, 'case')}, the nurse or resident is read as in the room"
    return table.noting(f"{note}, and any physician as their supervisor.")


def _name(table: Extract, column: str, row: int) -> str:
    text = table.cells[column][row] if column in table.cells else ""
    return "" if is_placeholder(text) or is_local(text) or means_no(text) else text


def _team(table: Extract, row: int, has_columns: bool) -> tuple[str, str, str]:
    """The person in the room, their role if the list tells it, and the supervisor."""
    typed = table.cells["anesthesiologist"][row] if "anesthesiologist" in table.cells else ""
    physician, supervisor = (_name(table, c, row) for c in ("anesthesiologist", "supervisor"))
    for role, column in IN_THE_ROOM.items():
        if person := _name(table, column, row):
            return person, narrowest([role, role_in_name(person)]), supervisor or physician
    if has_columns:
        return physician or supervisor or typed, PHYSICIAN * bool(physician or supervisor), ""
    pair = sorted(_JOINT.split(physician), key=_is_directed)
    if list(map(_is_directed, pair)) == [False, True] and pair[0] and bare_name(pair[1]):
        return pair[1], role_in_name(pair[1]), supervisor or pair[0]
    heading = table.heading("anesthesiologist")
    is_physician = supervisor and heading != "anesthesiologist" and role_of(heading) == PHYSICIAN
    return typed, role_in_name(physician) or (PHYSICIAN if is_physician else ""), supervisor


def _is_directed(name: str) -> bool:
    return role_in_name(name) in (NURSE, RESIDENT)


def listed_roles(table: Extract) -> dict[str, str]:
    """The role of each person, as far as a list that has been through `with_teams` tells."""
    roles = dict.fromkeys(table.column("supervisor"), PHYSICIAN)
    for name, role in zip(table.column("anesthesiologist"), table.column(ROLE), strict=True):
        roles[name] = narrowest([role, roles.get(name, "")])
    return {name: role for name, role in roles.items() if name and role}


def with_unused_staff_noted(
    tables: Sequence[Extract], grids: Sequence[Grid], chosen: Mapping[str, str]
) -> list[Extract]:
    """The tables, with a warning for each unused column that names the roster's people."""
    known = {bare_name(name) for t in tables for name in t.cells.get("anesthesiologist_id", ())}
    by_label = {grid.label: grid for grid in grids}

    def noted(table: Extract) -> Extract:
        for heading, texts in unused_columns(table, by_label[table.label], chosen).items():
            pairs = set(zip(texts, table.column("anesthesiologist_id"), strict=True))
            names = {bare_name(t) for t, own in pairs if bare_name(t) != bare_name(own)} - {""}
            is_said = any(f"the column '{heading}'" in note for note in table.warnings)
            if 2 * len(names & known) > len(names) and not is_said:
                table = table.noting(
                    f"the column '{heading}' is not used, but names people on the roster. "
                    + _IF_MEANT[table.table]
                )
        return table

    return [
        noted(t) if known and t.table in _IF_MEANT and t.label in by_label else t for t in tables
    ]


def without_strangers(table: Extract, rostered: Collection[str]) -> Extract:
    """A column of nurses or residents is not used if the roster has none of them."""
    known = set(map(bare_name, rostered))
    for column in (column for column in IN_THE_ROOM.values() if column in table.cells):
        names = [name for k in range(len(table.rows)) if (name := _name(table, column, k))]
        if known and names and known.isdisjoint(map(bare_name, names)):
            table = table.noting(
                f"the column '{table.heading(column)}' is not used, as the roster has none of "
                f"{quoted(list(dict.fromkeys(names)))}. To plan them, add them to the roster."
            )
            table = replace(table, cells={c: v for c, v in table.cells.items() if c != column})
    return table
