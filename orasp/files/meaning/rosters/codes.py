"""What a roster's cell says of a person: off, on call, or at work, and perhaps the hours.

Codes that departments use in different senses, such as D, N or X, are not known here.
"""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from orasp.files.meaning.headings.vocabulary import plain_words
from orasp.files.meaning.rosters.shifts import Hours, hours_in, split_hours

OFF, CALL, DAY, POST = "off", "call", "day", "post"
TIMED = "timed"  # at work, but at hours that the code does not give
BLANK = "(blank)"
MEANING_REMEDY = "off, call, day, post, or hours such as 07:00-15:00"
_FILLER, _DOUBT = "filler", "doubt"

# English, German, French and Spanish. Each pattern matches whole words; earlier ones win.
_WORDS = (
    (OFF, r"post ?(on ?)?(call|nights?)|(days? |rest day |time )off|off (duty|day|work)"
     r"|(rest|zero|study|sick|personal|vacation|leave|comp) day|out of (office|town)|jury duty"
     r"|not? (working|available|in|scheduled|on duty|rostered)|(nicht im|nach|ausser) dienst"
     r"|nicht (da|anwesend|verfugbar)|(repos|lendemain|sortie) de garde|hors service"
     r"|(saliente|salida|libranza) de guardia|(dia|jour) (de )?(libre|repos|conge|descanso)"
     r"|fuera de servicio|(no|non) disponible|asuntos propios|freier tag"
     r"|a l|s l|n a|^(shift )?cancell?ed$"
     r"|(medical|family|special|compassionate|personal|military|professional|mat|emergency) leave"
     r"|leave of absence|arret de travail|repos de securite|baja (medica|laboral|por \w+)"),
    (OFF, r"off|pto|vac|vaca|vacation|hols?|holidays?|leave|al|sl|loa|fmla|cme|toil|rdo|ooo"
     r"|sick|sickness|ill|absent|absence|away|unavailable|inactive|maternity|paternity|parental"
     r"|bereavement|sabbatical|conference|course|study|rest|retired"
     r"|(dienst|arbeits|wunsch)?frei|\w*urlaub|url|krank\w*|abwesend|fza|\w*zeitausgleich"
     r"|(fort|weiter)bildung|elternzeit|mutterschutz|feiertag|kongress"
     r"|conges?|repos|rtt|malad(i?e)|arret|absente|vacances|formation|ferie|recup\w*|maternite"
     r"|indisponible|congres|libre|libranza|vacacion(es)?|baja|descanso|permiso|ausente|ausencia"
     r"|saliente|festivo|enferm(o|edad)|licencia|formacion|congreso|excedencia|maternidad"),
    (_DOUBT, r"no|not|non|nicht|kein\w*|sin|pas|pre|post|half|halb\w*|demi|medi[oa]|until|after"
     r"|ab|bis|request\w*|pending|denied|declined|cancell?ed|maybe|cover\w*|icu|itu|clinic|pain|admin|office"
     r"|teaching|research|assessment|preop|pacu"),
    (CALL, r"(on ?)?call|oc|o c|stand ?by|back ?up|ruf|ruf(dienst|bereitschaft)|bd|rb|rd"
     r"|bereitschaft\w*|hintergrund\w*|pikett\w*|astreinte|garde|guardia|localizad[oa]"),
    (TIMED, r"early|late|long|short|mid|swing|nights?|evenings?|mornings?|afternoons?|am|pm"
     r"|twilight|part ?time|(fruh|spat|nacht|zwischen|lang)(dienst|schicht)?|teilzeit"
     r"|matin|soir|nuit|apres midi|manana|tarde|noche"),
    (DAY, r"days?|regular|normal|standard|work(s|ing)?|on duty|present|available|active|scheduled"
     r"|confirmed|rostered|full ?time|or|theat(re|er)s?|(operating )?rooms?|surgery"
     r"|general|cardiac|ortho\w*|neuro\w*|vascular|thoracic|trauma|ent|gyn\w*|uro\w*|pa?eds"
     r"|tag|(tag|tages|regel|normal)(dienst|schicht)|anwesend|im dienst|aktiv|vollzeit|op|saal"
     r"|jour(nee)?|presente|travail|actif|disponible|en service|bloc|salle"
     r"|dia|diurno|trabaja\w*|activo|ordinari[oa]|quirofano|sala"),
    (_FILLER, r"on|shift|duty|main|first|second|third|\d(st|nd|rd|th)|home|dienst|schicht|von|de"
     r"|en|from|turno|jornada|operatoire|zentral|\d\d?|annual|approved|paid|unpaid|bank|public"
     r"|annuels?|payes?|anuales"),
)  # fmt: skip
_WORD = re.compile("|".join(rf"(?P<k{k}>\b(?:{p})\b)" for k, (_, p) in enumerate(_WORDS)) + r"|\S+")
_DASHES = re.compile(r"[-\u2010-\u2015/ ]+")


class Meaning(NamedTuple):
    kind: str
    hours: Hours | None = None

    def __str__(self) -> str:
        labels = {OFF: "off", CALL: "on call", POST: "a post"}
        label = labels.get(self.kind, "" if self.hours else "at work")
        return f"{label} {self.hours or ''}".strip()


def code_key(code: str) -> str:
    """Case does not count, except in one letter: F may be an early shift and f a free day."""
    code = "".join(code.split())
    return code if len(code) == 1 else code.casefold()


def answered(text: str) -> Meaning | None:
    """The meaning in a user's answer."""
    word = text.strip().casefold().removeprefix("on-").removeprefix("on ")
    if word in (OFF, CALL, DAY, POST):
        return Meaning(word)
    hours = hours_in(word.removeprefix(POST).lstrip(" :"))
    return Meaning(POST if word.startswith(POST) else DAY, hours) if hours else None


def answers_of(codes: Mapping[str, str]) -> dict[str, Meaning]:
    """The user's meanings, by the key of each code."""
    return {code_key(code): found for code, text in codes.items() if (found := answered(text))}


@lru_cache(maxsize=5_000)
def usual_meaning(text: str) -> Meaning | None:
    """What a cell means in any department, or `None` if that is not certain."""
    if _DASHES.fullmatch(text):
        return Meaning(OFF)
    if len(text) > 80 or "?" in text or "½" in text:
        return None
    before, hours, after = split_hours(text)
    if split_hours(after)[1]:  # a split shift
        return None
    return _timed(before, hours, after) if hours else _untimed(_kinds(text))


def _timed(before: str, hours: Hours, after: str) -> Meaning | None:
    kinds = _kinds(before) | _kinds(after)
    if kinds == {CALL} and not re.search(r"[+/,&;]", before + after):
        return Meaning(CALL, hours)
    doubtful = kinds & {OFF, CALL, _DOUBT} or "" in kinds
    return None if doubtful else Meaning(DAY, hours)


def _untimed(kinds: set[str]) -> Meaning | None:
    if kinds == {DAY, TIMED}:
        return Meaning(TIMED)
    return Meaning(kinds.pop()) if kinds in ({OFF}, {CALL}, {DAY}, {TIMED}) else None


def _kinds(text: str) -> set[str]:
    """The kind of each word, and "" for one that is not known."""
    words = " ".join(re.findall(r"[^\W\d_]+|\d+(?:st|nd|rd|th)?", plain_words(text.casefold())))
    groups = (match.lastgroup for match in _WORD.finditer(words))
    return {_WORDS[int(group[1:])][0] if group else "" for group in groups} - {_FILLER}
