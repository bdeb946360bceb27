from io import BytesIO
from types import SimpleNamespace

import pytest
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.uploaded_file_manager import UploadedFileRec

from orasp.dashboard.serving import raw_uploads
from orasp.dashboard.serving.workspace import Workspace


@pytest.mark.parametrize("ending", ["clear", "refresh", "new box"])
def test_an_upload_goes_from_streamlits_store_and_from_the_session(monkeypatch, ending):
    manager, copy, workspace = MemoryUploadedFileManager("/"), BytesIO(b"names"), Workspace()
    manager.add_file("tab", UploadedFileRec("id", "list.csv", "text/csv", b"names"))
    context = SimpleNamespace(session_id="tab", uploaded_file_mgr=manager)
    monkeypatch.setattr(raw_uploads, "get_script_run_ctx", lambda: context)
    monkeypatch.setattr(raw_uploads.runtime, "exists", lambda: False)
    workspace.raw_uploads.note("box", [copy])
    workspace.raw_uploads.note("box", [])
    assert manager.get_files("tab", ["id"]) and copy.getvalue() == b"names"
    if ending == "clear":
        workspace.clear()
    elif ending == "refresh":
        context.session_id = "next tab"
        workspace.raw_uploads.drop_unseen()
    else:
        workspace.raw_uploads.note("next box", [])
    assert not manager.get_files("tab", ["id"]) and copy.getvalue() == b""
