"""Mark the rows that are for one patient. Nothing made from a number or a name is kept."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from orasp.files.cells.grids import Grid
from orasp.files.meaning.cell_words import is_placeholder, plain
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.headings.vocabulary import key
from orasp.files.meaning.layout.header_rows import header_of

SAME_PATIENT = "same_patient"  # the cells that give the file and row of a patient's first case
_MOST_CASES = 4  # of one patient on one day; a name or number on more rows is a placeholder
_PATIENT = r"(pa[tczs][ij]ent(e|en|in|s)?|pacjent|pat|pt)"
_NO = r"(id|identifier|number|num|no|nr|nummer|numero|n|code|codigo|ref)"
_OF = r"(de|du|del)?"
PATIENT_NUMBER = re.compile(
    rf"{_PATIENT}{_NO}+|{_NO}(dossier)?{_OF}{_PATIENT}"
    rf"|(hospital|hosp|unit|chart|record|account|acct|nhs|chi|ur){_NO}"
    rf"|{_PATIENT}?({_NO}{_OF})?(mrn|urn|pid|nhs|nhi|ipp|nip|nhc|bsn|cpr|pesel|personnummer|"
    rf"codicefiscale|med(ical)?rec(ord)?|historia(clinica)?|prontuario){_NO}?"
)
_NAME = re.compile(
    rf"{_PATIENT}|{_PATIENT}?(full|last|first|sur|fore|family|given|nach|vor)?(name|naam)"
    rf"|(nom|prenom|nombre|apellidos?|nome|cognome)({_OF}{_PATIENT})?"
)
_BIRTH = re.compile(rf"{_PATIENT}?dob|.*(birth|geburt|naissance|nacimiento|nascita).*")


def with_patients_marked(
    tables: Sequence[Extract], grids: Sequence[Grid], chosen: Mapping[str, str]
) -> list[Extract]:
    """The tables, with `SAME_PATIENT` cells in the case lists where a patient recurs."""
    by_label = {grid.label: grid for grid in grids}
    lists = [t for t in tables if t.table == "cases" and t.rows and t.label in by_label]
    patients = {table: list(_patients(table, by_label[table.label], chosen)) for table in lists}
    patients = {table: _without_placeholders(table, own) for table, own in patients.items()}
    counts = Counter(patient for own in patients.values() for patient in own if patient)
    firsts: dict[str, str] = {}
    marked = {}
    for table, own in patients.items():
        marks = [
            firsts.setdefault(patient, f"{table.label}:{row}") if counts[patient] > 1 else ""
            for patient, row in zip(own, table.rows, strict=True)
        ]
        if any(marks):
            marked[table] = table.with_cells(**{SAME_PATIENT: marks})
    return [marked.get(table, table) for table in tables]


def _without_placeholders(table: Extract, patients: list[str]) -> list[str]:
    dated = list(zip(patients, table.column("date"), strict=True))
    counts = Counter(dated)
    return [patient if counts[patient, day] <= _MOST_CASES else "" for patient, day in dated]


def _patients(table: Extract, grid: Grid, chosen: Mapping[str, str]) -> Iterator[str]:
    """Each row's number, or else its name with any date of birth."""
    header = header_of(grid, "cases", chosen)
    headings = (heading.replace("#", " no") for heading in grid.rows[header.index])
    keys = {k: key(heading) for k, heading in enumerate(headings) if not header.columns[k]}
    numbers, names, births = (
        [place for place, heading in keys.items() if pattern.fullmatch(heading)]
        for pattern in (PATIENT_NUMBER, _NAME, _BIRTH)
    )
    for row in table.rows:
        cells = grid.rows[row - 1] if row <= len(grid.rows) else []
        number = "".join(_words(cells, numbers[:1])).lstrip("0")
        if any(map(str.isdigit, number)):
            yield number
        else:
            name = sorted(_words(cells, names))
            yield " ".join(name + _words(cells, births)) if name else ""


def _words(cells: list[str], places: list[int]) -> list[str]:
    texts = (cells[k] for k in places if k < len(cells) and not is_placeholder(cells[k]))
    return [word for text in texts for word in plain(text).split()]
