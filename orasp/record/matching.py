"""Which of a day's cases each row of a newer list is."""

from collections.abc import Mapping

from orasp.files.meaning.findings import Findings
from orasp.model.plan import Traits
from orasp.model.replanning.identity import closest_pairs, distance
from orasp.record.day_record import DayRecord
from orasp.record.rows import SourceRow

_DETAILS = ("specialty", "surgeon", "procedure", "mean_min", "room", "start", "actual_start")


def matched(record: DayRecord, rows: Mapping[str, SourceRow]) -> dict[str, str]:
    """For each row that is a known case, that case's key: by its id, or else by its details.

    Two rows with ids of their own, and different ones, are never the same case.
    """
    known, sources = record.rows["cases"], record.sources.get("cases", {})
    by_id = {key: key for key in known} | {r.file_id: k for k, r in known.items() if r.file_id}
    pairs = {key: by_id[key] for key, row in rows.items() if row.file_id is None and key in by_id}
    new = [key for key in rows if key not in pairs]
    paired = set(pairs.values())
    old = [key for key in known if key not in paired]
    if not (new and old):
        return pairs
    planned = {b.case_id: b for b in record.draft.bookings} if record.draft else {}
    theirs = {key: _details(rows[key]) for key in new}
    ours = {key: _details(sources.get(key, known[key])) for key in old}

    def apart(key: str, other: str) -> float:
        is_nameless = rows[key].file_id == "" or other not in sources or known[other].file_id == ""
        if not is_nameless:
            return float("inf")
        own, was = dict(theirs[key]), dict(ours[other])
        if "actual_start" in own:  # its length and start may be the real ones
            own |= {"start": own["actual_start"], "mean_min": None}
            if place := record.actuals.get(other) or planned.get(other):
                was |= {"room": place.room.casefold(), "start": place.start}
        shared = own.keys() & was.keys()
        is_revived = bool(known[other].left_out) != bool(rows[key].left_out)
        return distance(_traits(own, shared), _traits(was, shared)) + 0.01 * is_revived

    found = closest_pairs([[apart(key, other) for other in old] for key in new])
    return pairs | {new[k]: old[j] for k, j in found}


def _details(row: SourceRow) -> dict:
    cells = {name: row.cells.get(name, "").casefold() for name in _DETAILS}
    return Findings().values((row.origin, cells))


def _traits(details: dict, shared: set[str]) -> Traits:
    """Only what both rows state can tell them apart."""
    own = {name: details[name] for name in shared}
    names = (own.get(name, "") for name in ("specialty", "surgeon", "procedure"))
    return Traits(*names, own.get("mean_min"), own.get("room", ""), own.get("start"))  # type: ignore[call-arg]
