"""Rows of delimited text in which a quotation mark may be just that: inches, or a ditto mark."""

import csv
import re
from collections import Counter, deque
from collections.abc import Iterator
from itertools import islice

_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")


def records(text: str, separator: str, mended: list[int]) -> Iterator[list[str]]:
    """The rows. Those with a stray mark are numbered in `mended`, or raise `csv.Error`."""
    lines = (line[0] for line in _LINE.finditer(text))
    if '"' not in text:
        return csv.reader(lines, delimiter=separator, skipinitialspace=True)
    top = (len(_literal(line[0], separator)) for line in islice(_LINE.finditer(text), 100))
    widths = Counter(width for width in top if width > 1)
    return _quoted(lines, separator, max(widths, key=widths.__getitem__, default=1), mended)


def _quoted(
    lines: Iterator[str], separator: str, width: int, mended: list[int]
) -> Iterator[list[str]]:
    again: deque[str] = deque()
    taken: list[str] = []

    def next_line() -> str:
        taken.append(line := again.popleft() if again else next(lines, ""))
        return line

    number = 0
    while True:
        reader = csv.reader(
            iter(next_line, ""), delimiter=separator, skipinitialspace=True, strict=True
        )
        try:
            for row in reader:
                if (len(taken) > 1 or len(row) < width) and _are_rows(taken, separator, width):
                    break
                number += 1
                taken.clear()
                yield row
            else:
                return
        except csv.Error:
            cells = len(_literal(taken[0], separator))
            if cells > width or (cells < width and taken[0].count('"') % 2):
                raise
        mended.append(number := number + 1)
        yield _literal(taken[0], separator)
        again.extendleft(reversed([line for line in taken[1:] if line]))
        taken.clear()


def _are_rows(lines: list[str], separator: str, width: int) -> bool:
    """Whether each line is a whole row, once its marks are taken literally."""
    return '"' in lines[0] and all(
        len(_literal(line, separator)) == width for line in lines if line.strip()
    )


def _literal(line: str, separator: str) -> list[str]:
    """One line's cells. Only a pair of marks around a whole cell quotes it."""
    gap = re.escape(separator)
    cell = rf'{gap} *(?:"(?!{gap})((?:[^"]|"")*)"(?={gap}|$)|([^{gap}]*))'
    pairs = re.findall(cell, separator + line.rstrip("\r\n"))
    return [quoted.replace('""', '"') or plain for quoted, plain in pairs]
