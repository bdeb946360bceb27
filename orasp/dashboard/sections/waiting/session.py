"""One session's patients, and who could still be added."""

from functools import partial

import streamlit as st

from orasp.booking.booked import Booked, Filled
from orasp.charts.weeks import is_over, session_name
from orasp.dashboard.sections.waiting.patients import line
from orasp.dashboard.serving.waiting_work import WaitingWork
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets.basics import bound, remembered
from orasp.model.clock import clock
from orasp.model.words import counted, percent

IN_VIEW = 6  # of those who could be added


def show(workspace: Workspace, booked: Booked) -> None:
    work, sessions = workspace.waiting, [own.session for own in booked.sessions]
    index = sessions.index(work.chosen) if work.chosen in sessions else 0
    names = {f"{k + 1}. {session_name(session)}": session for k, session in enumerate(sessions)}
    st.selectbox(
        "Session",
        list(names),
        width=520,
        **bound("session", list(names)[index], lambda name: setattr(work, "chosen", names[name])),
    )
    left, right = st.container(key="patients").columns(2, border=True)
    with left:
        _patients(work, booked.sessions[index], booked.chance)
    with right:
        _additions(workspace, booked, index)


def _patients(work: WaitingWork, own: Filled, limit: float) -> None:
    spare = f"{counted(abs(own.spare_min), 'minute')} {'over' if own.spare_min < 0 else 'spare'}"
    chance = _chance("Chance of overrun", own.chance_overrun, is_over(own, limit))
    st.markdown(f"**{counted(len(own.patients), 'patient')}** · {spare} on average {chance}")
    for patient, start in zip(own.patients, own.starts, strict=True):
        name = patient.case_id
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            st.markdown(
                f"{clock(start)} · {line(patient, own.session.date)}", width="stretch", wrap=True
            )
            if patient.is_booked:
                st.badge("Booked in your file", color="gray")
                continue
            is_kept = name in work.bookings.kept
            st.checkbox("Keep", **bound(f"keep_{name}_", is_kept, partial(work.keep, [name])))
            st.button("Remove", f"remove_{name}", on_click=work.remove, args=(name,))
    loose = [
        p.case_id for p in own.patients if not (p.is_booked or p.case_id in work.bookings.kept)
    ]
    if len(loose) > 1:
        st.button("Keep them all", "keep_all", on_click=work.keep, args=(loose,), type="tertiary")


def _additions(workspace: Workspace, booked: Booked, index: int) -> None:
    session = booked.sessions[index].session
    found = workspace.caches.value("additions", (booked, index), lambda: booked.additions(session))
    st.markdown("**Who could be added**, in order of need")
    if not found:
        st.caption("Everyone who is ready and could go into this session is booked.")
        return
    fitting = [pair for pair in found if pair[1] <= booked.chance]
    if not fitting:
        st.caption(f"Nobody else fits within {booked.chance:.0%}. You can still add a patient.")
    elif len(fitting) < len(found):
        label = f"Only the {len(fitting):,} within {booked.chance:.0%}"
        if st.toggle(label, **remembered(workspace, "only_fitting", False)):
            found = fitting
    shown_for, count = workspace.view.get("additions", (None, 0))
    count = count if shown_for == index else IN_VIEW
    for patient, chance in found[:count]:
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            badge = _chance("Chance of overrun then", chance, chance > booked.chance)
            st.markdown(f"{line(patient, session.date)} {badge}", width="stretch", wrap=True)
            args = patient.case_id, session
            st.button("Add", f"add_{patient.case_id}", on_click=workspace.waiting.add, args=args)
    if rest := found[count:]:
        more = {"additions": (index, 3 * count)}
        label = f"Show more of the other {len(rest):,}"
        st.button(label, "more", on_click=workspace.view.update, args=(more,), type="tertiary")


def _chance(label: str, chance: float, is_high: bool) -> str:
    return f":{'red' if is_high else 'green'}-badge[{label} {percent(chance)}]"
