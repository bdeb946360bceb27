"""SP-E and SP-CVaR by sample average approximation."""

from typing import Any

import pyomo.environ as pyo

from orasp.evaluation.replay import total_costs
from orasp.evaluation.risk import cvar
from orasp.model.arrays.instance import Layout
from orasp.solving.milp.first_stage import Model
from orasp.solving.milp.job import Job, Ledger
from orasp.solving.milp.master import Master


def solve_sampled(job: Job, ledger: Ledger) -> None:
    """Solve to the day's gap on equally likely scenarios (columns)."""
    instance, options = job.instance, job.instance.day.options
    scenarios, gamma = job.formulation.scenarios, job.formulation.gamma
    assert scenarios is not None

    def value_of(layout: Layout) -> float:
        return cvar(total_costs(instance, layout, scenarios), gamma)

    if job.start is not None:
        ledger.offer_plan(job.start, value_of(job.start))
    master = Master(instance, job.switches, value_of)
    costs = [master.add_scenario(durations) for durations in scenarios.T]
    master.minimise(tail_mean(master.model, costs, gamma) if gamma else sum(costs) / len(costs))
    master.solve(ledger, options.gap)


def tail_mean(model: Model, costs: list[Any], gamma: float) -> Any:
    """The CVaR: a threshold (the paper's tau) plus the scaled mean excess over it (eta)."""
    model.threshold = pyo.Var(domain=pyo.NonNegativeReals)
    model.excess = pyo.Var(range(len(costs)), domain=pyo.NonNegativeReals)
    model.tail_mean = rows = pyo.ConstraintList()
    for k, cost in enumerate(costs):
        rows.add(model.excess[k] >= cost - model.threshold)
    return model.threshold + sum(model.excess.values()) / (len(costs) * (1 - gamma))
