"""The Day page's ways to a day: an upload, the template or an example."""

import streamlit as st

from orasp.dashboard.widgets import bound, download, show_problems
from orasp.dashboard.workspace import Workspace
from orasp.errors import InputError
from orasp.files.examples import EXAMPLES
from orasp.files.reading import read_tables
from orasp.files.writing import template_workbook


def show(workspace: Workspace) -> None:
    own, other = st.columns([3, 2], border=True)
    with own:
        files = _uploader(workspace)
    with other:
        st.selectbox(
            "**Or try an example**",
            list(EXAMPLES),
            format_func=EXAMPLES.__getitem__,
            placeholder="Choose an example day",
            index=None,
            **bound("example", workspace.example, lambda key: _load_example(workspace, key)),
        )
        download("Download a template to fill in", template_workbook, "orasp-template.xlsx")
    with st.container():
        if files and workspace.upload_problems:
            show_problems(workspace.upload_problems, "These files were not loaded")


def _uploader(workspace: Workspace) -> bool:
    """Show the upload box, and return whether it holds any file."""
    key = f"upload_{workspace.view.get('uploader', 0)}"

    def load() -> None:
        sources = [(file.name, file.getvalue()) for file in st.session_state[key]]
        if not sources:
            return
        try:
            workspace.load(read_tables(sources), ", ".join(name for name, _ in sources))
        except InputError as error:
            workspace.upload_problems = error.problems  # the files stay, for the rest to join them
        else:
            _empty_uploader(workspace)

    files = st.file_uploader(
        "**Upload your day**", accept_multiple_files=True, key=key, on_change=load
    )
    st.caption(
        "One workbook, or CSV files of the cases, rooms and anesthesiologists. "
        "They are held in this server's memory and sent nowhere else."
    )
    return bool(files)


def _empty_uploader(workspace: Workspace) -> None:
    """A new key gives an empty box, so that the next day's files are not mixed with these."""
    workspace.view["uploader"] = workspace.view.get("uploader", 0) + 1


def _load_example(workspace: Workspace, key: str | None) -> None:
    if key is not None:
        workspace.load_example(key)
        _empty_uploader(workspace)
