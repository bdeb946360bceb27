"""Backing up and restoring. A backup is the SQLite file, followed by its SHA-256 digest."""

import hashlib
import sqlite3
import stat
import zlib
from datetime import datetime
from pathlib import Path

from orasp.department.database import (
    connected,
    explaining,
    fact,
    has_content,
    make_private,
    scalar,
    set_fact,
    transaction,
)
from orasp.department.erasing import shred
from orasp.department.errors import Damaged, NothingKept, StoreError, explained
from orasp.files.saving import mode_of, spare_path, write_whole
from orasp.model.errors import InputError, Origin, Problem

_DIGEST_BYTES, _LEAST_PAGE_BYTES = 32, 512


def snapshot(path: Path) -> bytes:
    """A snapshot of the file, checked so that a damaged one never replaces a good backup."""
    with transaction(path) as db:
        if scalar(db, "PRAGMA integrity_check(1)") != "ok":
            raise sqlite3.DatabaseError("failed its check")
        for table in ("days", "versions", "own_logs"):  # SQLite does not check what a row holds
            for (content,) in db.execute(f"SELECT project FROM {table}"):
                zlib.decompress(content)
        fact(db, "standing")
        return db.serialize()


def backup_bytes(path: Path) -> bytes:
    content = snapshot(path)
    return content + hashlib.sha256(content).digest()


def _verified(name: str, backup: bytes) -> bytes:
    """The SQLite file in a backup. One of whole pages alone is from before backups had digests."""
    content = backup
    if len(backup) % _LEAST_PAGE_BYTES:
        content, digest = backup[:-_DIGEST_BYTES], backup[-_DIGEST_BYTES:]
        if hashlib.sha256(content).digest() != digest:
            raise _no_backup(name)
    if not content.startswith(b"SQLite format 3\0"):
        raise _no_backup(name)
    return content


def back_up(path: Path, target: Path) -> None:
    with explaining(target):
        mode, has_folder = mode_of(target), stat.S_ISDIR(mode_of(target.parent))
        if (
            (mode and not stat.S_ISREG(mode))
            or not has_folder
            or target.resolve() == path.resolve()
        ):
            remedy = "Name another file, in a folder that exists."
            raise InputError([Problem("The backup cannot go here.", remedy, Origin(str(target)))])
        write_whole(target, backup_bytes(path), private=True)


def restore(path: Path, name: str, backup: bytes) -> None:
    """Check a backup, then put it in the place of the store. A damaged store is set aside."""
    content = _verified(name, backup)
    make_private(path)
    with explaining(path):
        spare = spare_path(path)
        try:
            write_whole(spare, content, private=True)
            _check_backup(spare, name)
            _take_over(path, spare)
        finally:
            shred(spare)
            if mode_of(path) and not has_content(path):
                path.unlink()


def _check_backup(spare: Path, name: str) -> None:
    try:
        snapshot(spare)
    except (Damaged, NothingKept):
        raise _no_backup(name) from None
    except StoreError as error:
        problems = (Problem(p.message, p.remedy, Origin(name)) for p in error.problems)
        raise StoreError(problems) from error


def _no_backup(name: str) -> Damaged:
    message = "This is not a backup of a department, or it is damaged. Nothing was changed."
    return Damaged([Problem(message, "Choose another backup.", Origin(name))])


def _take_over(path: Path, spare: Path) -> None:
    revision = 0
    try:
        snapshot(path)
        with transaction(path, write=True) as db:
            revision = fact(db, "revision", 0)
    except NothingKept:
        pass
    except Damaged:
        aside = path.with_name(f"{path.name}.damaged-{datetime.now():%Y%m%d-%H%M%S-%f}")
        path.replace(aside)
        make_private(path)
    with transaction(spare, write=True) as db:  # no revision may ever mean two contents
        set_fact(db, "revision", max(revision, fact(db, "revision", 0)))
    with connected(spare) as source, connected(path) as target:
        source.backup(target, progress=_give_up_if_locked)


def _give_up_if_locked(status: int, remaining: int, total: int) -> None:
    """Python would try again for ever."""
    if status in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
        error = sqlite3.OperationalError("locked")
        error.sqlite_errorcode = status
        raise error


def read_backup(source: Path) -> bytes:
    try:
        return source.read_bytes()
    except (FileNotFoundError, IsADirectoryError):
        problem = Problem("There is no such file.", "Name a backup.", Origin(str(source)))
        raise InputError([problem]) from None
    except OSError as error:
        raise explained(error, source) from error
