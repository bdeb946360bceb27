"""Write a file whole, or leave it as it was."""

import os
import shutil
import uuid
from pathlib import Path


def write_whole(path: Path, content: bytes) -> None:
    """Write a new file beside the target, and then put it in the target's place.

    A device, a pipe, or a file in a folder that takes no new files can only be written in place.
    """
    if path.exists() and not (path.is_file() and os.access(path.resolve().parent, os.W_OK)):
        path.write_bytes(content)
        return
    target = path.resolve()  # a link stays a link
    spare = target.with_name(f".{uuid.uuid4().hex}.part")
    try:
        with spare.open("xb") as file:
            if target.exists():
                path.open("r+b").close()  # a file that is read-only or held open is not replaced
                shutil.copymode(target, spare)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        spare.replace(target)
    finally:
        spare.unlink(missing_ok=True)
