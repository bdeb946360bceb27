"""The uploaded files that Streamlit holds, which may name patients.

Streamlit itself frees one only by the box's delete button, or some time after its tab has closed.
"""

import weakref
from collections.abc import Iterable
from dataclasses import dataclass, field
from io import BytesIO

from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.uploaded_file_manager import UploadedFileManager


@dataclass
class _Tab:
    """A browser tab, which shows one upload box at most."""

    session: str
    manager: UploadedFileManager
    box: str = ""
    copies: list[weakref.ref[BytesIO]] = field(default_factory=list)  # in its session state

    def drop(self) -> None:
        self.manager.remove_session_files(self.session)
        copies, self.copies = self.copies, []
        for reference in copies:
            if (copy := reference()) is not None:
                copy.truncate(0)


class RawUploads:
    """The files in the upload boxes of one workspace, in all of its tabs."""

    def __init__(self) -> None:
        self._tabs: dict[str, _Tab] = {}

    def note(self, box: str, files: Iterable[BytesIO]) -> None:
        """This tab shows these files in this box. What an earlier box held is dropped."""
        if (context := get_script_run_ctx()) is None:
            return
        session = context.session_id
        tab = self._tabs.setdefault(session, _Tab(session, context.uploaded_file_mgr, box))
        if tab.box != box:
            tab.drop()
        tab.box = box
        tab.copies = [*(copy for copy in tab.copies if copy()), *map(weakref.ref, files)]

    def drop_unseen(self) -> None:
        """On coming to a page: drop the files of the page before, and of tabs that have closed."""
        context = get_script_run_ctx()
        for session, tab in list(self._tabs.items()):
            if context and session == context.session_id:
                tab.drop()
            elif not (runtime.exists() and runtime.get_instance().is_active_session(session)):
                self._tabs.pop(session, tab).drop()

    def drop_all(self) -> None:
        tabs, self._tabs = self._tabs, {}
        for tab in list(tabs.values()):
            tab.drop()
