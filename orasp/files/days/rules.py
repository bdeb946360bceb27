"""The tables of surgeons' hours, equipment, blocks, urgent cases and posts as records."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from orasp.files.meaning.cell_words import is_placeholder
from orasp.files.meaning.findings import Findings
from orasp.files.meaning.remarks import REMEMBERED, Routine
from orasp.files.meaning.role_words import role_of
from orasp.files.meaning.tables import COLUMNS, DayTables
from orasp.files.meaning.values import names
from orasp.model.clock import MINUTES_PER_DAY
from orasp.model.errors import Problem
from orasp.model.records import Block, Case, Equipment, Post, Room, Surgeon, Urgent
from orasp.model.urgent import usual_urgent
from orasp.model.words import quoted

_ANY_ROLE = ("any", "anyone", "anybody", "all", "either")
_JOINT = re.compile(r" ?[,+] ?| (?:/|&|and) ")


def with_single_kinds(tables: DayTables) -> DayTables:
    """The tables with "C-arm, Robot" as two kinds of equipment, unless it is listed as one."""
    texts = tables.cases.get("equipment")
    if texts is None or not any(map(_JOINT.search, texts := texts.fillna(""))):
        return tables
    listed = {cells["equipment_id"].casefold() for _, cells in tables.rows("equipment")}

    def kinds(name: str) -> list[str]:
        return [name] if name.casefold() in listed else _JOINT.split(name)

    cells = ["|".join(kind for name in names(text) for kind in kinds(name)) for text in texts]
    return replace(tables, cases=tables.cases.assign(equipment=cells))


def surgeons_of(
    tables: DayTables, cases: Sequence[Case], findings: Findings
) -> tuple[Surgeon, ...]:
    surgeons = tuple(Surgeon(**row) for row in _fields(tables, "surgeons", findings))
    busy = {name for case in cases for name in case.surgeons}
    if idle := [hours.surgeon for hours in surgeons if hours.surgeon not in {"", *busy}]:
        note = f"Hours are given for {quoted(idle)}, but no case has that surgeon."
        note += " If one should, spell the name one way."
        is_usual = all(origin.file.endswith(REMEMBERED) for origin, _ in tables.rows("surgeons"))
        findings.warnings.append(Routine(note) if is_usual else note)
    return surgeons


def equipment_of(tables: DayTables, findings: Findings) -> tuple[Equipment, ...]:
    return tuple(Equipment(**row) for row in _fields(tables, "equipment", findings))


def urgent_of(tables: DayTables, rooms: Sequence[Room], findings: Findings) -> tuple[Urgent, ...]:
    """Blank hours are those of a typical room, and a blank spread is in the usual proportion."""
    usual = [*usual_urgent(1, rooms), Urgent(per_day=1)][0]
    kinds = []
    for row in _fields(tables, "urgent", findings):
        if "per_day" not in row:
            remedy = "Give the number of such cases on a usual day."
            findings.problems.append(Problem("It is blank.", remedy, row["origin"], "per_day"))
            continue
        row["since"] = row.pop("from", usual.since)
        row.setdefault("until", usual.until)
        row.setdefault(
            "sd_min", row.get("mean_min", usual.mean_min) * usual.sd_min / usual.mean_min
        )
        kinds.append(Urgent(**row))
    return tuple(kinds)


def posts_of(tables: DayTables, findings: Findings) -> tuple[Post, ...]:
    """A post that ends before it starts runs past midnight."""
    posts = []
    for row in _fields(tables, "posts", findings):
        word = row.get("role", "")
        row["role"] = "" if word in _ANY_ROLE or is_placeholder(word) else role_of(word) or word
        if {"starts", "ends"} <= row.keys() and row["ends"] <= row["starts"]:
            row["ends"] += MINUTES_PER_DAY
        posts.append(Post(**row))
    return tuple(posts)


def with_post_hours(person: dict[str, Any], posts: Sequence[Post]) -> dict[str, Any]:
    """Someone whose roster gives a listed post, and no hours, works the hours of the post."""
    for post in posts:
        if post.post_id.casefold() == person.get("post", "").casefold():
            return {"shift_start": post.starts, "shift_end": post.ends} | person
    return person


def rooms_with_blocks(
    rooms: Sequence[Room], tables: DayTables, findings: Findings
) -> tuple[Room, ...]:
    """A block's blank hours are its room's. A block of several specialties is one for each."""
    by_id = {room.room_id: room for room in rooms}
    blocks: dict[str, list[Block]] = {}
    for row in _fields(tables, "blocks", findings):
        name, origin = row["room_id"], row["origin"]
        if (room := by_id.get(name)) is None:
            if name:
                findings.warnings.append(f"A block is in room '{name}', which is not listed.")
            else:
                problem = Problem("The block has no room.", "Fill it in.", origin, "room_id")
                findings.problems.append(problem)
            continue
        opens, closes = row.get("opens", room.opens), row.get("closes", room.closes)
        own = {column: row[column] for column in ("surgeon", "turnover_min") if column in row}
        for specialty in names(row.get("specialty", "")) or ("",):
            block = Block(specialty=specialty, opens=opens, closes=closes, origin=origin, **own)
            blocks.setdefault(name, []).append(block)
            if specialty and not room.covers(specialty):
                findings.warnings.append(
                    f"Room '{name}' has a block of '{specialty}', but does not take that "
                    "specialty. To use the block, add it to the room's specialties."
                )
    divided = tuple(replace(room, blocks=tuple(blocks.get(room.room_id, ()))) for room in rooms)
    findings.warnings += _turnover_notes(divided)
    return divided


def _turnover_notes(rooms: Sequence[Room]) -> Iterator[str]:
    for room in rooms:
        if len({block.turnover_min for block in room.blocks}) > 1:
            yield (
                f"The sessions in room '{room.room_id}' do not all give the same turnover. A room "
                f"has one for the day, so {room.turnover_min:g} minutes, the longest, are used."
            )


def unlisted_equipment(cases: Sequence[Case], equipment: Sequence[Equipment]) -> Iterator[str]:
    listed = {kind.equipment_id for kind in equipment}
    needed = dict.fromkeys(name for case in cases for name in case.equipment)
    if unlisted := [name for name in needed if name not in listed]:
        yield (
            f"No number of units is given for {quoted(unlisted)}, so no case waits for it. "
            "If cases must share it, add it to the equipment table."
        )


def _fields(tables: DayTables, table: str, findings: Findings) -> Iterator[dict[str, Any]]:
    for origin, cells in tables.rows(table):
        yield {COLUMNS[table][0]: "", **findings.values((origin, cells)), "origin": origin}
