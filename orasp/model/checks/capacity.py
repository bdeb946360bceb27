"""Why a day that can be planned cannot go well."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from orasp.model.checks.flip_rooms import booked_flips
from orasp.model.checks.team_capacity import limit_warnings, team_warnings
from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.eligibility import may_use_room
from orasp.model.limits import MAX_MINUTES
from orasp.model.records import Case
from orasp.model.words import first_few

SLIGHT_MINUTES = 5


def capacity_warnings(day: Day) -> Iterator[str]:
    yield from _overload(day)
    yield from team_warnings(day)
    yield from limit_warnings(day)
    yield from (flip.note for flip in booked_flips(day))
    for name, cases in _by(day, "pin_room").items():
        room = day.room_by_id[name]
        yield from _lane(f"room {name}", cases, room.opens, room.closes, room.turnover_min)
    for name, cases in _by(day, "pin_anesthesiologist").items():
        person = day.anesthesiologist_by_id[name]
        yield from _lane(name, cases, person.shift_start, person.shift_end)
    for name, cases in _by(day, "surgeons").items():
        rooms = [room for room in day.rooms if any(may_use_room(case, room) for case in cases)]
        own = day.surgeon_by_id[name]
        start = max(min(room.opens for room in rooms), own.starts or 0)
        end = min(max(room.closes for room in rooms), own.ends or MAX_MINUTES)
        yield from _lane(f"surgeon {name}", cases, start, end, -(own.overlap_min or 0))
    hours = min(room.opens for room in day.rooms), max(room.closes for room in day.rooms)
    users = _by(day, "equipment")
    for kind in day.equipment:
        if kind.units == 1 and (cases := users.get(kind.equipment_id, [])):
            yield from _lane(f"the {kind.equipment_id}", cases, *hours, kind.turnover_min)


def _overload(day: Day) -> Iterator[str]:
    """As when a waiting list is taken for one day's."""
    work = sum(case.mean_min for case in day.cases) / 60
    hours = sum(room.closes - room.opens for room in day.rooms if room.available) / 60
    if work > hours:
        yield (
            f"The cases take about {work:.1f} hours, but the rooms are open for {hours:.1f} in "
            "all. Expect overtime, or move cases to another day."
        )


def _by(day: Day, column: str) -> dict[str, list[Case]]:
    lanes = defaultdict(list)
    for case in (case for case in day.cases if not case.is_fixed_in_the_past):
        names = getattr(case, column)
        for name in filter(None, [names] if isinstance(names, str) else names):
            lanes[name].append(case)
    return {name: cases for name, cases in lanes.items() if len(cases) > 1}


def _lane(who: str, cases: list[Case], start: int, end: int, turnover: float = 0) -> Iterator[str]:
    """For one room or person that all these cases need. An overlap is a negative `turnover`."""
    delay, clashing, due = _worst_clash(cases, start, turnover)
    if delay > SLIGHT_MINUTES:
        yield (
            f"{_names(clashing)} all need {who} and must start by {clock(due)}, so one will be "
            f"about {delay:.0f} minutes late. Change a pin, or widen a start window."
        ).replace(" all need", " both need" if len(clashing) == 2 else " all need", 1)
    work = sum(case.mean_min for case in cases) + turnover * (len(cases) - 1)
    if work > end - start + SLIGHT_MINUTES:
        yield (
            f"There are about {work / 60:.1f} hours of work for {who} ({_names(cases)}), but only "
            f"{(end - start) / 60:.1f} from {clock(start)} to {clock(end)}. Expect overtime, or "
            "move cases."
        )


def _worst_clash(cases: list[Case], start: int, turnover: float) -> tuple[float, list[Case], int]:
    """The most overfull span: of the cases that must start in it, all but one must end in it."""
    timed = [case for case in cases if case.latest_start is not None]
    timed.sort(key=lambda case: case.latest_start or 0)
    worst: tuple[float, list[Case], int] = 0, [], MAX_MINUTES
    for since in sorted({max(case.earliest_start or 0, start) for case in timed}):
        inside = [case for case in timed if max(case.earliest_start or 0, start) >= since]
        busy, last_out = float(since), 0.0
        for k, case in enumerate(inside):
            due, length = case.latest_start or 0, case.mean_min + turnover
            busy, last_out = busy + length, max(last_out, length + due)
            if busy - last_out > worst[0]:
                worst = busy - last_out, inside[: k + 1], due
    return worst


def _names(cases: Sequence[Case]) -> str:
    return first_few([case.case_id for case in cases])
