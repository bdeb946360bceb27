"""Columns that their headings alone do not settle: roles, and the people of a care team."""

from collections.abc import Sequence

from orasp.files.meaning.cell_words import is_placeholder, plain
from orasp.files.meaning.dates import readings
from orasp.files.meaning.headings.contents import holds
from orasp.files.meaning.headings.senses import VAGUE
from orasp.files.meaning.headings.vocabulary import IN_THE_ROOM, Guess
from orasp.files.meaning.headings.words import words_of
from orasp.files.meaning.role_words import NURSE, PHYSICIAN, RESIDENT, role_of, roles_in
from orasp.model.records import ROLES

Picks = list[Guess | None]
_NURSE, _RESIDENT = IN_THE_ROOM[NURSE], IN_THE_ROOM[RESIDENT]
_UNCLEAR = {"anesthetist", "rn", "np", "pa", "aprn"}  # roles, but to be asked about
_COURTESIES = {"dr", "dra", "prof", "dr med", "prof dr"}


def role_column(heading: str, cells: list[str], guess: Guess | None) -> Guess | None:
    """A roster's column of roles. Of several, the one that tells most of them apart wins."""
    cells = [cell for cell in cells if not is_placeholder(cell)]
    are_dates = 2 * sum(any(readings(cell)) for cell in cells) > len(cells)
    if are_dates or (guess and guess.column in ("date", "weekday")):
        return None  # Mar and Do are a month and a weekday here, and no physicians
    known = [role for cell in cells if plain(cell) not in _COURTESIES and (role := role_of(cell))]
    if guess and guess.column == "role":
        fits = bool(known or _UNCLEAR & set(map(plain, cells))) or not guess.doubt
    elif guess and guess.column == "anesthesiologist_id":
        fits = bool(known) and plain(heading).endswith(" type")  # as in Provider Type
    else:
        fits = 2 * len(known) > len(cells) and not (guess and heading == guess.column != "post")
    rank = 2 + 2 * (len(ROLES) - len(set(known))) + (len(known) < len(cells))
    return Guess("role", 1 if heading == "role" else rank) if fits else None


def with_posts(picks: Picks, guesses: Picks, cells: Sequence[list[str]]) -> Picks:
    """Under Post, a roster may give everyone's grade, or a few people's duty, such as OB CRNA."""
    people = max(map(len, cells), default=0)
    return [
        guess if _column(guess) == "post" and pick and 2 * len(own) <= people else pick
        for pick, guess, own in zip(picks, guesses, cells, strict=True)
    ]


def with_team(picks: Picks, headings: Sequence[str], cells: Sequence[list[str]]) -> Picks:
    """A case list's columns, with those of the people in the room and of their physician.

    A heading that the user matched is given as blank. A plain Resident or Attending may be a
    surgeon, and counts only by the columns around it.
    """
    picks = list(picks)
    free = [k for k, text in enumerate(headings) if text and holds("anesthetist", cells[k])]
    for k in free:
        if column := _in_the_room(headings[k], headings):
            picks[k] = Guess(column, 1)
    for k in free:
        if _is_attending(headings, picks, k):
            picks[k] = Guess("anesthesiologist", 1)
    for k in free:
        follows = k > 0 and _column(picks[k - 1]) in ("anesthesiologist", "supervisor", _NURSE)
        if follows and not picks[k] and role_of(headings[k]) == RESIDENT:
            picks[k] = Guess(_RESIDENT, 1)
    return picks


def _column(pick: Guess | None) -> str:
    return pick.column if pick else ""


def _in_the_room(heading: str, headings: Sequence[str]) -> str:
    roles, words = roles_in(heading), plain(heading)
    if NURSE in roles and words not in ("nurse", "nurses"):
        return "" if PHYSICIAN in roles else _NURSE
    if words == "anesthetist" and any("anesthesiologist" in plain(other) for other in headings):
        return _NURSE
    of_anesthesia = any(word.sort in ("anesthesia", "anesthetist") for word in words_of(heading))
    return _RESIDENT if RESIDENT in roles and (of_anesthesia or words == "srna") else ""


def _is_attending(headings: Sequence[str], picks: Picks, place: int) -> bool:
    pick, columns = picks[place], list(map(_column, picks))
    if "anesthesiologist" in columns or PHYSICIAN not in roles_in(headings[place]):
        return False
    if pick and not (pick.column == "surgeon" and pick.doubt >= VAGUE):
        return False
    if {_NURSE, _RESIDENT} & set(columns[max(place - 1, 0) : place + 2]):
        return True
    is_next = any(role_of(text) == RESIDENT for text in headings[place + 1 : place + 2])
    named = any(p and p.column == "surgeon" and p.doubt < VAGUE for p in picks)
    return named and (is_next or bool({_NURSE, _RESIDENT} & set(columns)))
