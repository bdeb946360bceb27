import os
import random
import signal
import sqlite3
import subprocess
import sys
import zlib
from contextlib import closing
from dataclasses import replace

import pytest

from orasp.department import database
from orasp.department.errors import Damaged, NothingKept, StoreError
from orasp.department.store import Department
from tests.department.samples import (
    MONDAY,
    ROOMS,
    TIMES,
    TUESDAY,
    keep,
    record_on,
    record_times,
)

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files and signals")
DIGEST_BYTES = 32  # with which a backup ends
NOISE = random.Random(0).randbytes(100_000).hex()

# Saves once, and is killed in a second save, when part of it is already in the file.
KILLED = """
import os, sys
from dataclasses import replace
from datetime import date
from orasp.department import database, days
from orasp.department.store import Department
store, when = Department(sys.argv[1]), date(2026, 3, 2)
record = store.load_day(when).record
revision = store.save_day(replace(record, title="finished"), 1)
with database.transaction(store.path, write=True) as db:
    db.execute("PRAGMA cache_size = 1")
    days.save(db, when, replace(record, title="x" * 500_000), revision, "")
    os.kill(os.getpid(), 9)
"""


def everything(store):
    return b"".join(path.read_bytes() for path in store.folder.iterdir())


def blobs(store):
    with closing(sqlite3.connect(store.path)) as db:
        return [
            b for (b,) in db.execute("SELECT project FROM days UNION SELECT project FROM versions")
        ]


def test_nothing_is_stored_unasked(store, tmp_path):
    unused = Department(tmp_path / "unused")
    assert (unused.days(), unused.fit(), unused.summary()["kept"]) == ([], None, False)
    with pytest.raises(NothingKept):
        unused.save_day(store.load_day(MONDAY).record)
    unused.forget()
    assert not unused.folder.exists()


def test_patients_names_are_never_stored(store):
    content = everything(store) + b"".join(map(zlib.decompress, blobs(store)))
    assert b"Tonsils" in content and b"Zebulon" not in content


@posix
def test_only_the_owner_can_read_the_folder_the_file_and_a_backup(tmp_path):
    before = os.umask(0)
    try:
        store, restored = Department(tmp_path / "a"), Department(tmp_path / "b")
        store.folder.mkdir()
        keep(store, ROOMS)
        store.backup(tmp_path / "copy")
        restored.restore(tmp_path / "copy")
    finally:
        os.umask(before)
    modes = {str(p.relative_to(tmp_path)): p.stat().st_mode & 0o777 for p in tmp_path.rglob("*")}
    files = ("copy", "a/department.sqlite", "b/department.sqlite")
    assert modes == {"a": 0o700, "b": 0o700} | dict.fromkeys(files, 0o600)


def test_a_forgotten_day_is_gone_from_the_bytes(store):
    record_times(store, MONDAY, TIMES)
    pieces = [blob[k : k + 16] for blob in blobs(store) for k in range(0, len(blob) - 16, 64)]
    assert b"Tonsils" in everything(store) and any(p in everything(store) for p in pieces)
    store.forget_day(MONDAY)
    content = everything(store)
    assert not [p for p in (*pieces, b"Tonsils", b"Dr Sato", b"Ann") if p in content]
    assert len(store.fit().history.cases) == 20
    store.forget_part("anesthesiologists")
    assert b"Dr Ames" in content and b"Dr Ames" not in everything(store)


@posix
def test_forgetting_overwrites_the_file_and_leaves_nothing(store):
    with store.path.open("rb") as still_open:
        store.forget()
        assert set(still_open.read()) == {0}
    assert not list(store.folder.iterdir())


@posix
def test_a_kill_loses_only_the_unfinished_save(store):
    killed = subprocess.run([sys.executable, "-c", KILLED, store.folder], check=False, timeout=120)
    assert killed.returncode == -signal.SIGKILL and store.path.stat().st_size > 400_000
    assert {path.stat().st_mode & 0o777 for path in store.folder.iterdir()} == {0o600}
    assert store.load_day(MONDAY).record.title == "finished"
    assert len(store.backup_bytes()) < 400_000


@pytest.mark.parametrize(
    ("pragma", "message"),
    [("max_page_count = 30", "disk is full"), ("query_only = 1", "read-only")],
)
def test_a_full_or_read_only_store_refuses_saves_and_is_still_read(
    store, monkeypatch, pragma, message
):
    monkeypatch.setattr(database, "_PRAGMAS", (pragma,))
    before = everything(store)
    with pytest.raises(StoreError, match=message):
        store.save_day(replace(store.load_day(MONDAY).record, title=NOISE), 1)
    assert everything(store) == before and store.days()[0].title == "Monday"


def test_a_locked_store_says_so(store):
    record, backup = record_on(store, TUESDAY), ("copy", store.backup_bytes())
    with closing(sqlite3.connect(store.path)) as other:
        other.execute("BEGIN IMMEDIATE")
        for act in (lambda: store.save_day(record), lambda: store.restore(backup)):
            with pytest.raises(StoreError, match="locked"):
                act()
        with pytest.raises(StoreError, match="locked"):
            store.forget()
    assert everything(store) == backup[1][:-DIGEST_BYTES]


def test_a_newer_store_is_left_as_it_is(store):
    backup = "copy", store.backup_bytes()
    with closing(sqlite3.connect(store.path)) as db:
        db.execute("PRAGMA user_version = 99")
    before = everything(store)
    for act in (store.days, lambda: keep(store, ROOMS), lambda: store.restore(backup)):
        with pytest.raises(StoreError, match="A newer orasp"):
            act()
    assert everything(store) == before


@pytest.mark.parametrize("harm", [lambda b: b[: len(b) // 2], lambda b: b"junk" + b[4:]])
def test_a_damaged_file_is_neither_backed_up_nor_restored_nor_lost(store, tmp_path, harm):
    store.backup(copy := tmp_path / "copy")
    broken = harm(copy.read_bytes())
    with pytest.raises(Damaged, match="not a backup"):
        store.restore(("broken", broken))
    assert everything(store) == copy.read_bytes()[:-DIGEST_BYTES]
    store.path.write_bytes(broken)
    for act in (store.days, lambda: keep(store, ROOMS), lambda: store.backup(copy)):
        with pytest.raises(Damaged, match="Restore a backup"):
            act()
    store.restore(copy)
    assert store.days()[0].title == "Monday" and broken in everything(store)
    store.forget()
    assert not everything(store)


def test_a_day_altered_on_the_disk_is_not_backed_up(store):
    piece = blobs(store)[0][40:56]
    store.path.write_bytes(store.path.read_bytes().replace(piece, bytes(16)))
    with pytest.raises(Damaged):
        store.backup_bytes()


def test_a_backup_with_one_bit_changed_or_bytes_missing_is_refused(store, tmp_path):
    backup, rng, other = store.backup_bytes(), random.Random(0), Department(tmp_path / "other")
    altered = [backup[:-cut] for cut in (1, 31, 33, 4096, 4096 + 32)]
    for place in (*rng.sample(range(len(backup)), 60), len(backup) - 1):
        flipped = bytearray(backup)
        flipped[place] ^= 1 << rng.randrange(8)
        altered.append(bytes(flipped))
    for content in altered:
        with pytest.raises(Damaged):
            other.restore(("copy", content))
    assert not other.exists()
    other.restore(("copy", backup))
    assert other.days() == store.days()


@posix
def test_forgetting_erases_a_linked_file_and_its_write_ahead_log(store, tmp_path):
    (elsewhere := tmp_path / "elsewhere").mkdir()
    target = store.path.replace(elsewhere / "kept.sqlite")
    store.path.symlink_to(target)
    target.with_name("kept.sqlite-wal").write_bytes(b"")
    store.forget()
    assert not list(elsewhere.iterdir()) and not store.path.is_symlink()
