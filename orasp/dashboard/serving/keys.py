"""Who may open the stored department: an allowed login or, without a login, the key's holder.

Loopback alone proves nothing, since every user of a machine can reach it.
"""

import os
import re
import secrets
from contextlib import suppress
from pathlib import Path

from orasp.department.errors import explained
from orasp.files.saving import write_whole

KEY_FILE = "dashboard.key"
WALL_KEY_FILE, WALL_CASES_FILE = "wall.key", "wall.names-cases"


def _new_key() -> str:
    return secrets.token_urlsafe(24)


def _is_same(given: str, wanted: str) -> bool:
    return bool(wanted) and secrets.compare_digest(given.encode(), wanted.encode())


def _read_key(path: Path) -> str:
    """A key that another user could have read or written is not trusted."""
    with suppress(OSError, ValueError), path.open() as file:
        facts, key = os.fstat(file.fileno()), file.read(100).strip()
        is_private = os.name == "nt" or (facts.st_uid == os.getuid() and not facts.st_mode & 0o077)
        if is_private and re.fullmatch(r"[\w-]{32}", key):
            return key
    return ""


class Door:
    """A data folder and its key. Until `keep_key`, the key lasts as long as the server.

    The browser is opened with `ticket`, which works once: other users can read command lines.
    """

    def __init__(self, folder: Path, has_login: bool) -> None:
        self.folder, self.wall = folder, WallDoor(folder)
        self.key = "" if has_login else self._kept_key() or _new_key()
        self.ticket = self.key and _new_key()

    def redeem(self, given: str) -> str:
        """The key, in return for itself or the ticket. Anything else gets ""."""
        if _is_same(given, self.ticket):
            self.ticket = ""
            return self.key
        return self.key if _is_same(given, self.key) else ""

    def keep_key(self) -> None:
        """Let bookmarks outlast a restart. Failing that, the next launch prints a new key."""
        if self.key and self._kept_key() != self.key:
            with suppress(OSError):
                self.drop_key()
                write_whole(self.folder / KEY_FILE, self.key.encode(), private=True)

    def is_in_use(self) -> bool:
        return bool(self.key) and self._kept_key() == self.key

    def drop_key(self) -> None:
        with suppress(OSError):
            (self.folder / KEY_FILE).unlink()

    def _kept_key(self) -> str:
        return _read_key(self.folder / KEY_FILE)


class WallDoor:
    """The wall board's own key and setting. Each use reads the disk, so changes hold at once."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    @property
    def key(self) -> str:
        return _read_key(self.folder / WALL_KEY_FILE)

    @property
    def names_cases(self) -> bool:
        """Whether the manager allows procedures and case ids on the board."""
        return os.path.isfile(self.folder / WALL_CASES_FILE)  # noqa: PTH113 (it never raises)

    def opens_for(self, given: str) -> bool:
        return _is_same(given, self.key)

    def make_key(self) -> None:
        """One that another manager has just made stays."""
        if not self.key:
            self._put(WALL_KEY_FILE, _new_key().encode())

    def withdraw_key(self) -> None:
        self._put(WALL_KEY_FILE, None)

    def set_names_cases(self, is_allowed: bool) -> None:
        self._put(WALL_CASES_FILE, b"" if is_allowed else None)

    def reset(self) -> None:
        self.withdraw_key()
        self.set_names_cases(False)

    def _put(self, name: str, content: bytes | None) -> None:
        """Replace a file, or with `None` remove it. Raises `StoreError`."""
        path = self.folder / name
        try:
            path.unlink(missing_ok=True)
            if content is not None:
                write_whole(path, content, private=True)
        except OSError as error:
            raise explained(error, path) from None


door: Door | None = None  # set by `orasp dashboard`; without one, nothing stored can be opened
