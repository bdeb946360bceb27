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
