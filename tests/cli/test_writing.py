"""A file is written whole, or stays as it was."""

import errno
import os
from contextlib import contextmanager
from unittest.mock import Mock

import pytest

from orasp.department.store import Department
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


@contextmanager
def small_files():
    """As under `ulimit -f 2`."""
    resource = pytest.importorskip("resource")
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (2048, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


def test_a_limit_on_file_size_spares_the_old_backup_and_the_store_and_is_named(run, tmp_path):
    (store := Department(tmp_path / "kept")).create()
    store.backup(copy := tmp_path / "copy")
    store.keep_options({"currency": "EUR"})
    before = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    for words in (("backup", copy), ("restore", copy), ("keep", "--currency", "NOK")):
        with small_files():
            outcome = run("department", "--data-dir", store.folder, *words)
        assert outcome.exit_code == 2 and "limit on file size" in outcome.stderr
        assert {p: p.read_bytes() for p in tmp_path.rglob("*") if p.is_file()} == before


def test_a_file_in_a_folder_that_takes_no_new_ones_is_still_whole(tmp_path, monkeypatch):
    (target := tmp_path / "plan.csv").write_bytes(old := b"old" * 1000)
    monkeypatch.setattr(os, "open", Mock(side_effect=PermissionError))
    with pytest.raises(OSError, match="too large"), small_files():
        write_whole(target, b"new" * 2000)
    assert target.read_bytes() == old
    write_whole(target, b"new")
    assert target.read_bytes() == b"new"
