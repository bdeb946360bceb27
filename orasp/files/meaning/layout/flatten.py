"""Undo a table's layout, so that each row says all there is to say of it."""

from orasp.files.meaning.layout.body import Body
from orasp.files.meaning.layout.heading_rows import apply_heading_rows
from orasp.files.meaning.layout.repeats import fill_groups, join_merged_rows, resolve_dittos
from orasp.files.meaning.layout.unseen import leave_out_hidden, report_uncalculated


def flatten(body: Body) -> None:
    if not body.numbers or not body.cells:
        return
    join_merged_rows(body)
    if body.numbers and body.table in ("cases", "history"):
        apply_heading_rows(body)
    resolve_dittos(body)
    if body.table in ("cases", "history", "blocks"):
        fill_groups(body)
    leave_out_hidden(body)  # late, as a hidden row may hold the value of its group
    report_uncalculated(body)
