"""What to expect of a procedure that the log has never seen.

It is one more of its specialty's procedures, not one more of its cases. So each procedure has one
vote here, however common it is, and the differences between procedures are part of the spread.
"""

from dataclasses import replace

import numpy as np

from orasp.durations.shrinkage import ASSUMED_SPREAD, Group, Key, blend


def new_procedures(groups: dict[Key, Group]) -> dict[Key, Group]:
    """A group for each specialty in which most cases name their procedure."""
    families: dict[Key, list[Group]] = {}
    for key, group in groups.items():
        if len(key) == 2:
            families.setdefault(key[:1], []).append(group)
    families = {
        key: family
        for key, family in families.items()
        if 2 * sum(len(group.values) for group in family) > len(groups[key].values)
    }
    squares = {key: _squares_between(family) for key, family in families.items()}
    comparisons = sum(len(family) - 1 for family in families.values())
    usual = blend(sum(squares.values()), comparisons, ASSUMED_SPREAD**2, prior=1)
    found = {}
    for key, family in families.items():
        mean = float(np.mean([group.mean for group in family]))
        within = np.mean([group.values.var() for group in family]) / mean**2
        between = blend(squares[key], len(family) - 1, usual)
        spread = float(np.sqrt(within + between * (1 + 1 / len(family))))
        found[key] = replace(groups[key], mean=mean, spread=spread)
    return found


def _squares_between(family: list[Group]) -> float:
    means = np.array([group.values.mean() for group in family])
    return float(((means / means.mean() - 1) ** 2).sum())
