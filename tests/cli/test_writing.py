"""A file is written whole, or stays as it was."""

import errno
import os

import pytest

from orasp.files.saving import write_whole


def test_a_full_disk_leaves_the_old_file_and_is_named(run, tmp_path, monkeypatch):
    (cases := tmp_path / "cases.csv").write_text("case_id,specialty,mean_min\nc1,ENT,60\n")
    (out := tmp_path / "plan.csv").write_text("old")
    assert run("solve", cases).exit_code == 0  # so that the kernels' cache is written already
    before = set(tmp_path.iterdir())

    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    outcome = run("solve", cases, "--out", out)
    assert (outcome.exit_code, out.read_text()) == (2, "old")
    assert "no space" in outcome.stderr and set(tmp_path.iterdir()) == before


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX links and modes")
def test_a_replaced_file_keeps_its_mode_and_its_links(tmp_path):
    (target := tmp_path / "plan.csv").write_text("old")
    target.chmod(0o600)
    (link := tmp_path / "latest.csv").symlink_to(target)
    write_whole(link, b"new")
    assert link.is_symlink() and target.read_text() == "new"
    assert target.stat().st_mode & 0o777 == 0o600
