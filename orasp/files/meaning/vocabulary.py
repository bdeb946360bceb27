"""What hospitals call our columns. Earlier names win where a file has several."""

import re
import unicodedata

from orasp.files.meaning.tables import COLUMNS


def _names(text: str) -> list[str]:
    return text.split(",")


_CASE_ID = _names(
    "case number,case no,case nr,case,case ref,log id,encounter id,encounter,encounter number,"
    "surgery id,operation id,procedure id,booking id,booking ref,episode id,episode,visit id,"
    "accession,fallnummer,fall nr,fall id,fall,op nummer,op nr,op id,numero de cas,no de cas,"
    "n intervention,no intervention,numero intervention,id intervention,n dossier,cas,id cas,"
    "numero de caso,no caso,n caso,id caso,caso,episodio,id,number,no,nr,ref,numero"
)
_SPECIALTY = _names(
    "speciality,surgical specialty,surgical speciality,service,surgical service,case service,"
    "primary service,service line,service name,specialty name,speciality name,main specialty,"
    "specialty description,treatment function,surgery team,surgical team,spec,department,dept,"
    "division,fachabteilung,fachgebiet,fachrichtung,fachbereich,fach,abteilung,klinik,disziplin,"
    "specialite,discipline,especialidad,servicio,surgery type,team,type"
)
_PROCEDURE = _names(
    "procedure name,procedure description,primary procedure,planned procedure,scheduled procedure,"
    "proposed procedure,cpt description,opcs description,operation description,operation name,"
    "operation,surgery name,surgery,eingriff,prozedur,op bezeichnung,op art,intervention,acte,"
    "libelle acte,procedimiento,intervencion,cirugia,operacion,description,procedure code,"
    "cpt code,cpt,opcs code,opcs,ops code,ops"
)
_SURGEON = _names(
    "surgeon name,primary surgeon,lead surgeon,attending surgeon,operating surgeon,surgeon id,"
    "consultant,consultant name,consultant surgeon,consultant id,consultant code,attending,"
    "operateur,chirurg,chirurgien,cirujano,physician,provider,doctor"
)
_ROOM = _names(
    "room id,room,operating room,or suite,or room,or number,or name,or,theatre,theater,"
    "operating theatre,theatre name,theatre id,theatre no,theatre number,room name,room number,"
    "room no,suite,op saal,saal,operationssaal,raum,salle,salle d operation,bloc,quirofano,sala"
)
_PERSON = _names(
    "anesthesiologist id,anesthesiologist,anaesthesiologist,anaesthetist,anesthetist,"
    "anaesthetist name,consultant anaesthetist,anesthesia provider,anesthesia attending,"
    "anasthesist,anaesthesist,anesthesiste,anestesiologo,anestesista"
)
_DATE = _names(
    "surgery date,date of surgery,case date,operation date,procedure date,op date,dos,"
    "scheduled date,session date,list date,service date,date of service,tci date,op datum,datum,"
    "op tag,date intervention,date d intervention,date operatoire,fecha,fecha intervencion,"
    "fecha de intervencion,fecha cirugia"
)
_BOOKED = _names(
    "booked time,booked duration,booked,booked length,scheduled duration,scheduled length,"
    "sched duration,planned duration,expected duration,estimated duration,est duration,"
    "estimated time,est time,expected time,estimated length,predicted duration,allocated time,"
    "estimate,plandauer,geplante dauer,geplante op dauer,soll dauer,duree prevue,duree estimee,"
    "duree programmee,duracion prevista,duracion estimada,duracion programada,tiempo estimado,"
    "tiempo previsto,mean duration,average duration,avg duration,mean,average"
)
_DURATION = _names(
    "duration,case duration,surgery duration,procedure duration,case length,length,minutes,"
    "mins,hours,op dauer,dauer,duree,duracion"
)
_ACTUAL = _names(
    "actual duration,actual,actual surgery time,actual length,actual case length,real duration,"
    "in room time,room time,time in room,theatre time,surgery time,case time,operating time,"
    "ist dauer,tatsachliche dauer,duree reelle,duracion real"
)
_BOOKED_START = _names(
    "scheduled start,scheduled start time,sched start,or schedule,booked start,planned start,"
    "planned start time,scheduled time,planned time,geplanter beginn,planbeginn,heure prevue,"
    "debut prevu,hora prevista,hora programada,inicio previsto"
)
_START = _names(
    "start,start time,begin,from,time,beginn,op beginn,startzeit,uhrzeit,von,debut,"
    "heure de debut,heure debut,heure,inicio,hora de inicio,hora inicio,hora"
)
_BOOKED_END = _names(
    "scheduled end,scheduled end time,booked end,planned end,planned finish,geplantes ende,"
    "fin prevue,fin previsto"
)
_END = _names(
    "end,end time,finish,finish time,stop,to,until,ende,op ende,endzeit,bis,fin,heure de fin,"
    "heure fin,hora de fin,hora fin"
)
_WHEELS_IN = _names(
    "wheels in,wheels in time,in room,patient in room,patient in,room in,time in,in or,"
    "into theatre,in theatre,time into theatre,theatre in,arrive at or,entered theatre,"
    "actual start time,real start,einschleusung,saal ein,ist beginn,entree salle,entree en salle,"
    "debut reel,entrada quirofano,entrada a quirofano,hora de entrada,hora entrada,entrada"
)
_WHEELS_OUT = _names(
    "wheels out,wheels out time,out of room,out room,patient out of room,patient out,room out,"
    "time out,out of or,out of theatre,out theatre,time out of theatre,theatre out,depart from or,"
    "left theatre,actual end time,actual finish,real end,ausschleusung,saal aus,ist ende,"
    "sortie salle,sortie de salle,fin reelle,salida quirofano,salida de quirofano,hora de salida,"
    "hora salida,salida"
)
_EMERGENCY = _names(
    "emergent,is emergency,urgency,case class,case type,priority,admission type,ncepod,"
    "elective emergency,notfall,dringlichkeit,urgence,urgencia,urgente"
)
_COVER = ["specialty", *_SPECIALTY, *_names("specialities,services,covers,cover,skills")]
_OPENS = [*_names("open,opening time,opening,session start,block start"), *_START]
_CLOSES = [*_names("close,closing time,closing,session end,block end"), *_END]
_SHARED = {"case_id": _CASE_ID, "specialty": _SPECIALTY, "procedure": _PROCEDURE}
_SHARED |= {"surgeon": _SURGEON, "date": _DATE, "room": _ROOM, "anesthesiologist": _PERSON}
_SPREAD = _names("sd,std,stdev,std dev,standard deviation,spread,standardabweichung,ecart type")

_SYNONYMS: dict[str, dict[str, list[str]]] = {
    "cases": _SHARED
    | {
        "mean_min": _BOOKED + _DURATION,
        "sd_min": _SPREAD,
        "start": _BOOKED_START + _START,
        "end": _BOOKED_END + _END,
        "actual_min": _ACTUAL,
        "actual_start": _WHEELS_IN,
        "actual_end": _WHEELS_OUT,
        "count": _names("quantity,number of cases,anzahl"),
    },
    "history": _SHARED
    | {
        "actual_min": _ACTUAL + _DURATION,
        "actual_start": _WHEELS_IN + _START,
        "actual_end": _WHEELS_OUT + _END,
        "booked_min": ["mean min", *_BOOKED],
        "booked_start": _BOOKED_START,
        "emergency": _EMERGENCY,
    },
    "rooms": {
        "room_id": [*_ROOM, "id", "name"],
        "specialties": _COVER,
        "opens": _OPENS,
        "closes": _CLOSES,
        "turnover_min": _names("turnover time,turnaround,changeover,wechselzeit,cleaning time"),
    },
    "anesthesiologists": {
        "anesthesiologist_id": [*_PERSON, *_names("name,staff,staff id,provider,id,nom,nombre")],
        "specialties": _COVER,
        "duty": _names("duty type,status,shift type,dienst,dienstart"),
        "shift_start": _START,
        "shift_end": _END,
    },
    "durations": {
        "specialty": _SPECIALTY,
        "procedure": _PROCEDURE,
        "mean_min": _BOOKED + _DURATION,
        "sd_min": _SPREAD,
    },
    "schedule": {
        "case_id": _CASE_ID,
        "room": _ROOM,
        "anesthesiologist": _PERSON,
        "start": _BOOKED_START + _START,
        "sequence": ["order"],
        "actual_start": _WHEELS_IN,
        "actual_end": _WHEELS_OUT,
    },
    "settings": {"name": _names("setting,option")},
    "blocks": {
        "room_id": _ROOM,
        "specialty": ["specialties", *_SPECIALTY],
        "weekday": _names("day,day of week,dow,wochentag,tag,jour,dia"),
        "date": _DATE,
        "opens": _OPENS,
        "closes": _CLOSES,
        "block_id": _names("block,session id,session,slot id,slot"),
    },
}

# The columns that can be read for each kind of table.
FIELDS = {
    table: tuple(dict.fromkeys([*COLUMNS.get(table, ()), *synonyms]))
    for table, synonyms in _SYNONYMS.items()
}

_UNIT = r"(?:min(?:ute[ns]?|utos|s)?|h(?:ou)?rs?|h|hh?[: ]?mm(?:[: ]?ss)?|std|stunden|heures|horas)"
_TRAILING_UNIT = re.compile(rf"\s*[(\[][^)\]]*[)\]]|[\s_/,-]+(?:(?:in|en)[\s_]+)?{_UNIT}\.?$")


def plain_words(text: str) -> str:
    """Lower case without accents, with CamelCase cut into words."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text.replace("º", "").replace("°", ""))
    letters = unicodedata.normalize("NFKD", spaced.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter)).strip()


def key(text: str) -> str:
    """A name without its letter case, accents, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", plain_words(text))


def _stem(text: str) -> str:
    return key(_TRAILING_UNIT.sub("", plain_words(text)))


def _ranks(table: str) -> dict[str, tuple[str, int]]:
    ranks = {key(column): (column, 0) for column in FIELDS[table]}
    for column in FIELDS[table]:
        for rank, name in enumerate([_stem(column), *_SYNONYMS[table].get(column, ())], start=1):
            ranks.setdefault(key(name), (column, rank))
    return ranks


_RANKS = {table: _ranks(table) for table in FIELDS}


def recognise(table: str, heading: str) -> tuple[str, int] | None:
    """The column that a heading names, and how usual that name is (0 is ours)."""
    ranks = _RANKS[table]
    return ranks.get(key(heading)) or ranks.get(_stem(heading))


def unit_of(heading: str) -> str | None:
    """`hours` or `minutes`, if the heading says which."""
    words = set(re.findall(r"[a-z]+", plain_words(heading)))
    if words & {"min", "mins", "minute", "minutes", "minuten", "minutos"}:
        return "minutes"
    hours = {"h", "hr", "hrs", "hour", "hours", "stunden", "std", "heures", "horas"}
    return "hours" if words & hours and not words & {"mm", "dev"} else None
