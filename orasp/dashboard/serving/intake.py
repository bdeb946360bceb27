"""What is known of the latest upload, from its first question to the day that it became."""

from dataclasses import dataclass, field
from datetime import date

from orasp.durations.fitting import Fit
from orasp.durations.history import History
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.remarks import Ask, LeftOut
from orasp.files.meaning.tables import DayTables
from orasp.files.reading import Upload
from orasp.model.errors import InputError, Origin


@dataclass
class Intake:
    """Holds no raw file. While there is an `error`, the upload waits and nothing is planned."""

    digests: dict[str, bytes] = field(default_factory=dict)  # by file name
    upload: Upload | None = None  # its needed columns only
    error: InputError | None = None
    dates: dict[date, int] | None = None  # set if a date has to be picked
    answered: dict[str, Ask] = field(default_factory=dict)  # by the question's text
    kept: dict[Origin, LeftOut] = field(default_factory=dict)  # rows that the user put back
    as_read: DayTables | None = None  # before any edit
    earlier: History | None = None  # the upload's own past days
    fit: Fit | None = None  # what they taught, once the user has taken them as the log
    is_continued: bool = False  # taken for a new version of the planned day
    needs_files: bool = False  # the last answer takes effect once the files are uploaded again

    def is_of_roster(self, origin: Origin) -> bool:
        return any(table.label == origin.file for table in self._tables("anesthesiologists"))

    def details(self, origin: Origin) -> list[str]:
        """The procedure and the surgeon in a row of the case list, as far as they are known."""
        return [
            table.cells[column][table.rows.index(origin.row)]
            for table in self._tables("cases")
            if table.label == origin.file and origin.row in table.rows
            for column in ("procedure", "surgeon")
            if column in table.cells
        ]

    def _tables(self, kind: str) -> list[Extract]:
        return self.upload.of_kind(kind) if self.upload else []
