"""Cut a heading into words, and tell what sort of word each is."""

import re
import unicodedata
from typing import NamedTuple

# English, German, French and Spanish. Within a sort, an earlier word makes the likelier column.
_SORTS = {
    "booked": "booked scheduled sched schedule schd sch planned plan expected exp estimated est "
    "estimate predicted allocated allotted proposed projected anticipated requested listed "
    "geplant geplante geplanter geplantes soll prevu prevue estime estimee programme programmee "
    "previsto prevista estimado estimada programado programada agendado agendada planificado "
    "planificada planifie planifiee vorgesehen vorgesehene vorgesehener angesetzt "
    "mean average avg tci",
    "actual": "actual act real observed ist tatsachlich tatsachliche tatsachlicher reel reelle",
    "incision": "incision cut knife schnitt",
    "closure": "closure close suture naht",
    "anesthesia": "anesthesia anaesthesia anesthetic anaesthetic anesth anaesth anes anaes an "
    "narkose anasthesie anaesthesie anesthesie anestesia",
    "room": "room or theatre theater suite rm saal raum salle bloc quirofano sala",
    "in": "in into entry enter entered ein einschleusung eintritt entree entrada",
    "arrive": "arrive arrival arrived",
    "out": "out exit left leave depart departure departed aus ausschleusung austritt sortie salida",
    "start": "start started begin beginn anfang debut inicio comienzo",
    "end": "end ended finish finished stop ende fin",
    "from": "from von desde",
    "to": "to until till bis hasta",
    "duration": "duration dur durn length len elapsed dauer duree duracion",
    "unit": "minutes mins min minute minuten minutos hours hrs hr hour h stunden std heures horas",
    "time": "time times tm zeit tiempo temps",
    "stamp": "dttm datetime timestamp dtm ts uhrzeit um heure hora horaire",
    "date": "date dt dos datum fecha",
    "day": "day weekday dow wochentag tag jour dia",
    "case": "case log encounter enc booking episode visit accession fall cas caso episodio dossier",
    "surgery": "surgery surgical surg operation operating operative operatoire op intervention "
    "intervencion cirugia operacion",
    "procedure": "procedure proc procedures eingriff prozedur acte procedimiento cpt opcs ops",
    "specialty": "specialty speciality specialties specialities service services svc spec "
    "department dept division abteilung fach gebiet richtung bereich klinik disziplin "
    "specialite discipline especialidad servicio "
    "departments abteilungen gebiete richtungen specialites disciplines especialidades servicios",
    "surgeon": "surgeon surgeons operateur chirurg chirurgien cirujano",
    "doctor": "consultant attending physician provider prov doctor staff arzt medecin medico",
    "anesthetist": "anesthesiologist anaesthesiologist anaesthetist anesthetist anasthesist "
    "anaesthesist anesthesiste anestesiologo anestesista",
    "status": "status state statut etat estado zustand",
    "cancelled": "cancelled canceled cancel cancellation cxl storniert storno abgesagt annule "
    "annulation cancelado cancelada",
    "urgency": "emergency emergent urgency urgent priority ncepod notfall dringlichkeit urgence "
    "urgencia urgente",
    "name": "name nm description desc descr text title libelle bezeichnung nom nombre",
    "type": "type art tipo",
    "id": "number no nr nbr num id ref key nummer numero n",
    "code": "code cd codigo",
    "patient": "patient pt pat wheels",
    "filler": "primary prim main lead principal haupt total line session list skin is flag yn "
    "reason elective of the at for de d du la le del en a der des hh mm ss",
    "other": "assistant assist asst second secondary co referring admitting ordering family gp "
    "recovery pacu ward bed holding preop postop pre post waiting previous last next prior home",
    "remark": "remark remarks comment comments note notes bemerkung kommentar commentaire",
}
_LEXICON = {
    word: (sort, rank) for sort, words in _SORTS.items() for rank, word in enumerate(words.split())
}
_SHORT_PARTS = {"op", "or", "id", "no", "nr", "in", "of", "dt", "nm", "tm"}
_LONGEST_WORD = 40
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")

# Beginnings of words: for the work on a room around a case, and for times that are not the case's.
SETUP = ("setup", "set", "prep", "rust", "vorbereit", "install", "montaje")
CLEANUP = ("clean", "teardown", "reinig", "nachbereit", "nettoy", "limpieza")
_BESIDE_THE_CASE = re.compile(
    r"delay|wait|late|stay|los$|turn|changeover|overrun|overtime|idle|gap|break|varian|diff|fast|"
    r"npo|nbm|admi|registration|check|report|discharg|birth|dob$|creat|print|updat|modif|order|"
    r"tourniquet|bypass|antibio|dose|block|slot|shift|wart|verzog|verspat|wechsel|verweil|aufnahm|"
    r"aufenthalt|aufwach|entlass|nuchtern|geburt|attente|retard|sejour|jeun|reveil|convoc|espera|"
    r"retraso|demora|estancia|ingreso|ayuno|alta$|recuper|llegada"
)


class Word(NamedTuple):
    """`sort` is empty for a word that is not known."""

    text: str
    sort: str = ""
    rank: int = 0


def plain_words(text: str) -> str:
    """Lower case without accents, with CamelCase cut into words."""
    if text.isascii():
        return _CAMEL.sub(" ", text).lower().strip()
    spaced = _CAMEL.sub(" ", text.replace("º", "").replace("°", ""))
    letters = unicodedata.normalize("NFKD", spaced.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter)).strip()


def words_of(heading: str) -> list[Word]:
    spaced = re.sub(r"(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", heading).replace("#", " no ")
    texts = re.findall(r"[^\W\d_]+|\d+", plain_words(spaced))
    parts = (part for text in texts for part in _parts(text) or [text])
    return [Word(part, *_LEXICON.get(part, ("", 0))) for part in parts]


def known_ending(text: str) -> Word | None:
    """The known word that ends a compound, such as Dauer in Belegungsdauer."""
    endings = (text[cut:] for cut in range(3, min(len(text), _LONGEST_WORD) - 3))
    return next((Word(end, *_LEXICON[end]) for end in endings if end in _LEXICON), None)


def is_beside_the_case(words: list[Word]) -> bool:
    """Whether a heading is of something else than the case's time, such as a delay or a stay."""
    return any(word.sort == "other" or _BESIDE_THE_CASE.match(word.text) for word in words)


def _parts(text: str) -> list[str]:
    """The known words of a compound, such as Narkosedauer or SCHEDSTART. None, if any is not."""
    if text in _LEXICON:
        return [text]
    for cut in range(len(text) - 2, 1, -1) if len(text) <= _LONGEST_WORD else ():
        if _is_part(head := text[:cut]):
            for tail in (text[cut:], text[cut:].removeprefix("s")):
                if (rest := _parts(tail)) and _is_part(rest[0]):
                    return [head, *rest]
    return []


def _is_part(text: str) -> bool:
    return text in _LEXICON and (len(text) > 2 or text in _SHORT_PARTS)
