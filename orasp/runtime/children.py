"""The one way to start a child process, and to talk to it, on any system.

A child is a fresh interpreter that calls one module's `serve(channel)`: a fork can hang a solver,
and multiprocessing would run the dashboard's page again. It ends with its parent, and leaves
Ctrl-C to it. It starts from this file, which imports nothing of orasp, so that it loads no more
than that module asks for.
"""

import os
import pickle
import runpy
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from functools import partial
from importlib.util import find_spec
from queue import SimpleQueue
from typing import IO, Any, NoReturn

_HEADER_BYTES = 8


class Channel:
    """Pickled messages. Any thread may send. Both ways raise `EOFError` once the other is gone."""

    def __init__(self, read: Callable[[], bytes], write: Callable[[bytes], None]) -> None:
        self._read, self._write = read, write
        self._sending = threading.Lock()

    def send(self, message: Any) -> None:
        frame = pickle.dumps(message)
        with self._sending:
            self._write(frame)

    def receive(self) -> Any:
        return pickle.loads(self._read())


class Child(Channel):
    """A process that runs the named module's `serve`, and the channel to it."""

    def __init__(self, module: str, stderr: int | None = None) -> None:
        spec = find_spec(module)
        if spec is None or spec.origin is None:
            raise ModuleNotFoundError(module)
        self.process = subprocess.Popen(
            [sys.executable, "-P", __file__, spec.origin],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=stderr,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            **_own_group(),
        )
        assert self.process.stdout and self.process.stdin
        super().__init__(partial(_read, self.process.stdout), partial(_write, self.process.stdin))

    def kill(self) -> None:
        """End the process. Any thread may, and whoever is talking to it gets `EOFError`."""
        self.process.kill()

    def close(self) -> None:
        """End the process and free its pipes, once nobody is talking to it."""
        self.kill()
        self.process.wait()
        with suppress(OSError), self.process:
            pass


class ChildFailed(Exception):
    """A child ended without an answer. `errors` is what it printed, which may quote its input."""

    def __init__(self, status: int, errors: bytes) -> None:
        super().__init__(f"A child process ended with status {status}.")
        self.status, self.errors = status, errors


def ask(module: str, question: Any = None, seconds: float | None = None) -> Any:
    """A new child's one answer to one message. Raises `ChildFailed` or `TimeoutError`."""

    def exchange() -> Any:
        try:
            child.send(question)
            return child.receive()
        except EOFError:
            raise ChildFailed(child.process.wait(), errors.result()) from None

    with closing(Child(module, subprocess.PIPE)) as child, ThreadPoolExecutor(2) as threads:
        try:
            assert child.process.stderr
            errors = threads.submit(child.process.stderr.read)
            return threads.submit(exchange).result(seconds)
        finally:
            child.kill()


def _own_group() -> dict[str, Any]:
    """A terminal's Ctrl-C goes to a whole group, and would hit a child that is still starting."""
    if sys.platform == "win32":
        return {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    return {"process_group": 0}


def _read(pipe: IO[bytes]) -> bytes:
    with suppress(OSError, ValueError):
        size = int.from_bytes(pipe.read(_HEADER_BYTES))
        if size and len(frame := pipe.read(size)) == size:
            return frame
    raise EOFError


def _write(pipe: IO[bytes], frame: bytes) -> None:
    try:
        pipe.write(len(frame).to_bytes(_HEADER_BYTES))
        pipe.write(frame)
        pipe.flush()
    except (OSError, ValueError) as error:
        raise EOFError from error


def _channel_to_parent() -> Channel:
    """Take the pipes off standard input and output, and exit as soon as the parent's end closes.

    What a library prints must not land among the messages. And on Windows, loading OpenBLAS hangs
    while another thread reads standard input.
    """
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    frames: SimpleQueue[bytes] = SimpleQueue()

    def listen() -> NoReturn:
        try:
            while True:
                frames.put(_read(incoming))
        finally:
            os._exit(0)

    def write(frame: bytes) -> None:
        try:
            _write(outgoing, frame)
        except EOFError:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    return Channel(frames.get, write)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = _channel_to_parent()
    runpy.run_path(sys.argv[1])["serve"](parent)
