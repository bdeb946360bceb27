"""Functions for the tests' worker processes to run."""

import os
import time

from orasp.model.errors import InputError, Problem
from orasp.runtime.progress import Progress


def process_id(*, progress, stop):
    print("Noise on standard output must not disturb the messages.")
    return os.getpid()


def began(*, progress, stop):
    return time.monotonic_ns(), stop()


def until_stopped(*, progress, stop):
    progress(Progress(0.5, "Halfway"))
    while not stop():
        time.sleep(0.01)
    return "best so far"


def die(*, progress, stop):
    os._exit(1)


def refuse(*, progress, stop):
    raise InputError([Problem("No rooms.", "Add one.")])


def crash(secret, *, progress, stop):
    raise KeyError(secret)
