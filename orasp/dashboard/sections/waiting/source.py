"""The Waiting list page's upload box, its questions, and what was read."""

from collections.abc import Sequence
from datetime import date, timedelta
from functools import partial

import streamlit as st

from orasp.dashboard.sections.waiting import files
from orasp.dashboard.sections.waiting.patients import lines, short_date
from orasp.dashboard.serving import waiting_files
from orasp.dashboard.serving.waiting_work import WaitingUpload
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import bullets, plain, without_flags
from orasp.dashboard.widgets import asks, uploads
from orasp.dashboard.widgets.basics import bound, show_problems
from orasp.department.waiting import Loaded
from orasp.files.meaning.remarks import Ask, Question, Routine
from orasp.files.meaning.rows.columns import DateOrderUnknown
from orasp.files.waiting.reading import DatesNeeded, SessionsNeeded
from orasp.model.errors import InputError
from orasp.model.words import counted, listed

BOX = "waiting_box"
USUAL_WEEKS, LOST_IN_VIEW = 4, 8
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
    take = partial(waiting_files.take_files, workspace)
    uploads.growing_box(workspace, BOX, "**Upload your waiting list and its sessions**", take)
    with st.container(horizontal=True, vertical_alignment="center"):
        stand_in = "Remembered blocks and the case log stand in for missing files. "
        newer = "A newer list asks before it replaces your bookings. " * workspace.waiting.is_own
        text = f"{stand_in * bool(workspace.department)}{newer}Nothing leaves this server."
        st.caption(text, width="stretch")
        if workspace.waiting.loaded is None:
            label = "Try a synthetic example"
            st.button(label, "waiting_example", on_click=_open_example, args=(workspace,))


def _read(workspace: Workspace) -> None:
    waiting_files.read(workspace, uploads.files(workspace, BOX))


def _questions(error: InputError | None) -> list[Ask]:
    if isinstance(error, DateOrderUnknown):
        return [DATE_ORDER]
    return list(error.asks) if isinstance(error, Question) else []


def _hold_up(workspace: Workspace, error: InputError) -> None:
    upload = workspace.waiting.upload
    names = plain(listed(list(upload.files)))
    questions = _questions(error)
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
        upload.reading, upload.answered[ask.text] = asks.answered(upload.reading, ask, answer), ask
        _read(workspace)

    given = asks.given(upload.reading, ask)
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
        _read(workspace)

    monday = date.today() + timedelta(7 - date.today().weekday())
    st.markdown("**Which dates do you want to fill?**")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.date_input("From", monday, key="fill_from", width=160)
        st.date_input("To", monday + timedelta(7 * USUAL_WEEKS - 1), key="fill_to", width=160)
        st.button("Use these dates", "use_dates", type="primary", on_click=store)


def _offer(workspace: Workspace, new: Loaded) -> None:
    work = workspace.waiting
    carried, lost = work.carried_to(new)
    made, removed = len(work.bookings.places), len(work.bookings.removed)
    text = (
        f"**You have made {counted(made, 'booking')} from the earlier list.** "
        f"{len(carried.kept):,} of them can be kept with {plain(new.title)}."
    )
    if len(carried.kept) < made:
        text += " The other patients or their sessions have changed, or are gone."
    if removed:
        text += f" Of the {removed:,} that you removed, {len(carried.removed):,} can stay out."
    if gone := [f"{name}: {why}" for name, why in lost.items()]:
        text += "\n\nWhat you added, kept or removed cannot be carried over for:\n\n"
        text += bullets(gone[:LOST_IN_VIEW])
    st.warning(text, icon=":material/help:")
    if rest := gone[LOST_IN_VIEW:]:
        st.expander(f"{len(rest):,} more").markdown(bullets(rest))
    with st.container(horizontal=True):
        if carried.has_work:
            label = "Keep those, and fill the rest"
            st.button(label, "carry_over", type="primary", on_click=work.carry_over, args=(new,))
        by_hand = work.carried_to(new, only_by_hand=True).bookings
        if by_hand.has_work and by_hand != carried:
            label = "Keep only my changes by hand"
            st.button(label, "by_hand", on_click=work.carry_over, args=(new, True))
        st.button("Drop all my work, and start afresh", "afresh", on_click=work.open, args=(new,))
        st.button("Stay with the earlier list", "stay", on_click=_discard, args=(workspace,))


def _discard(workspace: Workspace) -> None:
    workspace.waiting.upload = WaitingUpload()
    uploads.empty(workspace, BOX)


def _open_example(workspace: Workspace) -> None:
    waiting_files.open_example(workspace)
    uploads.empty(workspace, BOX)


def describe(workspace: Workspace, loaded: Loaded) -> None:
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
        how_read(workspace, [note for note in waiting.warnings if isinstance(note, Routine)])


def how_read(workspace: Workspace, notes: Sequence[str] = ()) -> None:
    """The controls need the files. Once those have gone, the `notes` say how they were read."""
    upload, title = workspace.waiting.upload, "What your files and columns were taken for"
    if upload.found and waiting_files.can_read_again(workspace, uploads.files(workspace, BOX)):
        asked = _questions(upload.error)
        is_fault = not (asked or isinstance(upload.error, DatesNeeded | SessionsNeeded | None))
        with st.expander(title, is_fault, icon=":material/description:"):
            for ask in (ask for ask in upload.answered.values() if ask not in asked):
                _ask(workspace, ask)
            files.show(upload, partial(_read, workspace))
            st.caption(lines(map(without_flags, notes)))
    elif notes:
        with st.expander(title, icon=":material/description:"):
            st.markdown(bullets(map(without_flags, notes)))
            st.caption("To change this, upload the files again. They are not kept.")
