"""How long days and the waiting list are kept, and removing those that are past it."""

import sqlite3
from datetime import date, timedelta

from orasp.department import days, waiting
from orasp.department.database import fact

USUAL_KEEP_DAYS, MAX_KEEP_DAYS = 90, 36_500


def keep_days(db: sqlite3.Connection) -> int | None:
    return fact(db, "keep_days", USUAL_KEEP_DAYS)


def is_any_expired(db: sqlite3.Connection, today: date) -> bool:
    return bool(_expired_days(db, today)) or waiting.is_expired(db, keep_days(db), today)


def remove_expired(db: sqlite3.Connection, today: date) -> int:
    """Returns how many days were removed."""
    days.remove(db, dates := _expired_days(db, today))
    if waiting.is_expired(db, keep_days(db), today):
        waiting.remove(db)
    return len(dates)


def _expired_days(db: sqlite3.Connection, today: date) -> list[str]:
    """The period is counted from a day's date or any later save."""
    if (period := keep_days(db)) is None:
        return []
    query = "SELECT date FROM days WHERE date < ?1 AND substr(saved_at, 1, 10) < ?1"
    return [when for (when,) in db.execute(query, (str(today - timedelta(period)),))]
