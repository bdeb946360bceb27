"""Estimates against real durations, by how often the procedure had been seen.

`python -m tests.durations.group_sizes LOG DATE` fits on the cases before the date, whole and
thinned, and checks on the rest. In a log without procedures, the specialties play their part.
"""

import sys
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

import orasp
from orasp.durations.fitting import Fit

THINNINGS = 100
MOST_KEPT = 100


def split(history, day):
    return history.before(day), history.cases[history.cases["date"] >= pd.Timestamp(day)]


def by_group_size(splits):
    """Root mean squares of the stated spread and the real error, and the bias of the mean."""
    cases = pd.concat([_errors(Fit(past), later) for past, later in splits])
    sizes = pd.cut(cases["seen"], [-1, 0, 2, 5, 10, 30, np.inf])
    means = cases.groupby(sizes, observed=True).mean()
    return np.sqrt(means[["stated", "real"]]).assign(bias=means["mean"] / means["actual"] - 1)


def _errors(fit, cases):
    rows = []
    for case in cases.fillna({"booked_min": 0}).itertuples():
        if fit.knows(case.specialty):
            group, mean, _ = fit.basis(case.specialty, case.procedure, "", case.booked_min, True)
            seen = len(group.values) * fit.knows(case.specialty, case.procedure)
            squares = (
                (mean * fit.spread(group, mean, case.booked_min)) ** 2,
                (case.actual_min - mean) ** 2,
            )
            rows.append((seen, *squares, mean, case.actual_min))
    return pd.DataFrame(rows, columns=["seen", "stated", "real", "mean", "actual"], dtype=float)


def _thinned(history, rng):
    """Each procedure keeps a log-uniform number of its cases, which may be none."""
    kept = []
    for rows in history.cases.groupby("procedure").indices.values():
        count = int(np.exp(rng.uniform(np.log(0.5), np.log(MOST_KEPT))))
        kept += list(rng.permutation(rows)[:count])
    return replace(history, cases=history.cases.iloc[sorted(kept)])


if __name__ == "__main__":
    log = orasp.read_history(sys.argv[1])
    if not log.cases["procedure"].any():
        log = replace(log, cases=log.cases.assign(procedure=log.cases["specialty"], specialty="A"))
    past, later = split(log, date.fromisoformat(sys.argv[2]))
    rng = np.random.default_rng(0)
    thinned = [(_thinned(past, rng), later) for _ in range(THINNINGS)]
    for name, splits in (("Whole", [(past, later)]), ("Thinned", thinned)):
        print(name, by_group_size(splits).round(2), sep="\n")
