"""Which stored day the wall board shows. All screens share one calculation a minute."""

import threading
from dataclasses import replace
from datetime import datetime, timedelta
from functools import lru_cache
from pathlib import Path

from orasp.department.days import DayEntry
from orasp.department.store import Department
from orasp.handouts.wall import Wall, on_clock, wall
from orasp.model.clock import MINUTES_PER_DAY
from orasp.model.errors import InputError

NIGHT_ENDS = 6 * 60
NOT_STORED = "No day is stored for today."
UNREADABLE = "The stored day cannot be read just now."

_lock = threading.Lock()


def wall_at(folder: Path, moment: datetime, names_cases: bool) -> Wall:
    """Today's board. In the night it is yesterday's, while a case of that day still runs."""
    today, now = moment.date(), 60 * moment.hour + moment.minute
    try:
        stored = {entry.date: entry for entry in Department(folder).days()}
        with _lock:
            if now < NIGHT_ENDS and (entry := stored.get(today - timedelta(1))):
                night = _wall(folder, entry, now + MINUTES_PER_DAY, names_cases)
                if night.is_running:
                    return night
            if today in stored:
                return _wall(folder, stored[today], now, names_cases)
    except InputError:  # its message may name a case or a path
        return Wall(today, on_clock(now), (UNREADABLE,))
    return Wall(today, on_clock(now), (NOT_STORED,))


def clear_cache() -> None:
    _wall.cache_clear()


@lru_cache(maxsize=2)
def _wall(folder: Path, entry: DayEntry, now: int, names_cases: bool) -> Wall:
    found = wall(Department(folder).load_day(entry.date).record, now, names_cases)
    saved = entry.saved_at.astimezone()
    when = f"{saved:%H:%M}" if saved.date() == entry.date else f"{saved:%a %d %b, %H:%M}"
    return replace(found, as_of=" · ".join(filter(None, (f"Last change: {when}", found.as_of))))
