"""Which folder holds the store, and whether it is safe there."""

import os
import re
import sys
from contextlib import suppress
from pathlib import Path

import psutil
from platformdirs import user_data_path

FILE_NAME = "department.sqlite"
FOLDER_VARIABLE = "ORASP_DATA_DIR"
_NETWORK = re.compile(r"nfs\d?|cifs|smb\w*|afpfs|afs|webdav|davfs|fuse\.(sshfs|rclone|gvfsd-fuse)")
_SYNCED = re.compile(
    r"(onedrive|dropbox|google ?drive|my drive|shared drives|icloud ?drive|nextcloud|owncloud"
    r"|box sync|cloudstorage|mobile documents)( - .+| \(.+\))?",
    re.IGNORECASE,
)


def usual_folder() -> Path:
    """The Microsoft Store's Python keeps what it writes to the data folder in one of its own,
    which goes when it is uninstalled. A new store then goes into the home folder.
    """
    if named := os.environ.get(FOLDER_VARIABLE):
        return Path(named)
    usual = user_data_path("orasp", appauthor=False)
    if sys.platform != "win32" or _may_hold_store(usual):
        return usual
    home = Path.home() / ".orasp"
    return (
        home if "PythonSoftwareFoundation." in sys.base_prefix or _may_hold_store(home) else usual
    )


def _may_hold_store(folder: Path) -> bool:
    try:
        (folder / FILE_NAME).stat()
    except OSError as error:
        return not isinstance(error, FileNotFoundError)
    return True


def folder_warning(folder: Path) -> str:
    """Why the store could be lost in this folder, if that can be told."""
    real = Path(os.path.realpath(folder / FILE_NAME)).parent
    if "LocalCache" in real.parts and "PythonSoftwareFoundation." in str(real):
        risk = "is private to the Microsoft Store's Python, and is deleted when that is uninstalled"
    elif _is_on_network(real):
        risk = "is on a network drive, where a save can damage the stored department"
    elif any(map(_SYNCED.fullmatch, real.parts)):
        risk = "seems to be synced, which can damage the stored department and copies patient data"
    else:
        return ""
    return (
        f"The data folder {risk}. Start orasp with --data-dir and an ordinary folder on this "
        "computer. To move what is stored, make a backup here and restore it there."
    )


def _is_on_network(real: Path) -> bool:
    """On Windows, the real path of a mapped drive is that of its share."""
    if real.drive:
        return real.drive.startswith("\\\\")
    with suppress(OSError):
        mounts = {Path(m.mountpoint): m.fstype for m in psutil.disk_partitions(all=True)}
        kind = next((mounts[place] for place in (real, *real.parents) if place in mounts), "")
        return bool(_NETWORK.fullmatch(kind))
    return False
