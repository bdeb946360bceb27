"""What was understood of the day: its cases, who works, and what was left out."""

from collections import Counter
from collections.abc import Sequence
from functools import partial

import streamlit as st

from orasp.dashboard.sections.adjust.adjusting import released
from orasp.dashboard.sections.day import loading
from orasp.dashboard.sections.day.versions import date_in_words
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import bullets, head_count, plain, without_flags
from orasp.dashboard.widgets.basics import bound
from orasp.dashboard.widgets.page import link
from orasp.files.days.pins import with_cells
from orasp.files.meaning.remarks import LeftOut, Routine
from orasp.model.day import Day
from orasp.model.records import ROLES, Anesthesiologist, working_hours
from orasp.model.words import counted

ROWS_IN_VIEW = 5
MAX_ROWS = 60


def show(workspace: Workspace) -> None:
    day, intake = workspace.day, workspace.intake
    if intake.is_continued and workspace.draft:
        _continued(workspace)
    _warnings(workspace)
    rows = {row.origin: row for row in (*workspace.tables.left_out, *intake.kept.values())}
    ordered = sorted(rows.values(), key=lambda row: (row.origin.file, row.origin.row or 0))
    off = [row for row in ordered if intake.is_of_roster(row.origin)]
    others = [row for row in ordered if not intake.is_of_roster(row.origin)]
    if day is None and not rows:
        return
    cases, people = st.columns(2, border=True)
    with cases:
        if day:
            _cases(workspace, day)
        _left_out(workspace, others, "Left out", ("Use it anyway", "Leave it out"))
    with people:
        if day:
            _people(workspace, day)
        _left_out(workspace, off, "Not working", ("Works after all", "Off after all"))


def routine_notes(workspace: Workspace) -> None:
    if notes := [without_flags(note) for note in _notes(workspace) if isinstance(note, Routine)]:
        label = counted(len(notes), "routine note")
        st.expander(label, icon=":material/notes:").markdown(bullets(notes))


def _notes(workspace: Workspace) -> Sequence[str]:
    return (workspace.day or workspace.tables).warnings


def _warnings(workspace: Workspace) -> None:
    if notes := [without_flags(n) for n in _notes(workspace) if not isinstance(n, Routine)]:
        st.warning(f"**Please check**\n\n{bullets(notes)}", icon=":material/visibility:")


def _continued(workspace: Workspace) -> None:
    st.info(
        "This looks like a new version of the day you planned, so your plan is kept. "
        "Pins and real times now come from the new list.",
        icon=":material/update:",
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        link("adjust", workspace, "**Re-plan with few changes**")
        st.button(
            "It is another day: start afresh",
            "afresh",
            on_click=loading.start_afresh,
            args=(workspace,),
        )


def _cases(workspace: Workspace, day: Day) -> None:
    when = (
        f" on {plain(words)}"
        if (words := date_in_words(workspace.tables, workspace.reading.date))
        else ""
    )
    hours = sum(case.mean_min for case in day.cases) / 60
    st.markdown(
        f"**{counted(len(day.cases), 'case')}{when}**, about {round(hours, 1):g} hours in all"
    )
    counts = Counter(case.specialty for case in day.cases)
    st.markdown(", ".join(f"{count}\u00a0{plain(name)}" for name, count in counts.most_common()))
    if rules := _list_rules(day):
        st.markdown(bullets(rules))


def _list_rules(day: Day) -> list[str]:
    """What was read of surgeons and the list's own rules, whose columns may be out of view."""
    cases = day.cases
    in_person = sum(case.anesthesia == "physician" for case in cases)
    counts = (
        (len(day.surgeon_by_id), "surgeon", ""),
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
    if day.has_teams:
        st.markdown(plain(_team_rules(day)))
    out = [person.anesthesiologist_id for person in day.anesthesiologists if not person.available]
    st.multiselect(
        "Mark someone as off",
        list(day.anesthesiologist_by_id),
        placeholder="Choose a name",
        **bound("off_today", out, partial(_mark_off, workspace, out)),
    )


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


def _mark_off(workspace: Workspace, before: Sequence[str], chosen: Sequence[str]) -> None:
    tables = workspace.tables
    for name in set(before) ^ set(chosen):
        tables = with_cells(tables, "anesthesiologists", name, available="no" * (name in chosen))
    assert workspace.day is not None
    workspace.checkpoint()
    workspace.rewrite(released(tables, workspace.day, chosen))


def _left_out(
    workspace: Workspace, rows: Sequence[LeftOut], title: str, labels: tuple[str, str]
) -> None:
    if not rows:
        return
    out = {row.origin for row in workspace.tables.left_out}
    if count := sum(row.origin in out for row in rows):
        st.markdown(f"**{title}: {count:,}**")
    rows = sorted(rows, key=lambda row: not row.can_be_kept)
    for row in rows[:ROWS_IN_VIEW]:
        _row(workspace, row, row.origin in out, labels)
    if rest := rows[ROWS_IN_VIEW:]:
        with st.expander(f"{len(rest):,} more"):
            for row in rest[:MAX_ROWS]:
                _row(workspace, row, row.origin in out, labels)
            if unseen := rest[MAX_ROWS:]:
                st.caption(f"And {len(unseen):,} that are not listed here.")


def _row(workspace: Workspace, row: LeftOut, is_out: bool, labels: tuple[str, str]) -> None:
    place = row.origin.file + ("" if row.origin.row is None else f", row {row.origin.row}")
    reason = without_flags(row.reason) if is_out else "put back by you"
    reason = f"{reason[:1].upper()}{reason[1:]}"
    names = dict.fromkeys(filter(None, [row.what, *workspace.intake.details(row.origin)]))
    first, second = (" · ".join(names), f"{reason} · {place}") if names else (reason, place)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"{plain(first)}  \n:small[{plain(second)}]", width="stretch")
        if row.can_be_kept and workspace.intake.digests:
            st.button(
                labels[not is_out],
                f"keep_{row.origin.file}_{row.origin.row}",
                on_click=loading.keep,
                args=(workspace, row, is_out),
            )
