"""Which of the files are the waiting list, the sessions, a log and the rest."""

from collections.abc import Iterable, Mapping

from orasp.files.cells.grids import Grid, Source
from orasp.files.meaning.extract import Extract, extract
from orasp.files.meaning.file_kinds import told_kind
from orasp.files.meaning.headings.headers import find_header, with_half_day_column
from orasp.files.meaning.headings.kinds import table_by_title, table_of
from orasp.files.meaning.import_choices import (
    IGNORE,
    TABLE_KINDS,
    WAITING,
    ImportChoices,
    is_matching,
    with_saved_matchings,
)
from orasp.files.meaning.layout.overlaps import without_overlap
from orasp.files.meaning.layout.sheet_choice import as_seen, empty_files, has_text
from orasp.files.meaning.rows.log import is_log, log_extracts
from orasp.files.meaning.waiting_columns import is_waiting_list
from orasp.files.reading import Upload, all_grids
from orasp.files.waiting.patients import waiting_extract
from orasp.model.errors import Origin, Problem, refuse

_USED = ("blocks", "rooms", "durations", "settings", "history")
_BOOKED = "booked"  # a list of cases with dates and rooms, which take up their sessions
_SAME = {"log": "history", "cases": _BOOKED}  # of the kinds that a user may name
KINDS = {
    kind: TABLE_KINDS[kind]
    for kind in (WAITING, "cases", "blocks", "log", "rooms", "durations", "settings", IGNORE)
} | {"cases": "Bookings already made"}


def sorted_upload(
    sources: Iterable[Source], choices: ImportChoices, logs: Iterable[Source]
) -> Upload:
    """The waiting lists and any bookings are its `cases`, and the sessions its `blocks`.

    Its `kinds` say which of `KINDS` each file or sheet was taken for.
    """
    grids = all_grids(sources)
    choices, warnings = with_saved_matchings(choices, grids), empty_files(grids)
    grids = as_seen([g for g in grids if has_text(g) and not is_matching(g)], choices, not logs)
    labels, matched = [grid.label for grid in grids], choices.matched()
    refuse(
        Problem("Two files have this name.", "Give it once, or rename one.", Origin(label))
        for label in labels
        if labels.count(label) > 1
    )
    told = (told_kind(grid, choices.tables) for grid in grids)
    kinds = [_SAME.get(k, k) if k else _kind(g, matched) for g, k in zip(grids, told, strict=True)]
    if WAITING not in kinds:
        kinds = [WAITING if kind == "cases" else kind for kind in kinds]
    tables: list[Extract] = []
    for grid, kind in zip(grids, kinds, strict=True):
        if kind in (WAITING, _BOOKED):
            tables.append(waiting_extract(grid, choices))
            if kind == _BOOKED:
                warnings.append(f"{grid.label}: rows with a date and a room stay as booked.")
        elif kind in _USED:
            tables.append(extract(grid, kind, matched, () if kind == "blocks" else None))
        elif kind != IGNORE:
            warnings.append(
                f"{grid.label} is not used. If it holds waiting patients or sessions, say so "
                f'(--table "{grid.label}=KIND", with waiting or sessions).'
            )
    tables = without_overlap(tables, grids, choices) + log_extracts(logs, choices)
    shown = {own: kind for kind, own in _SAME.items()}
    taken = (shown.get(k, k) if k in (WAITING, _BOOKED, *_USED) else IGNORE for k in kinds)
    return Upload(tuple(tables), tuple(warnings), kinds=dict(zip(labels, taken, strict=True)))


def found_kinds(upload: Upload) -> list[tuple[str, str, Extract | None]]:
    """Each file or sheet with its kind, and its table if it gave one."""
    tables = {table.label: table for table in upload.tables}
    return [(label, kind, tables.get(label)) for label, kind in upload.kinds.items()]


def _kind(grid: Grid, matched: Mapping[str, str]) -> str:
    kind, cases = table_of(grid, matched), extract(grid, "cases", matched)
    if _are_sessions(grid, kind, cases, matched):
        return "blocks"
    if kind in ("cases", None) and is_waiting_list(grid, cases, matched):
        return WAITING
    if kind == "cases" and any(cases.column("actual_min") + cases.column("actual_end")):
        return "history"
    is_booked = kind == "cases" and any(cases.column("date")) and any(cases.column("room"))
    return _BOOKED if is_booked else kind or ""


def _are_sessions(grid: Grid, kind: str | None, cases: Extract, matched: Mapping[str, str]) -> bool:
    if kind == "blocks":
        return True
    header, blocks = (find_header(grid, table, matched) for table in ("cases", "blocks"))
    if (header.found - header.vague) & {"case_id", "procedure"} or is_log(cases):
        return False
    if table_by_title(grid) == "blocks":
        return True
    found = with_half_day_column(grid, blocks).found
    has_hours = {"opens", "closes"} <= found or (
        "block_id" in found and "mean_min" not in cases.cells
    )
    is_placed = "room_id" in found and bool(found & {"date", "weekday"})
    return is_placed and has_hours and kind != "anesthesiologists"
