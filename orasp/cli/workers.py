"""Where a study's plans are made: in local processes, or on a Dask cluster."""

import logging
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import Any

import click

from orasp.cli.output import watching
from orasp.model.errors import InputError, Problem
from orasp.runtime.pool import ProcessPool, usual_workers

CONNECT_SECONDS = 10

scheduler_flag = click.option(
    "--scheduler", metavar="ADDRESS", help="A Dask scheduler.  [default: local processes]"
)


@contextmanager
def working(scheduler: str | None) -> Iterator[dict[str, Any]]:
    """The `progress`, `stop` and `executor` keywords of a study."""
    with watching() as watch, _cluster(scheduler) if scheduler else _processes() as executor:
        yield watch | {"executor": executor}


def _processes() -> Executor:
    return ProcessPool(usual_workers())


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client  # optional, and slow to import

        # Dask logs a lost scheduler with tracebacks. The study says so in a line, and goes on.
        logging.getLogger("distributed.client").setLevel(logging.CRITICAL + 1)
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except ImportError:
        raise InputError(
            [Problem("Dask is not installed.", "Install orasp with its cluster extra.")]
        ) from None
    except (OSError, ValueError):
        remedy = "Check that it is running, and its address, such as tcp://127.0.0.1:8786."
        raise InputError([Problem(f"No Dask scheduler answers at {address}.", remedy)]) from None
    with client:
        yield client.get_executor(pure=False)
