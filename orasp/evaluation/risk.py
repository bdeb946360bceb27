"""Risk measures of a sample of costs."""

import numpy as np

from orasp.model.arrays import Floats


def cvar(costs: Floats, gamma: float) -> float:
    """The mean of the costliest `1 - gamma` of equally likely days."""
    threshold = np.quantile(costs, gamma, method="inverted_cdf")
    return float(threshold + np.maximum(costs - threshold, 0).mean() / (1 - gamma))
