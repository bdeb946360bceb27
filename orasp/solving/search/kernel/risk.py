"""The risk part of the objective, kept per account.

An account sums the scenario costs of one chain of cases, or of the whole day for the tail.
Chains are nearly independent, so their moments or worst cases can be added.
"""

import math
from typing import Any

import numpy as np

from orasp.runtime.compiling import inner
from orasp.runtime.packs import WIDTH, highest, load, pack, store, top, total
from orasp.solving.search.kernel.links import block
from orasp.solving.search.kernel.state import (
    ACCOUNTS,
    COSTS,
    MOMENTS,
    SUM,
    TRIAL_SUM,
    WEIGHTS,
    WORST,
    Graph,
    Sample,
)

F: Any = np.float32
MAX_SKEWNESS = 2.0  # the expansion overstates the tail beyond this


@inner
def post(g: Graph, s: Sample, account: int, row: int, sign: float) -> None:
    """Add a row of costs to an account's trial sum, or take it off."""
    source = trial = block(account) + TRIAL_SUM
    if not g.accounts[account].touched:
        g.accounts[account].touched = True
        g.lists[ACCOUNTS, g.num_accounts] = account
        g.num_accounts += 1
        source = block(account) + SUM
    for k in range(0, s.shape[1], WIDTH):
        store(s, trial, k, load(s, source, k) + sign * load(s, row + COSTS, k))


@inner
def risk_change(g: Graph, s: Sample) -> float:
    first, second = g.measures[0], g.measures[1]
    for k in range(g.num_accounts):
        idx = g.lists[ACCOUNTS, k]
        account = g.accounts[idx]
        account.trial[0], account.trial[1] = _measure(g, s, block(idx) + TRIAL_SUM)
        first += account.trial[0] - account.measures[0]
        second += account.trial[1] - account.measures[1]
    if g.risk == MOMENTS:  # the Cornish-Fisher expansion of the CVaR
        deviation = math.sqrt(max(first, 1e-6))
        skewness = min(max(second / deviation**3, 0.0), MAX_SKEWNESS)
        first = deviation * (1 + g.risk_weights[1] * skewness)
    g.trial_risk_cost = g.risk_weights[0] * first
    return g.trial_risk_cost - g.risk_cost


@inner
def settle(g: Graph, s: Sample, accept: bool) -> None:
    """Keep or drop the trial sums."""
    for k in range(g.num_accounts):
        idx = g.lists[ACCOUNTS, k]
        account = g.accounts[idx]
        account.touched = False
        if accept:
            g.risk_cost = g.trial_risk_cost
            for j in range(2):
                g.measures[j] += account.trial[j] - account.measures[j]
                account.measures[j] = account.trial[j]
            for k in range(0, s.shape[1], WIDTH):
                store(s, block(idx) + SUM, k, load(s, block(idx) + TRIAL_SUM, k))
    g.num_accounts = 0


@inner
def _measure(g: Graph, s: Sample, row: int) -> tuple[float, float]:
    """Two central moments of equally likely costs, or their maximum or tail less the mean."""
    sums = first = second = pack(0)
    for k in range(0, s.shape[1], WIDTH):
        sums += load(s, WEIGHTS, k) * load(s, row, k)
    mean = total(sums)
    if g.risk == MOMENTS:
        for k in range(0, s.shape[1], WIDTH):
            excess = load(s, row, k) - mean
            square = load(s, WEIGHTS, k) * excess * excess
            first, second = first + square, second + square * excess
        return float(total(first)), float(total(second))
    if g.risk == WORST:
        for k in range(0, s.shape[1], WIDTH):
            first = top(first, load(s, row, k) - mean)
        return float(highest(first)), 0.0
    return _tail_excess(g, s[row, : g.num_scenarios], mean), 0.0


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
