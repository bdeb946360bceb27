"""The open day's real times as a table. Each cell is stored as soon as it is typed."""

from dataclasses import dataclass, field, replace

import pandas as pd
import streamlit as st

from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets.saving import show_error
from orasp.department.open_day import Change
from orasp.model.clock import clock
from orasp.model.errors import InputError, Origin, Problem
from orasp.record.day_record import DayRecord
from orasp.record.editing import with_typed_times
from orasp.record.rows import in_use

BEGAN, ENDED = "Really began", "Really ended"
Times = tuple[str, str]


@dataclass
class _Typing:
    """The editor keeps what was typed into it, so it is replaced when the day says otherwise."""

    turn: int = 0
    names: list[str] = field(default_factory=list)
    typed: dict[str, dict[str, str]] = field(default_factory=dict)
    stored: dict[str, Times] = field(default_factory=dict)  # what each typed row became
    refused: dict[str, tuple[Problem, ...]] = field(default_factory=dict)


def show(workspace: Workspace) -> None:
    record, frame = workspace.record, _table(workspace.record)
    state, names = st.session_state.setdefault("typing", _Typing()), list(frame["Case"])
    is_stale = any(_times(record, name) != times for name, times in state.stored.items())
    if is_stale or names != state.names or f"times_{state.turn}" not in st.session_state:
        state = st.session_state["typing"] = _Typing(state.turn + 1, names)
        workspace.open_day.unseen.clear()  # a new editor has no open cell
    st.caption("Double-click a cell, and write a time such as 08:35. Each is kept at once.")
    with st.container():
        if problems := [problem for own in state.refused.values() for problem in own]:
            show_error(InputError(problems), "**Not kept yet.**")
    st.data_editor(
        frame,
        key=f"times_{state.turn}",
        hide_index=True,
        placeholder="",
        disabled=[name for name in frame.columns if name not in (BEGAN, ENDED)],
        on_change=_take,
        args=(workspace, record, state),
    )


def _times(record: DayRecord, name: str) -> Times:
    cells = record.actuals[name].cells() if name in record.actuals else {}
    return cells.get("actual_start", ""), cells.get("actual_end", "")


def _table(record: DayRecord) -> pd.DataFrame:
    """In the order of the plan's rooms and starts, which real times do not change."""
    planned, rows = {b.case_id: b for b in record.draft.bookings} if record.draft else {}, []
    for name, row in in_use(record.rows["cases"]).items():
        booking, actual = planned.get(name), record.actuals.get(name)
        room, start = (booking.room, clock(booking.start)) if booking else ("", "")
        is_assumed = actual is not None and not actual.measured_times
        cells = {
            "Room": (actual and actual.room) or room,
            "Case": name,
            "Procedure": row.cells.get("procedure") or row.cells.get("specialty", ""),
            "Planned start": start + " (taken as real)" * is_assumed,
            **dict(zip((BEGAN, ENDED), _times(record, name), strict=True)),
        }
        rows.append(((not booking, room, start), cells))
    columns = ["Room", "Case", "Procedure", "Planned start", BEGAN, ENDED]
    return pd.DataFrame([cells for _, cells in sorted(rows, key=lambda r: r[0])], columns=columns)


def _take(workspace: Workspace, shown: DayRecord, state: _Typing) -> None:
    """A row that cannot be read holds up no other."""
    record, edited = shown, st.session_state[f"times_{state.turn}"]["edited_rows"]
    seen, unseen = shown, list(workspace.open_day.unseen)
    for row, cells in edited.items():
        name, typed = state.names[int(row)], {k: str(text or "") for k, text in cells.items()}
        if typed == state.typed.get(name):
            continue
        state.typed[name], old = typed, _times(record, name)
        try:
            texts = typed.get(BEGAN, old[0]), typed.get(ENDED, old[1])
            record = with_typed_times(record, name, Origin(f"Case {name}"), *texts)
            state.refused.pop(name, None)
        except InputError as error:
            state.refused[name] = error.problems
        state.stored[name] = _times(record, name)
        seen = _as_seen(seen, unseen, name, state.stored[name])
    workspace.open_day.commit("the real time", seen, record)


def _as_seen(shown: DayRecord, unseen: list[Change], name: str, typed: Times) -> DayRecord:
    """The record as the user last saw this case.

    If someone else's time for the typed cell came in while it was open, it is taken out again.
    The merge then finds that both changed the case, and reports a conflict.
    """
    for change in unseen:
        cells = zip(_times(change.before, name), _times(change.after, name), strict=True)
        for (old, theirs), now, mine in zip(cells, _times(shown, name), typed, strict=True):
            if old != theirs == now != mine:
                others = {key: actual for key, actual in shown.actuals.items() if key != name}
                own = {key: actual for key, actual in change.before.actuals.items() if key == name}
                return replace(shown, actuals=others | own)
    return shown
