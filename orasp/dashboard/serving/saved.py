"""How the day on hand stands to the stored one."""

import datetime
from dataclasses import dataclass, field

from orasp.department.outcomes import RealTime
from orasp.department.versions import Published, Version
from orasp.model.errors import InputError


@dataclass
class Saved:
    """`work` is what was last saved or opened, as `revision` of `date`.

    `error` says why later work is not saved. `is_behind` means that someone else has saved since.
    """

    date: datetime.date | None = None
    revision: int = 0
    work: tuple = ()
    error: InputError | None = None
    is_behind: bool = False
    times: dict[str, RealTime] = field(default_factory=dict)  # the day's own, already logged
    published: dict[Version, Published] = field(default_factory=dict)
