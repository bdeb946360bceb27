"""Erasing, so that no deleted row stays on the disk."""

import os
from contextlib import suppress
from pathlib import Path

from orasp.department.database import (
    connected,
    explaining,
    has_content,
)
from orasp.department.errors import Damaged, StoreError
from orasp.files.saving import mode_of

_CHUNK = 1 << 20


def erase(path: Path) -> None:
    """Overwrite and remove the store, with its journal and any copy that was set aside."""
    if has_content(path):
        with suppress(Damaged), connected(path) as db:
            db.execute("BEGIN EXCLUSIVE")  # refused while anyone is saving
    with explaining(path):
        if not mode_of(path.parent):
            return
        next(path.parent.iterdir(), None)  # `glob` would hide a folder that may not be listed
        if path.is_symlink():
            erase(path.resolve())
            path.unlink()
        if mode_of(path):
            path.replace(path.with_name(f"{path.name}.{os.getpid()}.part"))
        for pattern in ("-journal", "-wal", "-shm", ".*.part", ".*.part-journal", ".damaged-*"):
            for file in path.parent.glob(path.name + pattern):
                shred(file)


def shred(path: Path) -> None:
    with suppress(OSError), path.open("r+b") as file:  # a full disk may refuse even this
        for left in range(path.stat().st_size, 0, -_CHUNK):
            file.write(bytes(min(left, _CHUNK)))
        file.flush()
        os.fsync(file.fileno())
    path.unlink(missing_ok=True)


def compact(path: Path) -> None:
    """Deleting zeroes a row; rewriting the file also drops stale copies inside its pages."""
    with suppress(StoreError), connected(path) as db:
        db.execute("VACUUM")
