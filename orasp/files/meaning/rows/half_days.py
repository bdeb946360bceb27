"""Hours for the sessions that a schedule gives only as AM, PM or all day."""

from collections.abc import Sequence

from orasp.files.meaning import values
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.rows.columns import parsed
from orasp.files.meaning.session_words import half_day_of
from orasp.files.meaning.tables import Row
from orasp.model.clock import clock
from orasp.model.records import MIDDAY

_USUAL = {"am": ("08:30", "12:30"), "pm": ("13:30", "17:30"), "": ("08:30", "17:30")}
_NAMES = {"am": "AM", "pm": "PM", "": "all day"}


def with_half_days(table: Extract, rooms: Sequence[Row]) -> Extract:
    """Such a session has its half of its room's hours, or else the usual ones, with a note."""
    halves = [half_day_of(text) if text else None for text in table.column("block_id")]
    if not any(halves):
        return table
    opens, closes = list(table.column("opens")), list(table.column("closes"))
    by_name = {cells.get("room_id", "").casefold(): cells for _, cells in rooms}
    assumed: dict[str, None] = {}
    for k, (half, name) in enumerate(zip(halves, table.column("room_id"), strict=True)):
        if half is not None and not (opens[k] or closes[k]):
            room = by_name.get(name.casefold(), {})
            hours = parsed([room.get("opens", ""), room.get("closes", "")], values.time_of_day)
            opens[k], closes[k] = _part(half, *hours)
            assumed[f"{_NAMES[half]} is {opens[k]} to {closes[k]}"] = None
    if not assumed:
        return table
    note = (
        f"where a session has no hours, it is assumed that {', '.join(assumed)}. Its chance of "
        "overrun depends on this. If yours differ, add the columns Start and End."
    )
    return table.noting(note, opens=opens, closes=closes)


def _part(half: str, opens: int | None, closes: int | None) -> tuple[str, str]:
    if opens is None or closes is None:
        return _USUAL[half]
    if not opens < MIDDAY < closes:  # the room is open for one half only
        half = ""
    return clock(MIDDAY if half == "pm" else opens), clock(MIDDAY if half == "am" else closes)
