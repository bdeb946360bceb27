"""What was understood of the day: its cases, who works, and what was left out."""

from collections import Counter
from collections.abc import Sequence
from functools import partial

import streamlit as st

from orasp.dashboard.sections.day import left_out
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import bullets, head_count, long_date, plain, without_flags
from orasp.dashboard.widgets.basics import bound
from orasp.files.meaning.remarks import Routine
from orasp.model.checks.flip_rooms import booked_flips
from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.records import ANY_SPECIALTY, ROLES, Anesthesiologist, working_hours
from orasp.model.words import counted
from orasp.record.editing import with_absent


def show(workspace: Workspace) -> None:
    day = workspace.day
    _warnings(workspace)
    rows = left_out.entries(workspace)
    off = [entry for entry in rows if entry.row.table == "anesthesiologists"]
    off = [entry for entry in off if not entry.row.is_layout]
    others = [entry for entry in rows if entry not in off]
    if day is None and not rows:
        return
    cases, people = st.columns(2, border=True)
    with cases:
        if day:
            _cases(workspace.record.listed)
        left_out.show(workspace, others, "Left out", (left_out.USE, left_out.LEAVE_OUT))
    with people:
        if day:
            _people(workspace, workspace.record.listed)
        left_out.show(workspace, off, "Not working", ("Works after all", "Off after all"))


def routine_notes(workspace: Workspace) -> None:
    if notes := [without_flags(note) for note in _notes(workspace) if isinstance(note, Routine)]:
        label = counted(len(notes), "routine note")
        st.expander(label, icon=":material/notes:").markdown(bullets(notes))


def _notes(workspace: Workspace) -> Sequence[str]:
    return (workspace.day or workspace.record.tables).warnings


def _warnings(workspace: Workspace) -> None:
    offered = [flip.note for flip in booked_flips(workspace.day)] if workspace.day else []
    notes = [note for note in _notes(workspace) if note not in offered]
    if notes := [without_flags(note) for note in notes if not isinstance(note, Routine)]:
        st.warning(f"**Please check**\n\n{bullets(notes)}", icon=":material/visibility:")


def _cases(day: Day) -> None:
    when = f" on {long_date(day.date)}" if day.date else ""
    hours = sum(case.mean_min for case in day.cases) / 60
    st.markdown(
        f"**{counted(len(day.cases), 'case')}{when}**, about {round(hours, 1):g} hours in all"
    )
    counts = Counter(case.specialty for case in day.cases)
    if set(counts) != {ANY_SPECIALTY}:
        st.markdown(
            ", ".join(f"{count}\u00a0{plain(name)}" for name, count in counts.most_common())
        )
    if rules := _list_rules(day):
        st.markdown(bullets(rules))


def _list_rules(day: Day) -> list[str]:
    """What was read of surgeons and the list's own rules, whose columns may be out of view."""
    cases = day.cases
    in_person = sum(case.anesthesia == "physician" for case in cases)
    counts = (
        (len(day.surgeon_by_id), "surgeon", ""),
        (sum(bool(own.overlap_min) for own in day.surgeons), "surgeon", " with flip rooms"),
        (sum(len(case.surgeons) > 1 for case in cases), "case", " with several surgeons"),
        (sum(bool(case.position) for case in cases), "case", " first or last in the room"),
        (sum(case.list_order is not None for case in cases), "case", " in a fixed order"),
        (sum(bool(case.equipment) for case in cases), "case", " with equipment"),
        (sum(not case.needs_anesthesia for case in cases), "case", " needing no anesthesiologist"),
        (in_person * day.has_teams, "case", " needing a physician in person"),
    )
    return [counted(count, noun) + words for count, noun, words in counts if count]


def _people(workspace: Workspace, day: Day) -> None:
    present = [person for person in day.anesthesiologists if person.available]
    on_call = sum(person.on_call for person in present)
    working = f"{head_count(day, [person for person in present if not person.on_call])} working"
    st.markdown(f"**{working}{f', {on_call} on call' if on_call else ''}**")
    if "anesthesiologists" in day.assumed:
        st.caption("These are assumed. Upload your roster with the list to plan with real people.")
        return
    shifts: dict[str, list[str]] = {}
    for person in sorted(
        present, key=lambda p: (p.on_call, ROLES.index(p.role), p.shift_start, p.shift_end)
    ):
        role = f", {person.role}s" * day.has_teams
        shifts.setdefault(_shift(person) + role, []).append(person.anesthesiologist_id)
    st.markdown(bullets(f"{shift}: {'; '.join(names)}" for shift, names in shifts.items()))
    for line in _staff_rules(day):
        st.markdown(plain(line))
    if day.has_teams:
        st.markdown(plain(_team_rules(day)))
    out = [person.anesthesiologist_id for person in day.anesthesiologists if not person.available]
    st.multiselect(
        "Mark someone as off",
        list(day.anesthesiologist_by_id),
        placeholder="Choose a name",
        **bound("off_today", out, partial(_mark_off, workspace)),
    )


def _staff_rules(day: Day) -> list[str]:
    posts = [
        f"{name}, {clock(post.starts)} to {clock(post.ends)} "
        f"({day.rostered_posts.get(name, 'the plan chooses who')})"
        for name, post in day.post_by_id.items()
    ]
    leaving = [p.anesthesiologist_id for p in day.anesthesiologists if p.must_leave and p.available]
    lines = {"Posts": posts, "Must leave on time": leaving}
    return [f"{title}: {'; '.join(items)}." for title, items in lines.items() if items]


def _team_rules(day: Day) -> str:
    limits = sorted({person.max_rooms for person in day.anesthesiologists if person.can_direct})
    if not limits:
        return "No physician directs."
    most = " or ".join([*map(str, limits[:-1]), counted(limits[-1], "room")])
    text = f"A physician directs up to {most} at once"
    zones = Counter(room.zone or "no zone" for room in day.rooms)
    places = ", ".join(f"{zone} ({counted(count, 'room')})" for zone, count in zones.items())
    return f"{text}, within one zone: {places}." if len(zones) > 1 else f"{text}."


def _shift(person: Anesthesiologist) -> str:
    return f"On call, {working_hours(person)}" if person.on_call else working_hours(person)


def _mark_off(workspace: Workspace, chosen: Sequence[str]) -> None:
    workspace.edit("the change of who is off", partial(with_absent, absent=chosen))
