"""A feasible dual of one lane's waiting, in which delays pile up from one case to the next.

The *multiplier* of a case is the price of its beginning a minute later. Its mean is the lane's
level. It is higher where the case before ran long, since a late case is likelier to delay the next.
"""

from functools import cache, partial

import numpy as np

from orasp.model.arrays import Floats

SLOPES = np.array([0, 0.2, 0.4])  # in waiting rates, for each spread that the case before overruns
TYPICAL_LAST = 0.25  # the weight of a lane's last case, beside that of the others


class Multipliers:
    """`table[level, stratum]`, by the stratum of the duration of the case before.

    `values[case]` are equally likely durations, in rising order. They only guide the choice: any
    table gives a lower bound.
    """

    def __init__(self, values: Floats, level: Floats, waiting_rate: float) -> None:
        self._waiting_rate = waiting_rate
        shape = (values - values.mean(axis=1, keepdims=True)).sum(axis=0)
        shape /= shape.std() or 1
        tables = [self._table(shape, level, slope * waiting_rate) for slope in SLOPES]
        tails = np.append(0, np.cumsum(shape[::-1])) * level[-1] / len(shape)
        worth = [
            (1 - TYPICAL_LAST) * self._weights(table) @ shape
            + TYPICAL_LAST
            * np.interp(table, np.linspace(0, level[-1], len(tails)), tails).mean(axis=1)
            for table in tables
        ]
        self.table = np.array(tables)[np.argmax(worth, axis=0), np.arange(len(level))]
        self._own_weights = cache(partial(self._weights, self.table))

    def passed_on(self, values: Floats, gap_rate: float = 0, surcharge: float = 0) -> Floats:
        """`[case, level]`: what a case adds if another follows.

        `gap_rate` is paid for the pause between the two, and `surcharge` for the other's waiting.
        """
        weights = self._own_weights(gap_rate, surcharge)
        return values @ weights.T - gap_rate * values.mean(axis=1, keepdims=True)

    def mixture(self, grid: Floats) -> Floats:
        """`[grid, level]`: weights that bound the mean of a concave function of the multiplier."""
        place = np.interp(self.table, grid, np.arange(len(grid)))
        below, weights = (
            np.minimum(place.astype(int), len(grid) - 2),
            np.zeros((len(grid), len(place))),
        )
        for level, (own, share) in enumerate(zip(below, place - below, strict=True)):
            weights[:, level] = np.bincount(own, 1 - share, len(grid)) + np.bincount(
                own + 1, share, len(grid)
            )
        return weights / place.shape[1]

    def _table(self, shape: Floats, level: Floats, slope: float) -> Floats:
        """Rising from where the next case would begin to wait, within what can be passed on."""
        chance = np.divide(level, self._waiting_rate + level, out=0 * level, where=level > 0)
        rise = slope * np.maximum(shape - np.quantile(shape, 1 - chance)[:, None], 0)
        headroom = np.minimum(level[-1] - level, self._waiting_rate)[:, None]
        rise = np.minimum(rise, headroom)
        mean = rise.mean(axis=1, keepdims=True)
        share = np.minimum(
            level[:, None] / np.maximum(mean, 1e-9), 1
        )  # keeps multipliers from 0 up
        return level[:, None] + share * (rise - mean)

    def _weights(self, table: Floats, gap_rate: float = 0, surcharge: float = 0) -> Floats:
        """`[level, stratum]`: a case's multiplier, spread over its longest durations first."""
        size = table.shape[1]
        most = (self._waiting_rate + surcharge + gap_rate + table) / size
        longer = np.cumsum(most[:, ::-1], axis=1)[:, ::-1] - most
        multipliers = table + gap_rate
        pairs = zip(multipliers, longer, longer + most, strict=True)
        return np.array([_beyond(own, low) - _beyond(own, high) for own, low, high in pairs])


def _beyond(rising: Floats, edges: Floats) -> Floats:
    """The mean excess of some numbers over each edge."""
    below, sums = np.searchsorted(rising, edges), np.append(np.cumsum(rising[::-1])[::-1], 0)
    return (sums[below] - edges * (len(rising) - below)) / len(rising)
