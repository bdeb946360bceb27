"""The Day page's upload box, and the answers that change how its files are read."""

from dataclasses import replace
from typing import Any

from orasp.dashboard.serving import uploading
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets import uploads
from orasp.record.saved_file import is_saved_file

BOX = "upload"


def box(workspace: Workspace, label: str) -> None:
    def take(files: uploads.Files, before: set[bytes]) -> None:
        uploading.take_files(workspace, files, before)
        if any(is_saved_file(data) for _, data in files) and not workspace.intake.error:
            uploads.empty(workspace, BOX)

    uploads.growing_box(workspace, BOX, label, take)


def discard(workspace: Workspace) -> None:
    workspace.intake.discard_waiting()
    uploads.empty(workspace, BOX)


def answer(workspace: Workspace, **choices: Any) -> None:
    workspace.reading = replace(workspace.reading, **choices)
    read(workspace)


def read(workspace: Workspace) -> None:
    uploading.read(workspace, uploads.files(workspace, BOX))


def retry(workspace: Workspace) -> None:
    """Read a waiting upload again, now that there is a case log."""
    if workspace.intake.error:
        read(workspace)
        workspace.intake.needs_files = False
