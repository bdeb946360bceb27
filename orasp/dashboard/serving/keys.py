"""Who may open the stored department: an allowed login or, without a login, the key's holder.

Loopback alone proves nothing, since every user of a machine can reach it.
"""

import os
import re
import secrets
from contextlib import suppress
from pathlib import Path

from orasp.files.saving import write_whole

KEY_FILE = "dashboard.key"


def _new_key() -> str:
    return secrets.token_urlsafe(24)


def _is_same(given: str, wanted: str) -> bool:
    return bool(wanted) and secrets.compare_digest(given.encode(), wanted.encode())


class Door:
    """A data folder and its key. Until `keep_key`, the key lasts as long as the server.

    The browser is opened with `ticket`, which works once: other users can read command lines.
    """

    def __init__(self, folder: Path, has_login: bool) -> None:
        self.folder = folder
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
        """A key that another user could have read or written is not trusted."""
        with suppress(OSError, ValueError), (self.folder / KEY_FILE).open() as file:
            facts, key = os.fstat(file.fileno()), file.read(100).strip()
            is_private = os.name == "nt" or (
                facts.st_uid == os.getuid() and not facts.st_mode & 0o077
            )
            if is_private and re.fullmatch(r"[\w-]{32}", key):
                return key
        return ""


door: Door | None = None  # set by `orasp dashboard`; without one, nothing stored can be opened
