"""Ctrl-C while libraries load."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress


@contextmanager
def ending_on_interrupt() -> Iterator[None]:
    """Let Ctrl-C end the process at once, for steps that have nothing to clean up.

    An import may swallow a `KeyboardInterrupt`, or report it as a broken installation.
    """
    usual = None
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        with suppress(ValueError):  # only the main thread may
            usual = signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        if usual:
            signal.signal(signal.SIGINT, usual)
