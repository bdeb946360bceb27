"""What is known of the files that were uploaded for the open day."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date

from orasp.durations.fitting import Fit
from orasp.durations.history import History
from orasp.files.meaning.remarks import Ask, Question
from orasp.files.meaning.rosters.amendments import is_amendment
from orasp.files.meaning.rows.columns import DateOrderUnknown
from orasp.files.meaning.rows.one_day import DateNeeded
from orasp.files.reading import Upload
from orasp.model.errors import InputError
from orasp.record.readings import Reading
from orasp.record.updating import Update


@dataclass(eq=False)
class Batch:
    """Files that came together, and are read together. `is_taken` once they are in the day."""

    files: dict[bytes, str]  # each name, by the digest of its content
    upload: Upload | None = None  # their needed columns only
    is_taken: bool = False

    @property
    def kinds(self) -> set[str]:
        """A list of leave goes with a roster, and so replaces none."""
        return (
            {t.table for t in self.upload.tables if not is_amendment(t)} if self.upload else set()
        )

    def is_among(self, digests: Collection[bytes]) -> bool:
        return all(digest in digests for digest in self.files)


@dataclass
class Intake:
    """Holds no raw file. While there is an `error`, the upload waits and nothing is planned."""

    batches: list[Batch] = field(default_factory=list)
    list_files: set[bytes] = field(default_factory=set)  # the digests that came with the list
    error: InputError | None = None
    dates: dict[date, int] | None = None  # set if a date has to be picked
    answered: dict[str, Ask] = field(default_factory=dict)  # by the question's text
    as_read: Reading | None = None  # what the day last took from these files
    update: Update | None = None  # what that changed, if the day was there before
    label: str = ""  # of that change, among the steps to undo
    earlier: History | None = None  # the upload's own past days
    fit: Fit | None = None  # what they taught, once the user has taken them as the log
    needs_files: bool = False  # the last answer takes effect once the files are uploaded again

    @property
    def names(self) -> list[str]:
        """The files that wait, or else all."""
        batches = [batch for batch in self.batches if not batch.is_taken] or self.batches
        return [name for batch in batches for name in batch.files.values()]

    @property
    def is_asking(self) -> bool:
        """Whether the upload waits for an answer, and not for a mended file."""
        has_asks = isinstance(self.error, Question) and bool(self.error.asks)
        return has_asks or isinstance(self.error, DateNeeded | DateOrderUnknown)

    @property
    def upload(self) -> Upload | None:
        """All that was read, with each kind of table from the latest files that have it."""
        whole = None
        for batch in self.batches:
            if (new := batch.upload) and whole:
                names = {table.label for table in new.tables}
                kept = [t for t in whole.tables if t.table not in batch.kinds or t.amends]
                tables = (*(t for t in kept if not (t.amends and t.label in names)), *new.tables)
                codes, columns = {**whole.codes, **new.codes}, {**whole.columns, **new.columns}
                kinds, unused = {**whole.kinds, **new.kinds}, whole.unused + new.unused
                warnings, doubts = whole.warnings + new.warnings, whole.doubts + new.doubts
                whole = Upload(tables, warnings, codes, columns, kinds, unused, doubts)
            else:
                whole = new or whole
        return whole

    def discard_waiting(self) -> None:
        self.batches = [batch for batch in self.batches if batch.is_taken]
        if not any(self.list_files & batch.files.keys() for batch in self.batches):
            self.list_files, self.dates = set(), None
        self.error, self.needs_files = None, False
