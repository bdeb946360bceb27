"""Find a grid's header row, and match its headings to our columns."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from orasp.files.cells.grids import Grid
from orasp.files.meaning import values
from orasp.files.meaning.headings.contents import holds, holds_rule, read_all
from orasp.files.meaning.headings.senses import VAGUE
from orasp.files.meaning.headings.teams import role_column, with_posts, with_team
from orasp.files.meaning.headings.vocabulary import (
    FIELDS,
    IN_THE_ROOM,
    MORE_SURGEONS,
    RULE_COLUMNS,
    WAITING_COLUMNS,
    Guess,
    guesses,
    key,
    recognise,
)
from orasp.files.meaning.headings.words import words_of
from orasp.files.meaning.import_choices import IGNORE
from orasp.files.meaning.session_words import half_day_of
from orasp.files.meaning.tables import REQUIRED_COLUMNS, tidy

HEADER_SEARCH_ROWS = 50
SAMPLE_ROWS = 100
REQUIRED = REQUIRED_COLUMNS | {"blocks": ("specialty",), "cases": (), "history": ()}
_CHOSEN = -1  # the rank of a heading that the user matched
_OPTIONAL = (
    *RULE_COLUMNS,
    *MORE_SURGEONS,
    *IN_THE_ROOM.values(),
    "supervisor",
    "recovery_min",
    "role",
)
_TIMES = ("start", "end", "duration")


@dataclass(frozen=True)
class Header:
    """A header's place among the grid's rows, and each cell's column ("" if it is not used).

    The `vague` columns have headings that could well mean something else, and the `loose`
    ones have headings that are only partly known. The user has `settled` those that they matched
    or gave our own name, and has `ignored` the headings at some places.
    """

    index: int
    columns: tuple[str, ...]
    vague: frozenset[str] = frozenset()
    loose: frozenset[str] = frozenset()
    settled: frozenset[str] = frozenset()
    ignored: frozenset[int] = frozenset()

    @property
    def found(self) -> set[str]:
        return set(self.columns) - {""}


def find_header(grid: Grid, table: str, chosen: Mapping[str, str]) -> Header:
    """The first of the top rows that names the most of a table's columns."""
    top = grid.rows[:HEADER_SEARCH_ROWS]
    if not top:
        return Header(0, ())
    index, most = 0, 0
    for k, row in enumerate(top):
        is_record = most > 0 and sum(cell[:1].isdigit() for cell in row) > 1
        if not is_record and (count := len(_named(row, table, chosen))) > most:
            index, most = k, count
    cells = [sample(grid, index, place) for place in range(len(top[index]))]
    picks = [_pick(*pair, table, chosen) for pair in zip(top[index], cells, strict=True)]
    if table == "cases":
        picks = with_team(picks, ["" if key(h) in chosen else h for h in top[index]], cells)
    if table == "anesthesiologists":
        firsts = [next(iter(_options(heading, table, chosen)), None) for heading in top[index]]
        picks = with_posts(picks, firsts, cells)
    picks = _one_each(_paired(picks))
    if table == "cases":
        picks = _without_cutting_times(picks, cells)
    vague = frozenset(pick.column for pick in picks if pick and pick.doubt >= VAGUE)
    return Header(
        index,
        tuple(pick.column if pick else "" for pick in picks),
        vague,
        settled=frozenset(pick.column for pick in picks if pick and pick.rank <= 0),
        ignored=frozenset(k for k, h in enumerate(top[index]) if chosen.get(key(h)) == IGNORE),
    )


def with_half_day_column(grid: Grid, header: Header) -> Header:
    """In a table of sessions, an unused column of AM and PM names them, whatever its heading."""
    for place, column in enumerate(header.columns):
        if column in ("", "block_id") and place not in header.ignored:
            halves = set(map(half_day_of, sample(grid, header.index, place)))
            if any(halves) and None not in halves:
                columns = ["" if name == "block_id" else name for name in header.columns]
                columns[place] = "block_id"
                return replace(header, columns=tuple(columns))
    return header


def sample(grid: Grid, header: int, place: int) -> list[str]:
    """The first filled cells under a heading."""
    heading, rows = grid.rows[header][place], grid.rows[header + 1 : header + 1 + SAMPLE_ROWS]
    cells = (row[place] for row in rows if place < len(row) and row[place] not in ("", heading))
    return [text for cell in cells if (text := tidy(cell))]


def _named(row: list[str], table: str, chosen: Mapping[str, str]) -> set[str]:
    options = (_options(cell, table, chosen) for cell in row if cell)
    return {found[0].column for found in options if found and found[0].doubt < 2 * VAGUE}


def _options(heading: str, table: str, chosen: Mapping[str, str]) -> list[Guess]:
    column = chosen.get(key(heading)) if chosen else None
    if column == IGNORE:
        return []
    if column in FIELDS[table]:
        return [Guess(column, _CHOSEN)]
    if column in WAITING_COLUMNS:
        return [Guess(column, _CHOSEN)] if table == "cases" else guesses(table, heading)
    if column and (twin := recognise(table, column)):  # such as room for room_id
        return [Guess(twin[0], _CHOSEN)]
    return guesses(table, heading)


def _pick(heading: str, cells: list[str], table: str, chosen: Mapping[str, str]) -> Guess | None:
    """The likeliest meaning that the cells bear out. A plain heading needs no such support."""
    options = _options(heading, table, chosen)
    if table == "anesthesiologists" and heading and key(heading) not in chosen:
        guess = options[0] if options else None
        if (role := role_column(heading, cells, guess)) or (guess and guess.column == "role"):
            return role
    if options and options[0].column in ("post", "post_id") and key(heading) == "postcode":
        return None
    if options and options[0].column == "session" and options[0].rank != _CHOSEN:
        is_own = heading == "session" and not cells
        if is_own or any(half_day_of(text) is not None for text in cells):
            return options[0]
        options = options[1:]
    if not options:
        return _status_by_content(heading, cells, table, chosen)
    if (first := options[0]).column in _OPTIONAL and first.rank != _CHOSEN:
        return first if holds_rule(first.column, cells, heading == first.column) else None
    if fitting := next((guess for guess in options if holds(guess.thing, cells)), None):
        return fitting
    if first.thing in _TIMES and len(options) > 1:  # faulty cells are then reported by row
        return first if first.doubt < VAGUE and read_all(cells, values.number) else None
    plain = first.doubt < VAGUE and first.thing in (*_TIMES, "case", "date", "urgency", "specialty")
    return first if plain else None


def _status_by_content(
    heading: str, cells: list[str], table: str, chosen: Mapping[str, str]
) -> Guess | None:
    """A column of nothing but Booked, Cancelled and the like is a status, unless it is a remark."""
    if "cancelled" not in FIELDS[table] or not cells or chosen.get(key(heading)) == IGNORE:
        return None
    if any(word.sort in ("remark", "other", "status") for word in words_of(heading)):
        return None
    is_status = any(map(str.isalpha, cells[0])) and holds("statuses", cells)
    return Guess("status", 10 * VAGUE, doubt=2 * VAGUE) if is_status else None


def _paired(picks: list[Guess | None]) -> list[Guess | None]:
    """Of real times, prefer a start and an end of one kind to a better start or end alone."""
    edges = [p for p in picks if p and p.column in ("actual_start", "actual_end")]
    if any(not edge.thing for edge in edges):
        return picks
    starts, ends = ({p.qualifier for p in edges if p.thing == thing} for thing in ("start", "end"))
    whole = starts & ends
    return [None if whole and p and p in edges and p.qualifier not in whole else p for p in picks]


def _one_each(picks: list[Guess | None]) -> list[Guess | None]:
    """Each column goes to its likeliest heading. A tie is left in, as a fault, if it matters."""
    best: dict[str, int] = {}
    for pick in filter(None, picks):
        best[pick.column] = min(pick.rank, best.get(pick.column, pick.rank))
    picks = [pick if pick and best[pick.column] == pick.rank else None for pick in picks]
    columns = [pick and pick.column for pick in picks]
    return [
        None if p and p.column in _OPTIONAL and p.rank > 0 and p.column in columns[:k] else p
        for k, p in enumerate(picks)
    ]


def _without_cutting_times(picks: list[Guess | None], cells: list[list[str]]) -> list[Guess | None]:
    """A plain start and end that always lie within the time in the room are not the booking."""
    places = {pick.column: k for k, pick in enumerate(picks) if pick and pick.rank != _CHOSEN}
    order = ("actual_start", "start", "end", "actual_end")
    if not places.keys() >= set(order):
        return picks
    booked = {pick.column for pick in picks if pick and pick.qualifier == "booked"}
    if "start" in booked:
        return [None if p and p.column == "end" and "end" not in booked else p for p in picks]
    times = [read_all(cells[places[column]], values.time_of_day) for column in order]
    rows = list(zip(*times, strict=False))
    inside = sum(a < b <= c <= d for a, b, c, d in rows)
    if len(rows) < 2 or inside < 0.9 * len(rows):
        return picks
    return [None if pick and pick.column in ("start", "end") else pick for pick in picks]
