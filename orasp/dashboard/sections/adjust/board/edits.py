"""What each gesture on the board does to the workspace. Each returns a sentence on it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from orasp.dashboard.sections.adjust import adjusting
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import case_name, with_procedures
from orasp.dashboard.widgets.day_clock import take_as_planned
from orasp.files.meaning.tables import tidy
from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.editing import moving, posting, staffing
from orasp.model.editing.openings import Opening, allowed, openings
from orasp.model.errors import InputError
from orasp.model.plan import POST, Booking, Plan
from orasp.model.records import Case, Room
from orasp.model.words import counted, listed
from orasp.record.actuals import end_after, past_midnight
from orasp.record.day_record import DayRecord
from orasp.record.editing import with_cells, with_clock, with_plan, with_row, with_times, with_use
from orasp.record.rostered_posts import with_post_released
from orasp.studies import placing

Edit = Mapping[str, Any]
Record = TypeVar("Record")
STALE = "The day has changed in the meantime. Please try again."


class Refused(Exception):
    """The edit was not made."""


def _present(workspace: Workspace, sync: bool) -> tuple[Day, Plan]:
    if sync:  # a new case's id and its place follow from what others have just done
        workspace.open_day.sync()
    day, _, plan, _, _ = workspace.record.present
    if day is None or plan is None or not moving.fits(day, plan):
        raise Refused(STALE)
    return day, plan


def make(workspace: Workspace, edit: Edit) -> str:
    day, plan = _present(workspace, sync=edit["kind"] == "add")
    clashes = len(workspace.open_day.clashes)
    try:
        note = _EDITS[edit["kind"]](workspace, day, plan, edit)
    except InputError as error:
        raise Refused(f"Not done: {error.problems[0].message}") from error
    if len(workspace.open_day.clashes) > clashes:
        raise Refused("Someone else has just changed this too: see the top of the page.")
    return note


def _find(records: Mapping[str, Record], name: str) -> Record:
    if name not in records:
        raise Refused(STALE)
    return records[name]


def _choose(workspace: Workspace, day: Day, plan: Plan, edit: Edit) -> str:
    workspace.view[adjusting.CHOSEN] = edit["case"]
    return ""


def _undo(workspace: Workspace, day: Day, plan: Plan, edit: Edit) -> str:
    if not workspace.open_day.history:
        raise Refused("There is nothing to undo.")
    workspace.open_day.undo()
    return "Undone."


def _move(workspace: Workspace, day: Day, plan: Plan, edit: Edit) -> str:
    names = [_find(day.case_by_id, name).case_id for name in edit["cases"]]
    bookings = moving.shifted(plan, names, edit["room"], edit["start"])
    new = _placed(day, plan, bookings)
    workspace.view[adjusting.CHOSEN] = bookings[0].case_id
    if new == plan:
        return ""
    adjusting.apply(workspace, f"the move of {listed(names)}", partial(with_plan, plan=new))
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
    directors = list(dict.fromkeys(b.supervisor for b in own if b.supervisor))
    text += f", with {listed(people)}" * bool(people)
    text += f", directed by {listed(directors)}." if directors else "."
    pushed = len(set(new.bookings) - set(old.bookings) - set(own))
    return text + f" {counted(pushed, 'later case')} made way." * bool(pushed)


def _staff(workspace: Workspace, day: Day, plan: Plan, edit: Edit) -> str:
    name, room, directs = edit["person"], edit["room"], edit["kind"] == "direct"
    give = staffing.with_supervisor if directs else staffing.with_person
    new = give(day, plan, room, _find(day.anesthesiologist_by_id, name))
    changed = [b for b in new.bookings if b not in plan.bookings]
    if new == plan:
        raise Refused(f"{name} can take no more of the cases in {room}.")
    new = staffing.with_holds_following(plan, new)
    adjusting.apply(workspace, f"giving {room} to {name}", partial(with_plan, plan=new))
    if not changed:
        return f"{name} keeps {room} for urgent cases."
    here, away = [b for b in changed if b.room == room], [b for b in changed if b.room != room]
    workspace.view[adjusting.CHOSEN] = here[0].case_id
    text = f"{name} {'directs' if directs else 'takes'} {counted(len(here), 'case')} in {room}."
    if away:
        rooms = listed(list(dict.fromkeys(b.room for b in away)))
        text += f" {away[0].anesthesiologist} goes to {rooms} instead."
    return text


def _post(workspace: Workspace, day: Day, plan: Plan, edit: Edit) -> str:
    name, post = edit["person"], _find(day.post_by_id, edit["room"].removeprefix(POST))
    if name not in posting.could_take(day, plan, post):
        raise Refused(f"{name} cannot take the post {post.post_id}.")
    record = with_post_released(workspace.record, post.post_id)
    if record.day is None:
        raise InputError(record.present.problems)
    new = posting.with_post(record.day, plan, post, name)
    adjusting.apply(workspace, f"giving {post.post_id} to {name}", lambda _: with_plan(record, new))
    changed = [(b, was) for b, was in zip(new.bookings, plan.bookings, strict=True) if b != was]
    takers = (
        b.anesthesiologist if b.anesthesiologist != was.anesthesiologist else b.supervisor
        for b, was in changed
    )
    text = f"{name} has the post {post.post_id}."
    cover = f" {counted(len(changed), 'case')} passed to {listed(list(dict.fromkeys(takers)))}."
    return text + cover * bool(changed)


def _grown(record: DayRecord, edit: Edit) -> tuple[DayRecord, Day, Plan, Case]:
    """With the form's case, which has no place yet. An urgent one moves the present on."""
    cells = {key: tidy(str(edit[key])) for key in ("procedure", "specialty", "surgeon", "mean_min")}
    if edit.get("within") is not None:
        now = past_midnight(edit["now"], record.now or 0)
        if now < (record.now or 0):
            raise Refused(f"The day already stands at {clock(record.now or 0)}. Check the time.")
        record = with_clock(record, now, record.follows_clock)
        cells["start_by"] = clock(now + edit["within"])
    if record.now is not None:  # the log takes this for when the case was called
        cells["earliest_start"] = clock(record.now)
    added, name = with_row(record, "cases", cells)
    day, problems, plan, _, _ = added.present
    if day is None or plan is None:
        raise InputError(problems)
    return added, day, plan, day.case_by_id[name]


def _rooms(day: Day, edit: Edit) -> Sequence[Room]:
    return [_find(day.room_by_id, edit["room"])] if edit["room"] else day.rooms


def _key(opening: Opening) -> list[str | int]:
    b = opening.booking
    return [b.room, b.anesthesiologist, b.supervisor, b.start, opening.turn]


def places(workspace: Workspace, edit: Edit) -> list[dict[str, Any]]:
    """The best places for the form's case, in words. Nothing is changed."""
    _present(workspace, sync=True)
    try:
        added, day, plan, case = _grown(workspace.record, edit)
    except InputError as error:
        raise Refused(error.problems[0].message) from error
    if not (found := placing.places(day, plan, case, added.now or 0, _rooms(day, edit))):
        raise Refused(f"A case of {case.specialty} cannot start in {edit['room'] or 'any room'}.")
    return [
        {
            "key": _key(place.opening),
            "lines": [
                with_procedures(line, day)
                for line in placing.in_words(place, case, workspace.currency)
            ],
            "inTime": place.is_in_time,
        }
        for place in found
    ]


def _add(workspace: Workspace, day: Day, plan: Plan, edit: Edit) -> str:
    added, grown, plan, case = _grown(workspace.record, edit)
    if edit.get("place"):
        found = openings(grown, plan, case, added.now or 0, _rooms(grown, edit))
        chosen = allowed(grown, plan, (one for one in found if _key(one) == edit["place"]))
        if (new := next((one.plan for one in chosen), None)) is None:
            raise Refused(STALE)
    else:
        new = _as_asked(grown, plan, case, edit)
    name = case.case_id
    added, note = with_plan(added, new), f"Added {_placing(grown, plan, new, [name])}"
    if edit.get("place") or edit["room"]:  # its team is told at once, so no re-plan may undo it
        room = next(b.room for b in new.bookings if b.case_id == name)
        added, note = with_cells(added, "cases", name, pin_room=room), f"{note} Its room is pinned."
    adjusting.apply(workspace, f"adding {name}", lambda _: added)
    workspace.view[adjusting.CHOSEN] = name
    return note


def _as_asked(grown: Day, plan: Plan, case: Case, edit: Edit) -> Plan:
    rooms = _rooms(grown, edit)
    if edit["start"] is not None:
        rooms = [r for r in rooms if moving.may_start(grown, case, r, edit["start"])]
    if not (booking := moving.first_opening(grown, plan, case, rooms)):
        where = edit["room"] or "any room"
        when = "" if edit["start"] is None else f" at {clock(edit['start'])}"
        raise Refused(f"Not added: a case of {case.specialty} cannot start in {where}{when}.")
    if edit["start"] is not None:
        booking = replace(booking, start=edit["start"])
    return moving.moved(grown, plan, [booking])


def _cancel(workspace: Workspace, day: Day, plan: Plan, edit: Edit) -> str:
    case = _find(day.case_by_id, edit["case"])
    if len(day.cases) == 1:
        raise Refused("A day needs at least one case.")
    cancel = partial(with_use, table="cases", key=case.case_id, used=False)
    adjusting.apply(workspace, f"cancelling {case.case_id}", cancel)
    return f"{case_name(case)} is cancelled. Undo brings it back."


def _mark(workspace: Workspace, day: Day, plan: Plan, edit: Edit) -> str:
    """Record a real start or end. The present moves on to it, if it was earlier."""
    case, record = _find(day.case_by_id, edit["case"]), workspace.record
    name, actual = case.case_id, record.actuals.get(case.case_id)
    time = past_midnight(edit["time"], record.now or 0)
    if edit["kind"] == "start":
        change = partial(with_times, name=name, start=time, end=None)
    elif actual is None or end_after(actual.start, time) <= actual.start:
        raise Refused("A case must finish after it started. Check the time.")
    else:
        change = partial(with_times, name=name, start=actual.start, end=time)
    adjusting.apply(workspace, f"the {edit['kind']} of {name}", change)
    return f"{case_name(case)} {edit['kind']}ed at {clock(time)}."


def _as_planned(workspace: Workspace, day: Day, plan: Plan, edit: Edit) -> str:
    before = len(workspace.record.actuals)
    take_as_planned(workspace)
    return f"{counted(len(workspace.record.actuals) - before, 'case')} taken as begun as planned."


def _follow(workspace: Workspace, day: Day, plan: Plan, edit: Edit) -> str:
    """Let the present follow the browser's clock, or stop that."""
    time = workspace.record.clock if edit["time"] is None else edit["time"]
    workspace.edit("", partial(with_clock, minutes=time, follows=edit["time"] is not None))
    return ""


_EDITS: dict[str, Callable[[Workspace, Day, Plan, Edit], str]] = {
    "choose": _choose,
    "undo": _undo,
    "move": _move,
    "staff": _staff,
    "direct": _staff,
    "post": _post,
    "add": _add,
    "cancel": _cancel,
    "start": _mark,
    "finish": _mark,
    "as_planned": _as_planned,
    "follow": _follow,
}
