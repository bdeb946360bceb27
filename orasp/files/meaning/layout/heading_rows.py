"""Rows that head a group of cases, and titles above a table, as columns of those cases."""

import re
from bisect import bisect_left
from dataclasses import dataclass
from itertools import accumulate, takewhile

from orasp.files.cells.places import row_list
from orasp.files.meaning.cell_words import says_only_called_off
from orasp.files.meaning.layout import captions
from orasp.files.meaning.layout.body import Body
from orasp.files.meaning.layout.captions import GROUP_COLUMNS
from orasp.files.meaning.layout.totals import Totals
from orasp.files.meaning.remarks import Routine
from orasp.files.meaning.tables import tidy
from orasp.model.words import quoted

_MAX_CELLS = 4
_SAMPLE = 2_000
_WHOLE = re.compile(r"[0-9]{1,5}")
_NO_GROUP = re.compile(r"(?i)cancel|postpon|\bnotes?\b|emergenc|urgent|elective|[:!?]")


@dataclass
class _Line:
    """A row with few cells. `said` is what it says of the rows below, if it is a heading."""

    number: int
    cells: dict[int, str]
    said: dict[str, str] | None = None

    @property
    def text(self) -> str:
        return " | ".join(self.cells.values())


def apply_heading_rows(body: Body) -> None:
    lines = _without_subtotals(body, _short_lines(body))
    titles = [line for k in range(body.header.index) if (line := _line(body, k + 1)).cells]
    for line in lines:
        line.said = {} if _is_page_top(line, titles) else _heading(body, line)
        body.headed.update(line.said or ())
    _guess_names(body, lines, titles)
    headings = {line.number: line.said for line in lines if line.said is not None}
    opening = _opening(body, titles, {column for said in headings.values() for column in said})
    if headings or opening:
        _fill(body, opening, headings)
    if headings:
        body.leave_out(headings, "Read as a heading")
        body.warnings.append(
            Routine(f"{body.grid.label}: read as headings, not cases: {row_list(list(headings))}.")
        )
    if blank := [line.number for line in lines if line.said is None and _is_unused(body, line)]:
        body.leave_out(blank, "It has nothing in the columns that are used")
        body.warnings.append(
            f"{body.grid.label}: left out, with nothing in the columns used: {row_list(blank)}."
        )


def _without_subtotals(body: Body, lines: list[_Line]) -> list[_Line]:
    totals = Totals(body.headings, body.columns, [])
    bare = (line for line in lines if not totals.has_details(line.cells, min(line.cells)))
    if sums := [line.number for line in bare if _is_subtotal(body, line)]:
        body.leave_out(sums, "Read as a total")
        body.warnings.append(f"{body.grid.label}: left out as a group's total: {row_list(sums)}.")
    gone = set(sums)
    return [line for line in lines if line.number not in gone]


def _is_subtotal(body: Body, line: _Line) -> bool:
    """Such as 'OR 1 total', or a duration alone that is the sum of those just above it."""
    place, first = next(iter(line.cells.items()), (0, ""))
    if group := re.fullmatch(r"(?i)(.+?)\W+(sub-?)?totals?:?", first):
        return body.column_at(place) in GROUP_COLUMNS or bool(captions.said_by(group[1]))
    if len(line.cells) > 1 or body.column_at(place) not in ("mean_min", "actual_min"):
        return False
    if not body.cells.keys() & {"case_id", "procedure", "start"}:
        return False
    end = bisect_left(body.numbers, line.number)
    above = body.cells[body.column_at(place)][max(end - 50, 0) : end]
    minutes = map(int, takewhile(_WHOLE.fullmatch, reversed(above)))
    return first in map(str, accumulate(minutes))


def _is_unused(body: Body, line: _Line) -> bool:
    return not any(map(body.column_at, line.cells))


def _is_page_top(line: _Line, titles: list[_Line]) -> bool:
    """A page's number, or the report's title over again."""
    numbered = re.fullmatch(r"(?i)(page|seite|p[aá]gina) \d+( ?(of|von|sur|de|/) ?\d+)?", line.text)
    again = any(line.text == title.text for title in titles)
    return bool(numbered) or (again and not captions.said_by(line.text))


def _line(body: Body, number: int) -> _Line:
    row = body.grid.rows[number - 1]
    return _Line(number, {k: text for k, cell in enumerate(row) if cell and (text := tidy(cell))})


def _short_lines(body: Body) -> list[_Line]:
    """A long log that starts without any is not searched further."""
    rows = body.grid.rows
    most = min(_MAX_CELLS, sum(map(bool, rows[body.header.index])) - 1)

    def short(numbers: list[int]) -> list[int]:
        return [n for n in numbers if len(rows[n - 1]) - rows[n - 1].count("") <= most]

    found = short(body.numbers) if short(body.numbers[:_SAMPLE]) else []
    return [_line(body, number) for number in found if number not in body.grid.kept]


def _heading(body: Body, line: _Line) -> dict[str, str] | None:
    own = {body.column_at(place): text for place, text in line.cells.items()}
    first, *rest = line.cells.values()
    if not rest and captions.is_pause(first):
        return {}
    if not rest and _heads_called_off(body, line):
        return {"status": first}
    if set(own) <= set(GROUP_COLUMNS) and _heads_blanks(body, line):
        said = captions.said_by(first) if not rest else {}
        return said if said and (len(said) > 1 or set(said) != set(own)) else own
    said = captions.said_by(line.text)
    fits = _is_misplaced(body, line) if rest else _can_head(body, line, said)
    return said if said and fits else None


def _heads_called_off(body: Body, line: _Line) -> bool:
    """'Cancelled' heads a section. Right under a case and out of line, it may remark on that."""
    word = re.sub(r"(?i)\W*\b(cases|patients)\W*$", "", line.text)
    if not says_only_called_off(word) or body.after(line.number) is None:
        return False
    return not any(body.grid.rows[line.number - 2]) or (
        len(body.headed) > 0 and _is_first(body, line)
    )


def _is_misplaced(body: Body, line: _Line) -> bool:
    """Whether several cells open with a label, room or date in a column meant for other things."""
    first, *rest = line.cells.values()
    if first.endswith(":"):
        return True
    column, leading = body.column_at(min(line.cells)), captions.said_by(first)
    if not column or column in leading or re.search(r"\d:\d\d", first):
        return False
    numbers = any(re.search(r"\d", text) and not captions.said_by(text) for text in rest)
    return bool(leading.get("room") or leading.get("date")) and not numbers


def _can_head(body: Body, line: _Line, said: dict[str, str]) -> bool:
    """A doctor's name or a date in a column that is not used may be about a patient."""
    place = min(line.cells)
    if "room" in said or body.column_at(place):
        return True
    about_patients = "surgeon" in said and captions.PATIENT.search(body.headings[body.first_place])
    return place <= body.first_place and not about_patients


def _heads_blanks(body: Body, line: _Line) -> bool:
    """Whether the next row is a case, or another heading, that leaves these columns blank."""
    below = body.after(line.number)
    if below is None or set(body.cells) <= set(GROUP_COLUMNS):
        return False
    cells = _line(body, below).cells
    return not cells.keys() & line.cells.keys() and (
        len(cells) > 1 or "specialty" not in map(body.column_at, line.cells)
    )


def _guess_names(body: Body, lines: list[_Line], titles: list[_Line]) -> None:
    """Headings that only their place shows to be so, such as Blue and Green."""
    has_rooms = any(captions.said_by(line.text).get("room") for line in titles) or any(
        line.said and line.said.get("room") for line in lines
    )
    named = _named_groups(body, lines, titles, has_rooms)
    names = [line.text for line in named]
    are_rooms = has_rooms or all(map(captions.is_place, names))
    column = "specialty" if not are_rooms and any(map(captions.is_specialty, names)) else "room"
    for line in named:
        line.said = {column: line.text.strip(" -=*#_")}
    if names and not all(body.cells.get(column, [""])[-1:]):
        body.warnings.append(
            f"{body.grid.label}: {quoted(names)} stood alone above cases, and was taken for their "
            f"{column}. If that is wrong, give the {column} a column."
        )


def _named_groups(
    body: Body, lines: list[_Line], titles: list[_Line], has_rooms: bool
) -> list[_Line]:
    lone = {line.number for line in lines if len(line.cells) == 1}
    unknown = [line for line in lines if line.said is None and _could_be_name(body, line, lone)]
    tabled = [line for line in unknown if body.is_above_header(line.number)]
    if tabled and titles:
        last = titles[-1]
        is_name = len(last.cells) == 1 and not captions.said_by(last.text)
        return [last] * (is_name and not captions.is_pause(last.text)) + tabled
    if not has_rooms and _divide_the_list(body, unknown):
        return unknown
    return [line for line in unknown if captions.is_place(line.text) and _is_first(body, line)]


def _could_be_name(body: Body, line: _Line, short: set[int]) -> bool:
    below = body.after(line.number)
    return (
        line.number in short
        and below is not None
        and below not in short
        and len(line.text.split()) <= 5
        and not _NO_GROUP.search(line.text)
    )


def _is_first(body: Body, line: _Line) -> bool:
    return min(line.cells) <= body.first_place


def _divide_the_list(body: Body, lines: list[_Line]) -> bool:
    """Whether names open the list and recur, in a column where they can be no case or patient."""
    return (
        len(lines) > 1
        and len(body.cells) > 2
        and lines[0].number == body.numbers[0]
        and all(_is_first(body, line) and not re.search(r"\d", line.text) for line in lines)
        and body.column_at(body.first_place) not in ("", "specialty", "procedure")
    )


def _opening(body: Body, titles: list[_Line], headed: set[str]) -> dict[str, str]:
    """What the sheet's name and the titles say. A date there may only be that of printing."""
    said = {"room": body.grid.sheet} if captions.is_room(body.grid.sheet) else {}
    for title in (title for title in titles if len(title.cells) <= 2 * _MAX_CELLS):
        found = title.said or captions.said_by(title.text)
        sure = "room" in found or ":" in title.text
        said |= {
            column: value
            for column, value in found.items()
            if column in headed or (sure and column != "date" and column not in body.cells)
        }
    return {column: value for column, value in said.items() if value}


def _fill(body: Body, opening: dict[str, str], headings: dict[int, dict[str, str]]) -> None:
    current, taken = dict(opening), dict[str, dict[str, None]]()
    for k, number in enumerate(body.numbers):
        if number in headings:
            current = _under(current, headings[number])
            continue
        for column, value in current.items():
            texts = body.cells.get(column) or body.cells.setdefault(
                column, [""] * len(body.numbers)
            )
            if value and not texts[k] and body.is_record(k):
                texts[k] = value
                taken.setdefault(column, {})[value] = None
    if len(days := list(taken.get("date", ()))) == 1 and not captions.is_date(days[0]):
        body.cells["date"] = [text * (text != days[0]) for text in body.cells["date"]]
        del taken["date"]  # 'Monday' alone tells no cases apart
    for column, values in taken.items():
        note = (
            f"{body.grid.label}: the {column} is from a heading or title: {quoted(list(values))}."
        )
        body.warnings.append(Routine(note) if column in ("room", "date") else note)
    body.headed = set(taken)


def _under(current: dict[str, str], said: dict[str, str]) -> dict[str, str]:
    """A new group ends the groups that began inside the last one, but a date holds."""
    columns = [column for column in current if column != "status" or not said]
    end = min((columns.index(column) for column in said if column in current), default=len(columns))
    return {c: current[c] for k, c in enumerate(columns) if k < end or c == "date"} | said
