"""A long-lived worker process: `python -m orasp.dashboard.serving.worker [WARM_UP]`.

It reads pickled `(kind, content)` messages from the server on standard input (`run`, `stop`), and
answers on standard output (`ready`, `progress`, `done`, `failed`). It exits when its input closes,
so it cannot outlive the server.
"""

import os
import pickle
import pkgutil
import queue
import signal
import sys
import threading
import traceback
from functools import partial
from typing import IO, Any

from orasp.model.errors import InputError

Calls = queue.SimpleQueue[tuple[bytes, threading.Event]]


class Channel:
    """Messages over a pair of pipes. Any thread may send."""

    def __init__(self, incoming: IO[bytes], outgoing: IO[bytes]) -> None:
        self._incoming, self._outgoing = incoming, outgoing
        self._lock = threading.Lock()

    def send(self, kind: str, content: Any = None) -> None:
        message = pickle.dumps((kind, content))
        with self._lock:
            self._outgoing.write(message)
            self._outgoing.flush()

    def receive(self) -> tuple[str, Any]:
        """The next message. Raises `EOFError` once the other side is gone."""
        try:
            return pickle.load(self._incoming)
        except (pickle.UnpicklingError, OSError, ValueError) as error:
            raise EOFError from error


def _listen(channel: Channel, calls: Calls) -> None:
    stop = threading.Event()
    try:
        while True:
            kind, content = channel.receive()
            if kind == "run":
                stop = threading.Event()
                calls.put((content, stop))
            else:
                stop.set()
    finally:
        os._exit(0)


def _run(channel: Channel, call: bytes, stop: threading.Event) -> None:
    try:
        function = pickle.loads(call)
        channel.send("done", function(progress=partial(channel.send, "progress"), stop=stop.is_set))
    except InputError as error:
        channel.send("failed", str(error))
    except Exception as error:
        # The error's own text may quote patient data, so only its place and kind are logged.
        kind = type(error).__name__
        print(*traceback.format_tb(error.__traceback__), kind, sep="", file=sys.stderr)
        channel.send("failed", f"The calculation failed ({kind}). Your day is unchanged.")


def main(warm_up: str = "") -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the server's to handle
    if hasattr(os, "nice"):
        os.nice(5)  # pages come first
    channel = Channel(os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb"))
    os.dup2(2, 1)  # what a library prints must not land among the messages
    calls: Calls = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(channel, calls), daemon=True).start()
    if warm_up:
        pkgutil.resolve_name(warm_up)()
    channel.send("ready")
    while True:
        _run(channel, *calls.get())


if __name__ == "__main__":
    main(*sys.argv[1:])
