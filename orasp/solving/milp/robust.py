"""DRO-E and DRO-CVaR by column-and-constraint generation."""

import math
import time
from functools import partial
from typing import Any

import numpy as np
import pyomo.environ as pyo

from orasp.evaluation.worst_case import chance_range, comonotone, worst_case
from orasp.model.arrays import Floats
from orasp.model.arrays.instance import Instance, Layout
from orasp.solving.milp.first_stage import Model, chosen, sides
from orasp.solving.milp.job import Job, Ledger
from orasp.solving.milp.master import Master
from orasp.solving.milp.structure import MAX_ROWS, estimated_rows
from orasp.solving.milp.subproblem import steepest_rate, worst_durations

MASTER_SECONDS = (1.0, 600.0)  # the range of the inexact master's first time limit
MASTER_SHARE = 0.1  # of the job's time
PRICING_SECONDS = 1.0
TOLERANCE = 1e-3


def solve_robust(job: Job, ledger: Ledger) -> None:
    """The paper's Algorithm 1, until the day's gap is reached or the master grows too large.

    The inexact master stops early. Its bound is still valid, and its plan still yields a scenario.
    Once it yields no new one, it gets more time and a smaller gap.
    """
    instance, target = job.instance, job.instance.day.options.gap
    if job.start is not None:
        ledger.offer_plan(job.start, _worst_value(job, job.start))
    master, gap, seconds = _first_master(job), target / 2, math.inf
    if job.switches.inexact_master:
        seconds = float(np.clip(job.seconds * MASTER_SHARE, *MASTER_SECONDS))
    while estimated_rows(instance, len(master.scenarios)) <= MAX_ROWS:
        began = time.monotonic()
        solved = master.solve(ledger, gap, seconds)
        timed_out = time.monotonic() - began >= seconds
        if ledger.incumbent.within(target):
            return
        if not (solved and _add_worst_scenario(master, ledger)):
            if gap == 0 and not timed_out:
                return  # only rounding keeps the bounds apart
            gap, seconds = gap / 2 if gap > 1e-4 else 0, seconds * 2
        if ledger.incumbent.within(target):
            return


def _first_master(job: Job) -> Master:
    instance, switches = job.instance, job.switches
    gamma = job.formulation.gamma
    master = Master(instance, switches, partial(_worst_value, job))
    master.minimise(worst_risk(master.model, instance, gamma))
    if switches.rho_bounds:
        rho_bounds(master.model, instance)
    if switches.rho_bounds_by_plan:
        rho_bounds_by_plan(master.model, instance)
    if switches.mean_scenario:
        cover_scenario(master, instance.mean)
    if switches.comonotone_start:
        for corner in comonotone(chance_range(instance, gamma)[1])[0].T:
            cover_scenario(master, instance.low + (instance.high - instance.low) * corner)
    return master


def _add_worst_scenario(master: Master, ledger: Ledger) -> bool:
    """Solve the subproblem for an upper bound, and add its scenario if the master violates it."""
    model, layout = master.model, master.layout()
    rho = np.array([price.value for price in model.rho.values()])
    durations, peak = worst_durations(master.instance, layout, rho)
    shortfall = peak - model.delta.value
    ledger.offer_plan(layout, pyo.value(model.objective) + shortfall)
    if shortfall <= TOLERANCE or durations.tolist() in master.scenarios:
        return False
    cover_scenario(master, durations)
    return True


def _worst_value(job: Job, layout: Layout) -> float:
    """An upper bound at the plan's own best rho, so that the best plan so far is the one kept."""
    instance, gamma = job.instance, job.formulation.gamma
    deadline = time.monotonic() + PRICING_SECONDS
    worst = worst_case(instance, layout, gamma, lambda: time.monotonic() > deadline)
    return instance.fixed_cost(layout) + worst.high


def worst_risk(model: Model, instance: Instance, gamma: float) -> Any:
    """The dual of the worst CVaR, and at gamma 0 of the worst expectation.

    It is kept from going below zero, without which the first master could be unbounded.
    """
    model.rho = pyo.Var(range(instance.num_cases))
    model.delta = pyo.Var()
    model.cover_scenario = pyo.ConstraintList()
    risk = _priced(model, instance.mean) / (1 - gamma) + model.delta
    if gamma:
        risk += gamma / (1 - gamma) * support_floor(model, instance)
    model.risk_not_negative = pyo.Constraint(expr=risk >= 0)
    return risk


def support_floor(model: Model, instance: Instance) -> Any:
    """Return rho_0, which keeps rho_0 + rho . d from being negative anywhere in the support."""
    model.psi_low = pyo.Var(range(instance.num_cases), domain=pyo.NonNegativeReals)
    model.psi_high = pyo.Var(range(instance.num_cases), domain=pyo.NonNegativeReals)
    model.support_floor = rows = pyo.ConstraintList()
    for case, rho in model.rho.items():
        rows.add(model.psi_low[case] - model.psi_high[case] == rho)
    return sum(
        instance.high[case] * model.psi_high[case] - instance.low[case] * model.psi_low[case]
        for case in model.rho
    )


def cover_scenario(master: Master, durations: Floats) -> None:
    """Delta is at least this scenario's cost less rho . d."""
    model = master.model
    cost = master.add_scenario(durations)
    model.cover_scenario.add(model.delta >= cost - _priced(model, durations))


def rho_bounds(model: Model, instance: Instance) -> None:
    """Valid inequality: a minute more saves at most idle time, and costs at most every rate."""
    gaps = instance.needs.needed @ instance.needs.gap_rate
    for case, rho in model.rho.items():
        saved = sum(r.idle_rate[r.allowed[case]].max() for r in (instance.rooms, instance.staff))
        rho.setlb(-float(saved + gaps[case]))
        rho.setub(steepest_rate(instance))


def rho_bounds_by_plan(model: Model, instance: Instance) -> None:
    """The same with the case's own room and person. A case with no successor delays nobody."""
    model.rho_bounds_by_plan = rows = pyo.ConstraintList()
    both, needs = sides(model, instance), instance.needs
    late, gaps = needs.needed @ needs.overtime_rate, needs.needed @ needs.gap_rate
    for case, rho in model.rho.items():
        successors = sum(model.precedes[i, j] for i, j in model.precedes if i == case)
        overtime = sum(chosen(side, r, case, r.overtime_rate) for side, r in both)
        rows.add(rho <= steepest_rate(instance) * successors + overtime + float(late[case]))
        saved = sum(chosen(side, r, case, r.idle_rate) for side, r in both)
        rows.add(rho >= -saved - float(gaps[case]))


def _priced(model: Model, durations: Floats) -> Any:
    return sum(float(durations[case]) * rho for case, rho in model.rho.items())
