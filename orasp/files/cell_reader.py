"""A script that turns a workbook on standard input into pickled rows on standard output.

It runs in a process of its own, with a cap on memory where the system has one: one stray cell far
out on a sheet makes the reader claim gigabytes at once, which would end the server.
"""

import io
import pickle
import sys

from python_calamine import CalamineWorkbook

MAX_MEMORY = 1_800_000_000
TOO_LARGE = 3  # exit status


def main(max_cells: int) -> None:
    if sys.platform == "linux":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_AS)
        cap = MAX_MEMORY if soft == resource.RLIM_INFINITY else min(soft, MAX_MEMORY)
        resource.setrlimit(resource.RLIMIT_AS, (cap, hard))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = {}
    for name in book.sheet_names:
        sheet = book.get_sheet_by_name(name)
        rows, columns = sheet.end or (0, 0)
        if (max_cells := max_cells - (rows + 1) * (columns + 1)) < 0:
            sys.exit(TOO_LARGE)
        sheets[name] = sheet.to_python(skip_empty_area=False)
    pickle.dump(sheets, sys.stdout.buffer)


if __name__ == "__main__":
    main(int(sys.argv[1]))
