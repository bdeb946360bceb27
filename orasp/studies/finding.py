"""What a study returns."""

from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True, eq=False)
class Finding:
    """A table, and the sentence that sums it up. It is not `complete` while runs are missing."""

    table: pd.DataFrame
    conclusion: str
    complete: bool = True
    details: pd.DataFrame | None = None
