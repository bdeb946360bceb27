"""The little that a list must have, and what is done without the rest."""

from dataclasses import replace

from orasp.durations.fitting import Fit
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.findings import Findings
from orasp.files.meaning.remarks import Ask, Question
from orasp.files.meaning.tables import Row
from orasp.model.errors import Origin, Problem
from orasp.model.records import ANY_SPECIALTY
from orasp.model.words import quoted

_LENGTHS = ({"mean_min"}, {"actual_min"}, {"start", "end"}, {"actual_start", "actual_end"})


def has_durations(table: Extract) -> bool:
    ranges = any("-" in text for text in table.column("start")[:10])
    return ranges or any(table.cells.keys() >= columns for columns in _LENGTHS)


def can_be_completed(table: Extract) -> bool:
    """Whether it is plainly a list of cases whose durations are still to be typed or learned."""
    return not table.likely and bool(table.cells.keys() & {"specialty", "procedure", "surgeon"})


def durations_wanted(table: Extract, column: str) -> Question:
    """Ask which column holds the durations, naming the likeliest."""
    what = "real durations" if column == "actual_min" else "durations"
    hint = f" Could it be {quoted(table.likely)}?" if table.likely else ""
    example = table.likely[0] if table.likely else "HEADING"
    remedy = f'Add one, or a start and an end, or match it (--map "{example}={column}").'
    if column == "mean_min":
        remedy += f' If it lists no cases, say what it is (--table "{table.label}=KIND").'
    problem = Problem(f"There is no column of {what}.{hint}", remedy, Origin(table.label), column)
    return Question([problem], [_which(table, table.likely, column)] if table.likely else [])


def durations_doubted(table: Extract, column: str) -> Question:
    """Ask whether a column of tiny numbers holds the durations, or a likelier one does."""
    own = table.heading(column)
    message = (
        f"'{own}' holds only small whole numbers, which may be codes. "
        f"Are the durations in {quoted(table.likely)}?"
    )
    remedy = f'Match the column that holds them (--map "{table.likely[0]}={column}").'
    problem = Problem(message, remedy, Origin(table.label), column)
    return Question([problem], [_which(table, (*table.likely, own), column)])


def _which(table: Extract, headings: tuple[str, ...], column: str) -> Ask:
    text = f"Which column of {table.label} says how long each case takes?"
    return Ask("columns", text, {heading: heading for heading in headings}, column)


def one_specialty(rows: dict[str, list[Row]], fit: Fit | None, findings: Findings) -> Fit | None:
    """Where no case has a specialty, all have the same. Returns the log's fit to suit."""
    if not rows["cases"] or any(cells.get("specialty") for _, cells in rows["cases"]):
        return fit
    rows["cases"] = [(at, {**cells, "specialty": ANY_SPECIALTY}) for at, cells in rows["cases"]]
    for table in ("rooms", "anesthesiologists"):
        rows[table] = [(at, {**cells, "specialties": ""}) for at, cells in rows[table]]
    rows["blocks"] = [(at, {**cells, "specialty": ""}) for at, cells in rows["blocks"]]
    findings.warnings.append(
        f"{rows['cases'][0][0].file} names no specialties, so any room and any anesthesiologist "
        "may take any case."
    )
    if fit is None:
        return None
    return Fit(replace(fit.history, cases=fit.history.cases.assign(specialty=ANY_SPECIALTY)))
