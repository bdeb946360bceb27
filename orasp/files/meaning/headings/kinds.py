"""Tell which of a day's tables a grid is: by its content, with its name to break ties."""

import re
from collections.abc import Mapping

from orasp.files.cells.grids import Grid
from orasp.files.meaning.headings.headers import (
    HEADER_SEARCH_ROWS,
    REQUIRED,
    Header,
    find_header,
    sample,
)
from orasp.files.meaning.headings.vocabulary import key
from orasp.files.meaning.headings.words import plain_words, words_of

_TITLE_WORDS = {
    "cases": "cases case surgeries operations falle casos",
    "rooms": "rooms room theatres theaters sale salles quirofanos",
    "anesthesiologists": "anesthesiologists anesthesiologist anaesthetists roster rota staff",
    "durations": "durations duration",
    "settings": "settings setting",
    "blocks": "blocks block sessions slots",
}
_SURGEON_TITLES = {"surgeons", "surgeon", "operateure", "chirurgiens", "cirujanos"}
_EQUIPMENT_TITLES = {"equipment", "devices", "gerate", "materiel", "equipos"}
_POST_TITLES = {"posts", "posten"}
_PER_CASE = {"procedure", "surgeon", "mean_min", "actual_min", "actual_start"}


def table_by_title(grid: Grid) -> str | None:
    """The one table that the name of the file or sheet mentions."""
    words = _title_words(grid)
    named = [table for table, titles in _TITLE_WORDS.items() if words & set(titles.split())]
    return named[0] if len(named) == 1 else None


def _title_words(grid: Grid) -> set[str]:
    return set(re.findall(r"[a-z]+", plain_words(grid.title)))


def table_of(grid: Grid, chosen: Mapping[str, str]) -> str | None:
    headers = {table: find_header(grid, table, chosen) for table in _TITLE_WORDS}
    found = {table: header.found for table, header in headers.items()}
    needed = REQUIRED | {"cases": ("specialty",)}  # short of other signs
    fitting = [table for table in found if found[table] >= set(needed[table])]
    named, sure = table_by_title(grid), found["cases"] - headers["cases"].vague
    if "per_day" in find_header(grid, "urgent", chosen).found and "case_id" not in sure:
        return "urgent"
    if _is_posts(grid, chosen, sure, found["anesthesiologists"]):
        return "posts"
    has_shifts = {"anesthesiologist_id", "shift"} <= found["anesthesiologists"]
    if _is_equipment(grid, chosen, sure, has_shifts):
        return "equipment"
    if named != "cases" and _is_surgeons(grid, chosen, found["cases"]):
        return "surgeons"
    if "blocks" in fitting and _is_blocks(found, named):
        return "blocks"
    of_kinds = "durations" in fitting and not found["cases"] & {"case_id", "start", "room"}
    if of_kinds and (named == "durations" or "observations" in found["durations"]):
        return "durations"
    if _is_case_list(grid, headers, sure):
        return "cases"
    if named in fitting and named not in ("blocks", "durations"):
        return named
    if "anesthesiologists" in fitting and found["anesthesiologists"] & {"shift", "duty"}:
        return "anesthesiologists"
    if "anesthesiologists" in fitting and "role" in found["anesthesiologists"]:
        return "cases" if sure & _PER_CASE else "anesthesiologists"
    if sure & _PER_CASE or {"case_id", "specialty", "start"} <= found["cases"]:
        return "cases"
    if named and named != "blocks":
        return named
    fitting = [table for table in fitting if table != "blocks"]
    if "anesthesiologists" in fitting and _lists_people(grid, headers["rooms"]):
        fitting.remove("rooms")
    return max(fitting, key=lambda table: len(found[table]), default=named)


def _is_posts(
    grid: Grid, chosen: Mapping[str, str], of_cases: set[str], of_roster: set[str]
) -> bool:
    """A table that has people beside their posts is a roster."""
    header = find_header(grid, "posts", chosen)
    if "post_id" in header.settled:
        return True
    if "post_id" not in header.found or of_cases & {*_PER_CASE, "case_id", "room"}:
        return False
    if "post_id" in header.vague:
        has_duties = "anesthesiologist_id" in of_roster and of_roster & {"duty", "shift"}
        return bool(_title_words(grid) & _POST_TITLES) and not has_duties
    return "anesthesiologist_id" not in of_roster


def _is_equipment(
    grid: Grid, chosen: Mapping[str, str], of_cases: set[str], has_shifts: bool
) -> bool:
    if of_cases & {*_PER_CASE, "case_id", "room", "specialty", "start", "anesthesiologist"}:
        return False
    header = find_header(grid, "equipment", chosen)
    if _title_words(grid) & _EQUIPMENT_TITLES:
        return "equipment_id" in header.found
    if has_shifts and "equipment_id" in header.vague:
        return False
    sure = header.found - header.vague
    return {"equipment_id", "units"} <= header.found and bool(sure - {"turnover_min"})


def _is_surgeons(grid: Grid, chosen: Mapping[str, str], of_cases: set[str]) -> bool:
    """Surgeons with their hours, and nothing of a case. Unless so named, it has each just once."""
    if of_cases - {"surgeon", "start", "end", "specialty", "date"}:
        return False
    header = find_header(grid, "surgeons", chosen)
    if "surgeon" not in header.found or not header.found & {"starts", "ends", "overlap_min"}:
        return False
    if _title_words(grid) & _SURGEON_TITLES:
        return True
    names = sample(grid, header.index, header.columns.index("surgeon"))
    return "surgeon" not in header.vague and len(set(names)) == len(names)


def _lists_people(grid: Grid, rooms: Header) -> bool:
    """Under a heading such as Name, a room has a number, a letter or a word such as Theatre."""
    if "room_id" not in rooms.vague or rooms.found & {"turnover_min", "must_open", "fixed_cost"}:
        return False
    names = sample(grid, rooms.index, rooms.columns.index("room_id"))
    words = [word for name in names for word in words_of(name)]
    like_rooms = sum(word.sort == "room" or word.text.isdigit() for word in words)
    return 2 * like_rooms < len(names) and all(len(name) > 1 for name in names)


def _is_blocks(found: dict[str, set[str]], named: str | None) -> bool:
    cases, blocks = found["cases"], found["blocks"]
    if cases & {"case_id", "procedure"}:
        return False
    weekly = {"room_id", "weekday"} <= blocks and not cases & _PER_CASE
    return (
        weekly or named == "blocks" or ("block_id" in blocks and bool(blocks & {"weekday", "date"}))
    )


def _is_case_list(grid: Grid, headers: dict[str, Header], sure: set[str]) -> bool:
    """Whatever its name: it identifies cases, or has several timed rows for one room."""
    cases = headers["cases"]
    if "case_id" in sure or ("procedure" in sure and len(sure) > 1):
        return True
    timed = sure & _PER_CASE or {"start", "end"} <= cases.found
    if "room" not in cases.found or not timed:
        return False
    is_roster = "anesthesiologist_id" in headers["anesthesiologists"].found
    if is_roster and not (sure & _PER_CASE or "case_id" in cases.found):
        return False
    rooms = sample(grid, cases.index, cases.columns.index("room"))
    return len(set(rooms)) < len(rooms) and bool(
        sure & _PER_CASE or table_by_title(grid) != "rooms"
    )


def is_schedule(grid: Grid) -> bool:
    """Whether the grid is a plan that was written out, which looks much like a case list."""
    marks = {"expectedend", "sequence"}
    return any(marks <= set(map(key, row)) for row in grid.rows[:HEADER_SEARCH_ROWS])
