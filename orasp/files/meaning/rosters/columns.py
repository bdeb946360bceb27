"""Tell a roster, and its columns of codes and dates, by their cells where headings do not."""

import re
from collections.abc import Mapping
from dataclasses import replace

from orasp.files.cells.grids import Grid
from orasp.files.meaning.dates import readings
from orasp.files.meaning.extract import Extract, extract
from orasp.files.meaning.headings.headers import HEADER_SEARCH_ROWS, find_header, sample
from orasp.files.meaning.headings.kinds import table_by_title, table_of
from orasp.files.meaning.headings.vocabulary import key, recognise
from orasp.files.meaning.headings.words import plain_words
from orasp.files.meaning.import_choices import IGNORE
from orasp.files.meaning.remarks import Routine
from orasp.files.meaning.role_words import role_of
from orasp.files.meaning.rosters import NAME, TABLE
from orasp.files.meaning.rosters.codes import CALL, DAY, OFF, usual_meaning
from orasp.files.meaning.rosters.duty import CODE_COLUMNS, TIME_COLUMNS
from orasp.files.meaning.rosters.grid import unfolded
from orasp.files.meaning.rosters.groups import with_groups
from orasp.files.meaning.rosters.rivals import check_one_name_column, with_one_shift_column
from orasp.files.meaning.tables import tidy
from orasp.files.meaning.values import yes_or_no
from orasp.model.errors import Origin

_MAX_ROWS = 50_000
_LONGEST_SPAN = 62  # days; dates of birth or of hiring lie further apart
_ASIDE = re.compile(r"note|comment|remar|bemerk|observ|break|lunch|pause|next|last|prev|tomorrow")
_TITLED = re.compile(r"(dr|dra|prof|oa|oä)\b|.*\b(md|crna)$", re.IGNORECASE)
_FROM = {"from", "von", "du", "desde", "start", "startdate", "fromdate", "datefrom", "firstday"}
_UNTIL = {"to", "until", "bis", "au", "hasta", "end", "enddate", "todate", "dateto", "lastday"}
_FIRST_NAMES = {"firstname", "givenname", "forename", "vorname", "prenom", "nombre"}
_LAST_NAMES = {
    "lastname",
    "surname",
    "familyname",
    "nachname",
    "name",
    "nom",
    "apellido",
    "apellidos",
}


def roster_in(grid: Grid, chosen: Mapping[str, str], is_one: bool = False) -> Extract | None:
    """The roster in a file or sheet, or `None` if it holds something else, unless it `is_one`."""
    if len(grid.rows) > _MAX_ROWS:
        return None
    named = with_full_names(grid, chosen)
    if found := unfolded(named, chosen):
        return found
    kind = TABLE if is_one else table_of(grid, chosen)
    if kind not in (TABLE, "rooms", None):
        return None
    header = find_header(named, TABLE, chosen)
    if NAME not in header.found:
        return None
    headings = [tidy(cell) for cell in named.rows[header.index]]
    cells = [sample(named, header.index, place) for place in range(len(headings))]
    columns = _by_content(headings, list(header.columns), cells, chosen)
    if kind != TABLE and not _lists_people(grid, headings, columns, cells):
        return None
    origin = Origin(grid.label, header.index + 1)
    check_one_name_column(origin, headings, columns, cells, chosen)
    columns = with_one_shift_column(origin, headings, columns, cells, chosen)
    added = {
        h: new or IGNORE
        for h, old, new in zip(headings, header.columns, columns, strict=True)
        if new != old
    }
    table = extract(named, TABLE, {**chosen, **{key(h): column for h, column in added.items()}})
    notes = [
        Routine(f"{grid.label}: read '{heading}' as {column}, by what it holds.")
        for heading, column in added.items()
        if column != IGNORE
    ]
    table = with_groups(table, named.rows, header.index, grid.title)
    return _without_ticks(replace(table, warnings=(*table.warnings, *notes)))


def with_full_names(grid: Grid, chosen: Mapping[str, str]) -> Grid:
    """First and last names in one column, as either alone may be shared."""
    for top, row in enumerate(grid.rows[:HEADER_SEARCH_ROWS]):
        keys = ["" if key(cell) in chosen else key(cell) for cell in row]
        first, last = (
            next((k for k, name in enumerate(keys) if name in names), None)
            for names in (_FIRST_NAMES, _LAST_NAMES)
        )
        if first is not None and last is not None:
            rows = [[*cells, *[""] * (len(row) - len(cells))] for cells in grid.rows]
            for cells in rows[top:]:
                whole = "Name" if cells == row else f"{cells[first]} {cells[last]}".strip()
                cells[first], cells[last] = "", whole
            return replace(grid, rows=rows)
    return grid


def _by_content(
    headings: list[str], columns: list[str], cells: list[list[str]], chosen: Mapping[str, str]
) -> list[str]:
    """The columns, with those added that are plain from their cells."""
    names = cells[columns.index(NAME)]
    repeat = len(set(names)) < len(names)
    for place, (heading, texts) in enumerate(zip(headings, cells, strict=True)):
        if not (heading and texts) or key(heading) in chosen:
            continue
        if columns[place] == "date" and _is_no_duty_date(headings, place, texts, repeat):
            columns[place] = ""
        if columns[place]:
            continue
        if all(any(readings(text)) for text in texts):
            options = _date_columns(heading, texts, repeat)
        elif _is_ticked(heading, texts):
            options = ["duty", "status", "shift"]
        elif _holds_codes(texts, "shift_start" in columns):
            options = (
                ["status", "duty"] if "shift_start" in columns else ["shift", "status", "duty"]
            )
        else:
            continue
        if key(heading) in _UNTIL or not _ASIDE.search(plain_words(heading)):
            columns[place] = next((name for name in options if name not in columns), "")
    return _without_lone_dates(columns, cells)


def _without_lone_dates(columns: list[str], cells: list[list[str]]) -> list[str]:
    """A start date with no end date and no times is when someone was hired."""
    dated = [
        k
        for k, name in enumerate(columns)
        if name in TIME_COLUMNS and cells[k] and all(any(readings(text)) for text in cells[k])
    ]
    return ["" if [k] == dated else name for k, name in enumerate(columns)]


def _date_columns(heading: str, texts: list[str], names_repeat: bool) -> list[str]:
    """Dates of duty, or the first and last days of leave."""
    if key(heading) in _FROM:
        return ["shift_start"]
    if key(heading) in _UNTIL:
        return ["shift_end"]
    return ["date"] if names_repeat or (_are_near(texts) and len(set(texts)) < len(texts)) else []


def _are_near(texts: list[str]) -> bool:
    spans = ([day for text in texts if (day := readings(text)[order])] for order in (0, 1))
    return any(days and (max(days) - min(days)).days <= _LONGEST_SPAN for days in spans)


def _is_no_duty_date(headings: list[str], place: int, texts: list[str], names_repeat: bool) -> bool:
    """A Start date may begin a leave, or an employment."""
    if key(headings[place]) not in _FROM:
        return False
    until = any(key(heading) in _UNTIL and "date" in key(heading) for heading in headings)
    return until or not (names_repeat or _are_near(texts))


def _is_ticked(heading: str, texts: list[str]) -> bool:
    """Whether the heading is the code, and the cells say yes or no to it."""
    meaning = usual_meaning(heading)
    is_code = meaning and (meaning.kind in (OFF, CALL) or key(heading) in ("working", "onduty"))
    return bool(is_code) and all(_tick(text) is not None for text in texts)


def _tick(text: str) -> bool | None:
    try:
        return yes_or_no(text)
    except ValueError:
        return None


def _holds_codes(texts: list[str], has_times: bool) -> bool:
    """Mostly codes, and some that change the plan: General and OR 1 alone do not."""
    meanings = [meaning for text in texts if (meaning := usual_meaning(text))]
    hours = not has_times and any(meaning.hours for meaning in meanings)
    return 2 * len(meanings) >= len(texts) and (hours or any(map(_is_absence, texts)))


def _is_absence(text: str) -> bool:
    meaning = usual_meaning(text) if re.search(r"\w\w", text) else None
    return bool(meaning and meaning.kind in (OFF, CALL)) and "cancel" not in text.casefold()


def _lists_people(
    grid: Grid, headings: list[str], columns: list[str], cells: list[list[str]]
) -> bool:
    """Names with hours could be rooms too, but rooms have no titles and take no leave."""
    place = columns.index(NAME)
    others = [heading for k, heading in enumerate(headings) if k != place]
    if table_by_title(grid) == "rooms" or any("patient" in key(h) for h in headings):
        return False
    if any((recognise("rooms", heading) or ("",))[0] == "turnover_min" for heading in others):
        return False
    if "role" in columns and any(map(role_of, cells[columns.index("role")])):
        return True
    names = cells[place]
    if 2 * sum(bool(usual_meaning(name)) or name.isdigit() for name in names) >= len(names):
        return False
    duties = [k for k, name in enumerate(columns) if name in (*CODE_COLUMNS, *TIME_COLUMNS)]
    coded = any(
        _is_ticked(headings[k], cells[k]) or any(map(_is_absence, cells[k])) for k in duties
    )
    return coded or (bool(duties) and any(map(_TITLED.match, names)))


def _without_ticks(table: Extract) -> Extract:
    """A yes under On call becomes that code, and a no under Working becomes off."""
    cells = dict(table.cells)
    for column in CODE_COLUMNS:
        heading, texts = table.heading(column), table.column(column)
        if any(texts) and _is_ticked(heading, list(filter(None, texts))):
            meaning = usual_meaning(heading)
            no = OFF if meaning and meaning.kind == DAY else "regular"
            cells[column] = [text and (heading if _tick(text) else no) for text in texts]
    return replace(table, cells=cells)
