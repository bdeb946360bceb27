"""A day given that some of its cases run long."""

from dataclasses import replace

import numpy as np

from orasp.durations.scenarios import Scenarios
from orasp.model.day import Day

STRATA, POINTS = 4096, 256


def long_days(parts: list[Day], chance: float) -> list[Day]:
    """The parts of a day, given an event of this chance: each case is among its longest.

    Cases stay independent. Those that vary most take the largest share of the event.
    """
    strata = [Scenarios(part).strata(STRATA) for part in parts]
    weights = [own.var(axis=1) ** 2 for own in strata]
    total = sum(own.sum() for own in weights) or 1
    days = []
    for part, rows, shares in zip(parts, strata, weights, strict=True):
        cases = []
        for case, row, share in zip(part.cases, rows, shares / total, strict=True):
            edges = np.linspace(1 - chance**share, 1, POINTS + 1) * STRATA
            sums = np.interp(edges, np.arange(STRATA + 1), np.append(0, row.cumsum()))
            samples = np.diff(sums) / np.diff(edges)
            cases.append(replace(case, samples=tuple(samples.tolist())))
        days.append(replace(part.with_options(durations="history"), cases=tuple(cases)))
    return days
