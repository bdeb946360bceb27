"""Rows and titles that head a roster's people, such as Attendings and CRNAs."""

import re
from itertools import zip_longest

from orasp.files.meaning.cell_words import plain
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.role_words import role_of
from orasp.files.meaning.rosters import NAME
from orasp.files.meaning.tables import tidy

GROUP = "role_group"  # the cells that say under which heading each person stands
_ANYONE = re.compile(r"(ana?esthesiologist|anaesthetist|anasthesist|anesthesiste|anestesi\w+)s?")
_OF_A_TITLE = re.compile(r"\b(roster|rota|schedule|list|dienstplan|planning|csv|xlsx?|\d+)\b")
_OTHER_STAFF = re.compile(
    r".*\b(tech(nician)?s|nurses|rns|odps|locums|students|others?|anesthetists|assistants|staff)"
)


def with_groups(table: Extract, rows: list[list[str]], top: int, title: str) -> Extract:
    """The roster without its heading rows, and with each person's heading. `top` is its header."""
    if table.heading(NAME) == NAME:
        return table
    lone = {k: text for k in range(top + 1, len(rows)) if (text := _lone(rows[k], rows[top]))}
    headings = {k: text for k, text in lone.items() if _is_role(text)}
    above = [_lone(row, []) for row in rows[:top]]
    current = _opening([table.heading(NAME), *reversed(above), title], bool(headings))
    if not (headings or current):
        return table
    headings |= {k: text for k, text in lone.items() if _heads_others(text)}
    groups = {}
    for k in range(top + 1, len(rows)):
        groups[k + 1] = current = headings.get(k, current).rstrip(":")
    table = table.with_cells(**{GROUP: [groups[number] for number in table.rows]})
    return table.keeping([k for k, number in enumerate(table.rows) if number - 1 not in headings])


def _lone(row: list[str], header: list[str]) -> str:
    """A row's only text, which may be merged across it, or stand among the headings repeated."""
    own = {tidy(cell) for cell, above in zip_longest(row, header, fillvalue="") if cell != above}
    own -= {""}
    return own.pop() if len(own) == 1 else ""


def _is_role(text: str) -> bool:
    """CRNA 1 is a person, and CA-1 a class."""
    is_numbered = text[-1].isdigit() and role_of(text.rstrip("0123456789"))
    return bool(role_of(text)) and not is_numbered


def _heads_others(text: str) -> bool:
    return text.endswith(":") or bool(_OTHER_STAFF.fullmatch(plain(text)))


def _opening(titles: list[str], has_headings: bool) -> str:
    """A roster of anesthesiologists may list anyone, unless other headings follow."""
    for title in titles:
        words = _OF_A_TITLE.sub("", plain(title)).strip()
        if role_of(words) and (has_headings or not _ANYONE.fullmatch(words)):
            return words
    return ""
