"""What only a list of leave has: a reason or a decision on every row."""

import re
from collections.abc import Mapping
from dataclasses import replace

from orasp.files.cells.grids import Grid
from orasp.files.meaning.cell_words import is_placeholder, plain
from orasp.files.meaning.extract import Extract, unused_columns
from orasp.files.meaning.remarks import LeftOut
from orasp.files.meaning.rosters import NAME
from orasp.files.meaning.values import means_no
from orasp.model.words import quoted

_REASON = re.compile(
    r"\b(reason|why|\w*grund|motif|motivo|causa|(leave|absence|off|pto) (type|code|category)"
    r"|(type|tipo) \w+ (leave|absence|conge|ausencia|permiso)|abwesenheitsart|urlaubsart)\b"
)
_DECISION = re.compile(r"\b(approv|grant|decision|outcome|genehm|bewill|accord|aproba|autoriz)")
_STATUS = re.compile(r"\b(status|state|statut|etat|estado)\b")
_REFUSED = re.compile(
    r"(denied|rejected|declined|refus(ed|ee?)|cancell?ed|withdrawn|not (approved|granted)|abgelehnt"
    r"|storniert|nicht genehmigt|annulee?|(denega|rechaza|cancela|anula)d[ao])\b"
)


def request_heading(table: Extract, grid: Grid, chosen: Mapping[str, str]) -> str | None:
    """The heading under which each row has a reason or an approval, as no shift has."""
    for heading, texts in _columns(table, grid, chosen).items():
        is_filled = bool(texts) and not any(not text or is_placeholder(text) for text in texts)
        if is_filled and (_REASON.search(plain(heading)) or _DECISION.search(plain(heading))):
            return heading
    return None


def without_refused(table: Extract, grid: Grid, chosen: Mapping[str, str]) -> Extract:
    """Leave that was refused is none. Where the other rows' decisions differ, a warning says so."""
    for heading, texts in _columns(table, grid, chosen).items():
        is_decision = _DECISION.search(plain(heading))
        if not (is_decision or _STATUS.search(plain(heading))):
            continue
        refused = {
            k: text
            for k, text in enumerate(texts)
            if _REFUSED.match(plain(text)) or (is_decision and text and means_no(text))
            if table.rows[k] not in grid.kept
        }
        others = [k for k in range(len(texts)) if k not in refused]
        if len(said := list(dict.fromkeys(texts[k] for k in others))) > 1 and not is_decision:
            table = table.noting(f"under '{heading}', {quoted(said)} all count as leave.")
        if refused:
            names = {k: table.column(NAME)[k] for k in refused}
            rows = [
                LeftOut(table.origin(k), f"Leave of {names[k]}, marked '{t[:40]}'", is_layout=True)
                for k, t in refused.items()
            ]
            people = quoted(list(dict.fromkeys(names.values())))
            table = table.noting(f"refused leave is not counted: {people}.")
            return replace(table.keeping(others), left_out=(*table.left_out, *rows))
    return table


def _columns(table: Extract, grid: Grid, chosen: Mapping[str, str]) -> dict[str, list[str]]:
    status = {table.heading("status"): table.cells["status"]} if "status" in table.cells else {}
    return status | unused_columns(table, grid, chosen)
