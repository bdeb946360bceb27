"""What a case costs if time set aside for it has one price, and outlasting that time another."""

import numpy as np

from orasp.model.arrays import Floats


def tail_means(values: Floats) -> Floats:
    """`[case, k]`: the part of the mean that the k longest of its sorted durations make up."""
    return np.cumsum(np.pad(values[:, ::-1], ((0, 0), (1, 0))), axis=1) / values.shape[1]


def newsvendor(tails: Floats, late_rate: Floats, time_rate: Floats) -> Floats:
    """The least of `late_rate * E(d - x)+ + time_rate * x` over x.

    That is `late_rate` times the part of the mean that the longest durations make up, as far as
    their chance is `time_rate / late_rate`.
    """
    chance = np.divide(time_rate, late_rate, out=0 * late_rate, where=late_rate > 0)
    place = np.clip(chance, 0, 1) * (tails.shape[1] - 1)
    below = np.minimum(place.astype(int), tails.shape[1] - 2)
    return late_rate * (tails[:, below] + (place - below) * (tails[:, below + 1] - tails[:, below]))
