"""What a solving process is asked to do, and what it knows so far."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from orasp.model.arrays import Floats
from orasp.model.arrays.instance import Instance, Layout


@dataclass(frozen=True, kw_only=True)
class Switches:
    """The optional parts of the method. Each changes the running time, and not the optimum."""

    # Valid inequalities
    idle_time: bool = True  # work beyond a room's or a person's hours is overtime
    mean_scenario: bool = True  # the DRO master starts with the mean durations
    rho_bounds: bool = True  # constant ones
    rho_bounds_by_plan: bool = False
    # Symmetry breaking
    room_order: bool = True  # alike rooms open in order
    room_load: bool = True  # and the fullest first
    case_rooms: bool = True  # alike cases take rooms in order
    case_rooms_adjacent: bool = True  # and skip none, where they have alike rooms to themselves
    case_order: bool = True  # and go in order within a room
    call_order: bool = True  # alike people are called in order
    # Variable fixing
    fix_case_rooms: bool = True  # what `case_rooms_adjacent` rules out
    fix_first_room: bool = True  # where a case has only alike rooms, the first opens
    fix_first_person: bool = True  # the first case open to alike people takes the first of them
    # The algorithm
    split: bool = True  # independent groups are solved apart
    inexact_master: bool = True  # the DRO master has a time limit
    comonotone_start: bool = False  # start with cases long together, which the paper does not


# Each algorithm is named, not imported, so that only the child process loads Pyomo.
SAMPLED = "orasp.solving.milp.sampled:solve_sampled"
ROBUST = "orasp.solving.milp.robust:solve_robust"
BUDGETED = "orasp.solving.milp.budgeted:solve_budgeted"


class Formulation(NamedTuple):
    """A model as a MILP. `scenarios` (one row a case) is None where the algorithm finds its own.

    Symmetry breaking takes them to treat alike cases alike, at least in distribution.
    `gamma` is 0 for an expectation. `adds_up` says that the day's objective is its groups' sum.
    """

    algorithm: str
    scenarios: Floats | None = None
    gamma: float = 0.0
    statistical: bool = False
    may_split: bool = True
    adds_up: bool = True


class Job(NamedTuple):
    """One model to solve.

    `seconds` is the time it may expect. The limit itself is kept by ending the process.
    """

    instance: Instance
    switches: Switches
    formulation: Formulation
    start: Layout | None = None
    seconds: float = math.inf


class Incumbent(NamedTuple):
    """The best plan so far with its value, and the best lower bound. No cost is negative."""

    layout: Layout | None = None
    value: float = math.inf
    bound: float = 0.0

    def joined(self, other: "Incumbent") -> "Incumbent":
        best = other if other.value < self.value else self
        return Incumbent(best.layout, best.value, max(self.bound, other.bound))

    def within(self, gap: float) -> bool:
        return self.bound >= self.value * (1 - max(gap, 1e-6)) - 1e-3


class Ledger:
    """Keeps the incumbent, and tells a listener of each improvement."""

    def __init__(self, listener: Callable[[Incumbent], None] = lambda _: None) -> None:
        self.incumbent = Incumbent()
        self._listener = listener

    def offer_plan(self, layout: Layout, value: float) -> None:
        if value < self.incumbent.value:
            self._take(Incumbent(layout, value))

    def offer_bound(self, bound: float) -> None:
        if self.incumbent.bound + 1e-6 < bound < math.inf:
            self._take(Incumbent(bound=bound))

    def _take(self, update: Incumbent) -> None:
        self.incumbent = self.incumbent.joined(update)
        self._listener(self.incumbent)
