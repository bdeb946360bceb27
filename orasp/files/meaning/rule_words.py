"""How lists write a case's place, its anesthesia and its surgeons."""

import re

from orasp.files.meaning.cell_words import is_local, is_placeholder, plain

_OF_THE_LIST = r"( (case|patient))?( (on|of|in)( the)? (list|day|room))?( please| pls)?"
_PLACES = {
    "first": re.compile(rf"((must )?(be|go) )?(first|1st|erster?|premier|primero){_OF_THE_LIST}"),
    "last": re.compile(
        rf"((must )?(be|go) )?(last|letzter?|dernier|ultimo){_OF_THE_LIST}|end of( the)? (list|day)"
    ),
}
_POSTURE = re.compile(
    r"supine|prone|lateral|lithotomy|trendelenburg|fowler|sitting|chair|jack ?knife|lloyd|"
    r"decubit|park bench|frog|knee chest|ruckenlage|bauchlage|seitenlage|steinschnitt|supino|prono"
)
_ALONE = re.compile(r"none|nil|la( only| by surgeon)?|local (infiltration|surgeon)|walant")
_ATTENDED = re.compile(
    r"\b(gen|general\w*|ga|geta|tiva|lma|ett|itn|mac|monitored|\w*sed(at\w*|acion|ierung)?|"
    r"regional\w*|spinal\w*|epidural|cse|\w*block|bloc|plexus|standby|choice|\w*narkose|rachi\w*)\b"
)
# A slash in A/Prof, MD/PhD, s/o or 12/345 joins nobody, and neither does anything in brackets.
_WHOLE = r"\([^)]*\)|\ba/prof|\bmd ?/ ?(?:phd|mba|mph|dds|dmd)\b|\b[sdwc]/o\b|\bn/a\b|\b\d+/\d+\b"
_JOINT = r"[|;/+]| & |(?<=\w\w)&(?=\w\w)| (?:and|und) "
_SURGEONS = re.compile(rf"{_WHOLE}|(?P<joint>{_JOINT})", re.IGNORECASE)
_TITLE = re.compile(r"(dr|mr|mrs|ms|miss|prof)\b\.? ?\w", re.IGNORECASE)


def place_of(text: str) -> str:
    """`first` or `last`, if the cell says so."""
    return next((place for place, words in _PLACES.items() if words.fullmatch(plain(text))), "")


def number_of(text: str) -> str:
    """The number in 2, 2., #2 or 2nd."""
    match = re.fullmatch(r"(?:#|no\.? ?)?(\d+)(?:st|nd|rd|th|\.0*)?", text, re.IGNORECASE)
    return match[1] if match else ""


def is_posture(text: str) -> bool:
    return bool(_POSTURE.search(plain(text)))


def anesthesia_of(text: str) -> str | None:
    """Our word for a kind of anesthesia: `none`, `physician` or blank. `None` if it is unknown."""
    words = plain(text)
    if is_local(text) or _ALONE.fullmatch(words):
        return "none"
    if words == "physician":
        return words
    return "" if _ATTENDED.search(words) else None


def surgeons_in(text: str) -> list[str]:
    """Each name in a cell. A comma divides two only if both have a title, unlike Surname, Name."""
    parts = _SURGEONS.sub(lambda match: "|" if match["joint"] else match[0], text).split("|")
    names = [name.strip(" ,") for part in parts for name in _titled(part)]
    names = [name for name in names if not is_placeholder(name)]
    if len(names) > 1 and (plural := re.match(r"Drs(\.? )", names[0])):
        names = [f"Dr{plural[1]}{name.removeprefix(plural[0])}" for name in names]
    return list(dict.fromkeys(names))


def _titled(text: str) -> list[str]:
    parts = text.split(",")
    return parts if all(_TITLE.match(part.strip()) for part in parts) else [text]
