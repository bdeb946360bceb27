"""The outlook in a sentence or two a topic."""

from collections.abc import Sequence

from orasp.evaluation.clashes import HALF_HOUR
from orasp.evaluation.outlook.course import LIKELY, POSSIBLE
from orasp.evaluation.outlook.forecast import Outlook
from orasp.evaluation.outlook.lunch import LUNCH_FROM, LUNCH_MIN, LUNCH_UNTIL
from orasp.model.clock import time_text
from orasp.model.words import counted, listed, percent
from orasp.studies.team_notes import FREE, clash_notes

MOST_NAMES = 3
ADVICE = "A handover within a case is advice only. It is not in the plan or in its cost."


def summary(outlook: Outlook) -> dict[str, str]:
    """Each topic that there is something to say about."""
    topics = {
        "Rooms": _rooms(outlook),
        "Urgent cases": _urgent(outlook),
        "Relief": _relief(outlook),
        "Going home": _going_home(outlook),
        "Lunch": _lunch(outlook),
        "Recovery": _recovery(outlook),
        "Clashes": " ".join(clash_notes(outlook.clashes)),
    }
    return {topic: text for topic, text in topics.items() if text}


def between(low: object, high: object) -> str:
    return str(low) if low == high else f"{low} to {high}"


def half_hour(time: int) -> str:
    return between(time_text(time), time_text(time + HALF_HOUR))


def _some(names: Sequence[str]) -> str:
    rest = len(names) - MOST_NAMES
    return listed([*names[:MOST_NAMES], f"{rest} more"] if rest > 1 else names)


def _rooms(outlook: Outlook) -> str:
    if outlook.now is not None and not outlook.hours[0].rooms_running:
        return f"Every room is done by {time_text(outlook.hours[0].time)}."
    over = next((hour for hour in outlook.hours if hour.rooms_high == 0), outlook.hours[-1])
    ends = f"On 9 days in 10 every room is done by {time_text(over.time)}."
    worst = max(outlook.hours, key=lambda hour: hour.chance_short)
    if worst.chance_short < POSSIBLE:
        return f"The people on shift are likely to be enough. {ends}"
    cover = "nobody on shift"
    if worst.rooms_covered:
        cover = f"enough people on shift for {worst.rooms_covered}"
    elif worst.people_on_shift:
        cover = "no physician on shift"
    return (
        f"At {time_text(worst.time)} expect {between(worst.rooms_low, worst.rooms_high)} "
        f"room{'s' * (worst.rooms_high != 1)} still running, with {cover}. "
        f"The chance of being short then is {percent(worst.chance_short)}, "
        f"by about {counted(worst.short_by, 'room')}. {ends}"
    )


def _urgent(outlook: Outlook) -> str:
    if not outlook.urgent_cases:
        return ""
    text = (
        f"These times allow for the {outlook.urgent_cases:.1f} that are still to come on average. "
        "Whoever has finished a list may yet be given one."
    )
    roomless = _some(
        [row.person for row in outlook.going_home if row.own_end is None and not row.posts]
    )
    return text + f" The plan counts on {roomless} for none of them." * bool(roomless)


def _relief(outlook: Outlook) -> str:
    if not outlook.relief:
        return "Nobody is likely to be in a case at the end of their shift."
    rows = sorted(outlook.relief, key=lambda row: -row.chance)
    names = _some([f"{row.person} ({percent(row.chance)})" for row in rows])
    helpers = dict.fromkeys(row.relief for row in rows if row.relief)
    offers = []
    for helper in helpers:
        relieved = [row.person for row in rows if row.relief == helper]
        offers.append(f"{helper} could relieve {'one of ' * (len(relieved) > 1)}{_some(relieved)}.")
    parts = [f"{names} may be in a case at the end of their shift.", *offers[:MOST_NAMES]]
    if bound := [row.person for row in rows if row.must_leave]:
        parts.append(f"{_some(bound)} must leave on time, and so would have to be relieved.")
    if left := [row.person for row in rows if not row.relief]:
        whom = f"for {_some(left)}" if helpers else "to take over"
        parts.append(f"Nobody on shift is likely to be free {whom}.")
        parts += [f"On call, and not called in: {_some(outlook.on_call)}."] * bool(outlook.on_call)
    return " ".join(parts)


def _going_home(outlook: Outlook) -> str:
    now = outlook.now or 0
    free = [r for r in outlook.going_home if r.late_time <= now]
    rest = [r for r in outlook.going_home if r not in free]
    roomless = [row for row in rest if row.own_end is None and not row.posts]
    spare = [row for row in rest if row.is_spare]
    rest = sorted((r for r in rest if r not in spare), key=lambda row: row.likely_time)
    timed = [f"{row.person} at about {time_text(row.likely_time)}" for row in rest]
    parts = {
        "Free to go now": _some([row.person for row in free]),
        FREE: _some([row.person for row in roomless]),
        "Next" if free else "First": listed(timed[: min(MOST_NAMES, max(len(timed) - 1, 1))]),
        "Last": listed(timed[1:][-1:]),
    }
    return " ".join(f"{label}: {names}." for label, names in parts.items() if names)


def _lunch(outlook: Outlook) -> str:
    if (outlook.now or 0) > LUNCH_UNTIL - LUNCH_MIN or not outlook.going_home:
        return ""
    gap = f"{LUNCH_MIN} minutes free between {time_text(LUNCH_FROM)} and {time_text(LUNCH_UNTIL)}"
    if not outlook.lunch:
        has_posts = any(row.posts for row in outlook.going_home)
        return f"{'Posts aside, everyone' if has_posts else 'Everyone'} is likely to have {gap}."
    rows = outlook.lunch
    text = f"{_some([row.person for row in rows])} will probably not have {gap}."
    helpers = list(dict.fromkeys(row.cover for row in rows if row.cover))
    if not helpers:
        return f"{text} Nobody is likely to be free to cover."
    covered = sum(row.cover is not None for row in rows)
    return f"{text} {_some(helpers)} could cover{f' {covered} of them' * (covered < len(rows))}."


def _recovery(outlook: Outlook) -> str:
    unit = outlook.recovery
    if not unit.peak_high:
        return "No patients are expected."
    busiest = max(unit.hours, key=lambda row: row.patients)
    text = f"Expect {counted(unit.peak, 'patient')} at once at the peak"
    text += f", and on 9 days in 10 no more than {unit.peak_high}" * (unit.peak_high > unit.peak)
    text += "." + f" It is busiest around {time_text(busiest.time)}." * (busiest.patients >= LIKELY)
    if unit.beds is None or unit.chance_over is None:
        return text
    chance = percent(unit.chance_over)
    return f"{text} The chance of needing more than {counted(unit.beds, 'bed')} is {chance}."
