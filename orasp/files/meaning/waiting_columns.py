"""The headings that only a waiting list has, and whether a list of cases is one."""

import re
from collections.abc import Mapping

from orasp.files.cells.grids import Grid
from orasp.files.meaning.cell_words import is_placeholder, plain
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.headings.contents import holds
from orasp.files.meaning.headings.headers import sample
from orasp.files.meaning.headings.vocabulary import key
from orasp.files.meaning.headings.words import plain_words
from orasp.files.meaning.layout.header_rows import header_of
from orasp.files.meaning.remarks import IsWaitingList
from orasp.model.errors import Origin, Problem

WAITS = {"weeks_waiting": 7, "days_waiting": 1}  # the days in one of each
_WAIT = r"(wait|waits|waiting|waited|rtt|ptl|on (the )?(waiting ?)?list|wartezeit|attente|espera)"
# For each column, the words of its headings, likeliest first.
_HEADINGS = {
    "due": (
        r"^due( date| by| on)?$",
        r"\b(breach\w*|deadline|(treat|admit|operate|done|surgery|operation|book|tci) by)\b",
        r"\b(due|target|guarantee\w*|ttg|latest date|frist|echeance|limite)\b",
    ),
    "listed": (
        r"^(date )?(listed|listing|added|waitlisted)( on| date)?$|\b(dta|decision|waiting since)\b",
        r"\b(listed|listing|added|on (waiting ?)?list|(wait ?|waiting )?list date|wl date)\b",
        r"\b(clock start|rtt start|referr(al|ed)|request(ed)? date|date requested)\b",
    ),
    "weeks_waiting": (rf"(?=.*\b(weeks?|wks?|wochen|semaines|semanas)\b).*\b{_WAIT}\b",),
    "days_waiting": (rf"(?=.*\b(days?|tage|jours|dias)\b).*\b{_WAIT}\b",),
    "priority": (
        r"\b(priority|prioritat|priorite|prioridad|p (code|cat\w*))\b",
        r"\b(urgency|dringlichkeit)\b|^(clinical |rcs |fssa )?cat(egory)?$",
    ),
    "ready": (
        r"^(?!.*\b(not|date)\b).*\b(ready|fit|fitness|cleared|clearance)\b",
        r"^(pre ?op( assess\w*)?|pre ?assess\w*|poa)( (status|outcome|done|complete\w*|passed))?$",
    ),
    "suspended": (r"^(suspended|suspension|on hold|unfit|not (fit|ready)\b.*|unavailable)$",),
}
_DATED = ("due", "listed")
_BOOKING = ("date", "room", "start", "actual_start", "actual_min")


def waiting_matching(grid: Grid, chosen: Mapping[str, str]) -> dict[str, str]:
    """The column for each such heading, unless the user has matched the heading or the column."""
    index = header_of(grid, "cases", chosen).index
    headings = {heading: k for k, heading in enumerate(grid.rows[index]) if heading}
    taken = {chosen.get(key(heading)) for heading in headings}
    free = [heading for heading in headings if key(heading) not in chosen]
    found: dict[str, str] = {}
    for column, patterns in _HEADINGS.items():
        named = (h for p in patterns for h in free if re.search(p, _words(h)) and h not in found)
        fitting = (
            heading
            for heading in named
            if column not in _DATED or _are_dates(sample(grid, index, headings[heading]))
        )
        if column not in taken and (heading := next(fitting, "")):
            found[heading] = column
    return found


def _words(text: str) -> str:
    return plain(plain_words(text))  # which also cuts TargetDate in two


def _are_dates(cells: list[str]) -> bool:
    """Faulty cells among dates are reported by row, so one date is enough."""
    cells = [cell for cell in cells if not is_placeholder(cell)]
    return not cells or any(holds("date", [cell]) for cell in cells)


def is_waiting_list(grid: Grid, table: Extract, chosen: Mapping[str, str]) -> bool:
    """Its name or its columns speak of waiting, and most of its cases have no day or place."""
    found = waiting_matching(grid, chosen)
    index = header_of(grid, "cases", chosen).index
    places = {heading: k for k, heading in enumerate(grid.rows[index])}
    telling = (h for h, column in found.items() if column in (*_DATED, *WAITS))
    is_named = re.search(r"\b(wait(ing)? ?list|waiting$|ptl|warteliste)", _words(grid.title))
    if not (is_named or any(sample(grid, index, places[heading]) for heading in telling)):
        return False
    if any(c in table.cells and table.heading(c) not in places for c in ("date", "room")):
        return False  # rows of headings give them
    own = {c: places[h] for h, c in table.matching if h in places and h not in found}
    booked = 0
    for row in (grid.rows[number - 1] for number in table.rows):
        filled = {c for c in _BOOKING if own.get(c, len(row)) < len(row) and row[own[c]]}
        filled = {column for column in filled if not is_placeholder(row[own[column]])}
        booked += bool(filled) and not (is_named and filled in ({"date"}, {"room"}))
    return 2 * booked < len(table.rows)


def not_a_day(label: str) -> IsWaitingList:
    remedy = (
        "Book it into sessions with orasp fill. "
        f'To plan all of it on one day, say that it is a case list (--table "{label}=cases").'
    )
    message = "This is a waiting list, and not one day's cases."
    return IsWaitingList([Problem(message, remedy, Origin(label))])
