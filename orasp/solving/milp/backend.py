"""Run a Pyomo model on HiGHS, with a warm start and with news of each solution and bound.

Pyomo compiles the model to a matrix. Its own HiGHS interface is not used: it offers no
callbacks, and it translates row by row.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler

from orasp.runtime.highs import INFINITY, Program


class Compiled:
    """A model with an objective to minimise. Solutions are loaded into its variables."""

    def __init__(self, model: Any) -> None:
        form = LinearStandardFormCompiler().write(model, mixed_form=True)
        self._variables = variables = form.columns
        self._low = np.array([-INFINITY if v.lb is None else v.lb for v in variables], float)
        self._high = np.array([INFINITY if v.ub is None else v.ub for v in variables], float)
        self._whole = np.flatnonzero([v.is_integer() for v in variables]).astype(np.int32)
        self._program = program = Program(mip_heuristic_run_feasibility_jump=True)
        program.variables(form.c.toarray()[0], self._low, self._high)
        program.set_offset(form.c_offset[0])
        program.make_whole(self._whole)
        sense, matrix = np.array([row.bound_type for row in form.rows]), form.A.tocsr()
        sides = np.where(sense <= 0, form.rhs, -INFINITY), np.where(sense >= 0, form.rhs, INFINITY)
        program.rows(matrix, *sides)

    def warm_start(self) -> bool:
        """Complete the whole-number variables' values to a first solution, if they allow one."""
        program, whole = self._program, self._whole
        values = np.array([self._variables[k].value for k in whole], float)
        program.limit(whole, values, values)
        found = program.solve(may_be_infeasible=True).found
        program.limit(whole, self._low[whole], self._high[whole])
        if found is not None:
            self._load(found)
            program.start_from(found)
        return found is not None

    def solve(
        self,
        gap: float,
        seconds: float = math.inf,
        on_solution: Callable[[], None] = lambda: None,
        on_bound: Callable[[float], None] = lambda _: None,
    ) -> float | None:
        """Return a lower bound with the best solution loaded, or None if time ran out first."""

        def improved(values: np.ndarray) -> None:
            self._load(values)
            on_solution()

        self._program.follow(improved, on_bound)
        self._program.set(mip_rel_gap=float(gap), time_limit=float(seconds))
        answer = self._program.solve()
        on_bound(answer.bound)
        if answer.found is None:
            return None
        improved(answer.found)
        return answer.bound

    def _load(self, values: Any) -> None:
        for variable, value in zip(self._variables, values, strict=True):
            variable.set_value(float(value), skip_validation=True)
