"""Clock times, which the package holds as minutes after midnight."""

MINUTES_PER_DAY = 24 * 60


def clock(minutes: float) -> str:
    """Write a time as HH:MM. Hours go on past midnight (25:30), so times keep their order."""
    hours, rest = divmod(round(minutes), 60)
    return f"{hours:02d}:{rest:02d}"


def time_text(minutes: float) -> str:
    """A time as staff say it, such as "07:00 next day"."""
    if MINUTES_PER_DAY < round(minutes) < 2 * MINUTES_PER_DAY:
        return f"{clock(minutes - MINUTES_PER_DAY)} next day"
    return clock(minutes)


def hours_text(start: int, end: int) -> str:
    """Hours as a roster has them, such as "19:00 to 07:00 next day"."""
    if start < MINUTES_PER_DAY < end:
        return f"{clock(start)} to {clock(end - MINUTES_PER_DAY)} next day"
    return f"{clock(start)} to {clock(end)}"
