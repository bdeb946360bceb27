"""Clock times, which the package holds as minutes after midnight."""

MINUTES_PER_DAY = 24 * 60


def clock(minutes: float) -> str:
    """Write a time as HH:MM. Hours go on past midnight (25:30), so times keep their order."""
    hours, rest = divmod(round(minutes), 60)
    return f"{hours:02d}:{rest:02d}"
