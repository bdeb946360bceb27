"""Which of a table's columns a heading names."""

import re
from typing import NamedTuple

from orasp.files.meaning.headings.senses import VAGUE, senses
from orasp.files.meaning.headings.words import Word, plain_words, words_of
from orasp.files.meaning.tables import COLUMNS

RULE_COLUMNS = ("position", "list_order", "equipment", "anesthesia")  # of cases
MORE_SURGEONS = ("second_surgeon", "third_surgeon")  # joined to a case's surgeon as it is read
IN_THE_ROOM = {"nurse": "anesthesia_nurse", "resident": "anesthesia_resident"}  # by role
# A list of cases has these only where they are matched, as a waiting list's are.
WAITING_COLUMNS = (
    "due", "listed", "weeks_waiting", "days_waiting", "priority", "ready", "suspended",
    "patient_number",
)  # fmt: skip

# For each column, the senses that it takes, best first: a thing, or qualifier:thing.
_STARTS, _ENDS = "booked:start start", "booked:end end"
_PLANNED = "booked:duration duration"
_SHARED = {
    "case_id": "case",
    "specialty": "specialty",
    "procedure": "procedure",
    "surgeon": "surgeon doctor",
    "date": "date",
    "room": "room",
    "anesthesiologist": "anesthetist",
    "status": "status",
    "cancelled": "cancelled",
    "emergency": "urgency",
}


def _real(thing: str, plain: bool = False) -> str:
    """Time in the room comes first, and cutting time last."""
    order = ["room:", "actual:", *[""] * plain, "anesthesia:", "cutting:"]
    return " ".join(qualifier + thing for qualifier in order)


_TAKES = {
    "cases": _SHARED
    | {"mean_min": _PLANNED, "start": _STARTS, "end": _ENDS, "actual_min": _real("duration")}
    | {"actual_start": _real("start"), "actual_end": _real("end")}
    | {"anesthesia": "anesthesia", **dict.fromkeys((*MORE_SURGEONS, *IN_THE_ROOM.values()), "")},
    "history": _SHARED
    | {
        "actual_min": _real("duration", plain=True),
        "actual_start": _real("start", plain=True),
        "actual_end": _real("end", plain=True),
        "booked_min": "booked:duration",
        "booked_start": "booked:start",
    },
    "rooms": {"room_id": "room", "specialties": "specialty", "opens": _STARTS, "closes": _ENDS},
    "anesthesiologists": {
        "anesthesiologist_id": "anesthetist doctor",
        "specialties": "specialty",
        "shift_start": f"{_STARTS} room:start",
        "shift_end": f"{_ENDS} room:end",
        "date": "date",
        "weekday": "weekday",
        "shift": "",
        "status": "status",
    },
    "durations": {"specialty": "specialty", "procedure": "procedure", "mean_min": _PLANNED},
    "schedule": {"case_id": "case", "room": "room", "anesthesiologist": "anesthetist"}
    | {
        "start": _STARTS,
        "sequence": "",
        "supervisor": "",
        "actual_start": _real("start"),
        "actual_end": _real("end"),
    },
    "settings": {},
    "surgeons": {"surgeon": "surgeon doctor", "starts": _STARTS, "ends": _ENDS}
    | {"date": "date", "weekday": "weekday"},
    "equipment": {},
    "posts": {"starts": _STARTS, "ends": _ENDS, "specialty": "specialty"}
    | {"date": "date", "weekday": "weekday"},
    "urgent": {"specialty": "specialty", "mean_min": _PLANNED, "from": _STARTS, "until": _ENDS},
    "blocks": {"room_id": "room", "specialty": "specialty", "weekday": "weekday", "date": "date"}
    | {"opens": _STARTS, "closes": _ENDS, "block_id": "", "surgeon": "surgeon doctor"},
}

# Phrases whose words do not add up to their meaning. Those after a semicolon are vague.
_OPENS = "open,opening,block start"
_CLOSES = "close,closing,block end"
_SPECIALTY = "treatment function;surgery team,surgical team,team"
_COVER = "covers,cover,skills,treatment function;surgery team,surgical team,team"
_POST = "duty post,assigned post,special duty,outside duty,non or duty,non or assignment,posten"
_IDIOMS = {
    "specialty": _SPECIALTY,
    "specialties": _COVER,
    "sd_min": "std,stdev,std dev,standard deviation,spread,standardabweichung,ecart type",
    "procedure": "op art",
    "count": "quantity,number of cases,anzahl",
    "emergency": "case class,admission type",
    "booked_min": "mean min",
    "room": ";location,loc",
    "room_id": ";id,name",
    "opens": _OPENS,
    "closes": _CLOSES,
    "turnover_min": "turnaround,changeover,wechselzeit,cleaning",
    "anesthesiologist_id": "name,full name,employee,person,nom,nombre,mitarbeiter;id,"
    "crna,crnas,caa,nurse anesthetist,resident,residents,attendings,consultants,physicians",
    "duty": "duty type,dienstart",
    "shift": "shift type,hours,dienst,schicht,turno,poste,assignment,activity;code,rota",
    "sequence": "order",
    "name": "setting,option",
    "weekday": "day of week",
    "second_surgeon": "surgeon 2,2nd surgeon,co surgeon,secondary surgeon,additional surgeon,"
    "additional surgeons,other surgeon,other surgeons,joint surgeon,second surgeon name,"
    "co surgeon name,secondary surgeon name,operateur 2,2 operateur,chirurgien 2,cirujano 2",
    "third_surgeon": "surgeon 3,3rd surgeon,operateur 3,3 operateur",
    "position": "list position,position on list,position in list,place on list,first last,"
    "first or last",
    "list_order": "surgeon order,surgeons order,fixed order",
    "equipment": "equipment needed,equipment required,required equipment,special equipment,"
    "equipment needs,gerate",
    "anesthesia": "anesthesia method,anaesthesia method,anesthesia technique,"
    "anaesthetic technique,narkoseverfahren,anasthesieverfahren",
    "starts": "available from,arrives,earliest start,not before",
    "ends": "available until,available to,leaves,finishes,leaves by,must leave by",
    "equipment_id": "equipment,device,gerat,materiel,equipo;name,item,kind,resource,id",
    "units": "quantity,qty,count,how many,number available,units available,anzahl;number,available",
    "role": "grade,credential,credentials,job,job title,job role,staff type,staff role,staff group,"
    "provider role,designation,profession,rolle,funktion,qualifikation,berufsgruppe,fonction,rol,"
    "cargo,categoria;title,type,position,category,class,level,rank,degree,group,titel,puesto",
    "max_rooms": "maximum rooms,room limit,rooms at once",
    "leave_order": "out order,relief order,go home order,going home order,departure order",
    "must_leave": "must leave on time,must leave by,must leave at,hard stop,hard out,no overtime,"
    "cannot stay,cannot stay late",
    "post": _POST,
    "post_id": f"post,posts,{_POST};name,duty,assignment,id",
    "overlap_min": "flip overlap,allowed overlap,room overlap",
    "zone": "pod,floor,wing",
    "supervisor": "supervised by,directed by,supervising physician,supervising anesthesiologist,"
    "supervising anaesthetist,supervising consultant,supervising attending,supervising md,"
    "directing physician,directing anesthesiologist,medical direction,superviseur",
    "recovery_min": "pacu min,pacu minutes,pacu stay,recovery stay,recovery duration",
    "session": "am pm,am or pm,session type,session name,session am pm,half day,list,list type",
    "block_id": "block,session id,session,slot id,slot",
}

# The columns that can be read for each kind of table.
FIELDS = {
    table: tuple(dict.fromkeys([*COLUMNS.get(table, ()), *takes]))
    for table, takes in _TAKES.items()
}
_SEPARATORS = re.compile(r"[\W_]+")
_STEP = 3 * VAGUE  # from one sense of a column to the next


class Guess(NamedTuple):
    """A lower `rank` is likelier, and 0 is our own name. `thing` is what its cells should be."""

    column: str
    rank: int
    thing: str = ""
    qualifier: str = ""
    doubt: int = 0


def key(text: str) -> str:
    """A name without its letter case, accents, spaces and punctuation."""
    return _SEPARATORS.sub("", text.lower() if text.isascii() else plain_words(text))


def _stems(words: list[Word]) -> list[str]:
    """The heading, and then without each unit or label at its end."""
    stems, words = ["".join(word.text for word in words)], list(words)
    endings = ("unit", "time", "stamp", "name", "id", "code", "in", "filler")
    while len(words) > 1 and words[-1].sort in endings:
        words.pop()
        stems.append("".join(word.text for word in words))
    return stems


def _phrases(table: str) -> dict[str, Guess]:
    phrases: dict[str, Guess] = {}
    for column in FIELDS[table]:
        for doubt, names in enumerate(_IDIOMS.get(column, "").split(";")):
            for rank, name in enumerate(filter(None, names.split(",")), start=1):
                place = _STEP - VAGUE // 2 + rank if doubt else VAGUE // 2 + rank
                place += 2 * _STEP * (column == "anesthesiologist_id" and bool(doubt))
                phrases[key(name)] = Guess(column, place, doubt=VAGUE * doubt)
        phrases[key(column.removesuffix("_min"))] = Guess(column, 1)
    return phrases


_PHRASES = {table: _phrases(table) for table in FIELDS}
_OWN = {table: {key(column): column for column in FIELDS[table]} for table in FIELDS}
_PLACES = {
    table: {
        sense: (column, place)
        for column, text in takes.items()
        for place, sense in enumerate(text.split())
    }
    for table, takes in _TAKES.items()
}


def guesses(table: str, heading: str) -> list[Guess]:
    """The columns that a heading may name, likeliest first."""
    if len(heading) > 100 or not re.search(r"[^\W\d_]|#", heading):
        return []
    own = _OWN[table].get(key(heading))
    if own and (table == "schedule" or own not in ("start", "end")):  # those may be real times
        return [Guess(own, 0)]
    if own:
        return [Guess(own, _STEP)]
    bare = re.sub(r"\s*[(\[][^)\]]*[)\]]", "", heading)
    return _composed(table, words_of(heading)) or (
        _composed(table, words_of(bare)) if bare != heading else []
    )


def _composed(table: str, words: list[Word]) -> list[Guess]:
    if not words:
        return []
    phrases = [_PHRASES[table].get(stem) for stem in _stems(words)]
    found = []
    for thing, qualifier, rank in senses(words):
        if place := _PLACES[table].get(f"{qualifier}:{thing}".lstrip(":")):
            found.append(Guess(place[0], place[1] * _STEP + rank + 2, thing, qualifier, rank))
    if phrases[0] and phrases[0].column not in (guess.column for guess in found):
        return [phrases[0], *found]
    stem = next(filter(None, phrases), None)
    novel = not found or found[0].doubt >= 2 * VAGUE
    is_phrase = stem and (
        any(not word.sort for word in words) or stem.column in ("closes", "sd_min")
    )
    return [stem._replace(rank=stem.rank + 1)] if stem and novel and is_phrase else found


def recognise(table: str, heading: str) -> tuple[str, int] | None:
    """The column that a heading most likely names, and its rank. A mere hunch does not count."""
    found = [guess for guess in guesses(table, heading) if guess.doubt < 2 * VAGUE]
    return found[0][:2] if found else None


def qualifier_of(heading: str) -> str:
    """Whether a time is `booked`, `actual`, in the `room`, of `anesthesia` or of `cutting`."""
    words = words_of(heading)
    found = next((sense.qualifier for sense in senses(words)), "") if words else ""
    of_surgery = any(word.sort in ("surgery", "procedure") for word in words)
    return "cutting" if of_surgery and found in ("", "actual") else found


def unit_of(heading: str) -> str | None:
    """`hours` or `minutes`, if the heading says which."""
    words = {word.text for word in words_of(heading)}
    if words & {"min", "mins", "minute", "minutes", "minuten", "minutos"}:
        return "minutes"
    hours = {"h", "hr", "hrs", "hour", "hours", "stunden", "std", "heures", "horas"}
    return "hours" if words & hours and not words & {"mm", "dev"} else None
