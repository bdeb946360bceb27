"""Tell a row of totals from a record whose name begins alike, such as 'Total hip'."""

import re
from collections.abc import Sequence
from functools import cached_property

from orasp.files.meaning.cell_words import plain
from orasp.files.meaning.layout.captions import GROUP_COLUMNS, PATIENT, said_by
from orasp.files.meaning.tables import tidy

_LABEL = re.compile(
    r"(?i)(grand |sub[ -]?|daily |sous[ -]|zwischen|gesamt|tages)?"
    r"(total[est]?|totaux|totales|totaal|sum|summe|summa|suma|somme|gesamt|insgesamt|razem)"
    r"(?P<rest>([ :(=]|\W+$).*)?"
)
_OF_A_SUM = re.compile(
    r"for|of|the|all|per|general|grand|overall|day|daily|today|week|month|list|session|cases?|"
    r"procedures|operations|patients|min(ute[ns]?|utos|uti|s)?|h|h(ou)?rs|time|duration|booked|"
    r"planned|scheduled|used|or|rooms?|theat(re|er)s?|am|pm|morning|afternoon|"
    r"fur|tag|falle|stunden|zeit|dauer|op|saal|de|du|des|del|la|jour|journee|heures|duree|temps|"
    r"salle|dia|casos|horas|tiempo|sala|quirofano|generale|geral|\d+"
)
_COUNT = re.compile(r"(?i)\W*(n ?= ?)?\d[\d.,: ]*([^\W\d]+\.?)?\W*")  # such as 5, or 5 cases
_CLOCK = re.compile(r"\d[:.h]\d\d|^\d{4}$|\d ?[aApP]")
_STARTS = ("start", "actual_start", "booked_start", "shift_start", "opens")
_LABELLED = ("case_id", "procedure", "surgeon", "start")  # where a label may follow its group
_SAMPLE = 2_000


class Totals:
    """Judges the `rows` below these `headings`, whose places hold these `columns`."""

    def __init__(
        self, headings: Sequence[str], columns: Sequence[str], rows: Sequence[list[str]]
    ) -> None:
        self._headings, self._columns, self._rows = headings, columns, rows[:_SAMPLE]
        self._places = [k for k, column in enumerate(columns) if column in _LABELLED]

    def is_total(self, row: list[str], first: str) -> bool:
        """`first` is the row's first text."""
        labels = (row[k] for k in self._places if k < len(row))
        if not (_LABEL.fullmatch(first) or any(map(_LABEL.fullmatch, labels))):
            return False
        cells = {k: text for k, cell in enumerate(row) if (text := tidy(cell))}
        for place, text in cells.items():
            if (text == first or place in self._places) and (label := _LABEL.fullmatch(text)):
                return self._is_label(place, label["rest"] or "", cells)
        return False

    def has_details(self, cells: dict[int, str], label: int) -> bool:
        """Whether a row has a start, an id, a procedure or a patient beside the `label`."""
        return any(self._is_detail(place, cells, label) for place in cells if place != label)

    def _is_detail(self, place: int, cells: dict[int, str], label: int) -> bool:
        column, text = self._column(place), cells[place]
        if column in _STARTS:
            return len(cells) > 2 and bool(_CLOCK.search(text))
        if column == "procedure":
            return _is_name(text) and self._column(label) != "case_id"
        heading = self._headings[place] if place < len(self._headings) else ""
        if column == "case_id" or (not column and PATIENT.search(heading)):
            return place < label or _is_name(text) or (text.isdecimal() and len(text) > 4)
        return False

    def _is_label(self, place: int, rest: str, cells: dict[int, str]) -> bool:
        if self.has_details(cells, place):
            return False
        if self._says_what_is_summed(rest):
            return True
        others = (text for k, text in cells.items() if k != place)
        return place == min(cells) and not (self._describes(place) or any(map(_is_name, others)))

    def _says_what_is_summed(self, rest: str) -> bool:
        """Such as 'minutes', 'for Dr Ash', or a room or specialty of other rows."""
        words = plain(rest).split()
        own = " ".join(word for word in words if not _OF_A_SUM.fullmatch(word))
        named = not own or words[0] == "for" or {own, " ".join(words)} & self._groups
        return bool(named) or bool(said_by(rest).keys() & {"room", "date", "surgeon"})

    def _describes(self, place: int) -> bool:
        """Whether the column says what is done, under whatever heading."""
        if "procedure" in self._columns:
            return self._column(place) == "procedure"
        texts = [row[place] for row in self._rows if place < len(row) and row[place]]
        numbered = sum(bool(re.search(r"\d", text)) for text in texts)
        return self._column(place) in ("", "case_id", "specialty") and 2 * numbered < len(texts)

    def _column(self, place: int) -> str:
        return self._columns[place] if place < len(self._columns) else ""

    @cached_property
    def _groups(self) -> set[str]:
        places = [k for k, column in enumerate(self._columns) if column in GROUP_COLUMNS]
        return set(map(plain, {row[k] for row in self._rows for k in places if k < len(row)}))


def _is_name(text: str) -> bool:
    return any(map(str.isalpha, text)) and not _COUNT.fullmatch(text)
