"""How large a file may be. Past these limits it is refused before it can fill the memory."""

from orasp.model.errors import InputError, Origin, Problem

MAX_FILE_BYTES = 150_000_000
MAX_UNPACKED_BYTES = 400_000_000
MAX_FILES = 200
MAX_ROWS = 1_000_000
MAX_COLUMNS = 1_000
MAX_CELLS = 15_000_000  # not counting blanks at the end of a row


def too_large(name: str, limit: str) -> InputError:
    remedy = "Export only the rows and columns that you need."
    return InputError([Problem(f"It has more than {limit}.", remedy, Origin(name))])


def check_size(name: str, size: int, unpacked: bool = False) -> None:
    if size > (limit := MAX_UNPACKED_BYTES if unpacked else MAX_FILE_BYTES):
        raise too_large(name, f"{limit // 10**6} MB{' unpacked' * unpacked}")


def check_count(name: str, count: int, limit: int, things: str) -> None:
    if count > limit:
        raise too_large(name, f"{limit:,} {things}")
