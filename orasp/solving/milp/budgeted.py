"""The budgeted robust model, by column-and-constraint generation.

The paper adds one dual cut a round. Adding the whole worst scenario implies that cut.
"""

import pyomo.environ as pyo

from orasp.evaluation.budget import budget_case
from orasp.model.arrays import Floats
from orasp.model.arrays.instance import Layout
from orasp.solving.milp.job import Job, Ledger
from orasp.solving.milp.master import Master
from orasp.solving.milp.structure import MAX_ROWS, estimated_rows


def solve_budgeted(job: Job, ledger: Ledger) -> None:
    """Until the day's gap is reached or the master grows too large."""
    instance, gap = job.instance, job.instance.day.options.gap

    def value_of(layout: Layout) -> float:
        return instance.fixed_cost(layout) + budget_case(instance, layout).high

    if job.start is not None:
        ledger.offer_plan(job.start, value_of(job.start))
    master = Master(instance, job.switches, value_of)
    model = master.model
    model.worst_cost = pyo.Var(domain=pyo.NonNegativeReals)
    model.cover_scenario = pyo.ConstraintList()
    master.minimise(model.worst_cost)
    durations: Floats = instance.mean
    while durations.tolist() not in master.scenarios and not ledger.incumbent.within(gap):
        if estimated_rows(instance, len(master.scenarios) + 1) > MAX_ROWS:
            return
        model.cover_scenario.add(model.worst_cost >= master.add_scenario(durations))
        master.solve(ledger, gap / 2)
        durations = budget_case(instance, master.layout()).durations
