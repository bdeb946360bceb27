"""What Windows does differently, emulated."""

from pathlib import Path

import pytest
from click.testing import CliRunner

from orasp.cli import main
from orasp.solving import solver


@pytest.fixture
def cases(tmp_path):
    (path := tmp_path / "cases.csv").write_text("case_id,specialty,mean_min\nc1,ENT,60\n")
    return path


@pytest.fixture
def hold_open(monkeypatch):
    """Lock a file as Excel does: it looks writable, but cannot be opened for writing."""
    held, really_open = [], Path.open

    def guarded(path, mode="r", *args, **keywords):
        if path in held and mode not in ("r", "rb"):
            raise PermissionError(13, "Permission denied")
        return really_open(path, mode, *args, **keywords)

    monkeypatch.setattr(Path, "open", guarded)
    return held.append


def test_redirected_output_is_utf_8_whatever_the_code_page(cases, tmp_path):
    (tmp_path / "rooms.csv").write_text("room_id\nŻółta\n", "utf-8")
    outcome = CliRunner(charset="cp1252").invoke(main, ["solve", str(tmp_path)])
    assert "Żółta".encode() in outcome.stdout_bytes


def test_a_file_held_open_is_refused_before_the_solve(run, cases, hold_open, monkeypatch):
    (out := cases.with_name("plan.csv")).write_text("old")
    hold_open(out)
    monkeypatch.delattr(solver, "solve")
    outcome = run("solve", cases, "--out", out)
    assert (outcome.exit_code, out.read_text()) == (2, "old")
    assert "Close it" in outcome.stderr


def test_a_file_opened_during_the_solve_does_not_lose_the_plan(run, cases, hold_open, monkeypatch):
    out, taken, spare = (cases.with_name(f"plan{end}.csv") for end in ("", "-2", "-3"))
    for path in (out, taken):
        path.write_text("old")
    solve = solver.solve
    monkeypatch.setattr(solver, "solve", lambda *a, **k: hold_open(out) or solve(*a, **k))
    outcome = run("solve", cases, "--out", out)
    assert (outcome.exit_code, out.read_text(), taken.read_text()) == (2, "old", "old")
    assert str(spare) in outcome.stderr
    assert "c1,ENT" in spare.read_text()
