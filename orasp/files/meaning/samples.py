"""The columns that matter in a table, each with a few of its values, for the user to confirm."""

from itertools import islice
from typing import NamedTuple

from orasp.files.meaning.extract import Extract

_VALUES, _COLUMNS, _LONGEST = 3, 6, 30
# Never a case's id, which may be a patient's number.
_TELLING = (
    "anesthesiologist_id", "room_id", "equipment_id", "name", "per_day", "within_min",
    "mean_min", "actual_min", "start",
    "end", "actual_start", "actual_end", "room", "shift", "shift_start", "shift_end", "duty",
    "date", "weekday", "specialty", "specialties", "surgeon", "anesthesiologist", "opens",
    "closes", "starts", "ends", "role", "units", "value",
)  # fmt: skip


class Sample(NamedTuple):
    column: str
    heading: str
    values: list[str]


def samples(table: Extract) -> list[Sample]:
    columns = [column for column in _TELLING if any(table.cells.get(column, ()))][:_COLUMNS]
    return [Sample(name, table.heading(name), _first(table.cells[name])) for name in columns]


def _first(texts: list[str]) -> list[str]:
    return [text[:_LONGEST] for text in islice(dict.fromkeys(filter(None, texts)), _VALUES)]
