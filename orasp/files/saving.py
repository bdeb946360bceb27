"""Write a file whole, or leave it as it was."""

import errno
import os
import stat
import uuid
from contextlib import suppress
from functools import partial
from pathlib import Path

_NO_SPACE = "There is no space: the disk is full.", "Free some space, and try again."
_CAUSES = {
    errno.ENOSPC: _NO_SPACE,
    errno.EDQUOT: ("There is no space left in your disk quota.", _NO_SPACE[1]),
    errno.EFBIG: (
        "The file would be larger than this system's limit on file size.",
        "Raise the limit (ulimit -f), or use another drive.",
    ),
    errno.EIO: ("The disk failed.", "Check the drive, and try again."),
    errno.ENAMETOOLONG: ("The name is too long.", "Choose a shorter one."),
}


def cause(error: OSError) -> tuple[str, str] | None:
    """A message and a remedy, unless the fault is in the path or its permissions."""
    return _CAUSES.get(error.errno or 0)


def mode_of(path: Path) -> int:
    """The kind and permissions, or 0 if nothing is there.

    Raises `OSError` for a folder that may not be read, which `Path.exists` hides from Python 3.14.
    """
    try:
        return path.stat().st_mode
    except (FileNotFoundError, NotADirectoryError):
        return 0


def spare_path(path: Path) -> Path:
    """An unused name beside a file."""
    return path.with_name(f"{path.name[:40]}.{uuid.uuid4().hex[:12]}.part")


def write_whole(path: Path, content: bytes, private: bool = False) -> None:
    """Write a new file beside the target, and then put it in the target's place.

    It keeps the target's permissions. Only its owner can read a `private` one.
    """
    if (mode := mode_of(path)) and not stat.S_ISREG(mode):  # a device or a pipe
        path.write_bytes(content)
        return
    if mode:
        path.open("r+b").close()  # a file that is read-only or held open is not replaced
    target = path.resolve()  # a link stays a link
    spare, rights = spare_path(target), 0o600 if private else stat.S_IMODE(mode)
    try:
        file = open(spare, "xb", opener=partial(os.open, mode=rights or 0o666))  # noqa: SIM115
    except PermissionError:
        if private or not mode:
            raise
        _overwrite(target, content)
        return
    try:
        with file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if rights:
            with suppress(OSError):  # some drives have no permissions
                spare.chmod(rights)
        spare.replace(target)
    finally:
        spare.unlink(missing_ok=True)


def _overwrite(path: Path, content: bytes) -> None:
    """In a folder that takes no new files. A failure puts the old content back."""

    def put(data: bytes) -> None:
        with path.open("r+b") as file:
            file.write(data)
            file.truncate()
            os.fsync(file.fileno())

    old = path.read_bytes()
    try:
        put(content)
    except BaseException:
        with suppress(OSError):
            put(old)
        raise
