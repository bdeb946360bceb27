"""What the Day page asks about an upload, and the answers given so far."""

from collections.abc import Mapping
from datetime import date
from functools import partial

import streamlit as st

from orasp.dashboard.sections.day import loading
from orasp.dashboard.serving import waiting_files
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import plain, without_flags
from orasp.dashboard.widgets import uploads
from orasp.dashboard.widgets.asks import answered, ask_key, given
from orasp.dashboard.widgets.basics import bound, show_problems
from orasp.dashboard.widgets.page import go_to
from orasp.files.meaning.remarks import Ask, IsWaitingList, Question
from orasp.files.meaning.rosters.at_work import CODE_ANSWERS
from orasp.files.meaning.rosters.codes import POST
from orasp.files.meaning.rosters.roles import ROLE_ANSWERS
from orasp.files.meaning.rows.columns import DateOrderUnknown
from orasp.files.meaning.rows.one_day import DateNeeded
from orasp.model.errors import InputError
from orasp.model.records import ROLES
from orasp.model.words import counted, listed

MAX_ASKS = 12  # the rest follow as these are answered


def show(workspace: Workspace) -> None:
    intake = workspace.intake
    error = intake.error
    if intake.needs_files:
        st.warning(
            "Upload the same files again, and your answer takes effect. "
            "They are not kept once you leave this page, since they may name patients.",
            icon=":material/upload:",
        )
    if error and workspace.intake.is_asking:
        with st.container(border=True):
            st.subheader("Please answer first", anchor=False)
            st.caption(f"Nothing is planned from {plain(listed(intake.names))} until you do.")
            _questions(workspace, error)
    elif isinstance(error, IsWaitingList):
        _send_on(workspace, error)
    elif error:
        show_problems(error.problems, "These files were not loaded")
    if intake.dates is not None and not isinstance(error, DateNeeded | DateOrderUnknown):
        _date_picker(workspace, intake.dates)


def _send_on(workspace: Workspace, error: IsWaitingList) -> None:
    name, files = error.problems[0].origin.file, uploads.files(workspace, loading.BOX)
    st.info(
        f"**{plain(name)} looks like a waiting list,** not one day's cases. "
        "The Waiting list page books its patients into the coming weeks' sessions."
        + " Upload it again there."
        * (not files),
        icon=":material/event_upcoming:",
    )
    with st.container(horizontal=True):
        if st.button("Take it to the Waiting list page", "to_waiting", type="primary"):
            waiting_files.hand_over(workspace, files)
            uploads.empty(workspace, loading.BOX)
            go_to("waiting", workspace)
        if files:
            kinds = {"tables": {**workspace.reading.tables, name: "cases"}}
            label = "No, plan it as one day"
            st.button(label, "as_day", on_click=loading.answer, args=(workspace,), kwargs=kinds)


def _questions(workspace: Workspace, error: InputError) -> None:
    if isinstance(error, DateOrderUnknown):
        uploads.date_order(workspace, partial(loading.read, workspace))
        st.caption(plain(error.problems[0].message))
    elif isinstance(error, DateNeeded):
        _date_picker(workspace, error.dates)
        (st.warning if workspace.reading.date else st.caption)(plain(error.problems[0].message))
    elif isinstance(error, Question):
        for ask in error.asks[:MAX_ASKS]:
            _ask(workspace, ask)
        if rest := error.asks[MAX_ASKS:]:
            st.caption(f"And {counted(len(rest), 'more question')} after these.")


def answers(workspace: Workspace) -> None:
    """Earlier answers, to be changed. Those about codes last from one upload to the next."""
    intake = workspace.intake
    open_asks = intake.error.asks if isinstance(intake.error, Question) else ()
    asks = [
        *intake.answered.values(),
        *(
            Ask(
                "codes",
                f"What '{code}' means",
                ROLE_ANSWERS if said in ROLES else CODE_ANSWERS,
                code,
            )
            for code, said in workspace.reading.codes.items()
        ),
    ]
    asks = [ask for ask in asks if ask_key(ask) not in map(ask_key, open_asks)]
    if asks and intake.batches:
        is_open = bool(intake.error) and not workspace.intake.is_asking
        with st.expander("Your answers", expanded=is_open, icon=":material/checklist:"):
            for ask in asks:
                _ask(workspace, ask)


def _ask(workspace: Workspace, ask: Ask) -> None:
    said, store = given(workspace.reading, ask), partial(_answer, workspace, ask)
    takes_hours = ask.choice == "codes" and ask.answers != ROLE_ANSWERS
    labels = CODE_ANSWERS if takes_hours else ask.answers
    is_post = takes_hours and (said or "").casefold().startswith(POST)
    picked = POST if is_post else said if said in labels else None
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        st.radio(
            f"**{plain(without_flags(ask.text))}**",
            list(labels),
            None,
            lambda answer: plain(labels[answer]),
            horizontal=True,
            width=560 if takes_hours else "stretch",
            **bound(ask_key(ask), picked, store),
        )
        if said and is_post:
            typed = said[len(POST) :].strip()
            hours = bound(f"{ask_key(ask)}_post", typed, lambda text: store(f"{POST} {text}"))
            st.text_input("Its hours (optional)", placeholder="07:00-15:00", width=170, **hours)
        elif takes_hours:
            hours = bound(f"{ask_key(ask)}_hours", "" if picked else said or "", store)
            st.text_input("Or type the hours", placeholder="07:00-15:00", width=170, **hours)
    if refusal := workspace.view.pop(ask_key(ask), None):
        st.error(plain(refusal))


def _answer(workspace: Workspace, ask: Ask, answer: str) -> None:
    if not answer.strip():
        return
    if not isinstance(getattr(workspace.reading, ask.choice), Mapping):
        workspace.intake.answered[ask.text] = ask
    try:
        workspace.reading = answered(workspace.reading, ask, answer)
        loading.read(workspace)
    except InputError as error:
        typed = answer.removeprefix(f"{POST} ")
        hint = f"'{typed[:60]}' cannot be read as hours. Write them like 07:00-15:00."
        workspace.view[ask_key(ask)] = hint if ask.choice == "codes" else without_flags(error)


def _date_picker(workspace: Workspace, dates: dict[date, int]) -> None:
    def choose(day: date | None) -> None:
        loading.answer(workspace, date=day.isoformat() if day else None)

    chosen = date.fromisoformat(workspace.reading.date) if workspace.reading.date else None
    label = "**Which date do you want to plan?**"
    if dates:
        words = {day: f"{day:%A %d %B %Y} ({counted(rows, 'row')})" for day, rows in dates.items()}
        st.selectbox(
            label,
            list(dates),
            None,
            words.__getitem__,
            placeholder="Choose a date",
            width=420,
            **bound("date", chosen if chosen in dates else None, choose),
        )
    else:
        store = bound("date", chosen, choose)
        st.date_input(label, None, date(2000, 1, 1), date(2100, 1, 1), width=420, **store)
