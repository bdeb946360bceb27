"""The Day page's ways to a day: an upload, the template or an example."""

from dataclasses import replace
from datetime import date
from functools import partial

import streamlit as st

from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import plain
from orasp.dashboard.widgets import uploads
from orasp.dashboard.widgets.basics import bound, download, show_problems
from orasp.files.examples import EXAMPLES
from orasp.files.meaning.columns import DateOrderUnknown
from orasp.files.meaning.one_day import DateNeeded
from orasp.files.project import is_project, open_project
from orasp.files.reading import day_of, read_upload
from orasp.files.writing import template_workbook
from orasp.model.errors import InputError
from orasp.model.words import counted

BOX = "upload"


def show(workspace: Workspace) -> bool:
    """Return whether the day below is the one to look at: not so while an upload waits."""
    own, other = st.columns([3, 2], border=True)
    with own:
        uploads.box(workspace, BOX, "**Upload your day**", partial(_upload, workspace))
        st.caption(
            "A case list as your system exports it is enough. Add last year's case log, rooms, a "
            "roster or a block schedule if you have them, or reopen a saved plan. "
            "Nothing leaves this server."
        )
    with other:
        st.selectbox(
            "**Or try an example**",
            list(EXAMPLES),
            format_func=EXAMPLES.__getitem__,
            placeholder="Choose an example day",
            index=None,
            **bound("example", workspace.example, lambda key: _load_example(workspace, key)),
        )
        template = workspace.file("template", None, template_workbook)
        download("Download a template", template, "orasp-template.xlsx")
    with st.container():
        return _questions(workspace)


def _questions(workspace: Workspace) -> bool:
    error, in_box = workspace.upload_error, bool(uploads.files(workspace, BOX))
    asking = isinstance(error, DateNeeded | DateOrderUnknown)
    if isinstance(error, DateOrderUnknown):
        st.info(error.problems[0].message, icon=":material/help:")
        uploads.date_order(workspace, partial(_load, workspace))
    if workspace.dates is not None:
        _date_picker(workspace, workspace.dates)
    if error and in_box and not asking:
        show_problems(error.problems, "These files were not loaded")
    if in_box and workspace.upload:
        reread = partial(_read, workspace)
        uploads.matching(
            workspace, workspace.upload.tables, reread, is_open=bool(error) and not asking
        )
    return not (asking or (error and in_box))


def _date_picker(workspace: Workspace, dates: dict[date, int]) -> None:
    def choose(day: date | None) -> None:
        workspace.reading = replace(workspace.reading, date=day.isoformat() if day else None)
        _load(workspace)

    chosen = date.fromisoformat(workspace.reading.date) if workspace.reading.date else None
    label, store = "**Which date do you want to plan?**", bound("date", chosen, choose)
    if dates:
        words = {day: f"{day:%A %d %B %Y} ({counted(rows, 'row')})" for day, rows in dates.items()}
        st.selectbox(
            label,
            list(dates),
            None,
            words.__getitem__,
            placeholder="Choose a date",
            width=420,
            **store,
        )
    else:
        st.date_input(label, None, date(2000, 1, 1), date(2100, 1, 1), width=420, **store)
    if isinstance(workspace.upload_error, DateNeeded):
        (st.warning if chosen else st.caption)(plain(workspace.upload_error.problems[0].message))


def _upload(workspace: Workspace) -> None:
    workspace.reading = replace(workspace.reading, date=None)
    workspace.dates = None
    _read(workspace)


def _read(workspace: Workspace) -> None:
    workspace.upload = workspace.upload_error = None
    if files := uploads.files(workspace, BOX):
        try:
            if is_project(files[-1][1]):
                workspace.reopen(open_project(*files[-1]), files[-1][0])
                uploads.empty(workspace, BOX)
                return
            workspace.upload = read_upload(files, workspace.reading)
        except InputError as error:
            workspace.upload_error = error
        _load(workspace)


def _load(workspace: Workspace) -> None:
    if (upload := workspace.upload) is None:
        return
    try:
        tables = day_of(upload, workspace.reading, workspace.own_fit)
    except InputError as error:
        workspace.upload_error = error
        if isinstance(error, DateNeeded):
            workspace.dates = error.dates
    else:
        names = dict.fromkeys(table.label.partition(", sheet ")[0] for table in upload.tables)
        chosen = workspace.reading.date
        when = f"{date.fromisoformat(chosen):%A %d %B %Y} · " if chosen else ""
        workspace.load(tables, when + ", ".join(names))


def _load_example(workspace: Workspace, key: str | None) -> None:
    if key is not None:
        workspace.load_example(key)
        uploads.empty(workspace, BOX)
