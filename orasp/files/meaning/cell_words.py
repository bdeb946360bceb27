"""Words that a cell holds in place of a value: a case's status, a placeholder, "to follow"."""

import re

from orasp.files.meaning.headings.words import plain_words

_GONE = re.compile(
    r"\b(cancel\w*|canc|canx|cx|cxl\w*|cxd|cnx|postpon\w*|resched\w*|deferred|deleted|removed|void\w*|"
    r"withdrawn|abandoned|aborted|bumped|no ?show|dna|did not attend|not (done|performed)|"
    r"abgesagt|abgesetzt|storn\w*|verschoben|ausgefallen|entfallt|annul\w*|reportee?|"
    r"deprogramm\w*|anulad[oa]|suspendid[oa]|aplazad[oa]|pospuest[oa])\b"
)
_DENIED = re.compile(r"\b(not|non|nicht|no)\W+(cancel|postpon|abges|storn|annul)")
_GOING = re.compile(
    r"(sched|book|confirm|plan|complet|done|finish|perform|active|ok\b|post(ed)?$|final|closed|"
    r"arrived|admit|ready|in (progress|room|or|theatre)|started|add.?on|listed|elective|urgent|"
    r"emergen|geplant|bestatigt|durchgef|abgeschl|beendet|prevu|programm?[ae]|realis|realiz|termin)"
)
_NOBODY = re.compile(
    r"|tb[acd]|t b [acd]|to be \w+|n a|n n|none|null|nil|nan|nobody|unassigned|not assigned|"
    r"unallocated|unknown|undecided|pending|vacant|not (known|applicable|needed|required)|offen|"
    r"keiner?|unbekannt|a (definir|determiner|confirmer)|aucun|inconnu|por (definir|asignar)|"
    r"pendiente|sin asignar|ninguno|(dr|surgeon|room) tb[acd]|add ?ons?|wait ?list|standby"
)
_LOCAL = re.compile(
    r"(straight |pure )?(local|lokal)(e|anasthesie)?( (only|ana?esth\w+|by surgeon))?|l a|"
    r"(anesthesie|anestesia) locale?|topical|no ana?esth\w+"
)
_FOLLOWS = re.compile(
    r"t ?f|ttf|(to )?follow(s|ing|ed)?( on)?|next|then|anschl\w*|im anschluss|danach|"
    r"(a la )?suite|a suivre|a continuacion|sigue"
)
_URGENCY = re.compile(
    r"elective|emergen|urgent|routine|(in|out) ?patient|day ?case|elektiv|notfall|"
    r"add ?on|immediate$|expedited|ncepod|dringlich|n[0-5]$"
)


def plain(text: str) -> str:
    """A cell's words in lower case, without accents or punctuation."""
    return " ".join(re.findall(r"[^\W_]+", plain_words(text.lower())))


def is_called_off(status: str) -> bool:
    return bool(_GONE.search(words := plain(status))) and not _DENIED.search(words)


def says_only_called_off(text: str) -> bool:
    return len(text) > 2 and bool(_GONE.fullmatch(plain(text)))


def is_going_ahead(status: str) -> bool:
    return bool(_GOING.match(words := plain(status)) or _DENIED.search(words))


def is_placeholder(text: str) -> bool:
    """Such as TBD, N/A or a dash."""
    return bool(_NOBODY.fullmatch(plain(text)))


def is_local(text: str) -> bool:
    """Whether a cell says that the case is under local anesthesia alone."""
    return bool(_LOCAL.fullmatch(plain(text)))


def is_to_follow(text: str) -> bool:
    return bool(_FOLLOWS.fullmatch(plain(text)))


def is_urgency(text: str) -> bool:
    return bool(_URGENCY.match(plain(text)))
