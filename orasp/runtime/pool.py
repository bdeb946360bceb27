"""An executor whose calls run in child processes.

Unlike the standard one, its workers end with their parent, and Windows sets them no limit of 61.
"""

import os
import threading
import traceback
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from functools import partial
from typing import Any, Literal

from orasp.runtime.children import Channel, Child


def usual_workers() -> int:
    """Half the cores, since each search uses two threads."""
    return max((os.cpu_count() or 1) // 2, 2)


class ProcessPool(ThreadPoolExecutor):
    """Each thread talks to a child of its own. Leaving a `with` block ends all calls at once."""

    def __init__(self, size: int) -> None:
        super().__init__(size)
        self._children: dict[int, Child] = {}  # by thread
        self._starting = threading.Lock()
        self._ended = False

    def submit(self, function: Callable[..., Any], /, *args: Any, **keywords: Any) -> Future:
        return super().submit(self._call, partial(function, *args, **keywords))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        super().shutdown(wait, cancel_futures=cancel_futures)
        if wait:
            for child in self._children.values():
                child.close()

    def __exit__(self, *_: object) -> Literal[False]:
        with self._starting:
            self._ended = True
            for child in self._children.values():
                child.kill()
        self.shutdown(cancel_futures=True)
        return False

    def _call(self, call: Callable[[], Any]) -> Any:
        try:
            child = self._own_child()
            child.send(call)
            value, error = child.receive()
        except EOFError:
            raise BrokenExecutor("A worker process ended unexpectedly.") from None
        if error is not None:
            raise error
        return value

    def _own_child(self) -> Child:
        with self._starting:
            if self._ended:
                raise EOFError
            if (thread := threading.get_ident()) not in self._children:
                self._children[thread] = Child(__name__)
            return self._children[thread]


def serve(channel: Channel) -> None:
    while True:
        call = channel.receive()
        try:
            channel.send((call(), None))
        except Exception as error:
            error.add_note("".join(traceback.format_tb(error.__traceback__)))
            channel.send((None, error))
