"""The example days that come with the package."""

from functools import cache
from pathlib import Path

from orasp.durations.fitting import Fit
from orasp.files.days.building import build_day
from orasp.files.meaning.rows.log import read_history
from orasp.files.meaning.tables import DayTables
from orasp.files.reading import read_tables
from orasp.files.resources import data_path
from orasp.model.day import Day
from orasp.model.errors import InputError, Problem

EXAMPLES: dict[str, str] = {
    "lists": "Synthetic day of surgeons' lists: 37 cases, 9 rooms",
    "teams": "Synthetic day of care teams: 40 cases, 11 rooms",
    "urgent": "Synthetic day with urgent cases: 37 cases, 10 rooms",
    "hospital": "Synthetic hospital day: 38 cases, 12 rooms",
    "paper-01": "Paper, day 1: 15 cases, 7 rooms",
    "paper-02": "Paper, day 2: 20 cases, 8 rooms",
    "paper-03": "Paper, day 3: 25 cases, 8 rooms",
    "paper-04": "Paper, day 4: 40 cases, 11 rooms",
    "paper-05": "Paper, day 5: 55 cases, 20 rooms",
    "paper-06": "Paper, day 6: 80 cases, 32 rooms",
    "paper-07": "Paper, day 7: 15 cases, 6 rooms",
    "paper-08": "Paper, day 8: 23 cases, 8 rooms",
    "paper-09": "Paper, day 9: 30 cases, 10 rooms",
    "paper-10": "Paper, day 10: 40 cases, 13 rooms",
    "paper-11": "Paper, day 11: 60 cases, 20 rooms",
    "paper-12": "Paper, day 12: 80 cases, 30 rooms",
}
EXAMPLES |= {
    f"{key}-shared": EXAMPLES[key].replace(":", " with MED and GASTRO sharing rooms:")
    for key in ("paper-01", "paper-02", "paper-03", "paper-04", "paper-05")
}


def example_path(key: str) -> Path:
    if key not in EXAMPLES:
        remedy = f"Choose one of {', '.join(EXAMPLES)}."
        raise InputError([Problem(f"There is no example '{key}'.", remedy)])
    return data_path() / key


def example_tables(key: str) -> DayTables:
    return read_tables([example_path(key)])


def example_log() -> Path:
    """A synthetic case log of the example hospital."""
    return data_path() / "history" / "log.csv"


@cache
def example_fit() -> Fit:
    return Fit(read_history(example_log()))


def example_day(key: str) -> Day:
    """An example day, by its key in `EXAMPLES`, such as `lists`, `teams` or `paper-01`."""
    return build_day(example_tables(key))
