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
    idle_time: bool = True
    mean_scenario: bool = True
    rho_bounds: bool = True
    rho_bounds_by_plan: bool = False
    # Symmetry breaking
    room_order: bool = True
    room_load: bool = True
    case_rooms: bool = True
    case_rooms_adjacent: bool = True
    case_order: bool = True
    call_order: bool = True
    # Variable fixing
    fix_case_rooms: bool = True
    fix_first_room: bool = True
    fix_first_person: bool = True
    # The algorithm
    split: bool = True
    inexact_master: bool = True
    comonotone_start: bool = False  # an addition to the paper's method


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
