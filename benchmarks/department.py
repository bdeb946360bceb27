"""Time a department's store with three years of synthetic days."""

import tempfile
import time
import timeit
from collections.abc import Callable
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from pathlib import Path
from statistics import median

import pandas as pd
from streamlit.testing.v1 import AppTest

from orasp.dashboard.serving import keys
from orasp.dashboard.serving.access import KEY
from orasp.department import packing
from orasp.department.database import transaction
from orasp.department.open_day import OpenDay
from orasp.department.store import Department
from orasp.durations.history import History
from orasp.files.examples import example_log, example_tables
from orasp.files.meaning.rows.log import read_history
from orasp.model.plan import Booking
from orasp.record.editing import with_result, with_times
from orasp.record.opening import day_in
from orasp.record.readings import reading_of
from orasp.record.updating import new_record
from orasp.solving.solver import solve

DAYS, CASES_A_DAY = 780, 80
TODAY = date.today()


def long_log() -> History:
    cases = read_history(example_log()).cases
    cases = cases.sample(DAYS * CASES_A_DAY, replace=True, random_state=0, ignore_index=True)
    ages = pd.to_timedelta(1 + cases.index // CASES_A_DAY, unit="D")
    return History(cases.assign(date=pd.Timestamp(TODAY) - ages))


def copy_today(store: Department) -> None:
    """Fill the earlier dates with copies of today's day, version and outcome."""
    with transaction(store.path, write=True) as db:
        for table in ("days", "versions", "outcomes"):
            _, *row = db.execute(f"SELECT * FROM {table}").fetchone()
            copies = ((str(TODAY - timedelta(k)), *row) for k in range(1, DAYS))
            db.executemany(f"INSERT INTO {table} VALUES (?{', ?' * len(row)})", copies)


def timed(label: str, work: Callable[[], object]) -> None:
    wall, processor = time.perf_counter(), time.process_time()
    work()
    processor, wall = time.process_time() - processor, time.perf_counter() - wall
    print(f"{label:<32}{processor:8.3f} s of processor{wall:8.3f} s in all")


def page_seconds(store: Department) -> dict[str, float]:
    """The median time of a run of each page that reads the store, without a browser."""
    keys.door, medians = keys.Door(store.folder, has_login=False), {}
    for route in ("day", "plan", "adjust", "department"):
        page = AppTest.from_file(Path(__file__).parents[1] / "app.py", default_timeout=300)
        page.query_params[KEY] = keys.door.key
        assert not page.switch_page(f"pages/{route}.py").run().exception
        medians[route] = median(timeit.repeat(page.run, number=1, repeat=7))
    return medians


def measure(store: Department) -> None:
    log = long_log()
    timed(f"keep a log of {len(log.cases):,} cases", lambda: store.keep_log(log))
    timed("fit the log, once a change", store.fit)
    tables = replace(example_tables("hospital"), fit=store.fit())
    day = OpenDay(replace(new_record(reading_of(tables)), date=TODAY), store)
    result = solve(day_in(day.record), model="mean", time_limit=1)
    day.edit("", lambda record: with_result(record, result))
    day.publish()
    first, *rest = result.plan.bookings

    def finish(booking: Booking) -> None:
        day.edit("", lambda r: with_times(r, booking.case_id, booking.start, booking.start + 60))

    for booking in rest:
        finish(booking)
    alone = page_seconds(store)
    copy_today(store)
    for route, seconds in page_seconds(store).items():
        ratio = seconds / alone[route]
        print(f"{route + ' page':<32}{seconds:8.3f} s, {ratio:.2f} of that with one day")
    megabytes = store.path.stat().st_size / 1e6
    print(f"{DAYS} days of {len(result.plan.bookings)} cases: {megabytes:.0f} MB")
    timed("list the days", store.days)
    timed("track record", store.track_record)
    timed("open a day", lambda: store.load_day(TODAY))
    timed("save a day", lambda: day.edit("", partial(replace, title="Today")))
    timed("look for changes", lambda: store.stamp(TODAY))
    packing.clear_cache()
    timed("open a day, fitting its log", lambda: store.load_day(TODAY))
    timed("record a real time", lambda: finish(first))
    timed("forget a day", lambda: store.forget_day(TODAY))
    timed("back up", store.backup_bytes)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        measure(Department(folder))
