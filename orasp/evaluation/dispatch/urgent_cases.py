"""The urgent cases of simulated days, as they went."""

from typing import NamedTuple

import numpy as np

from orasp.model.arrays import Floats, Ints


class UrgentCases(NamedTuple):
    """One entry for each urgent case of any day. `person` and `supervisor` are among the staff."""

    day: Ints
    called: Floats
    due: Floats
    start: Floats
    end: Floats
    room: Ints
    person: Ints
    supervisor: Ints  # or -1

    @property
    def late(self) -> Floats:
        return np.maximum(self.start - self.due, 0)

    def by_day(self, values: Floats | None, days: int) -> Floats:
        """Each day's sum of the values, or its number of cases."""
        return np.bincount(self.day, values, days).astype(float)
