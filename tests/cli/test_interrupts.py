"""Ctrl-C while a command is still loading."""

import os
import signal
import subprocess
import sys

import pytest

INTERRUPTED = """
import runpy, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
module = sys.argv.pop(1)
def hook(event, values):
    if event == "import" and values[0] == module:
        signal.raise_signal(signal.SIGINT)
sys.addaudithook(hook)
runpy.run_module("orasp", run_name="__main__")
"""


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
@pytest.mark.parametrize("module", ["click", "numpy"])
def test_it_ends_without_a_traceback(module):
    command = [sys.executable, "-c", INTERRUPTED, module, "check", "example:lists"]
    ended = subprocess.run(command, capture_output=True, check=False, timeout=120)
    assert (ended.returncode, ended.stderr) == (-signal.SIGINT, b"")
