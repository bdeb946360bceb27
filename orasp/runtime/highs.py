"""The one door to HiGHS. Every status is checked, so a failure is never read as a value."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike

INFINITY = highspy.kHighsInf
_STATUS = highspy.HighsModelStatus
_LIMITS = (_STATUS.kTimeLimit, _STATUS.kSolutionLimit, _STATUS.kInterrupt)
# The hunt for a first solution takes longer than all the rest of a small program.
_DEFAULTS = {"mip_heuristic_run_feasibility_jump": False}


class SolverFailure(RuntimeError):
    """HiGHS refused a call, or ended without an answer that can be trusted."""


@dataclass(frozen=True, eq=False)
class Answer:
    """`bound` is a proven floor on the objective: infinite if there is no solution at all.

    `found` is the best solution, if there is one. `prices` are a linear program's row duals.
    """

    bound: float
    found: np.ndarray | None = None
    prices: np.ndarray | None = None

    @property
    def values(self) -> np.ndarray:
        return _present(self.found)

    @property
    def duals(self) -> np.ndarray:
        return _present(self.prices)


class Program:
    """A linear or mixed-integer program to minimise, silently and on one thread."""

    def __init__(self, **options: Any) -> None:
        self._highs, self._has_whole = highspy.Highs(), False
        self.set(output_flag=False, threads=1, **(_DEFAULTS | options))

    @property
    def num_variables(self) -> int:
        return int(self._highs.getNumCol())

    @property
    def num_rows(self) -> int:
        return int(self._highs.getNumRow())

    def set(self, **options: Any) -> None:
        for name, value in options.items():
            _check(self._highs.setOptionValue(name, value), f"the option {name}")

    def variable(self, cost: float, low: float, high: float, whole: bool = False) -> int:
        """Add a variable and return its index."""
        _check(self._highs.addCol(cost, low, high, 0, [], []), "a variable")
        index = self.num_variables - 1
        if whole:
            self.make_whole([index])
        return index

    def variables(
        self,
        costs: np.ndarray,
        low: ArrayLike,
        high: ArrayLike,
        rows: np.ndarray | None = None,
        values: np.ndarray | None = None,
    ) -> range:
        """Add variables, with `values[variable]` in the given rows, and return their indices."""
        first, count = self.num_variables, len(costs)
        entries: tuple = 0, [], [], []
        if rows is not None and values is not None:
            owners, places = np.nonzero(values)
            starts = np.searchsorted(owners, np.arange(count)).astype(np.int32)
            entries = len(places), starts, rows[places].astype(np.int32), values[owners, places]
        limits = (np.full(count, limit, float) for limit in (low, high))
        _check(self._highs.addCols(count, costs, *limits, *entries), "variables")
        return range(first, first + count)

    def make_whole(self, variables: ArrayLike) -> None:
        indices = np.asarray(variables, np.int32)
        kinds = np.ones(len(indices), np.uint8)
        _check(self._highs.changeColsIntegrality(len(indices), indices, kinds), "whole numbers")
        self._has_whole |= len(indices) > 0

    def limit(self, variables: np.ndarray, low: np.ndarray, high: np.ndarray) -> None:
        _check(self._highs.changeColsBounds(len(variables), variables, low, high), "limits")

    def row(
        self, terms: Mapping[int, float], low: float = -INFINITY, high: float = INFINITY
    ) -> int:
        """Add a constraint and return its index."""
        indices, values = np.fromiter(terms, np.int32), np.fromiter(terms.values(), float)
        _check(self._highs.addRow(low, high, len(terms), indices, values), "a constraint")
        return self.num_rows - 1

    def rows(self, matrix: Any, low: np.ndarray, high: np.ndarray) -> None:
        """Add the rows of a matrix in scipy's CSR form."""
        entries = matrix.nnz, matrix.indptr, matrix.indices, matrix.data
        _check(self._highs.addRows(len(low), low, high, *entries), "constraints")

    def set_offset(self, constant: float) -> None:
        _check(self._highs.changeObjectiveOffset(float(constant)), "a constant")

    def start_from(self, values: np.ndarray) -> None:
        solution = highspy.HighsSolution()
        solution.col_value = values
        _check(self._highs.setSolution(solution), "a first solution")

    def follow(
        self, on_solution: Callable[[np.ndarray], None], on_bound: Callable[[float], None]
    ) -> None:
        """Hear of each better solution and bound while a mixed-integer program is solved."""
        highs = self._highs
        highs.cbMipImprovingSolution.subscribe(lambda e: on_solution(e.data_out.mip_solution))
        highs.cbMipInterrupt.subscribe(lambda event: on_bound(event.data_out.mip_dual_bound))

    def stop_when(self, over: Callable[[], bool]) -> None:
        self._highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(over()))

    def solve(self, may_be_infeasible: bool = False) -> Answer:
        """The optimum, or what is known when a limit is reached. Raises `SolverFailure`."""
        status = self._run()
        if status == _STATUS.kInfeasible and may_be_infeasible:
            return Answer(INFINITY)
        if status != _STATUS.kOptimal and status not in _LIMITS:
            raise SolverFailure(f"HiGHS ended with '{self._highs.modelStatusToString(status)}'.")
        info, solution = self._highs.getInfo(), self._highs.getSolution()
        if self._has_whole:
            feasible = info.primal_solution_status == highspy.kSolutionStatusFeasible
            return Answer(info.mip_dual_bound, np.array(solution.col_value) if feasible else None)
        if status != _STATUS.kOptimal:
            return Answer(-INFINITY)
        values, duals = np.array(solution.col_value), np.array(solution.row_dual)
        return Answer(info.objective_function_value, values, duals)

    def _run(self) -> Any:
        highs = self._highs
        if highs.run() == highspy.HighsStatus.kError or highs.getModelStatus() == _STATUS.kUnknown:
            # A caller's own models may have fixed this thread's number of workers, which 0
            # accepts. Starting afresh also leaves behind a basis that has gone bad.
            self.set(threads=0)
            _check(highs.clearSolver(), "a fresh start")
            _check(highs.run(), "the model")
        return highs.getModelStatus()


def _check(status: Any, what: str) -> None:
    if status == highspy.HighsStatus.kError:
        raise SolverFailure(f"HiGHS refused {what}.")


def _present(values: np.ndarray | None) -> np.ndarray:
    if values is None:
        raise SolverFailure("HiGHS has no solution to give.")
    return values
