"""Lanes: whatever serves one case at a time, such as a room, a person or a surgeon."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from orasp.model.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class Lanes:
    """Hours, the pause after each case, and rates per minute, which all rules treat alike.

    Overtime and idle time are counted only for `timed` lanes. `gap_rate` is paid from a lane's
    first planned start to its last end, but for its cases. `move_cost` is paid each time its next
    case is in another room. A lane of several `units`, a *pool*, serves that many cases at once.
    A case in another room than the last may begin `overlap` before that one ends.
    """

    start: Floats
    end: Floats
    turnover: Floats
    overtime_rate: Floats
    idle_rate: Floats
    timed: Bools
    gap_rate: Floats
    move_cost: Floats
    units: Ints
    overlap: Floats

    def __len__(self) -> int:
        return len(self.start)

    @staticmethod
    def joined(parts: Sequence["Lanes"]) -> "Lanes":
        return Lanes(*(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(Lanes)))


@dataclass(frozen=True, eq=False)
class Resources(Lanes):
    """Lanes of which a plan chooses one for each case: rooms, or anesthesiologists.

    `optional` ones (rooms that need not open, people who need not be called) cost nothing
    without a case. `allowed[case, resource]` holds specialties and pins.
    """

    fixed_cost: Floats
    optional: Bools
    allowed: Bools

    @property
    def standing_cost(self) -> Floats:
        """The fixed cost, plus the cost of being idle throughout."""
        return self.fixed_cost + self.idle_rate * (self.end - self.start)

    def in_use(self, chosen: Ints) -> Bools:
        """Which resources are paid for when the cases take the chosen ones."""
        return ~self.optional | (np.bincount(chosen, minlength=len(self)) > 0)


@dataclass(frozen=True, eq=False)
class Needs(Lanes):
    """Lanes that cases hold in every plan, as `needed[case, lane]` says: surgeons, equipment."""

    needed: Bools
    num_surgeons: int


def columns_for(needed: Bools) -> Ints:
    """A column for each lane, such that no case needs two lanes of one column."""
    columns = np.zeros(needed.shape[1], int)
    for lane in range(len(columns)):
        taken = set(columns[:lane][needed[needed[:, lane], :lane].any(axis=0)].tolist())
        columns[lane] = min(set(range(len(taken) + 1)) - taken)
    return columns


@dataclass(frozen=True, eq=False)
class Teams:
    """Who directs whom. Entries are by staff up to `kept_for`, then by room, then by case.

    `may_direct[case, person]` holds specialties and pins. `kept_for` is the zone in which a
    physician is sure to be able to direct the cases that nobody can do alone, or -1.
    """

    is_physician: Bools
    is_directed: Bools
    is_resident: Bools
    limit: Ints
    kept_for: Ints
    zone: Ints
    may_direct: Bools
    has_begun: Bools
    binds_zone: Bools
    induction: float
    resident_limit: int
