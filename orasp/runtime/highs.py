"""Small helpers for models that are built on highspy directly."""

from collections.abc import Mapping
from typing import Any

import highspy
import numpy as np

INFINITY = highspy.kHighsInf


def new_model(**options: Any) -> Any:
    """A silent, single-threaded model: HiGHS's own threads do not mix with ours."""
    model = highspy.Highs()
    for name, value in {"output_flag": False, "threads": 1, **options}.items():
        model.setOptionValue(name, value)
    return model


def add_variable(model: Any, cost: float, low: float, high: float, whole: bool = False) -> int:
    """Add a variable and return its index."""
    model.addCol(cost, low, high, 0, [], [])
    index = int(model.getNumCol()) - 1
    if whole:
        model.changeColIntegrality(index, highspy.HighsVarType.kInteger)
    return index


def add_row(
    model: Any, terms: Mapping[int, float], low: float = -INFINITY, high: float = INFINITY
) -> None:
    indices, values = np.fromiter(terms, np.int32), np.fromiter(terms.values(), float)
    model.addRow(low, high, len(terms), indices, values)


def add_whole_columns(
    model: Any, costs: np.ndarray, high: float, rows: np.ndarray, values: np.ndarray
) -> None:
    """Add whole-number variables from 0 to `high`, with `values[variable]` in the given rows."""
    first, count = model.getNumCol(), len(costs)
    variables, places = np.nonzero(values)
    starts = np.searchsorted(variables, np.arange(count)).astype(np.int32)
    entries = len(places), starts, rows[places].astype(np.int32), values[variables, places]
    model.addCols(count, costs, np.zeros(count), np.full(count, float(high)), *entries)
    indices = np.arange(first, first + count, dtype=np.int32)
    model.changeColsIntegrality(count, indices, np.ones(count, np.uint8))
