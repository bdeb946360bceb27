"""The options that a day starts with in the dashboard."""

from dataclasses import replace
from functools import cache

from orasp.files.examples import EXAMPLES, example_tables
from orasp.record.day_record import DayRecord
from orasp.record.editing import without_options
from orasp.record.readings import Reading, reading_of
from orasp.record.updating import new_record

OPENING_EXAMPLE = "lists"
USUAL_CURRENCY = "$"  # of the built-in costs
_OF_ONE_DAY = ("durations", "preset", "ambiguity", "may_change")


def started(record: DayRecord, preset: str, earlier: DayRecord | None = None) -> DayRecord:
    """With the dashboard's defaults, and the `earlier` day's choices where it has no setting."""
    record = replace(record, defaults={"preset": preset, "currency": USUAL_CURRENCY})
    if earlier is None:
        return record
    return without_options(replace(record, options=earlier.options), *_OF_ONE_DAY, *record.settings)


def example_record(key: str, earlier: DayRecord) -> DayRecord:
    record = new_record(_example(key), EXAMPLES[key].partition(":")[0])
    return started(record, "practice" if key == OPENING_EXAMPLE else "paper", earlier)


@cache
def _example(key: str) -> Reading:
    """Every new browser opens one."""
    return reading_of(example_tables(key))
