"""How rosters and lists say that someone is a physician, a nurse or a resident.

Words that departments use in different senses, such as Anesthetist, RN or Locum, are not known.
"""

import re
from collections.abc import Iterable
from functools import lru_cache

from orasp.files.meaning.cell_words import plain

PHYSICIAN, NURSE, RESIDENT = "physician", "nurse", "resident"
_FILLER = "filler"
_ANESTHESIA = r"(?:ana?esthesia|ana?esthetics?|ana?esthesiology|ana?esthesiologist)"

# English, German, French and Spanish. Each pattern matches whole words; earlier ones win.
_WORDS = (
    (RESIDENT, r"(student|resident) (registered )?nurse ana?esthetist|srna|rrna|saa|resident|fellow"
     r"|registrar|spr|str|sho|trainee|intern|(ca|cby|pgy|st|ct|fy|accs) ?\d|pgy|r ?[1-5]"
     r"|(junior|foundation) doctor|house officer|assistenz ?(arzt|arztin|arzte)"
     r"|(arzt|arztin|arzte) in weiterbildung|weiterbildungsassistent(in|en)?|aiw"
     r"|interne|docteur junior|medecin assistante?|residente|mir"),
    (NURSE, rf"crna|caa|c aa|aa c|aa|nurse ana?esthetist|nurse {_ANESTHESIA}|^nurse(?=s?$)"
     rf"|{_ANESTHESIA} (associate|assistant(?! prof))|physicians? assistant (in )?{_ANESTHESIA}"
     r"|anasthesie ?(fach)?pflege\w*|(fach)?pflege\w* (fur )?anasthesie|anasthesieschwester"
     r"|iade|infirmiere?s? (d )?anesthesi(st)?e|enfermer[oa]s? (de )?anestesi(st)?a"),
    (PHYSICIAN, r"md|m d|do|d o|mbbs|mbchb|mda|frca|attending|consultant|physician|doctor|dra?"
     r"|ana?esthesiologist|anaesthetist|faculty|(associate )?specialist|sas|staff grade"
     r"|((assistant|associate) )?prof(essor)?|(chef|ober|fach)?(arzt|arztin|arzte)|oa|fa"
     r"|anasthesist(in|en)?|medecin|mar|ph|praticien( hospitalier)?|chef de clinique|anesthesiste"
     r"|medic[oa]|adjunt[oa]|fea|facultativ[oa]|especialista|anestesiolog[oa]|anestesista"),
    (_FILLER, rf"{_ANESTHESIA}|anesthetist|anes|anasthesie|anesthesie|anestesia|reanimateur"
     r"|senior|junior|chief|lead|charge|staff|locum|locum tenens|agency|certified|registered"
     r"|clinical|core|special(i?ty)|cardiac|pa?ediatric|pa?eds|ob|obstetric|regional|neuro|general"
     r"|per diem|prn|(full|part) time|phd|mba|mph|dnp|dnap|msn|aprn|leitende[r]?|med|fur|de|area"
     r"|name|year|and|or|\d+(st|nd|rd|th)?"),
)  # fmt: skip
_WORD = re.compile(
    "|".join(rf"(?P<{kind}>\b(?:{pattern})s?\b)" for kind, pattern in _WORDS) + r"|\S+"
)
_CREDENTIAL = re.compile(r"(?<![^\W\d])(?:CRNA|SRNA|RRNA|CAA|IADE|CA-?[1-3]|PGY-?\d|MD)(?![^\W\d])")
_AFTER_A_NAME = re.compile(r",|[()\[\]]| [-\u2013/] ")
_LIKE_A_NAME = re.compile(r"(?i:mar|mir|sho|saa|sas|fea|dra|ph|fa|oa|mda|aa)s?|Do|Dos")
_DOCTOR = re.compile(r"(?i)(dra?|prof|oa|oä)\b\.? ?\w")


@lru_cache(maxsize=5_000)
def roles_in(text: str) -> frozenset[str]:
    """The roles that a text names, or none if any word of it is not known."""
    kinds = {match.lastgroup or "" for match in _WORD.finditer(plain(text[:100]))}
    return frozenset() if "" in kinds else frozenset(kinds - {_FILLER})


def narrowest(roles: Iterable[str]) -> str:
    """A resident is a doctor too, and a student nurse anesthetist a nurse."""
    said = set(roles)
    return next((role for role in (RESIDENT, NURSE, PHYSICIAN) if role in said), "")


def role_of(text: str) -> str:
    """Our word for a role, or blank if it is not known."""
    return narrowest(roles_in(text))


def role_in_name(name: str, trust_initials: bool = False) -> str:
    """The role in "Lee, CRNA", "Kim (resident)" or "Fellow 2". AA could be initials."""
    first, *others = (part.strip() for part in _AFTER_A_NAME.split(name))
    parts = [p for p in others if not _LIKE_A_NAME.fullmatch(p) or (trust_initials and p == "AA")]
    parts += _CREDENTIAL.findall(name)
    if numbered := re.fullmatch(r"(\D{4,}?) ?\d+", first):
        parts.append(numbered[1])
    return narrowest(map(role_of, parts))


def is_doctor(name: str) -> bool:
    return bool(_DOCTOR.match(name))


def bare_name(name: str) -> str:
    """A name in lower case, without its title and credentials."""
    first, *others = _AFTER_A_NAME.split(_CREDENTIAL.sub("", name))
    kept = [part for part in others if not role_in_name(f", {part}", trust_initials=True)]
    return re.sub(r"^(dra?|prof) ", "", plain(" ".join([first, *kept])))
