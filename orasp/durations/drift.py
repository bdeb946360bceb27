"""Whether durations drift, and how far each specialty's recent cases are from its average."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from orasp.model.arrays import Floats

HALF_LIVES = (104, 52, 26, 13)  # weeks
MAX_WEEKS = 520  # older cases count as this old
COMMON_PRIOR = 30  # the drift of the whole log counts as this many cases of a specialty
EVIDENCE = 1.65  # standard errors by which a half-life must beat equal weights


class Drift(NamedTuple):
    """A case's weight halves every `half_life` weeks. `factors` multiply a specialty's means."""

    half_life: int
    factors: dict[str, float]

    def summary(self) -> str:
        low, high = (f"{pick(self.factors.values()) - 1:+.0%}" for pick in (min, max))
        change = low if low == high else f"{low} to {high}, by specialty"
        return (
            "Durations have changed over time, so plans from this log weigh recent cases more: "
            f"one from {self.half_life} weeks before the last counts half. "
            f"That moves the averages by {change}."
        )


def find_drift(
    dates: pd.Series,
    specialties: pd.Series,
    ratios: Floats,
    half_lives: tuple[int, ...] = HALF_LIVES,
) -> Drift | None:
    """The half-life that best forecast each week from those before it, if any clearly helped.

    `ratios` are durations over their fitted means. Weeks without cases are not counted, so a
    mistyped year does not age the whole log.
    """
    dated = dates.notna().to_numpy()
    weeks, week = np.unique(dates.to_numpy()[dated].astype("datetime64[W]"), return_inverse=True)
    if len(weeks) < 2 * min(half_lives):
        return None
    week = np.maximum(week - max(len(weeks) - MAX_WEEKS, 0), 0)
    specialty, names = pd.factorize(specialties[dated])
    counts, sums = np.zeros((2, week.max() + 1, len(names)))
    np.add.at(counts, (week, specialty), 1)
    np.add.at(sums, (week, specialty), ratios[dated])

    def losses(half_life: float) -> Floats:
        """Each week's squared error, but for a part that no forecast changes."""
        forecast = _levels(sums, counts, half_life)[:-1]
        return (counts[1:] * forecast**2 - 2 * sums[1:] * forecast).sum(axis=1)

    equal = losses(np.inf)
    gains = {half_life: equal - losses(half_life) for half_life in half_lives}
    clear = [k for k, gain in gains.items() if gain.sum() > EVIDENCE * np.linalg.norm(gain) + 1e-9]
    if not clear:
        return None
    best = max(clear, key=lambda half_life: gains[half_life].sum())
    return Drift(best, dict(zip(names, _levels(sums, counts, best)[-1].tolist(), strict=True)))


def _levels(sums: Floats, counts: Floats, half_life: float) -> Floats:
    """The weighted mean ratio of each specialty, as known at the end of each week."""
    sums, counts, fading = sums.copy(), counts.copy(), 0.5 ** (1 / half_life)
    for week in range(1, len(sums)):
        sums[week] += fading * sums[week - 1]
        counts[week] += fading * counts[week - 1]
    common = sums.sum(axis=1, keepdims=True) / counts.sum(axis=1, keepdims=True)
    return (sums + COMMON_PRIOR * common) / (counts + COMMON_PRIOR)
