"""Why the store refuses. Each is an `InputError`, with a message and a remedy."""

import sqlite3
from pathlib import Path

from orasp.files.saving import cause
from orasp.model.errors import InputError, Origin, Problem


class StoreError(InputError):
    """The store cannot be used just now. Nothing in it was changed."""


class NothingKept(StoreError):
    """No department, or no such day, is stored."""


class Damaged(StoreError):
    """The file is not a sound store."""


class Conflict(InputError):
    """Someone else saved or forgot the day since it was loaded. `revision` is the stored one."""

    revision: int


_DAMAGED = Damaged, "This is not an orasp department, or it is damaged.", "Restore a backup."
_LOCKED = StoreError, "Another program has locked this file.", "Close it there, and try again."
_FULL = StoreError, "The disk is full.", "Free some space, and try again."
_CLOSED = (
    StoreError,
    "This file or its folder is read-only, or not yours to open.",
    "Check its permissions, or choose another folder (--data-dir).",
)
_FAILED = (  # SQLite does not say which
    StoreError,
    "The disk failed or is full, or a quota or a limit on file size was reached.",
    "Check the drive and its limits, and try again.",
)
_BY_SQLITE_CODE = {
    sqlite3.SQLITE_BUSY: _LOCKED,
    sqlite3.SQLITE_LOCKED: _LOCKED,
    sqlite3.SQLITE_FULL: _FULL,
    sqlite3.SQLITE_READONLY: _CLOSED,
    sqlite3.SQLITE_CANTOPEN: _CLOSED,
    sqlite3.SQLITE_PERM: _CLOSED,
    sqlite3.SQLITE_IOERR: _FAILED,
}


def explained(error: Exception, path: Path) -> StoreError:
    """A failure of the disk, of SQLite or of decoding, in the user's words."""
    kind: type[StoreError]
    if isinstance(error, OSError):
        kind, (message, remedy) = StoreError, cause(error) or _CLOSED[1:]
    else:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        kind, message, remedy = _BY_SQLITE_CODE.get(code, _DAMAGED)
    return kind([Problem(f"{message} Nothing was changed.", remedy, Origin(str(path)))])
