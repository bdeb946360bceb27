"""The first stage with any number of scenarios. Each model adds its own objective to it."""

import math
from collections.abc import Callable
from typing import Any

import pyomo.environ as pyo

from orasp.model.arrays import Floats
from orasp.model.arrays.instance import Instance, Layout
from orasp.solving.milp.backend import Compiled
from orasp.solving.milp.first_stage import first_stage, read_layout, write_layout
from orasp.solving.milp.job import Ledger, Switches
from orasp.solving.milp.second_stage import second_stage
from orasp.solving.milp.symmetry import break_symmetry, relabel


class Master:
    """`value_of` gives a plan's true objective, of which the master may be only a relaxation."""

    def __init__(
        self, instance: Instance, switches: Switches, value_of: Callable[[Layout], float]
    ) -> None:
        self.instance, self.switches, self._value_of = instance, switches, value_of
        self.model = first_stage(instance)
        self.scenarios: list[list[float]] = []
        break_symmetry(self.model, instance, switches)

    def add_scenario(self, durations: Floats) -> Any:
        """Add a second stage, and return its operating cost."""
        block = pyo.Block()
        self.model.add_component(f"scenario_{len(self.scenarios)}", block)
        self.scenarios.append(durations.tolist())
        return second_stage(block, self.model, self.instance, durations, self.switches.idle_time)

    def minimise(self, risk: Any) -> None:
        """Set the objective: the fixed cost plus this measure of the operating cost."""
        self.model.objective = pyo.Objective(expr=self.model.fixed_cost + risk)

    def layout(self) -> Layout:
        return read_layout(self.model, self.instance)

    def solve(self, ledger: Ledger, gap: float, seconds: float = math.inf) -> bool:
        """Start from the ledger's plan, offer it all news, and say whether there is a solution."""

        def offer() -> None:
            layout = self.layout()
            ledger.offer_plan(layout, self._value_of(layout))

        program = Compiled(self.model)
        if ledger.incumbent.layout is not None:
            write_layout(self.model, self.instance, relabel(self.instance, ledger.incumbent.layout))
            if program.warm_start():
                offer()
        return program.solve(gap, seconds, offer, ledger.offer_bound) is not None
