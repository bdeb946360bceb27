"""Find the column that says on which site a room is."""

import re
from collections.abc import Mapping, Sequence

from orasp.files.cells.grids import Grid
from orasp.files.meaning.cell_words import plain
from orasp.files.meaning.headings.headers import Header, sample
from orasp.files.meaning.headings.vocabulary import key
from orasp.files.meaning.layout.repeats import DITTO

SITE, LOCATION = "site", "location"  # names of cells. A location may also be a patient's ward
_SITE = re.compile(
    r"(hospital|theat(re|er)|or|op)?(site|hospital|campus|building|facility|cent(er|re)|standort|"
    r"haus|krankenhaus|klinikum|spital|gebaude|hopital|etablissement|batiment|centro|sede|edificio|"
    r"ospedale|presidio|ziekenhuis|vestiging|locatie|sjukhus|sykehus|szpital)(name|code|id)?"
)
_LOCATION = re.compile(
    r"(or|op|theat(re|er))?(location|loc|unit|suite|area|clinic|block|ort|lieu|unite|unidad|"
    r"ubicacion|lugar)(name|code|id)?"
)
_OF_THE_BODY = re.compile(
    r"\b(left|right|bilat\w*|lt|rt|links|rechts|gauche|droite?|knee|hip|shoulder|hand|wrist|foot|"
    r"ankle|arm|leg|spine|neck|head|chest|breast|abdom\w+|pelvis|groin|skin|genou|hanche|epaule)\b"
    r"|\b(izquierd|derech|sinistr|destr)[ao]\b|^(l|r|eye|ear)$"
)


def site_column(grid: Grid, header: Header, chosen: Mapping[str, str]) -> tuple[int, str] | None:
    """Its place, and `SITE` or `LOCATION`. A surgical site, such as Left knee, is neither."""
    if not header.found & {"room", "room_id"}:
        return None
    keys = list(map(key, grid.rows[header.index]))
    for name, pattern in ((SITE, _SITE), (LOCATION, _LOCATION)):
        for place, (heading, column) in enumerate(zip(keys, header.columns, strict=True)):
            if not column and heading not in chosen and pattern.fullmatch(heading):
                cells = sample(grid, header.index, place)
                if cells and not any(_OF_THE_BODY.search(plain(text)) for text in set(cells)):
                    is_varied = len(set(cells)) > max(2, len(cells) / 2)  # as organs are
                    return place, LOCATION if is_varied else name
    return None


def filled_down(texts: Sequence[str]) -> list[str]:
    """A site is often written once, for all the rows below."""
    sites = [""]
    for text in texts:
        sites.append(text if text and not DITTO.fullmatch(text) else sites[-1])
    return sites[1:]
