"""What a line above a group of cases says of them, such as 'Theatre 2 - Mr Ash, 3 March 2026'."""

import re

from orasp.files.meaning.headings.vocabulary import recognise

GROUP_COLUMNS = ("date", "room", "specialty", "surgeon", "anesthesiologist")
PATIENT = re.compile(r"(?i)pa[tc]ient|\bpt\b|^(name|nom|nombre)$")
_ROOM_WORD = (
    r"(?:operating |op[- ]?)?(?:room|theat(?:re|er)|suite|saal)|operationssaal|o\.?r\.?|ot|op|th|rm"
    r"|salle|bloc|sala|quir[oó]fano|raum|ok|zaal|sal|lab|endo(?:scopy)?|cath"
)
_ROOM = re.compile(
    rf"(?i)(?:(?:main|day|east|west|north|south|hybrid|cardiac|cath|[a-z]+(?= theat)) )?"
    rf"(?:{_ROOM_WORD})"
    r"(?:[ #_-]*(?:n[or°º]\.? ?)?\d{1,3}[a-z]?"
    r"| (?:[a-z]\d{0,2}|[ivx]{2,4}|one|two|three|four|five|six|seven|eight|nine|ten))"
    r"(?![\w']|[-:./]\d)"
)
_PLACE = re.compile(
    r"(?i)\b(room|theat(re|er)|suite|lab|unit|or|hybrid|endoscopy|day surgery|salle|sala)\b|saal\b"
)
_MONTH = (
    r"(?:jan|ene|f[eé][bv]|m[aä]r|a[pvb]r|ma[iy]|ju[inl]|aug|ao[uû]|ago|sep|o[ck]t|nov|d[eéi][cz])"
    r"[^\W\d]{0,7}\.?"
)
_DATE = re.compile(
    r"(?i)\b(?:\d{4}-\d\d-\d\d|\d\d?[./-]\d\d?[./-](?:\d{4}|\d\d)"
    rf"|\d\d?(?:st|nd|rd|th|er|\.)?[ -](?:de )?{_MONTH}(?:,?[ -](?:de )?\d{{4}}|-\d\d)"
    rf"|{_MONTH} \d\d?(?:st|nd|rd|th)?,? \d{{4}})\b"
)
WEEKDAYS = (
    "mon|monday|montag|lundi|lunes", "tues?|tuesday|dienstag|mardi|martes",
    "wed|wednesday|mittwoch|mercredi|mi[eé]rcoles", "thu|thurs?|thursday|donnerstag|jeudi|jueves",
    "fri|friday|freitag|vendredi|viernes", "sat|saturday|samstag|samedi|s[aá]bado",
    "sun|sunday|sonntag|dimanche|domingo",
)  # fmt: skip
_WEEKDAY = rf"(?:{'|'.join(WEEKDAYS)})\b[.,]?"
_DAY = re.compile(
    rf"(?i)(?:{_WEEKDAY} ?)?(?:\d\d?(?:st|nd|rd|th|\.)? {_MONTH}|{_MONTH} \d\d?(?:st|nd|rd|th)?)"
    rf"|{_WEEKDAY}(?: \d\d?(?:[./]\d\d?\.?|st|nd|rd|th)?)?"
)
_SPECIALTY = re.compile(
    r"(?i)surg|chirurg|ortho|olog[iy]|gyn|plastic|vascular|cardi|neuro|trauma|^(ent|general|eyes)$"
)
_TITLE = re.compile(r"(?i)schedule|list|plan\b|program|hospital|cent(er|re)|\bday\b")
_DOCTOR = re.compile(r"(?i)(dr|dre|dra|prof)\b\.? ?\w")
_SURGEON = re.compile(r"(?i)(mr|mrs|ms|miss)\b\.? ?\w")  # as British surgeons are, and patients
_NOT_A_LIST = re.compile(r"(?i)print|export|generated|created|updated|\brun\b|\bdob\b|born|birth")
_PAUSE = re.compile(
    r"(?i)\W*(a\.?m|p\.?m|morning|afternoon|evening|all day|lunch|break|vormittag|nachmittag|pause"
    r"|matin|apr[eè]s.midi|ma[nñ]ana|tarde)\W*(list|session|break)?[\W\d]*"
)
_UNPLACED = re.compile(
    r"(?i)\W*(add.?ons?|un(assigned|allocated|scheduled)|no room|to be \w+|tb[acd]|stand.?by"
    r"|wait(ing)?.?list|reserves?)( cases| list| yet)?\W*"
)


def said_by(text: str) -> dict[str, str]:
    """The columns that a line fills. A blank value ends the group before it."""
    if _UNPLACED.fullmatch(text):
        return {"room": ""}
    if len(text) > 150 or _NOT_A_LIST.search(text):
        return {}
    said = {}
    if day := _DATE.search(text):
        said["date"], text = day[0], f"{text[: day.start()]} | {text[day.end() :]}"
    for part in _parts(text):
        said = _said_by_part(part, "room" in said) | said
    return {column: said[column] for column in GROUP_COLUMNS if column in said}


def _parts(text: str) -> list[str]:
    parts = re.split(r" [-\u2013\u2014/] |[|;,()]", re.sub(r": \|", ":", text))
    return [words for part in parts if (words := part.strip(" -=*#_"))]


def _said_by_part(part: str, after_room: bool) -> dict[str, str]:
    if room := _ROOM.match(part):
        return {"room": room[0]} | _said_by_part(part[room.end() :].strip(" :-"), True)
    label, _, value = part.partition(":")
    if value.strip() and (found := recognise("cases", label)) and found[0] in GROUP_COLUMNS:
        return {found[0]: value.strip()}
    if _DAY.fullmatch(part):
        return {"date": part}
    if len(part.split()) <= 4 and (_DOCTOR.match(part) or (after_room and _SURGEON.match(part))):
        return {"surgeon": part}
    return {"specialty": part} if after_room and is_specialty(part) else {}


def is_date(text: str) -> bool:
    """Whether it is a whole date, with its year."""
    return bool(_DATE.fullmatch(text))


def names_a_day(text: str) -> bool:
    return bool(_DATE.search(text) or _DAY.fullmatch(text))


def is_room(text: str) -> bool:
    return bool(_ROOM.fullmatch(text))


def is_place(text: str) -> bool:
    """Whether it could be a room that has a name and no number, such as Cath lab."""
    return len(text.split()) <= 4 and bool(_PLACE.search(text))


def is_specialty(text: str) -> bool:
    return len(text.split()) <= 4 and bool(_SPECIALTY.search(text)) and not _TITLE.search(text)


def is_pause(text: str) -> bool:
    return bool(_PAUSE.fullmatch(text))
