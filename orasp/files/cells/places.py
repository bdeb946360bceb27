"""Rows and columns as a message names them."""

from collections.abc import Sequence

from xlsxwriter.utility import xl_col_to_name


def row_list(numbers: Sequence[int]) -> str:
    return f"row {', '.join(map(str, numbers[:10]))}{' and more' * (len(numbers) > 10)}"


def column_letters(place: int) -> str:
    """A for 0, as a spreadsheet has it."""
    return xl_col_to_name(place)
