"""Tables of rooms and staff for a case list that came without them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from orasp.files.days.nights import with_nights
from orasp.files.days.records import cases_of, record_fields
from orasp.files.days.spelling import unified
from orasp.files.days.tabulating import record_rows
from orasp.files.meaning.findings import Findings
from orasp.files.meaning.tables import MAIN_TABLES, DayTables
from orasp.model.checks.validation import Record
from orasp.model.limits import MAX_CASES
from orasp.model.plan import Booking
from orasp.model.proposals import describe_rooms, describe_staff, propose_rooms, propose_staff
from orasp.model.records import Anesthesiologist, Room


def with_proposals(
    tables: DayTables, roles: Mapping[str, str] | None = None, planned: Sequence[Booking] = ()
) -> DayTables:
    """The tables with rooms and a roster proposed anew, where they are missing or assumed.

    People have the `roles` that the case list gave them, or else keep those assumed before.
    The rooms and people of what is `planned` stay.
    """
    wanted = {t for t in MAIN_TABLES[1:] if t in tables.assumed or getattr(tables, t).empty}
    if not wanted:
        return tables
    plain, ignored = with_nights(unified(tables)[0])[0], Findings()
    cases = [
        case for case in cases_of(plain, ignored) if case.specialty and 0 < case.mean_min < 1e5
    ]
    if not 0 < len(cases) <= MAX_CASES:
        return tables
    rooms = tuple(Room(**row) for row in record_fields(plain, "rooms", ignored))
    if "rooms" in wanted or not rooms:
        rooms = propose_rooms(cases, tables.fit.history.turnovers() if tables.fit else {}, planned)
    if roles is None:
        before = (cells for _, cells in plain.rows("anesthesiologists"))
        roles = {c["anesthesiologist_id"]: c["role"] or Anesthesiologist.role for c in before}
    staff = propose_staff(cases, rooms, planned, roles)
    records: dict[str, Iterable[Record]] = {"rooms": rooms, "anesthesiologists": staff}
    notes = {"rooms": describe_rooms(rooms), "anesthesiologists": describe_staff(staff)}
    proposed = DayTables.of({table: record_rows(table, records[table]) for table in wanted})
    for table in wanted:
        tables = tables.with_table(table, getattr(proposed, table))
    return replace(
        tables, assumed={table: note for table, note in notes.items() if table in wanted}
    )
