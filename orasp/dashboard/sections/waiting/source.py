"""The Waiting list page's upload box, its questions, and what was read."""

from datetime import date, timedelta

import streamlit as st

from orasp.dashboard.sections.waiting.patients import lines, short_date
from orasp.dashboard.serving import waiting_files
from orasp.dashboard.serving.store import KEEP_HOURS
from orasp.dashboard.serving.uploading import digests
from orasp.dashboard.serving.waiting_work import Loaded, WaitingUpload
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import bullets, plain, without_flags
from orasp.dashboard.widgets import asks, uploads
from orasp.dashboard.widgets.basics import bound, show_problems
from orasp.files.meaning.remarks import Ask, Question, Routine
from orasp.files.meaning.rows.columns import DateOrderUnknown
from orasp.files.waiting.reading import DatesNeeded, SessionsNeeded
from orasp.model.errors import InputError
from orasp.model.words import counted, listed

BOX, IN_BOX = "waiting_box", "in_waiting_box"
USUAL_WEEKS = 4
DATE_ORDER = Ask("date_order", "How are dates written?", asks.DATE_ORDER_WORDS)


def show(workspace: Workspace) -> None:
    upload = workspace.waiting.upload
    with st.container(border=True):
        _box(workspace)
    with st.container():
        if upload.error:
            _hold_up(workspace, upload.error)
        elif upload.offered:
            _offer(workspace, upload.offered)


def _box(workspace: Workspace) -> None:
    def take() -> None:
        files = uploads.files(workspace, BOX)
        waiting_files.take_files(workspace, files, st.session_state[IN_BOX])
        _empty_once_read(workspace)

    st.session_state[IN_BOX] = set(digests(uploads.files(workspace, BOX)))
    uploads.box(workspace, BOX, "**Upload your waiting list and its sessions**", take)
    with st.container(horizontal=True, vertical_alignment="center"):
        stand_in = "Remembered blocks and the case log stand in for missing files. "
        st.caption(
            stand_in
            * bool(workspace.department)
            + f"The list and your bookings stay in this server's memory for {KEEP_HOURS} hours "
            "after your last visit, or until it stops. Download the bookings to keep them.",
            width="stretch",
        )
        if workspace.waiting.loaded is None:
            label = "Try a synthetic example"
            st.button(label, "waiting_example", on_click=_open_example, args=(workspace,))


def _empty_once_read(workspace: Workspace) -> None:
    """So that a newer list is not added to this one. It stays while its sessions may follow."""
    work = workspace.waiting
    latest = work.upload.offered or work.loaded
    if latest and latest.has_own_sessions and not work.upload.error:
        uploads.empty(workspace, BOX)


def _hold_up(workspace: Workspace, error: InputError) -> None:
    upload = workspace.waiting.upload
    names = plain(listed(list(upload.files)))
    questions = [DATE_ORDER] if isinstance(error, DateOrderUnknown) else []
    questions += error.asks if isinstance(error, Question) else ()
    if isinstance(error, SessionsNeeded):
        st.info(
            f"**Now add the sessions** for {names}: a file with each session's date or weekday, "
            "room, start and end, and its surgeon or specialty.",
            icon=":material/upload:",
        )
    elif questions or isinstance(error, DatesNeeded):
        with st.container(border=True):
            st.subheader("Please answer first", anchor=False)
            st.caption(f"Nothing is booked from {names} until you do.")
            for ask in questions:
                _ask(workspace, ask)
            if isinstance(error, DateOrderUnknown):
                st.caption(plain(error.problems[0].message))
            if isinstance(error, DatesNeeded):
                _ask_dates(workspace)
    else:
        show_problems(error.problems, "These files were not loaded")
        if upload.dates:
            _ask_dates(workspace)
    st.button("Discard this upload", "discard_waiting", on_click=_discard, args=(workspace,))


def _ask(workspace: Workspace, ask: Ask) -> None:
    upload = workspace.waiting.upload

    def store(answer: str) -> None:
        upload.choices = asks.answered(upload.choices, ask, answer)
        waiting_files.read(workspace)
        _empty_once_read(workspace)

    given = asks.given(upload.choices, ask)
    st.radio(
        f"**{plain(without_flags(ask.text))}**",
        list(ask.answers),
        None,
        lambda answer: plain(ask.answers[answer]),
        horizontal=True,
        **bound(asks.ask_key(ask), given if given in ask.answers else None, store),
    )


def _ask_dates(workspace: Workspace) -> None:
    def store() -> None:
        first, last = sorted(st.session_state[key] for key in ("fill_from", "fill_to"))
        workspace.waiting.upload.dates = first, last
        waiting_files.read(workspace)
        _empty_once_read(workspace)

    monday = date.today() + timedelta(7 - date.today().weekday())
    st.markdown("**Which dates do you want to fill?**")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.date_input("From", monday, key="fill_from", width=160)
        st.date_input("To", monday + timedelta(7 * USUAL_WEEKS - 1), key="fill_to", width=160)
        st.button("Use these dates", "use_dates", type="primary", on_click=store)


def _offer(workspace: Workspace, new: Loaded) -> None:
    work = workspace.waiting
    carried, made = len(work.carried_to(new.waiting).kept), len(work.places)
    rest = " The other patients or their sessions have changed, or are gone." * (carried < made)
    st.warning(
        f"**You have made {counted(made, 'booking')} from the earlier list.** "
        f"{carried:,} of them can be kept with {plain(new.title)}.{rest}",
        icon=":material/help:",
    )
    with st.container(horizontal=True):
        if carried:
            label = "Keep those, and fill the rest"
            st.button(label, "carry_over", type="primary", on_click=work.carry_over, args=(new,))
        st.button("Drop my bookings, and start afresh", "afresh", on_click=work.open, args=(new,))
        st.button("Stay with the earlier list", "stay", on_click=_discard, args=(workspace,))


def _discard(workspace: Workspace) -> None:
    workspace.waiting.upload = WaitingUpload()
    uploads.empty(workspace, BOX)


def _open_example(workspace: Workspace) -> None:
    waiting_files.open_example(workspace)
    uploads.empty(workspace, BOX)


def describe(loaded: Loaded) -> None:
    waiting = loaded.waiting
    dates = [session.date for session in waiting.sessions]
    counts = (
        (sum(p.is_booked for p in waiting.patients), "booked already"),
        (sum(not (p.ready or p.is_booked) for p in waiting.patients), "not ready"),
    )
    among = ", ".join(f"{count:,} {words}" for count, words in counts if count)
    st.markdown(
        f"**{plain(loaded.title)}:** {counted(len(waiting.patients), 'patient')}"
        f"{among and f' ({among})'}, and {counted(len(dates), 'session')} "
        f"from {short_date(min(dates))} to {short_date(max(dates))}."
    )
    notes = [note for note in waiting.warnings if not isinstance(note, Routine)]
    if (past := sum(day < date.today() for day in dates)) and not loaded.is_example:
        notes.insert(0, f"{counted(past, 'session')} before today will be filled like the others.")
    with st.container():
        if notes:
            st.warning(lines(map(without_flags, notes)), icon=":material/info:")
        if routine := [without_flags(n) for n in waiting.warnings if isinstance(n, Routine)]:
            st.expander("How the files were read").markdown(bullets(routine))
