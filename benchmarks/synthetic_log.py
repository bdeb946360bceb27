"""A synthetic case log for the example hospital, shaped like a US export.

`python -m benchmarks.synthetic_log > data/history/log.csv` writes the bundled one.
"""

import csv
import sys
from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import count, islice

import numpy as np

import orasp

HEADER = (
    "Case Number,Date,OR Suite,Service,Procedure,Surgeon,Booked Time (min),OR Schedule,"
    "Wheels In,Wheels Out,Case Class"
)
FIRST_MORNING = datetime(2025, 1, 6, 7, 30)
BUNDLED_ROWS = 1_600


def log_rows(size: int, lists_a_day: int = 7) -> Iterator[list[str]]:
    yield HEADER.split(",")
    for number, row in enumerate(islice(_cases(lists_a_day), size), start=1):
        yield [f"{number:06}", *row]


def _cases(lists_a_day: int) -> Iterator[list[str]]:
    rng, lists = np.random.default_rng(0), defaultdict(list)
    for case in orasp.example_day("hospital").cases:
        lists[case.surgeon].append(case)
    surgeons = list(lists)
    pace = dict(zip(surgeons, rng.uniform(0.9, 1.12, len(surgeons)), strict=True))
    mornings = (FIRST_MORNING + timedelta(k) for k in count())
    for morning in (morning for morning in mornings if morning.weekday() < 5):
        chosen = rng.choice(surgeons, lists_a_day, replace=lists_a_day > len(surgeons))
        for room, surgeon in enumerate(chosen, start=1):
            yield from _room_day(rng, morning, f"OR {room}", lists[surgeon], pace[surgeon])


def _room_day(
    rng: np.random.Generator, morning: datetime, room: str, cases: list[orasp.Case], pace: float
) -> Iterator[list[str]]:
    """Cases are booked a little short, in quarter hours, until the room is about full."""
    booked_at, ready, full = 0, 0, rng.uniform(300, 480)
    while booked_at == 0 or booked_at + cases[0].mean_min < full:
        case = cases[rng.integers(len(cases))]
        difficulty = rng.lognormal(0, 0.1)
        booked = max(15 * round(0.92 * case.mean_min * difficulty / 15), 15)
        begin = max(ready, booked_at + int(rng.integers(8)))
        end = begin + round(pace * difficulty * rng.lognormal(*case.lognormal()))
        stamps = [
            f"{morning + timedelta(minutes=int(m)):%m/%d/%Y %I:%M %p}"
            for m in (booked_at, begin, end)
        ]
        kind = "Emergency" if rng.random() < 0.03 else "Elective"
        names = [room, case.specialty, case.procedure, case.surgeon]
        yield [f"{morning:%m/%d/%Y}", *names, str(booked), *stamps, kind]
        booked_at, ready = booked_at + booked + 15, end + int(rng.integers(15, 40))


if __name__ == "__main__":
    csv.writer(sys.stdout, lineterminator="\n").writerows(log_rows(BUNDLED_ROWS))
