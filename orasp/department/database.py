"""The SQLite file: where it is, who may read it, and changes that happen wholly or not at all."""

import json
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from orasp.department import schema
from orasp.department.errors import NothingKept, StoreError, explained
from orasp.model.errors import Origin, Problem

LOCK_SECONDS = 5.0
_FAULTS = (sqlite3.Error, OSError, zlib.error, json.JSONDecodeError, UnicodeDecodeError)
_PRAGMAS = ("secure_delete = ON", "foreign_keys = ON", "temp_store = MEMORY", "fullfsync = ON")


@contextmanager
def explaining(path: Path) -> Iterator[None]:
    try:
        yield
    except _FAULTS as error:
        raise explained(error, path) from error


def has_content(path: Path) -> bool:
    """An empty file is what a first save leaves if it is cut short."""
    with explaining(path), suppress(FileNotFoundError, NotADirectoryError):
        return path.stat().st_size > 0  # `exists` would hide a folder that may not be read
    return False


@contextmanager
def connected(path: Path) -> Iterator[sqlite3.Connection]:
    """A connection to a file that exists. Closing it undoes whatever was not committed."""
    address = f"{path.absolute().as_uri()}?mode=rw".replace("file://", "file:////", _is_share(path))
    with (
        explaining(path),
        closing(sqlite3.connect(address, LOCK_SECONDS, isolation_level=None, uri=True)) as db,
    ):
        for pragma in (*_PRAGMAS, "synchronous = EXTRA", "trusted_schema = OFF"):
            db.execute(f"PRAGMA {pragma}")
        yield db


def _is_share(path: Path) -> bool:
    """SQLite takes a Windows share as a path, and not as the host of an address."""
    return path.absolute().drive.startswith("\\\\")


@contextmanager
def transaction(
    path: Path, write: bool = False, create: bool = False
) -> Iterator[sqlite3.Connection]:
    """Raises `StoreError` if the file cannot be used, and `NothingKept` if there is none."""
    if create:
        make_private(path)
    elif not has_content(path):
        raise _nothing_kept(path)
    with connected(path) as db:
        db.execute("BEGIN IMMEDIATE" if write or create else "BEGIN")
        if not db.execute("SELECT 1 FROM sqlite_master").fetchone():
            if not create:
                raise _nothing_kept(path)
            _create(db)
        _check_version(db, path)
        if write or create:
            _restrict(path, 0o600)
            _migrate(db)
        yield db
        db.execute("COMMIT")


def make_private(path: Path) -> None:
    """Create the file and its folder for the owner alone. A shared folder keeps its rights."""
    with explaining(path):
        path.parent.mkdir(0o700, parents=True, exist_ok=True)
        if all(other.name.startswith(path.name) for other in path.parent.iterdir()):
            _restrict(path.parent, 0o700)
        with suppress(FileExistsError):  # to open and close it would release SQLite's locks
            path.touch(0o600, exist_ok=False)


def _restrict(path: Path, allowed: int) -> None:
    with suppress(OSError):  # some drives have no permissions
        if (mode := path.stat().st_mode & 0o777) & ~allowed:
            path.chmod(mode & allowed)


def _create(db: sqlite3.Connection) -> None:
    for statement in schema.TABLES:
        db.execute(statement)
    db.execute(f"PRAGMA application_id = {schema.APPLICATION_ID}")
    db.execute(f"PRAGMA user_version = {schema.VERSION}")


def _migrate(db: sqlite3.Connection) -> None:
    """Only a change migrates, so an older file that is read-only can still be read."""
    for version in range(max(scalar(db, "PRAGMA user_version"), 1), schema.VERSION):
        for statement in schema.MIGRATIONS[version]:
            db.execute(statement)
        db.execute(f"PRAGMA user_version = {version + 1}")


def _check_version(db: sqlite3.Connection, path: Path) -> None:
    if scalar(db, "PRAGMA application_id") != schema.APPLICATION_ID:
        raise sqlite3.DatabaseError("another program's file")
    if (version := scalar(db, "PRAGMA user_version")) > schema.VERSION:
        message = f"A newer orasp wrote it, in format {version}; this one reads {schema.VERSION}."
        remedy = "Upgrade orasp to open it. Nothing was changed."
        raise StoreError([Problem(message, remedy, Origin(str(path)))])


def _nothing_kept(path: Path) -> NothingKept:
    remedy = "Remember one first (orasp department keep), or name its folder (--data-dir)."
    return NothingKept([Problem("No department is kept here.", remedy, Origin(str(path.parent)))])


def scalar(db: sqlite3.Connection, query: str, *values: Any) -> Any:
    """The first value of the first row, or `None`."""
    row = db.execute(query, values).fetchone()
    return row[0] if row else None


def fact(db: sqlite3.Connection, name: str, default: Any = None) -> Any:
    text = scalar(db, "SELECT value FROM facts WHERE name = ?", name)
    return default if text is None else json.loads(text)


def set_fact(db: sqlite3.Connection, name: str, value: Any) -> None:
    db.execute("REPLACE INTO facts VALUES (?, ?)", (name, json.dumps(value)))
