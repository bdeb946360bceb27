"""Ask before erasing, without holding up a script that has nobody to answer."""

import ctypes
import os
import re
import select
import stat
import sys
import time
from contextlib import suppress

import click

PIPE_SECONDS = 2.0  # for a piped answer to arrive
_PEEK_BYTES = 64
_NO = re.compile(rb"(\xef\xbb\xbf)?\s*n[a-z]*[ \t]*(\r|\n|$)", re.IGNORECASE)
_GIT_BASH_PIPE = re.compile(r"\\(msys|cygwin)-[0-9a-f]+-pty\d+-from-master")


def confirm(question: str) -> None:
    """Raises `click.Abort` unless a terminal says yes, or other input does not say no."""
    if sys.stdin is None or sys.stdin.closed:
        return
    if _is_terminal():
        click.confirm(question, abort=True, err=True)
    elif _NO.match(_waiting_input()):
        raise click.Abort


def _is_terminal() -> bool:
    """On Windows `isatty` is true of NUL, and false in Git Bash, whose terminal is a named pipe."""
    if sys.platform == "win32":
        import msvcrt

        with suppress(OSError):
            handle = ctypes.c_void_p(msvcrt.get_osfhandle(sys.stdin.fileno()))
            system, info = ctypes.windll.kernel32, ctypes.create_string_buffer(1024)
            if system.GetConsoleMode(handle, info):
                return True
            system.GetFileInformationByHandleEx(handle, 2, info, len(info))  # 2 asks for the name
            return bool(_GIT_BASH_PIPE.match(info.raw[4:].decode("utf-16-le", "replace")))
    return sys.stdin.isatty()


def _waiting_input() -> bytes:
    """The start of the input, which stays unread: a script's loop may be reading it too."""
    with suppress(OSError):
        stream = sys.stdin.buffer
        if _is_pipe() or not stream.seekable():
            return _peek_pipe(stream.fileno())
        raw = getattr(stream, "raw", stream)
        place, data = raw.tell(), raw.read(_PEEK_BYTES)
        raw.seek(place)
        return data
    return b""


def _is_pipe() -> bool:
    """Windows calls a pipe seekable."""
    with suppress(OSError):
        return stat.S_ISFIFO(os.fstat(sys.stdin.fileno()).st_mode)
    return False


def _peek_pipe(pipe: int) -> bytes:
    if sys.platform == "win32":
        import _winapi
        import msvcrt

        handle, deadline = msvcrt.get_osfhandle(pipe), time.monotonic() + PIPE_SECONDS
        while not _winapi.PeekNamedPipe(handle)[0] and time.monotonic() < deadline:
            time.sleep(0.05)
        return _winapi.PeekNamedPipe(handle, _PEEK_BYTES)[0]
    if not select.select([pipe], [], [], PIPE_SECONDS)[0]:
        return b""
    if sys.platform == "linux":
        copy, into = os.pipe()
        with os.fdopen(copy, "rb") as copied:
            count = ctypes.CDLL(None).tee(pipe, into, ctypes.c_size_t(_PEEK_BYTES), 0)
            os.close(into)
            if count >= 0:
                return copied.read()
    return sys.stdin.buffer.raw.readline()  # type: ignore[union-attr]  # macOS cannot peek
