"""Erasing asks first, heeds a piped no, and holds up no script."""

import os
import sys

import click
import pytest
from click.testing import CliRunner

from orasp.cli import asking, main
from orasp.department.store import Department


@pytest.mark.parametrize(("answer", "stays"), [("n\n", True), ("No\r\n", True), ("y\n", False)])
@pytest.mark.parametrize("command", ["forget", "restore"])
def test_a_no_on_the_input_keeps_the_department(tmp_path, command, answer, stays):
    (store := Department(tmp_path / "kept")).create()
    store.backup(copy := tmp_path / "copy")
    store.keep_options({"currency": "EUR"})
    words = ["department", "--data-dir", str(store.folder), command]
    outcome = CliRunner().invoke(main, words + [str(copy)] * (command == "restore"), input=answer)
    assert (bool(store.master_data().settings), outcome.exit_code) == (stays, int(stays))


@pytest.fixture
def pipe(monkeypatch):
    """The writing end of the command's input."""
    source, sink = os.pipe()
    with os.fdopen(source) as stdin, os.fdopen(sink, "wb", 0) as writer:
        monkeypatch.setattr(sys, "stdin", stdin)
        monkeypatch.setattr(asking, "PIPE_SECONDS", 0.05)
        yield writer


def test_a_silent_pipe_goes_on_and_a_piped_no_stops(pipe):
    asking.confirm("Erase?")
    pipe.write(b"n\n")
    with pytest.raises(click.Abort):
        asking.confirm("Erase?")


@pytest.mark.skipif(sys.platform == "darwin", reason="macOS cannot peek into a pipe")
def test_a_scripts_own_input_is_left_unread(pipe):
    pipe.write(b"2026-03-02\n")
    pipe.close()
    asking.confirm("Erase?")
    assert os.read(sys.stdin.fileno(), 99) == b"2026-03-02\n"
    asking.confirm("Erase?")  # and the end of the input is no refusal
