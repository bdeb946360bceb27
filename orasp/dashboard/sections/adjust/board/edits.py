"""What each gesture on the board does to the workspace. Each returns a sentence on it."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from orasp.dashboard.sections.adjust import adjusting
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import case_name
from orasp.files.days.add_ons import with_case, without_case
from orasp.files.days.building import build_day
from orasp.files.days.pins import with_cells
from orasp.model import moving, staffing
from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.errors import InputError
from orasp.model.plan import Booking, Plan
from orasp.model.underway import day_at
from orasp.model.words import counted, listed

Edit = Mapping[str, Any]
Record = TypeVar("Record")
STALE = "The day has changed in the meantime. Please try again."


class Refused(Exception):
    """The edit was not made."""


def make(workspace: Workspace, edit: Edit) -> str:
    day, _ = adjusting.current_day(workspace)
    if day is None or workspace.draft is None or not adjusting.fits(day, workspace.draft):
        raise Refused(STALE)
    try:
        return _EDITS[edit["kind"]](workspace, day, workspace.draft, edit)
    except InputError as error:
        raise Refused(f"Not done: {error.problems[0].message}") from error


def _find(records: Mapping[str, Record], name: str) -> Record:
    if name not in records:
        raise Refused(STALE)
    return records[name]


def _choose(workspace: Workspace, day: Day, plan: Plan, edit: Edit) -> str:
    workspace.view[adjusting.CHOSEN] = edit["case"]
    return ""


def _undo(workspace: Workspace, day: Day, plan: Plan, edit: Edit) -> str:
    if not workspace.undo:
        raise Refused("There is nothing to undo.")
    adjusting.undo(workspace)
    return "Undone."


def _move(workspace: Workspace, day: Day, plan: Plan, edit: Edit) -> str:
    names = [_find(day.case_by_id, name).case_id for name in edit["cases"]]
    bookings = moving.shifted(plan, names, edit["room"], edit["start"])
    new = _placed(day, plan, bookings)
    workspace.view[adjusting.CHOSEN] = bookings[0].case_id
    if new == plan:
        return ""
    adjusting.apply(workspace, workspace.tables, new)
    return _placing(day, plan, new, names)


def _placed(day: Day, plan: Plan, bookings: list[Booking]) -> Plan:
    for booking in bookings:
        case, room = day.case_by_id[booking.case_id], _find(day.room_by_id, booking.room)
        if not moving.may_start(day, case, room, booking.start):
            raise Refused(f"Not there: {moving.why_not(case, room)}.")
    return moving.moved(day, plan, bookings)


def _placing(day: Day, old: Plan, new: Plan, names: list[str]) -> str:
    own = [b for b in new.bookings if b.case_id in names]
    what = case_name(day.case_by_id[names[0]]) if len(own) == 1 else counted(len(own), "case")
    people = list(dict.fromkeys(b.anesthesiologist for b in own if b.anesthesiologist))
    text = f"{what}: now in {own[0].room} at {clock(own[0].start)}"
    text += f", with {listed(people)}." if people else "."
    pushed = len(set(new.bookings) - set(old.bookings) - set(own))
    return text + f" {counted(pushed, 'later case')} made way." * bool(pushed)


def _staff(workspace: Workspace, day: Day, plan: Plan, edit: Edit) -> str:
    name, room, directs = edit["person"], edit["room"], edit["kind"] == "direct"
    give = staffing.with_supervisor if directs else staffing.with_person
    new = give(day, plan, room, _find(day.anesthesiologist_by_id, name))
    changed = [b for b in new.bookings if b not in plan.bookings]
    if not changed:
        raise Refused(f"{name} can take no more of the cases in {room}.")
    adjusting.apply(workspace, workspace.tables, new)
    here, away = [b for b in changed if b.room == room], [b for b in changed if b.room != room]
    workspace.view[adjusting.CHOSEN] = here[0].case_id
    text = f"{name} {'directs' if directs else 'takes'} {counted(len(here), 'case')} in {room}."
    if away:
        rooms = listed(list(dict.fromkeys(b.room for b in away)))
        text += f" {away[0].anesthesiologist} goes to {rooms} instead."
    return text


def _add(workspace: Workspace, day: Day, plan: Plan, edit: Edit) -> str:
    cells = {key: str(edit[key]) for key in ("procedure", "specialty", "surgeon", "mean_min")}
    tables, name = with_case(workspace.tables, **cells)
    grown = replace(build_day(tables), options=day.options)
    if (now := adjusting.now(workspace)) is not None:
        grown = day_at(grown, plan, now)
    case = grown.case_by_id[name]
    rooms = [_find(grown.room_by_id, edit["room"])] if edit["room"] else grown.rooms
    if edit["start"] is not None:
        rooms = [r for r in rooms if moving.may_start(grown, case, r, edit["start"])]
    if not (booking := moving.first_opening(grown, plan, case, rooms)):
        where = edit["room"] or "any room"
        when = "" if edit["start"] is None else f" at {clock(edit['start'])}"
        raise Refused(f"Not added: a case of {case.specialty} cannot start in {where}{when}.")
    if edit["start"] is not None:
        booking = replace(booking, start=edit["start"])
    new = moving.moved(grown, plan, [booking])
    adjusting.apply(workspace, tables, new)
    workspace.view[adjusting.CHOSEN] = name
    return f"Added {_placing(grown, plan, new, [name])}"


def _cancel(workspace: Workspace, day: Day, plan: Plan, edit: Edit) -> str:
    case = _find(day.case_by_id, edit["case"])
    if len(day.cases) == 1:
        raise Refused("A day needs at least one case.")
    rest = Plan(tuple(b for b in plan.bookings if b.case_id != case.case_id))
    adjusting.apply(workspace, without_case(workspace.tables, case.case_id), rest)
    return f"{case_name(case)} is cancelled. Undo brings it back."


def _mark(workspace: Workspace, day: Day, plan: Plan, edit: Edit) -> str:
    """Record a real start or end. The present moves on to it, if it was earlier."""
    assert workspace.day is not None
    case, time = _find(workspace.day.case_by_id, edit["case"]), edit["time"]
    field = "actual_start" if edit["kind"] == "start" else "actual_end"
    if field == "actual_start":
        plan = adjusting.begun_at(plan, case.case_id, time)
    elif case.actual_start is None or time <= case.actual_start:
        raise Refused("A case must finish after it started. Check the time.")
    cases = tuple(replace(c, **{field: time}) if c is case else c for c in workspace.day.cases)
    now = max(time, adjusting.now(workspace) or 0)
    _move_on(workspace, replace(workspace.day, cases=cases), plan, now)
    tables = with_cells(workspace.tables, "cases", case.case_id, **{field: clock(time)})
    adjusting.apply(workspace, tables, plan)
    return f"{case_name(case)} {edit['kind']}ed at {clock(time)}."


def _follow(workspace: Workspace, day: Day, plan: Plan, edit: Edit) -> str:
    """Let the present follow the browser's clock, or stop that."""
    assert workspace.day is not None
    workspace.view[adjusting.FOLLOWS] = False
    if edit["time"] is not None:
        _move_on(workspace, workspace.day, plan, edit["time"])
        workspace.view[adjusting.FOLLOWS] = True
    return ""


def _move_on(workspace: Workspace, recorded: Day, plan: Plan, now: int) -> None:
    """The present stops short of a time that leaves some case no start, so the board stays."""
    try:
        day_at(recorded, plan, now)
    except InputError as error:
        advice = "first mark or cancel what is overdue, or lengthen a room's hours"
        raise Refused(f"To go on to {clock(now)}, {advice}. {error.problems[0].message}") from error
    adjusting.set_now(workspace, now)


_EDITS: dict[str, Callable[[Workspace, Day, Plan, Edit], str]] = {
    "choose": _choose,
    "undo": _undo,
    "move": _move,
    "staff": _staff,
    "direct": _staff,
    "add": _add,
    "cancel": _cancel,
    "start": _mark,
    "finish": _mark,
    "follow": _follow,
}
