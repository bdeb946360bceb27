"""Each person's role, from a roster's column, its headings, their name or the case list."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from orasp.files.meaning.cell_words import is_placeholder
from orasp.files.meaning.extract import MAX_PROBLEMS, Extract
from orasp.files.meaning.remarks import Ask, LeftOut, Question, Routine
from orasp.files.meaning.role_words import (
    NURSE,
    PHYSICIAN,
    RESIDENT,
    bare_name,
    is_doctor,
    narrowest,
    role_in_name,
    role_of,
)
from orasp.files.meaning.rosters import NAME
from orasp.files.meaning.rosters.codes import OFF, code_key
from orasp.files.meaning.rosters.groups import GROUP
from orasp.files.meaning.rosters.last_night import is_carried
from orasp.model.errors import Problem
from orasp.model.records import ROLES
from orasp.model.words import counted, quoted

NO_ROLE = "(no role)"
ROLE_ANSWERS = {
    PHYSICIAN: "A physician, who works alone or directs",
    NURSE: "A nurse anesthetist or assistant, who is directed",
    RESIDENT: "A resident or student, who is directed",
    OFF: "Someone who takes no cases",
}


class _Reading(NamedTuple):
    """`role` is blank if it is not known, and `word` is then what could not be read, if any."""

    role: str
    word: str = ""


def with_roles(
    tables: list[Extract], codes: Mapping[str, str], listed: Mapping[str, str]
) -> list[Extract]:
    """The rosters with roles in our words. `listed` has those that the case list gives.

    Raises a `Question` for a role that is not known, or that is missing in a roster of teams.
    """
    said = {code_key(code): text.strip().casefold() for code, text in codes.items()}
    answers = {code: text for code, text in said.items() if text in ROLE_ANSWERS}
    known = {bare_name(name): role for name, role in listed.items()}
    read = {table: _readings(table, answers, known) for table in tables}
    has_teams = any(one.role in (NURSE, RESIDENT) for found in read.values() for one in found)
    _ask(read, has_teams)
    tables = [_in_our_words(table, found, has_teams) for table, found in read.items()]
    todays = (cells for table in tables for _, cells in table.records() if not is_carried(cells))
    if has_teams and all(cells["role"] == NURSE for cells in todays):
        return list(map(_on_their_own, tables))
    return tables


def _is_ours(table: Extract) -> bool:
    """In our own table, a blank role means a physician."""
    return table.heading(NAME) == NAME and table.heading("role") == "role"


def _readings(
    table: Extract, answers: Mapping[str, str], known: Mapping[str, str]
) -> list[_Reading]:
    names, found = table.column(NAME), []
    has_credentials = any(map(role_in_name, names))
    for name, cell, group in zip(names, table.column("role"), table.column(GROUP), strict=True):
        word, named = group if is_placeholder(cell) else cell, role_in_name(name, has_credentials)
        if cell.lower() in ROLES and _is_ours(table):
            role = cell.lower()
        elif word:
            role = role_of(word) and narrowest([role_of(word), role_of(group), named])
        else:
            is_usual = (
                _is_ours(table) or not name or ("role" not in table.cells and is_doctor(name))
            )
            role = narrowest([named, known.get(bare_name(name), ""), PHYSICIAN * is_usual])
            role = role or answers.get(code_key(NO_ROLE), "")
        answer = answers.get(code_key(name)) or answers.get(code_key(word))
        found.append(_Reading(answer or role, word))
    return found


def _ask(read: Mapping[Extract, list[_Reading]], has_teams: bool) -> None:
    asked: dict[str, tuple[Problem, Ask]] = {}
    for table, found in read.items():
        names = table.column(NAME)
        unmarked = [name for name, one in zip(names, found, strict=True) if not any(one)]
        for k, (role, word) in enumerate(found):
            if role or not (word or has_teams):
                continue
            if word:
                code, text = word, f"What is the role '{word[:60]}' in the roster?"
            elif "role" in table.cells:
                code, text = names[k], f"What is the role of '{names[k][:60]}'?"
            else:
                code, text = NO_ROLE, f"What is the role of {quoted(unmarked, 20)}?"
            remedy = f'Answer physician, nurse, resident or off (--code "{code[:60]}=physician").'
            problem = Problem(text, remedy, table.origin(k), table.heading("role"))
            asked.setdefault(code_key(code), (problem, Ask("codes", text, ROLE_ANSWERS, code)))
    if pairs := list(asked.values())[:MAX_PROBLEMS]:
        raise Question([problem for problem, _ in pairs], [ask for _, ask in pairs])


def _note(found: list[_Reading]) -> str:
    """A role that was told from a name alone is worth a look."""
    roles = [one.role for one in found]
    words = {f"'{word}' as {role}": 0 for role, word in found if word.lower() not in ("", role)}
    counts = ", ".join(counted(roles.count(role), role) for role in ROLES if role in roles)
    note = "; ".join([f"read {counts or 'nobody'}", *words]) + "."
    if any(role in (NURSE, RESIDENT) and not word for role, word in found):
        return f"{note} Some roles are from names or the case list; a Role column overrules that."
    return Routine(note)


def _in_our_words(table: Extract, found: list[_Reading], has_teams: bool) -> Extract:
    """Where all are physicians, the column stays blank."""
    roles, names = [one.role for one in found], table.column(NAME)
    if has_teams and roles != [cell.lower() or PHYSICIAN for cell in table.column("role")]:
        table = table.noting(_note(found))
    table = table.with_cells(role=roles if has_teams else [""] * len(roles))
    left_out = [
        LeftOut(table.origin(k), "Takes no cases, by their role", names[k], can_be_kept=False)
        for k, role in enumerate(roles)
        if role == OFF
    ]
    kept = table.keeping([k for k, role in enumerate(roles) if role != OFF])
    return replace(kept, left_out=(*table.left_out, *left_out))


def _on_their_own(table: Extract) -> Extract:
    if "independent" in table.cells or (_is_ours(table) and "role" in dict(table.matching)):
        return table
    note = "no physician is at work, so the nurses work alone. If they are directed, add one."
    return table.noting(note, independent=["yes"] * len(table.rows))
