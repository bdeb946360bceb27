"""Which rooms, and which people, can take each other's place."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace

from orasp.model.records import Anesthesiologist, Room


def interchangeable(
    records: Sequence[Room] | Sequence[Anesthesiologist], covers: Iterable[Hashable]
) -> list[list[int]]:
    """The records' numbers, in sets that have the same hours, costs, rules and cover.

    `covers` stands for what each record may take, such as its specialties or its allowed cases.
    """
    return classes(zip(map(_terms, records), covers, strict=False))


def classes(keys: Iterable[Hashable]) -> list[list[int]]:
    """The positions of equal keys, in order of first appearance."""
    members: dict[Hashable, list[int]] = {}
    for position, key in enumerate(keys):
        members.setdefault(key, []).append(position)
    return list(members.values())


def _terms(record: Room | Anesthesiologist) -> Hashable:
    if isinstance(record, Room):
        return replace(record, room_id="", specialties=())
    no_past = replace(record, recent_work_min=None, recent_late_finishes=None)
    return replace(no_past, anesthesiologist_id="", specialties=(), leave_order=None)
