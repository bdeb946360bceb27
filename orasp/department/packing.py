"""Records as stored: compressed, and with a token in the place of their case log."""

import hashlib
import sqlite3
import zlib
from threading import Lock
from weakref import WeakKeyDictionary

from orasp.department import case_log
from orasp.department.database import scalar
from orasp.durations.fitting import Fit
from orasp.record.day_record import CaseLog, DayRecord
from orasp.record.saved_file import open_saved, record_bytes

_CACHED_FITS = 3
_tokens: WeakKeyDictionary[Fit, str] = WeakKeyDictionary()
_fits: dict[tuple[str, int], Fit] = {}
_lock = Lock()


def packed(record: DayRecord) -> bytes:
    """The record without its log."""
    return zlib.compress(record_bytes(record, with_log=False))


def unpacked(name: str, content: bytes, fit: Fit | None = None) -> tuple[DayRecord, int]:
    """The record, and the version of the format that it was stored in."""
    return open_saved(name, zlib.decompress(content), fit)


def log_token(db: sqlite3.Connection, fit: Fit | None) -> str:
    """The token of a day's log. One that is no edition of the kept log is stored, once."""
    if fit is None:
        return ""
    token = _tokens.get(fit, "")
    if case_log.edition_number(db, token) or scalar(
        db, "SELECT 1 FROM own_logs WHERE token = ?", token
    ):
        return token
    content = record_bytes(DayRecord(log=CaseLog(fit)))
    token = _tokens[fit] = hashlib.sha256(content).hexdigest()
    db.execute("REPLACE INTO own_logs VALUES (?, ?)", (token, zlib.compress(content)))
    return token


def is_edition(db: sqlite3.Connection, fit: Fit) -> bool:
    return bool(case_log.edition_number(db, _tokens.get(fit, "")))


def fit_of(db: sqlite3.Connection, token: str) -> Fit | None:
    """What the log with this token teaches, unless it was forgotten."""
    if number := case_log.edition_number(db, token):
        size = case_log.size(db, number)
    else:
        size = scalar(db, "SELECT length(project) FROM own_logs WHERE token = ?", token)
    if not size:
        return None
    if (fit := _fits.get((token, size))) is None:
        fit = Fit(case_log.edition(db, number)) if number else _own_fit(db, token)
    with _lock:
        _fits.pop((token, size), None)
        _fits[token, size], _tokens[fit] = fit, token
        for oldest in list(_fits)[:-_CACHED_FITS]:
            del _fits[oldest]
    return fit


def _own_fit(db: sqlite3.Connection, token: str) -> Fit:
    content = scalar(db, "SELECT project FROM own_logs WHERE token = ?", token)
    fit = unpacked("The stored case log", content)[0].fit
    assert fit is not None
    return fit


def drop_unused_logs(db: sqlite3.Connection) -> None:
    used = "SELECT log FROM days UNION SELECT log FROM versions"
    if scalar(db, "SELECT 1 FROM own_logs"):
        db.execute(f"DELETE FROM own_logs WHERE token NOT IN ({used})")


def clear_cache() -> None:
    with _lock:
        _fits.clear()
