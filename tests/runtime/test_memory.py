import numpy as np
import psutil

from orasp.runtime.memory import blank_record

RECORD = np.dtype([("count", np.int64), ("cells", np.float32, 50_000_000)])


def test_records_are_blank_writable_and_apart():
    first, second = blank_record(RECORD), blank_record(RECORD)
    first["count"], first["cells"][0, -1] = 3, 1.5
    assert first.shape == (1,) and (first["count"][0], first["cells"][0, -1]) == (3, 1.5)
    assert (second["count"][0], second["cells"][0, -1]) == (0, 0)


def test_a_record_takes_little_memory_where_it_is_hardly_touched():
    before, record = psutil.Process().memory_info().rss, blank_record(RECORD)
    record["cells"][0, ::10_000_000] = 1
    assert psutil.Process().memory_info().rss - before < RECORD.itemsize / 4
