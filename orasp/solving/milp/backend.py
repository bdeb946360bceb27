"""Run a Pyomo model on HiGHS, with a warm start and with news of each solution and bound.

Pyomo compiles the model to a matrix. Its own HiGHS interface is not used: it offers no
callbacks, and it translates row by row.
"""

import math
from collections.abc import Callable
from typing import Any

import highspy
import numpy as np
from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler

from orasp.runtime.highs import INFINITY, new_model


class Program:
    """A model with an objective to minimise. Solutions are loaded into its variables."""

    def __init__(self, model: Any) -> None:
        form = LinearStandardFormCompiler().write(model, mixed_form=True)
        self._variables = variables = form.columns
        self._low = np.array([-INFINITY if v.lb is None else v.lb for v in variables], float)
        self._high = np.array([INFINITY if v.ub is None else v.ub for v in variables], float)
        self._whole = np.flatnonzero([v.is_integer() for v in variables]).astype(np.int32)
        self._highs = highs = new_model()
        highs.addCols(len(variables), form.c.toarray()[0], self._low, self._high, 0, [], [], [])
        highs.changeObjectiveOffset(float(form.c_offset[0]))
        highs.changeColsIntegrality(
            len(self._whole), self._whole, np.ones(len(self._whole), np.uint8)
        )
        sense, matrix = np.array([row.bound_type for row in form.rows]), form.A.tocsr()
        sides = np.where(sense <= 0, form.rhs, -INFINITY), np.where(sense >= 0, form.rhs, INFINITY)
        highs.addRows(len(sense), *sides, matrix.nnz, matrix.indptr, matrix.indices, matrix.data)

    def warm_start(self) -> bool:
        """Complete the whole-number variables' values to a first solution, if they allow one."""
        highs, whole = self._highs, self._whole
        values = np.array([self._variables[k].value for k in whole], float)
        highs.changeColsBounds(len(whole), whole, values, values)
        highs.run()
        found, solution = self._has_solution(), highs.getSolution()
        highs.changeColsBounds(len(whole), whole, self._low[whole], self._high[whole])
        if found:
            self._load(solution.col_value)
            highs.setSolution(solution)
        return found

    def solve(
        self,
        gap: float,
        seconds: float = math.inf,
        on_solution: Callable[[], None] = lambda: None,
        on_bound: Callable[[float], None] = lambda _: None,
    ) -> float | None:
        """Return a lower bound with the best solution loaded, or None if time ran out first."""
        highs = self._highs

        def improved(event: Any) -> None:
            self._load(event.data_out.mip_solution)
            on_solution()

        highs.cbMipImprovingSolution.subscribe(improved)
        highs.cbMipInterrupt.subscribe(lambda event: on_bound(event.data_out.mip_dual_bound))
        highs.setOptionValue("mip_rel_gap", float(gap))
        highs.setOptionValue("time_limit", float(seconds))
        highs.run()
        status = highs.getModelStatus()
        if status not in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kTimeLimit):
            raise RuntimeError(f"HiGHS ended with '{highs.modelStatusToString(status)}'.")
        info = highs.getInfo()
        bound = float(info.mip_dual_bound if len(self._whole) else info.objective_function_value)
        on_bound(bound)
        if not self._has_solution():
            return None
        self._load(highs.getSolution().col_value)
        on_solution()
        return bound

    def _has_solution(self) -> bool:
        return bool(self._highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible)

    def _load(self, values: Any) -> None:
        for variable, value in zip(self._variables, values, strict=True):
            variable.set_value(float(value), skip_validation=True)
