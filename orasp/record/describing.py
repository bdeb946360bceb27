"""How two records differ over the subjects of a conflict, in words."""

from collections.abc import Iterable

from orasp.model.clock import clock
from orasp.record.day_record import DayRecord
from orasp.record.merging import OPTIONS, Subject
from orasp.record.rows import row_name


def differences(subjects: Iterable[Subject], theirs: DayRecord, mine: DayRecord) -> list[str]:
    lines = []
    for subject in subjects:
        facts = _facts(theirs, subject), _facts(mine, subject)
        names = [name for name in facts[0] | facts[1] if facts[0].get(name) != facts[1].get(name)]
        other, own = (
            ", ".join(side.get(name) or f"no {name}" for name in names) or "the same"
            for side in facts
        )
        lines.append(f"{_name(subject, theirs, mine)}. Theirs: {other}. Yours: {own}.")
    return lines


def _name(subject: Subject, *records: DayRecord) -> str:
    table, key = subject
    rows = (record.rows.get(table, {}).get(key) for record in records)
    if (row := next(filter(None, rows), None)) is None:
        return key.replace("_", " ")
    procedure = row.cells.get("procedure") if table == "cases" else ""
    return row_name(table, row) + f" ({procedure})" * bool(procedure)


def _facts(record: DayRecord, subject: Subject) -> dict[str, str]:
    """Each thing that the record says of a subject, by what it is about."""
    table, key = subject
    if table == OPTIONS:
        return {"choice": str(record.options[key])} if key in record.options else {}
    if (row := record.rows[table].get(key)) is None:
        return {"use": "not there"}
    facts = {"use": "left out" if row.left_out else "kept"}
    facts |= {column: f"{column} {text}" for column, text in row.cells.items()}
    if table != "cases":
        return facts
    for b in record.draft.bookings if record.draft else ():
        if b.case_id == key:
            team = " and ".join(filter(None, (b.anesthesiologist, b.supervisor)))
            facts["place"] = f"planned in {b.room} at {clock(b.start)}" + f" with {team}" * bool(
                team
            )
    if actual := record.actuals.get(key):
        facts["real start"] = f"began at {clock(actual.start)}"
        facts |= {} if actual.end is None else {"real end": f"ended at {clock(actual.end)}"}
        facts["real place"] = " with ".join(
            filter(None, (f"in {actual.room}", actual.anesthesiologist))
        )
    return facts
