"""What a heading may mean: a thing and its qualifier, composed from the heading's words."""

from typing import NamedTuple

from orasp.files.meaning.headings.words import Word

_TIMING = {"start", "end", "in", "arrive", "out", "duration", "unit", "time", "stamp"}
_TIMING |= {"incision", "closure"}
_THINGS = {"room", "case", "surgery", "procedure", "specialty", "surgeon", "doctor", "anesthetist"}
_OPEN_TO_NEW_WORDS = {"specialty", "surgeon", "anesthetist", "procedure", "room"}
_LABELS = {"name": 0, "type": 2, "id": 3, "code": 4}  # a name reads better than a code
VAGUE, NOVEL = 1_000, 2_000


class Sense(NamedTuple):
    """A lower `rank` is likelier. From `VAGUE` on, the heading could well mean something else."""

    thing: str
    qualifier: str = ""
    rank: int = 0


def senses(words: list[Word]) -> list[Sense]:
    """The possible meanings, likeliest first. What the column holds decides among them."""
    if len(words) > 1 and words[-1].text == "1" and words[-2].sort != "room":
        words = words[:-1]
    sorts = {word.sort for word in words}
    if sorts & {"other", "remark"} or ("patient" in sorts and not sorts & {"in", "out"}):
        return []
    if "" in sorts:
        return _with_new_words(words)
    for sort in ("cancelled", "status", "urgency"):
        if sort in sorts:
            return [] if sort == "status" and sorts & _TIMING else [Sense(sort, rank=len(words))]
    if sorts & {"date", "day"} and not sorts & {"time", "stamp", "duration", "unit"}:
        return _dates(words, sorts)
    if sorts & _TIMING or sorts <= {"from", "to"}:
        return _times(words, sorts)
    if words[-1].sort in ("booked", "actual") and not sorts & _THINGS - {"room"}:
        times = _times(words, sorts)
        return [*times[1:], Sense("room")] if "room" in sorts else times
    return _named(words, sorts)


def _with_new_words(words: list[Word]) -> list[Sense]:
    """In "Responsible Surgeon" the unknown word only qualifies; in "Surgeon Phone" it does not."""
    heads = [word for word in words if word.sort not in _LABELS]
    known = [word for word in words if word.sort]
    if heads[-1].sort not in _OPEN_TO_NEW_WORDS or len(words) - len(known) > 1:
        return []
    found = (sense for sense in senses(known) if sense.thing == heads[-1].sort)
    return [sense._replace(rank=NOVEL + sense.rank) for sense in found]


def _dates(words: list[Word], sorts: set[str]) -> list[Sense]:
    edges = _times(words, sorts) if sorts & _TIMING else []
    if sorts & {"end", "out", "id", "type"} or any(word.text == "booking" for word in words):
        return edges
    rank = len(words) + 10 * bool(sorts & {"booked", "anesthesia"}) + 20 * bool(edges)
    if "day" in sorts:
        return [Sense("weekday"), Sense("date", rank=VAGUE + rank)]
    return [*edges, Sense("date", rank=rank)]


def _times(words: list[Word], sorts: set[str]) -> list[Sense]:
    if sorts & {"surgeon", "doctor", "anesthetist", "id", "type"} or (
        "arrive" in sorts and "room" not in sorts  # at the hospital
    ):
        return []
    doors = sorts & {"in", "arrive", "out"}
    if {"duration", "unit"} & sorts and not sorts & {"room", "patient"}:
        doors = set()  # as in "duration in minutes"
    things = _time_things(sorts, doors)
    cutting = bool(sorts & {"surgery", "procedure", "incision", "closure", "anesthesia"})
    rank = 0 if doors or "room" in sorts else 200 if cutting else 100
    rank += min((word.rank for word in words if word.sort == "booked"), default=0)
    rank += VAGUE * ({word.text for word in words} <= {"hours", "hrs", "time", "from", "to"})
    return [Sense(thing, _qualifier(thing, sorts, doors), rank) for thing in things]


def _time_things(sorts: set[str], doors: set[str]) -> list[str]:
    begins = bool(doors - {"out"} or sorts & {"start", "incision"})
    ends = bool(sorts & {"end", "out", "closure"})
    if not (begins or ends or "room" in sorts):
        begins, ends = "from" in sorts, "to" in sorts
    if "duration" in sorts or (begins and ends):
        return ["duration", "start"] if begins and ends else ["duration"]
    if "unit" in sorts and not sorts & {"start", "end"}:
        return ["duration"]
    if ends:
        return ["end"]
    if begins:
        return ["duration", "start"] if {"in", "room", "time"} <= sorts else ["start"]
    if sorts & {"stamp", "date"}:
        return ["start", "date"]
    return ["start", "duration"] if sorts == {"time"} else ["duration", "start"]


def _qualifier(thing: str, sorts: set[str], doors: set[str]) -> str:
    if "booked" in sorts:
        return "booked"
    if doors or (thing == "duration" and "room" in sorts):
        return "room"
    if sorts & {"incision", "closure"}:
        return "cutting"
    if thing == "duration" and sorts - {"unit"} in ({"surgery", "time"}, {"case", "time"}):
        return "actual"
    return next((sort for sort in ("anesthesia", "actual") if sort in sorts), "")


def _named(words: list[Word], sorts: set[str]) -> list[Sense]:
    things = [word for word in words if word.sort in _THINGS]
    label = min((_LABELS[sort] for sort in sorts & set(_LABELS)), default=1)
    if "anesthetist" in sorts or {"anesthesia", "doctor"} <= sorts:
        return [Sense("anesthetist", rank=100 * label + len(words))]
    if "anesthesia" in sorts:
        return [] if things else [Sense("anesthesia", rank=10 * label + len(words))]
    if not things:
        if any(word.text in ("session", "list", "line") for word in words):
            return []
        alone = {"id": "case", "type": "specialty"}.get(words[-1].sort)
        described = any(word.text.startswith("desc") for word in words)
        return [Sense(alone or "procedure", rank=VAGUE)] if alone or described else []
    telling = [word for word in things if word.sort not in ("case", "surgery")]
    head = things[-1] if not telling or things[-1].sort == "case" else telling[-1]
    if head.sort == "doctor" and "surgeon" in sorts:
        head = Word("surgeon", "surgeon")
    rank = 100 * label + 2 * head.rank + len(words)
    return _of_thing(head.sort, sorts, rank)


def _of_thing(sort: str, sorts: set[str], rank: int) -> list[Sense]:
    if sort == "doctor":
        return [Sense("doctor", rank=VAGUE + rank)]
    if sort in ("case", "surgery") and "type" in sorts:
        return [Sense("urgency", rank=VAGUE), Sense("specialty", rank=VAGUE)]
    if sort == "case":
        return [Sense("procedure", rank=VAGUE)] if "name" in sorts else [Sense("case", rank=rank)]
    if sort in ("surgery", "procedure") and "id" in sorts:
        return [Sense("case", rank=500 + rank), Sense("procedure", rank=VAGUE + rank)]
    if sort == "surgery":
        return [Sense("procedure", rank=50 + rank)]
    return [] if sort == "room" and "type" in sorts else [Sense(sort, rank=rank)]
