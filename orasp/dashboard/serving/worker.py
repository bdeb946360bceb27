"""A long-lived worker process of the dashboard.

The first message names a function that warms it up. The rest are `(kind, content)`: `run` and
`stop` from the server, and `ready`, `progress`, `done` and `failed` back.
"""

import os
import pickle
import pkgutil
import queue
import sys
import threading
import traceback

from orasp.model.errors import InputError
from orasp.runtime.children import Channel
from orasp.runtime.progress import Progress

Calls = queue.SimpleQueue[tuple[bytes, threading.Event]]


def _listen(channel: Channel, calls: Calls) -> None:
    stop = threading.Event()
    while True:
        kind, content = channel.receive()
        if kind == "run":
            stop = threading.Event()
            calls.put((content, stop))
        else:
            stop.set()


def _run(channel: Channel, call: bytes, stop: threading.Event) -> None:
    def report(progress: Progress) -> None:
        channel.send(("progress", progress))

    try:
        channel.send(("done", pickle.loads(call)(progress=report, stop=stop.is_set)))
    except InputError as error:
        channel.send(("failed", str(error)))
    except Exception as error:
        # The error's own text may quote patient data, so only its place and kind are logged.
        kind = type(error).__name__
        print(*traceback.format_tb(error.__traceback__), kind, sep="", file=sys.stderr)
        channel.send(("failed", f"The calculation failed ({kind}). Your day is unchanged."))


def serve(channel: Channel) -> None:
    if hasattr(os, "nice"):
        os.nice(5)  # pages come first
    if warm_up := channel.receive():
        pkgutil.resolve_name(warm_up)()
    calls: Calls = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(channel, calls), daemon=True).start()
    channel.send(("ready", None))
    while True:
        _run(channel, *calls.get())
