"""From a `Day` back to tables of text."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict, replace

from orasp.files.meaning.tables import COLUMNS, RECORD_TABLES, DayTables, Row
from orasp.files.meaning.values import cell_text
from orasp.model.checks.validation import Record
from orasp.model.day import Day
from orasp.model.errors import Origin
from orasp.model.options import Options
from orasp.model.records import Anesthesiologist


def day_tables(day: Day) -> DayTables:
    """The tables from which `build_day` makes this day again."""
    defaults = asdict(Options(preset=day.options.preset)) | {"preset": Options.preset}
    rows = {table: list(record_rows(table, getattr(day, table))) for table in RECORD_TABLES}
    blocks = record_rows("blocks", (block for room in day.rooms for block in room.blocks))
    owners = (room.room_id for room in day.rooms for _ in room.blocks)
    rows["blocks"] = [
        (origin, {**cells, "room_id": name})
        for (origin, cells), name in zip(blocks, owners, strict=True)
    ]
    rows["urgent"] = [
        (origin, {**cells, "from": cell_text("from", kind.since)})
        for (origin, cells), kind in zip(record_rows("urgent", day.urgent), day.urgent, strict=True)
    ]
    changed = [item for item in asdict(day.options).items() if item[1] != defaults[item[0]]]
    rows["settings"] = [
        (Origin("settings", number), {"name": name, "value": cell_text(name, value)})
        for number, (name, value) in enumerate(changed, start=2)
    ]
    return replace(DayTables.of(rows), date=day.date)


def record_rows(table: str, records: Iterable[Record]) -> Iterator[Row]:
    """Roles are blank where all are physicians, and so is the usual limit of rooms."""
    rows = [
        {name: cell_text(name, getattr(record, name, None)) for name in COLUMNS[table]}
        for record in records
    ]
    usual = {"max_rooms": str(Anesthesiologist.max_rooms)}
    if all(cells.get("role") == Anesthesiologist.role for cells in rows):
        usual["role"] = Anesthesiologist.role
    for number, cells in enumerate(rows, start=2):
        yield Origin(table, number), {k: "" if usual.get(k) == v else v for k, v in cells.items()}
