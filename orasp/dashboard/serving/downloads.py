"""The files behind download buttons. Streamlit serves them to anyone who has their address."""

from collections import defaultdict

from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

BACKUPS = "backups"
_tabs: defaultdict[str, set[str]] = defaultdict(set)


def note(source: str) -> None:
    """This browser tab offers files from a workspace, named by its token, or `BACKUPS`."""
    if context := get_script_run_ctx(suppress_warning=True):
        _tabs[source].add(context.session_id)


def withdraw(*sources: str) -> None:
    """End the addresses of those tabs' files. A page that runs again offers what it then has."""
    tabs = [tab for source in sources for tab in _tabs.pop(source, ())]
    if tabs and runtime.exists():
        files = runtime.get_instance().media_file_mgr
        for tab in tabs:
            files.clear_session_refs(tab)
        files.remove_orphaned_files()  # the first call only marks a download
        files.remove_orphaned_files()
