"""What a sheet holds but does not show: hidden rows and columns, and formulas without a value."""

from orasp.files.cells.looks import UNCALCULATED
from orasp.files.cells.places import row_list
from orasp.files.meaning.layout.body import Body
from orasp.files.meaning.remarks import LeftOut
from orasp.model.errors import Origin, Problem
from orasp.model.words import quoted

# A filter picks a day's cases, rooms and people. It makes no past case or booking less real.
_FILTERED = {"cases": "case_id", "rooms": "room_id", "anesthesiologists": "anesthesiologist_id"}
_CALCULATE = "Open the workbook in Excel, and save it again."


def leave_out_hidden(body: Body) -> None:
    looks, label = body.grid.looks, body.grid.label
    if used := [body.headings[k] for k in sorted(looks.hidden_columns) if body.column_at(k)]:
        body.warnings.append(f"{label}: hidden columns were read too: {quoted(used)}.")
    if not looks.hidden_rows:
        return
    hidden = {k: n for k, n in enumerate(body.numbers) if n - 1 in looks.hidden_rows}
    if not hidden:
        return
    rows = row_list(list(hidden.values()))
    if body.table not in _FILTERED:
        body.warnings.append(f"{label}: hidden or filtered rows were read too: {rows}.")
        return
    names = body.cells.get(_FILTERED[body.table])
    body.left_out += [
        LeftOut(Origin(label, number), "hidden or filtered out", names[k] if names else "")
        for k, number in hidden.items()
    ]
    body.warnings.append(
        f"{label}: left out as hidden or filtered out: {rows}. To use them, show them in the sheet."
    )
    body.drop(set(hidden.values()))


def report_uncalculated(body: Body) -> None:
    """A fault in a day's table, where a blank would be filled by a guess. A log can do without."""
    label = body.grid.label
    for column, texts in body.cells.items():
        if UNCALCULATED not in texts:
            continue
        numbers = [n for n, text in zip(body.numbers, texts, strict=True) if text == UNCALCULATED]
        body.cells[column] = [text * (text != UNCALCULATED) for text in texts]
        if body.table == "history":
            body.warnings.append(
                f"{label}: a formula for {column} has no stored value, and was read as blank: "
                f"{row_list(numbers)}. {_CALCULATE}"
            )
        else:
            message = "The formula has no stored value."
            body.problems += [
                Problem(message, _CALCULATE, Origin(label, n), column) for n in numbers
            ]
