"""The risk part of the objective, kept per account.

An account sums the scenario costs of one chain of cases, or of the whole day for the tail.
Chains are nearly independent, so their variances or worst cases can be added.
"""

import math
from typing import Any

import numpy as np

from orasp.compiling import inner
from orasp.search.kernel.links import block
from orasp.search.kernel.state import (
    ACCOUNTS,
    COSTS,
    SUM,
    TRIAL_SUM,
    VARIANCE,
    WORST,
    Graph,
    Sample,
)

F = np.float32


@inner
def post(g: Graph, s: Sample, account: int, row: int, sign: float) -> None:
    """Add a row of costs to an account's trial sum, or take it off."""
    trial = s[block(account) + TRIAL_SUM]
    if not g.accounts[account].touched:
        g.accounts[account].touched = True
        g.lists[ACCOUNTS, g.num_accounts] = account
        g.num_accounts += 1
        source = s[block(account) + SUM]
        for k in range(len(trial)):
            trial[k] = source[k]
    costs, factor = s[row + COSTS], F(sign)
    for k in range(len(trial)):
        trial[k] += factor * costs[k]


@inner
def risk_change(g: Graph, s: Sample) -> float:
    change = 0.0
    for k in range(g.num_accounts):
        idx = g.lists[ACCOUNTS, k]
        account = g.accounts[idx]
        account.next_risk = g.risk_weight * _excess(g, s[block(idx) + TRIAL_SUM])
        change += account.next_risk - account.risk
    return change


@inner
def settle(g: Graph, s: Sample, accept: bool) -> None:
    """Keep or drop the trial sums."""
    for k in range(g.num_accounts):
        idx = g.lists[ACCOUNTS, k]
        g.accounts[idx].touched = False
        if accept:
            g.accounts[idx].risk = g.accounts[idx].next_risk
            kept, trial = s[block(idx) + SUM], s[block(idx) + TRIAL_SUM]
            for j in range(len(kept)):
                kept[j] = trial[j]
    g.num_accounts = 0


@inner
def _excess(g: Graph, costs: Any) -> float:
    """The variance of equally likely costs, or how far their maximum or tail is above the mean."""
    total = F(0)
    for k in range(len(costs)):
        total += costs[k]
    mean, result = total / F(len(costs)), F(0)
    if g.risk == VARIANCE:
        for k in range(len(costs)):
            result += (costs[k] - mean) * (costs[k] - mean)
        return result / len(costs)  # type: ignore[return-value]
    if g.risk == WORST:
        for k in range(len(costs)):
            result = costs[k] - mean if costs[k] - mean > result else result
        return result  # type: ignore[return-value]
    return _tail_excess(g, costs, mean)


@inner
def _tail_excess(g: Graph, costs: Any, mean: float) -> float:
    """CVaR minus mean, by safeguarded Newton steps on the threshold, from where it last was."""
    wanted = g.tail * len(costs)
    threshold, low, high, best = g.threshold, -np.inf, np.inf, np.inf
    for _ in range(30):
        count = excess = F(0)
        level = F(mean + threshold)
        for k in range(len(costs)):
            count += F(1) if costs[k] > level else F(0)
            excess += costs[k] - level if costs[k] > level else F(0)
        value = threshold + excess / wanted
        if value < best:
            best, g.threshold = value, threshold
        if abs(count - wanted) <= 0.02 * wanted + 0.5 or high - low < 0.05:
            break
        low, high = (threshold, high) if count > wanted else (low, threshold)
        if count > 0:
            threshold += excess / count * math.log(count / wanted)
        if not low < threshold < high:
            threshold = (low + high) / 2 if low > -np.inf else high - abs(high) / 2 - 1
    return best
