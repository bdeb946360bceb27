"""What a plan asks of surgeons and of shared equipment, in plain words."""

from dataclasses import replace
from itertools import pairwise

from orasp.durations.events import draw_events
from orasp.durations.sampling import draw
from orasp.evaluation.replay import replay
from orasp.model.arrays import Floats
from orasp.model.arrays.instance import Instance
from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.lists import LONG_GAP, SurgeonList, surgeon_lists
from orasp.model.plan import Plan
from orasp.model.records import Equipment
from orasp.model.words import counted, listed

WORTH_A_MENTION = 0.1  # of days
MOST_SURGEONS = 5
DAYS = 2_000


def surgeon_notes(day: Day, plan: Plan) -> list[str]:
    """Who changes rooms, and who waits long. Nothing, if no surgeon has two cases."""
    lists = {name: own for name, own in surgeon_lists(day, plan).items() if own.gaps}
    moving = sorted((n for n, own in lists.items() if own.moves), key=lambda n: -lists[n].moves)
    waiting = sorted(
        (n for n, own in lists.items() if max(own.gaps) > LONG_GAP),
        key=lambda n: -max(lists[n].gaps),
    )
    flips = [f"{name} ({listed(own.rooms)})" for name, own in lists.items() if own.flips]
    notes = [f"Flip rooms: {_first_few(flips)}."] * bool(flips)
    if len(lists) > len(flips) and not (moving or waiting):
        who = "Every other surgeon" if flips else "Every surgeon"
        return [*notes, f"{who} stays in one room, with no gap of more than {LONG_GAP} minutes."]
    return notes + [
        f"{title}: {_first_few([f'{name} ({describe(lists[name])})' for name in names])}."
        for title, names, describe in (
            ("Surgeons who change rooms", moving, _route),
            ("Surgeons with a long wait", waiting, _longest_gap),
        )
        if names
    ]


def _first_few(items: list[str]) -> str:
    rest = len(items) - MOST_SURGEONS
    return "; ".join(items[:MOST_SURGEONS] + [f"and {rest} more"] * (rest > 0))


def _route(own: SurgeonList) -> str:
    steps = (f"{b.room} at {clock(b.start)}" for a, b in pairwise(own.bookings) if a.room != b.room)
    return ", then ".join([own.bookings[0].room, *steps])


def _longest_gap(own: SurgeonList) -> str:
    start = own.bookings[1 + own.gaps.index(gap := max(own.gaps))].start
    return f"from about {clock(5 * round((start - gap) / 5))} until {clock(start)}"


def equipment_notes(day: Day, plan: Plan) -> list[str]:
    """The equipment that often makes a case late, found by replaying the day with plenty of it."""
    scarce = [kind for kind in day.equipment if len(_users(day, kind)) > kind.units]
    if not scarce:
        return []
    durations, notes = draw(day, day.options.setting, DAYS), []
    waiting = _waiting(day, plan, durations)
    for kind in scarce:
        plenty = replace(day, equipment=tuple(k for k in day.equipment if k is not kind))
        users = _users(day, kind)
        delay = (waiting - _waiting(plenty, plan, durations))[users]
        late = delay > day.options.grace_min
        if (chance := late.any(axis=0).mean()) >= WORTH_A_MENTION:
            worst = late.sum(axis=1).argmax()
            case = next(b for b in plan.bookings if b.case_id == day.cases[users[worst]].case_id)
            notes.append(
                f"{kind.equipment_id} ({counted(kind.units, 'unit')}) is short on {chance:.0%} of "
                f"days. Most likely to wait for it: {case.case_id} at {clock(case.start)} in "
                f"{case.room}, for {delay[worst, late[worst]].mean():.0f} min."
            )
    return notes


def _users(day: Day, kind: Equipment) -> list[int]:
    return [k for k, case in enumerate(day.cases) if kind.equipment_id in case.equipment]


def _waiting(day: Day, plan: Plan, durations: Floats) -> Floats:
    instance = Instance.of(day)
    events = draw_events(day, day.options.setting, DAYS)
    return replay(instance, instance.layout(plan), durations, events).waiting
