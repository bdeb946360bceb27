"""A three-way merge of two people's changes to one day. Undo is such a merge, too."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from orasp.files.meaning.tables import COLUMNS
from orasp.model.plan import Plan
from orasp.record.day_record import DayRecord
from orasp.record.rows import ADDED, unused_id

# Fields that are merged whole. Two changes to one of these are no conflict: the later wins.
_WHOLE = (
    "title", "date", "assumed", "notes", "skipped", "log", "recent", "defaults",
    "clock", "follows_clock", "is_replay", "result", "made_for",
)  # fmt: skip


class Subject(NamedTuple):
    """What two changes can clash over: a table's row, such as a case, or an option."""

    table: str
    key: str


Part = tuple[str, Subject]  # the kind of fact, and what it is about
OPTIONS = "options"


def merge(
    base: DayRecord, mine: DayRecord, theirs: DayRecord, overrule: bool = False
) -> tuple[DayRecord, list[Subject]]:
    """`theirs` with my changes to `base`, and the subjects that both of us changed.

    Those stay as they are in `theirs`, unless I `overrule` them.
    """
    if theirs is base:
        return mine, []
    mine = _renumbered(base, mine, theirs)
    old, own, other = map(_parts, (base, mine, theirs))
    changed, by_them = _changes(old, own), _changes(old, other)
    touched = {subject for kind, subject in by_them if kind != "source"}

    def is_clash(part: Part) -> bool:
        """A newer file clashes with no edit, unless it takes the edited row away."""
        is_reread = part[0] == "source" and part in own
        is_shared = part in by_them or (not is_reread and part[1] in touched)
        return is_shared and own.get(part) != other.get(part)

    clashes = {part[1] for part in changed if is_clash(part)}
    taken = {part for part in changed if overrule or part[1] not in clashes}
    kinds = {(kind, subject.table) for kind, subject in by_them}
    # A table's rows come in my order, unless they changed the same table.
    order = [part for part in own if (part[0], part[1].table) not in kinds]
    parts = {part: (own if part in taken else other).get(part) for part in (*order, *other, *own)}
    whole: dict[str, Any] = {
        name: getattr(mine, name) for name in _WHOLE if getattr(mine, name) != getattr(base, name)
    }
    is_resequenced = ("booking", "cases") in kinds and any(kind == "booking" for kind, _ in taken)
    merged = _record(replace(theirs, **whole), parts, is_resequenced)
    if base.draft == mine.draft:
        merged = replace(merged, draft=theirs.draft)
    return replace(merged, issued_ids=mine.issued_ids | theirs.issued_ids), sorted(clashes)


def _renumbered(base: DayRecord, mine: DayRecord, theirs: DayRecord) -> DayRecord:
    """Two people who add a case at once give it the same id. Mine then takes the next."""
    added = dict(mine.corrections.get("cases", {}))
    for old in [key for key in added if key.startswith(ADDED) and key not in base.issued_ids]:
        if old in theirs.issued_ids and added[old].is_added:
            new = unused_id(ADDED, mine.issued_ids | theirs.issued_ids)
            row = added.pop(old)
            added[new] = replace(row, cells=row.cells | {"case_id": new})
            bookings = mine.draft.all_rows if mine.draft else ()
            plan = Plan.of(replace(b, case_id=new) if b.case_id == old else b for b in bookings)
            mine = replace(
                mine,
                corrections=mine.corrections | {"cases": dict(added)},
                actuals={new if key == old else key: own for key, own in mine.actuals.items()},
                draft=mine.draft and plan,
                issued_ids=mine.issued_ids | {new},
            )
    return mine


def _parts(record: DayRecord) -> dict[Part, Any]:
    return dict(_each_part(record))


def _each_part(record: DayRecord) -> Iterator[tuple[Part, Any]]:
    for kind, tables in (("source", record.sources), ("correction", record.corrections)):
        for table, rows in tables.items():
            yield from (((kind, Subject(table, key)), row) for key, row in rows.items())
    for booking in record.draft.all_rows if record.draft else ():
        yield ("booking", Subject("cases", booking.case_id)), booking
    yield from ((("actual", Subject("cases", k)), actual) for k, actual in record.actuals.items())
    yield from ((("option", Subject(OPTIONS, k)), (value,)) for k, value in record.options.items())


def _changes(old: Mapping[Part, Any], new: Mapping[Part, Any]) -> set[Part]:
    return {part for part in old.keys() | new.keys() if old.get(part) != new.get(part)}


def _record(record: DayRecord, parts: Mapping[Part, Any], is_resequenced: bool) -> DayRecord:
    """The record with these parts. Where two plans were mixed, the starts give the sequence."""

    def of(kind: str, table: str) -> dict[str, Any]:
        wanted = ((s.key, v) for (k, s), v in parts.items() if (k, s.table) == (kind, table))
        return {key: value for key, value in wanted if value is not None}

    bookings = list(of("booking", "cases").values())
    if is_resequenced:
        bookings.sort(key=lambda booking: booking.start)
    return replace(
        record,
        sources={table: rows for table in COLUMNS if (rows := of("source", table))},
        corrections={table: rows for table in COLUMNS if (rows := of("correction", table))},
        actuals=of("actual", "cases"),
        options={name: value for name, (value,) in of("option", OPTIONS).items()},
        draft=Plan.of(bookings) if bookings else None,
    )
