"""The words for a case's class or urgency, and how soon each is due."""

import re

from orasp.files.meaning.cell_words import is_placeholder, plain
from orasp.model.clock import MINUTES_PER_DAY
from orasp.model.records import Urgent

_ELECTIVE = re.compile(
    r"(no|n|false|0|0 0|nein|non|ncepod ?4|p[234])$|ele[ck]ti|routine|planned|scheduled|geplant|"
    r"program|(in|out) ?patient|day ?case|(no|not|non|nicht|kein) ?(urgen|emerg|dringl|notfall)"
)
_SPAN = re.compile(r"(\d+(?:[.,]\d+)?) ?(min|h\b|hr|hour|heure|hora|std|stunde)")
_CLASS = r"\b(e ?{0}|(class|level|cat|category|priority|emergency|emergent|urgent) ?[{0}{1}])\b"
# Minutes from the call, in the order in which they are tried. Hospitals' numbered classes differ.
_DUE = {
    r"\b(n ?0|ncepod ?1)\b": 15,
    r"\bn ?1\b|" + _CLASS.format(1, "a"): 60,
    _CLASS.format(2, "b"): 120,
    r"\b(n ?2|ncepod ?2)\b|" + _CLASS.format(3, "c"): 360,
    r"\bn ?3\b|" + _CLASS.format(4, "d"): 720,
    r"\b(n ?[45]|ncepod ?3|p1[ab]?)\b|" + _CLASS.format(5, "e"): MINUTES_PER_DAY,
    r"immediat|inmediat|sofort|\bstat\b|life ?saving": 15,
    r"add ?on|expedit|semi ?urgen|time sensitive|nachmeld|nachgemeld": MINUTES_PER_DAY,
    r"emergent|trauma": 60,
    r"^(yes|y|true|1|1 0|x|ja|j|oui|si|e)$|emerg|urgen|notfall|dringl|non ?elect|unplanned|"
    r"unscheduled|\ba[ck]ute?\b|cepod": Urgent.within_min,
}
SPANS = sorted(set(_DUE.values()))


def is_elective(text: str) -> bool:
    words = plain(text)
    return bool(_ELECTIVE.match(words)) or (is_placeholder(text) and not words.startswith("add"))


def due_within(text: str, heading: str = "") -> float | None:
    """The minutes within which a case of this class should start, at most a day, if it is urgent.

    A span in the text, as in "Urgent <2h", wins. The heading tells what a bare 2 or B stands for.
    """
    words = plain(text)
    if "ncepod" in plain(heading) and words in ("1", "2", "3", "4"):
        words = f"ncepod {words}"
    elif "class" in plain(heading) and words in ("a", "b", "c", "d"):
        words = f"class {words}"
    if is_elective(words):
        return None
    if span := _SPAN.search(text.lower()):
        minutes = float(span[1].replace(",", ".")) * (1 if span[2] == "min" else 60)
        return min(minutes, MINUTES_PER_DAY)
    return next((due for pattern, due in _DUE.items() if re.search(pattern, words)), None)
