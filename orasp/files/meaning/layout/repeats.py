"""Values that are not written again: ditto marks, merged cells, and one value for a group."""

import re
from collections.abc import Iterator
from itertools import pairwise

from orasp.files.cells.places import row_list
from orasp.files.meaning.headings.vocabulary import FIELDS, MORE_SURGEONS, RULE_COLUMNS
from orasp.files.meaning.layout.body import Body
from orasp.files.meaning.remarks import Routine
from orasp.files.meaning.tables import tidy
from orasp.model.errors import Origin, Problem

DITTO = re.compile(
    r"""(?i)[- ]*(["〃“”„″»↓]{1,2}|''|,,|\u2019\u2019|\^)[- ]*|-(do|ii|\|\|)-|do\."""
    r"|(ditto|dito|dto|[ií]dem|same|(same as|as|see) above|s\. ?o|wie oben)\.?"
)
_SAMPLE = 2_000
_MAY_GO_ON = {"procedure", "surgeon", *MORE_SURGEONS, *RULE_COLUMNS}  # on a case's next row
_OUTER = ("date", "weekday", "room", "room_id")
_GROUPS = (*_OUTER, "specialty", "surgeon", "anesthesiologist")


def resolve_dittos(body: Body) -> None:
    for column, texts in body.cells.items():
        marks = {text for text in set(texts[:_SAMPLE]) if len(text) < 15 and DITTO.fullmatch(text)}
        if not marks:
            continue
        marks = set(filter(DITTO.fullmatch, set(texts)))
        indices = [k for k, text in enumerate(texts) if text in marks]
        for k in indices:
            if k == 0:
                message = "A ditto mark has nothing above it."
                origin = Origin(body.grid.label, body.numbers[k])
                body.problems.append(Problem(message, "Write the value out.", origin, column))
            texts[k] = texts[k - 1] if k else ""
        rows = row_list([body.numbers[k] for k in indices])
        body.warnings.append(
            Routine(f"{body.grid.label}: a ditto mark was read as the {column} above: {rows}.")
        )


def join_merged_rows(body: Body) -> None:
    """A case whose own cells are merged over several rows is one case."""
    continued: dict[str, set[int]] = {}
    for top, left, bottom, _ in body.grid.looks.merges:
        if top > body.header.index and bottom > top and (column := body.column_at(left)):
            continued.setdefault(column, set()).update(range(top + 2, bottom + 2))
    if not continued:
        return
    label = body.grid.label
    body.warnings.append(
        Routine(f"{label}: a merged cell counts for each of its rows: {', '.join(continued)}.")
    )
    extra = [k for k in range(1, len(body.numbers)) if _continues(body, k, continued)]
    for column, joint in (("procedure", " + "), ("surgeon", "|"), ("equipment", "|")):
        names = body.cells.get(column, [])
        for k in reversed(extra if names else []):
            names[k - 1] = joint.join(dict.fromkeys(filter(None, names[k - 1 : k + 1])))
    if numbers := [body.numbers[k] for k in extra]:
        body.leave_out(numbers, "Read as part of the row above")
        body.warnings.append(f"{label}: read as part of the row above: {row_list(numbers)}.")


def _continues(body: Body, index: int, continued: dict[str, set[int]]) -> bool:
    number = body.numbers[index]
    if number in body.grid.kept:
        return False
    merged = {column for column, numbers in continued.items() if number in numbers}
    own = {column for column, texts in body.cells.items() if texts[index]} - merged
    if merged and not own:
        return True
    if "case_id" in body.cells:
        return "case_id" in merged and not own & {"mean_min", "actual_min", "start"}
    timed = merged & {"start", "actual_start"} and not own - _MAY_GO_ON
    return bool(timed and merged & {"mean_min", "actual_min", "end", "actual_end"})


def fill_groups(body: Body) -> None:
    """Fill down each column whose values are plainly written once for a group of rows."""
    pairs = zip(body.headings, body.columns, strict=False)
    if all(tidy(heading) in FIELDS[body.table] for heading, column in pairs if column):
        return  # in our own tables a blank has its meaning
    columns = [c for c in _GROUPS if c in body.columns and c not in (*body.headed, *body.sparse)]
    sparse = [column for column in columns if _is_sparse(body.cells[column][:_SAMPLE])]
    written = {column: body.cells[column][:] for column in sparse}
    filled: list[str] = []
    for column in sparse:
        gaps = _gaps(body, column)
        if not gaps:
            continue
        others = [written[other] for other in sparse if other != column]
        rows = row_list([body.numbers[k] for k in gaps])
        if _is_convincing(body, column, gaps, others, filled):
            for k in gaps:
                body.cells[column][k] = body.cells[column][k - 1]
            filled.append(column)
            body.warnings.append(
                f"{body.grid.label}: the {column} is written once for a group, so a blank one was "
                f"taken from above: {rows}."
            )
        elif len(gaps) > 1 or column == "room":
            body.warnings.append(
                f"{body.grid.label}: a blank {column} was not taken from the row above: {rows}. "
                "If it is the same, write it in."
            )


def _is_sparse(texts: list[str]) -> bool:
    repeats = sum(bool(above) and above == text for above, text in pairwise(texts))
    return bool(texts and texts[0]) and texts.count("") > repeats


def _gaps(body: Body, column: str) -> list[int]:
    """The blanks that lie under a value of their group. None, if a group states one twice."""
    texts, gaps, seen, carried = body.cells[column], [], set[str](), ""
    for k, (fresh, ends) in enumerate(_boundaries(body, column)):
        if fresh:
            seen, carried = set(), "" if ends else carried
        if text := texts[k]:
            if text in seen and (text == carried or column in _OUTER):
                return []
            seen.add(carried := text)
        elif carried and body.is_record(k):
            gaps.append(k)
        else:
            carried = ""
    return gaps


def _boundaries(body: Body, column: str) -> Iterator[tuple[bool, bool]]:
    """For each row: whether another group begins there, and whether that ends this column's."""
    outer = [c for c in (*_OUTER, "surgeon") if c in body.cells and c != column]
    if column in _OUTER:
        outer = [
            c for c in outer if c in ("date", "weekday") or _place(body, c) < _place(body, column)
        ]
    dated = column in ("date", "weekday")
    ending = {
        c
        for c in outer
        if c != "surgeon" and (_place(body, c) < _place(body, column) or c == "date")
    }
    last = dict.fromkeys(outer, "")
    for k, number in enumerate(body.numbers):
        changed = {c for c in outer if body.cells[c][k] not in ("", last[c])}
        last |= {c: body.cells[c][k] for c in changed}
        between = body.grid.rows[body.numbers[k - 1] : number - 1] if k else []
        apart = not all(map(any, between))
        ends = bool(changed & ending) or (apart and column != "specialty" and not body.headed)
        yield bool(changed or between), ends and not dated


def _place(body: Body, column: str) -> int:
    return body.columns.index(column) if column in body.columns else -1


def _is_convincing(
    body: Body, column: str, gaps: list[int], others: list[list[str]], filled: list[str]
) -> bool:
    """A blank room or person may also be one that is not yet decided."""
    texts = body.cells[column]
    echoed = any(all(not other[k] for k in gaps) for other in others)
    bare = "specialty" in body.cells and not any(body.cells["specialty"][k] for k in gaps)
    if len(gaps) < 2 and not (echoed and (filled or bare)):
        return False
    values = len(texts) - texts.count("")
    if not echoed and 3 * sum(bool(texts[k - 1]) for k in gaps) < values:
        return False
    if column in ("date", "weekday", "specialty", "room_id"):
        return True
    if any(_starts_too_early(body, k) for k in gaps):
        return False
    leads = all(c in _GROUPS for c in body.columns[: _place(body, column)] if c)
    if column == "room":
        return leads or echoed or values > 1
    return (leads and column == "surgeon" and values > 1) or _opens_each_list(body, column)


def _opens_each_list(body: Body, column: str) -> bool:
    """Whether the name is on the first row of every room's list, and seldom elsewhere."""
    lists = body.cells.get("room") or body.cells.get("specialty")
    if not lists or not all(lists):
        return False
    firsts = {0} | {k for k in range(1, len(lists)) if lists[k] != lists[k - 1]}
    named = {k for k, text in enumerate(body.cells[column]) if text}
    spare = len(firsts) // 2 if column == "surgeon" else 0
    return (
        firsts <= named
        and len(named - firsts) <= spare
        and (len(firsts) > 1 or "room" in body.cells)
    )


def _starts_too_early(body: Body, index: int) -> bool:
    """Whether a case cannot follow the one above. 1:30 may well follow 12:00."""
    texts = body.cells.get("start", [])[index - 1 : index + 1]
    times = [
        (int(t[1]), int(t[2])) for text in texts if (t := re.match(r"(\d\d?)[:.h]?(\d\d)\b", text))
    ]
    if len(times) < 2:
        return False
    return times[0] == times[1] or ((7, 0) <= times[1] < times[0] and "p" not in texts[1].lower())
