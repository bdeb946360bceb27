"""Records for tests, and short ways to change them."""

from dataclasses import replace

from orasp.files.reading import read_tables
from orasp.record import editing
from orasp.record.readings import reading_of
from orasp.record.saved_file import open_saved, record_bytes
from orasp.record.updating import new_record


def record_of(tables, title="", **fields):
    return replace(new_record(reading_of(tables), title), **fields)


def record_from(files, title="", **fields):
    """From file names with their text or bytes."""
    sources = [(k, v.encode() if isinstance(v, str) else v) for k, v in files.items()]
    return record_of(read_tables(sources), title, **fields)


def reopened(record):
    return open_saved("plan.orasp", record_bytes(record))[0]


def with_times(record, times):
    """From each case's start and end; None takes them back."""
    for name, own in times.items():
        record = editing.with_times(record, name, *(own or (None, None))[:2])
    return record
