"""A small synthetic department. `python -m tests.department.samples FILE` writes a sample store."""

import sys
import tempfile
from datetime import date
from pathlib import Path

from orasp.booking.bookings import Bookings
from orasp.booking.filling import fill
from orasp.department.open_day import OpenDay
from orasp.department.outcomes import RealTime
from orasp.department.store import Department
from orasp.department.waiting import Loaded, Work
from orasp.files.days.building import build_day
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.reading import NO_CHOICES, read_upload
from orasp.files.waiting.reading import read_waiting
from orasp.model.plan import Booking, Plan
from tests.records import record_of, with_times

MONDAY, TUESDAY = date(2026, 3, 2), date(2026, 3, 3)
ROOMS = "rooms.csv", b"room_id,turnover_min\nOR1,20\nOR2,25\nOR3,30\n"
BLOCKS = (
    "blocks.csv",
    b"weekday,room_id,specialty,opens,closes\nMonday,OR1,ENT,08:00,12:00\n"
    b"Monday,OR2,GYN,08:00,16:00\nTuesday,OR1,GYN,08:00,16:00\nTuesday,OR3,ENT,09:00,15:00\n",
)
ROSTER = (
    "roster.csv",
    b"Name,2026-03-02,2026-03-03,2026-03-04\nDr Ames,Q,off,Q\nDr Boll,Q,Q,Q\nDr Cruz,off,Q,Q\n",
)
LOG = (
    "log.csv",
    b"Date,Patient Name,Service,Room,actual_start,actual_min\n"
    + b"".join(
        b"2026-01-%02d,Zebulon Quist,ENT,OR1,08:00,%d\n" % (k, 50 + k) for k in range(1, 21)
    ),
)
CHOICES = ImportChoices(codes={"Q": "07:00-17:00"}, columns={"Dauer X": "mean_min"})
PLAN = Plan(
    (
        Booking("K1", "OR1", "Dr Ames", 480),
        Booking("K3", "OR2", "Dr Boll", 480),
        Booking("K2", "OR1", "Dr Ames", 570),
    )
)
TIMES = {"K1": RealTime(480, 600), "K2": RealTime(620, 750), "K3": RealTime(485, 575)}


def case_list(when):
    rows = ["K1,ENT,Tonsils,Dr Sato,60", "K2,ENT,Septum,Dr Sato,60", "K3,GYN,Myoma,Dr Toth,90"]
    lines = [f"{when},Zebulon Quist,{row}\n" for row in rows]
    head = "Date,Patient Name,case_id,Service,Procedure,Surgeon,Dauer X\n"
    return "list.csv", "".join([head, *lines]).encode()


def keep(store, *files, choices=NO_CHOICES, **options):
    return store.keep_upload(read_upload(files, choices, has_cases=False), choices, options)


def kept(folder):
    store = Department(folder)
    keep(store, ROOMS, BLOCKS, ROSTER, LOG, choices=CHOICES, currency="CHF", waiting_cost=300)
    return store


def tables_on(store, when, *files):
    return store.read_tables([case_list(when), *files], NO_CHOICES)


def record_on(store, when, *files, **fields):
    return record_of(tables_on(store, when, *files), **fields)


def day_on(store, when, *files):
    return build_day(tables_on(store, when, *files))


def publish_monday(store):
    record = record_on(store, MONDAY, title="Monday", draft=PLAN)
    revision = store.save_day(record, by="Ann")
    store.publish(MONDAY, record.current, revision, by="Ann")
    return revision


def record_times(store, when, times):
    day = OpenDay.load(store, when)
    day.edit("real times", lambda record: with_times(record, times))
    assert day.is_saved


def book_monday(store):
    """W1 is kept, and W2 removed."""
    patients = "waiting.csv", b"case_id,specialty,due\nW1,ENT,2026-03-09\nW2,ENT,2026-04-01\n"
    rows = (b"2026-01-05,ENT,%d\n" % (40 + k) for k in range(200))  # enough to be resampled
    log = "log.csv", b"date,specialty,actual_min\n" + b"".join(rows)
    waiting = read_waiting([patients, BLOCKS, log], first=MONDAY, last=MONDAY)
    booked = fill(waiting, 0.3, removed={"W2"})
    bookings = Bookings(booked, booked.places, booked.removed, 0.3)
    store.save_waiting(Work(Loaded(waiting, "waiting.csv"), bookings), "", by="Ann")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sample = kept(folder)
        sample.set_keep_days(None)
        publish_monday(sample)
        record_times(sample, MONDAY, TIMES)
        book_monday(sample)
        sample.backup(Path(sys.argv[1]))
